/* The common command line and output, for the Fortran driver. Its field is square, with one ghost.
 */
#ifndef EXAMPLES_PLANE_H
#define EXAMPLES_PLANE_H

#include <stdbool.h>

void plane_take_argument(const char *text);

/* Reads the arguments. The spec is padded with blanks. */
void plane_start(int nodes, char *spec, int capacity, double *until);

void plane_record(double time, const double *field, bool last);

#endif
