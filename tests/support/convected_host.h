/* An explicit host with mean flow. Its y sides are periodic unless they are open. */
#ifndef TESTS_CONVECTED_HOST_H
#define TESTS_CONVECTED_HOST_H

#include <waveabc.h>

enum { CONVECTED_GHOST = 2 };
#define CONVECTED_DT 0.4

/* (d/dt + flow . grad)^2 u = laplacian(u), by leapfrog along the flow, with quartic interpolation.
 */
typedef struct {
    wabc_scheme *scheme;
    wabc_equation *equation;
    int64_t nx, ny, row;
    double weights[2][5][5], *storage, *now, *before, *next;
} convected_host;

convected_host convected_host_create(int64_t nx, int64_t ny, const double flow[2], const char *spec,
                                     unsigned open);
void convected_host_destroy(convected_host *self);
void convected_host_advance(convected_host *self, int64_t column, double kick);

#endif
