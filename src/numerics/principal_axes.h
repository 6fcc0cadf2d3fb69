/* The eigenvalues and eigenvectors of a small symmetric tensor, for many points. */
#ifndef WABC_NUMERICS_PRINCIPAL_AXES_H
#define WABC_NUMERICS_PRINCIPAL_AXES_H

/* Of its first `count` rows and columns, which are overwritten. The values rise, and the axes are
 * rows.
 */
void wabc_find_principal_axes(int count, double tensor[3][3], double values[3], double axes[3][3]);

#endif
