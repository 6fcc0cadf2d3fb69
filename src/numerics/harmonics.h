/* Spherical harmonics. */
#ifndef WABC_NUMERICS_HARMONICS_H
#define WABC_NUMERICS_HARMONICS_H

/* The associated Legendre functions of one order m, for degrees m to count - 1, each scaled to unit
 * mean square on [-1, 1]. values[0] is that of degree m. */
void wabc_legendre(int m, int count, double cosine, double values[]);

/* Makes the columns of a column-major `basis` orthonormal in the product x . W y, each mixing in
 * only those before it. `weighted` holds W basis and is changed to match. `gram` is scratch for
 * columns^2 values. Returns nonzero if they are not independent. */
int wabc_orthonormalise(int rows, int columns, double *basis, double *weighted, double *gram);

#endif
