/* A boundary: the name of a condition and the values of its options. */
#ifndef WAVEABC_BOUNDARY_H
#define WAVEABC_BOUNDARY_H

#include <stddef.h>

#include <waveabc/status.h>

typedef struct wabc_boundary wabc_boundary;

/* Reads a spec: a name, then options as name=value or name: value, such as
 * "matched tolerance=1e-6". Letter case, the locale, quotation marks and extra blanks or line ends
 * do not matter, and an underscore is a hyphen. Commas or semicolons may separate options, and # or
 * ! starts a comment. 1d-6 and 1e-6_dp mean 1e-6. The items of a list are joined by colons.
 * Anything else is WABC_BAD_SPEC. */
WABC_API wabc_status wabc_boundary_create(const char *spec, wabc_boundary **boundary);

/* Set one option as a spec would. They fail with WABC_BAD_ORDER once the boundary is attached. */
WABC_API wabc_status wabc_boundary_set_int(wabc_boundary *boundary, const char *option, int value);
WABC_API wabc_status wabc_boundary_set_real(wabc_boundary *boundary, const char *option,
                                            double value);
WABC_API wabc_status wabc_boundary_set_choice(wabc_boundary *boundary, const char *option,
                                              const char *value);
WABC_API wabc_status wabc_boundary_set_list(wabc_boundary *boundary, const char *option, int count,
                                            const double values[]);

/* Gives a boundary that solves an auxiliary problem, as `lacunae` does, a copy of another boundary
 * to close that problem with. */
WABC_API wabc_status wabc_boundary_set_closure(wabc_boundary *boundary,
                                               const wabc_boundary *closure);

/* Lists the options of the named boundary, or of every boundary if `name` is NULL, with ranges
 * and defaults, for the host to print. As with snprintf, at most `capacity` bytes are written,
 * terminator included, and *length (if not NULL) receives the length of the whole text. */
WABC_API wabc_status wabc_boundary_describe(const char *name, char *text, size_t capacity,
                                            size_t *length);

/* Schemes to which the boundary was attached stay valid. NULL is allowed. */
WABC_API void wabc_boundary_destroy(wabc_boundary *boundary);

#endif
