/* The common command line and output, for the Fortran host. Its field is square, with one ghost. */
#ifndef EXAMPLES_FORTRAN_H
#define EXAMPLES_FORTRAN_H

void plane_take_argument(const char *text);

/* Reads the arguments. The spec is padded with blanks. */
void plane_start(int nodes, double dt, char *spec, int capacity, double *until);

void plane_record(int step, const double *field);

#endif
