#include "support/wave_lines.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"

static wabc_status connect(wave_lines *host, const char *spec, int64_t *state_size) {
    const box_problem *problem = &host->box.problem;
    wabc_grid *grid = NULL;
    wabc_status status = wabc_grid_create_cartesian(problem->ndim, problem->nodes, problem->spacing,
                                                    host->box.ghost, &grid);
    if (!status)
        status = wabc_scheme_create_runge_kutta(grid, problem->order, problem->speed, problem->dt,
                                                WABC_RK4, &host->scheme);
    if (!status && host->box.speeds)
        status = wabc_scheme_set_speed_field(host->scheme, host->box.speeds);
    if (!status)
        status = box_attach(problem, spec, host->scheme);
    wabc_grid_destroy(grid);
    return status ? status : wabc_scheme_get_state_size(host->scheme, state_size);
}

wabc_status wave_lines_create(const box_problem *problem, const char *spec, wave_lines *host) {
    *host = (wave_lines){.box = spec ? box_create(problem) : box_create_reference(problem)};
    const wabc_status status = spec ? connect(host, spec, &host->size) : WABC_OK;
    host->size += 2 * host->box.size;
    free(host->box.now);
    host->box.now = host->y = allocate(4 * host->size, sizeof(double));
    host->work = host->y + host->size;
    return status;
}

void wave_lines_destroy(wave_lines *host) {
    wabc_scheme_destroy(host->scheme);
    box_destroy(&host->box);
}

void wave_lines_rate(const wave_lines *host, double t, double *y, double *rate) {
    const box_solver *box = &host->box;
    const int64_t size = box->size, *source = box->problem.source;
    if (host->scheme)
        require(wabc_scheme_begin_stage(host->scheme, t, (double *[]){y, y + size}, y + 2 * size,
                                        rate + 2 * size));
    else
        box_apply_walls(box, y);
    memcpy(rate, y + size, (size_t)size * sizeof *y);
    memset(rate + size, 0, (size_t)size * sizeof *y);
    box_add_laplacian(box, y, 1, rate + size);
    rate[size + box->origin + source[0] + source[1] * box->stride[1] +
         source[2] * box->stride[2]] += box_signal(&box->problem, t);
}

void wave_lines_step(wave_lines *host) {
    static const double node[] = {0, 0.5, 0.5, 1, 0},
                        weight[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    const double dt = host->box.problem.dt, t = (double)host->box.step++ * dt;
    double *y = host->y, *start = host->work, *stage = start + host->size,
           *rate = stage + host->size;
    if (host->scheme) /* in case the library keeps the state */
        require(wabc_scheme_begin_step(host->scheme, t, dt));
    memcpy(start, y, (size_t)host->size * sizeof *y);
    for (int s = 0; s < 4; s++) {
        wave_lines_rate(host, t + node[s] * dt, s ? stage : start, rate);
        for (int64_t i = 0; i < host->size; i++) {
            y[i] += weight[s] * dt * rate[i];
            stage[i] = start[i] + node[s + 1] * dt * rate[i];
        }
    }
}

wabc_status wave_lines_measure(const box_problem *problem, const char *spec, double *error) {
    wave_lines host, reference;
    wave_lines_create(problem, NULL, &reference);
    const wabc_status status = wave_lines_create(problem, spec, &host);
    box_error worst = {0};
    while (!status && host.box.step < box_steps(problem)) {
        wave_lines_step(&host);
        wave_lines_step(&reference);
        box_compare(&host.box, &reference.box, &worst);
    }
    *error = box_relative(worst);
    wave_lines_destroy(&host);
    wave_lines_destroy(&reference);
    return status;
}
