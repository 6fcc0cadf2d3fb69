/* Gauss-Legendre quadrature. */
#ifndef WABC_NUMERICS_QUADRATURE_H
#define WABC_NUMERICS_QUADRATURE_H

/* Nodes, in rising order, and weights on [0, 1]. */
void wabc_gauss(int count, double nodes[], double weights[]);

#endif
