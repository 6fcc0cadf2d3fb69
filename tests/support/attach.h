/* Attaching a spec in one call. */
#ifndef TESTS_ATTACH_H
#define TESTS_ATTACH_H

#include <waveabc.h>

wabc_status attach_spec(wabc_scheme *scheme, const char *spec, unsigned sides);

#endif
