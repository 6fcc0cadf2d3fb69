#include "support/globe.h"

#include <math.h>
#include <stdlib.h>

#include "common/support.h"
#include "support/attach.h"

globe globe_create(int64_t layers, int64_t rings, int64_t meridians, const char *spec) {
    globe host = {{layers, rings, meridians},
                  {meridians + 2, (meridians + 2) * (layers + 2), 1},
                  .dr = 1 / ((double)layers + 0.5)};
    const double angle = M_PI / (double)rings,
                 narrowest =
                     meridians > 1 ? sin(angle / 2) * 2 * M_PI / (double)meridians : INFINITY;
    host.dt = 0.9 / sqrt(pow(host.dr, -2) + pow(angle, -2) + pow(narrowest, -2));
    host.origin = host.stride[0] + host.stride[1] + (meridians > 1);
    host.size = host.stride[1] * (rings + 2);
    host.now = allocate(host.size, sizeof(double));
    host.before = allocate(host.size, sizeof(double));
    wabc_grid *grid = NULL;
    require(wabc_grid_create_spherical(meridians > 1 ? 3 : 2, host.nodes, 1 + host.dr, host.dr, 1,
                                       &grid));
    require(wabc_grid_set_strides(grid, host.stride));
    require(wabc_scheme_create_leapfrog(grid, 2, 1, host.dt, &host.scheme));
    require(attach_spec(host.scheme, spec, WABC_X_HIGH));
    wabc_grid_destroy(grid);
    return host;
}

void globe_destroy(globe *host) {
    wabc_scheme_destroy(host->scheme);
    free(host->now);
    free(host->before);
}

void globe_point(const globe *host, int64_t layer, int64_t ring, int64_t meridian,
                 double point[3]) {
    const double r = 1 + (double)(layer + 1) * host->dr,
                 polar = ((double)ring + 0.5) * M_PI / (double)host->nodes[1];
    point[0] = r * sin(polar) * cos(2 * M_PI * (double)meridian / (double)host->nodes[2]);
    point[1] = r * sin(polar) * sin(2 * M_PI * (double)meridian / (double)host->nodes[2]);
    point[2] = r * cos(polar);
}

double *globe_advance(globe *host) {
    const int64_t up = host->stride[0], south = host->stride[1], count = host->nodes[2];
    const double angle = M_PI / (double)host->nodes[1], dt2 = host->dt * host->dt, dr = host->dr;
    for (int64_t j = 0; j < host->nodes[1]; j++) {
        const double sine = sin(((double)j + 0.5) * angle),
                     sines[2] = {sin((double)j * angle), sin((double)(j + 1) * angle)};
        for (int64_t i = 0; i < host->nodes[0]; i++) {
            const double r = 1 + (double)(i + 1) * dr, polar = dt2 / (r * r * angle * angle * sine);
            const double in = dt2 * (1 - dr / r) / (dr * dr), out = dt2 * (1 + dr / r) / (dr * dr),
                         north = polar * sines[0], down = polar * sines[1];
            const double round =
                             count > 1 ? dt2 * pow((double)count / (2 * M_PI * r * sine), 2) : 0,
                         centre = 2 - in - out - north - down - 2 * round;
            double *u = host->now + host->origin + i * up + j * south,
                   *next = host->before + (u - host->now);
            u[-1] = u[count - 1];
            u[count] = u[0];
#pragma omp simd
            for (int64_t k = 0; k < count; k++)
                next[k] = centre * u[k] - next[k] + in * u[k - up] + out * u[k + up] +
                          north * u[k - south] + down * u[k + south] +
                          round * (u[k - 1] + u[k + 1]);
        }
    }
    double *const next = host->before;
    host->before = host->now;
    return host->now = next;
}
