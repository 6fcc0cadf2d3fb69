/* The spec parser. */
#ifndef WABC_CORE_SPEC_H
#define WABC_CORE_SPEC_H

#include "core/options.h"

wabc_status wabc_spec_parse(const char *spec, wabc_options *options);

#endif
