#include "radiator.h"

#include <stdlib.h>

#include "exact.h"
#include "support.h"

static const double piston_angle = 13.5 * M_PI / 180;

static double complex amplitude(const radiator *body, const double point[2]) {
    const double r = hypot(point[0], point[1]), ka = body->ka;
    if (body->space == WABC_PLANE)
        return hankel(body->degree, ka * r) / hankel(body->degree, ka) *
               cos(body->degree * atan2(point[1], point[0]));
    double complex sum = 0;
    for (int n = body->degree == PISTON ? 0 : body->degree;
         n <= (body->degree == PISTON ? 70 : body->degree); n++) {
        const double share =
            body->degree == PISTON
                ? (legendre(n - 1, cos(piston_angle)) - legendre(n + 1, cos(piston_angle))) / 2
                : 1;
        sum += share * spherical_hankel(n, ka * r) / spherical_hankel(n, ka) *
               legendre(n, point[1] / r);
    }
    return sum;
}

double radiator_shape(const radiator *body, const double point[2]) {
    if (body->degree != PISTON)
        return creal(amplitude(body, point));
    const double beyond_rim = atan2(point[0], point[1]) - piston_angle;
    return fabs(beyond_rim) < 1e-9 ? 0.5 : beyond_rim < 0;
}

steady_state steady_state_create(const radiator *body, const ring_mesh *grid) {
    steady_state self = {.body = *body,
                         .grid = grid,
                         .amplitudes = allocate(grid->mesh.node_count, sizeof(double complex))};
    for (int64_t n = 0; n < grid->mesh.node_count; n++)
        self.amplitudes[n] = amplitude(body, grid->points + 2 * n);
    return self;
}

static void note_error(steady_state *self, int64_t node, double error) {
    const double *point = self->grid->points + 2 * node;
    if (self->body.degree == PISTON && hypot(point[0], point[1]) < 1.2)
        return;
    for (int where = 0; where <= (self->grid->marks[node] == WABC_OPEN_NODE); where++) {
        self->error[where] = larger(self->error[where], error);
        self->peak[where] = larger(self->peak[where], cabs(self->amplitudes[node]));
    }
}

void steady_state_compare(steady_state *self, double t, const double *u) {
    for (int64_t n = 0; n < self->grid->mesh.node_count; n++)
        note_error(self, n, fabs(u[n] + cimag(self->amplitudes[n] * cexp(-I * t))));
}

void steady_state_compare_parts(steady_state *self, const double *real, const double *imaginary) {
    for (int64_t n = 0; n < self->grid->mesh.node_count; n++)
        note_error(self, n, cabs(real[n] + I * imaginary[n] - self->amplitudes[n]));
}

steady_errors steady_state_finish(steady_state *self) {
    free(self->amplitudes);
    return (steady_errors){.anywhere = self->error[0] / self->peak[0],
                           .on_boundary = self->error[1] / self->peak[1]};
}

double offset_pulse(const double point[2], double t) {
    const double r = hypot(point[0], point[1] - 1), age = t - (r - 1);
    return age > 0 && age < 1 ? sin(M_PI * age) / r : 0;
}
