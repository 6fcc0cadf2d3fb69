/* Reading and writing specs. */
#ifndef WABC_CORE_SPEC_SPEC_H
#define WABC_CORE_SPEC_SPEC_H

#include "core/spec/options.h"

wabc_status wabc_spec_parse(const char *spec, wabc_options *options);

/* The name and the options that were given, as they would be parsed again. With no type, nothing.
 */
void wabc_spec_write(const wabc_boundary_type *type, const wabc_option_value values[],
                     wabc_text *text);

#endif
