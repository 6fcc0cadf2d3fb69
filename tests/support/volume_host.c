#include "support/volume_host.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"
#include "support/attach.h"

static const double heat_ratio = 1.4;

static double *gas_at(const volume_host *self, int i, int j) {
    return self->gas[(j + 1) * (self->problem.cells[0] + 2) + i + 1];
}

const double *volume_host_gas(const volume_host *self, int i, int j) {
    return gas_at(self, i, j);
}

static const double *corner_at(const volume_host *self, int i, int j) {
    return self->corners[j * (self->problem.cells[0] + 1) + i];
}

/* The face before cell k of a line along an axis. Its normal points along the line. */
static void find_face(const volume_host *self, int axis, int line, int k, double centre[2],
                      double normal[2]) {
    const double *a = axis ? corner_at(self, line + 1, k) : corner_at(self, k, line),
                 *b = axis ? corner_at(self, line, k) : corner_at(self, k, line + 1);
    centre[0] = (a[0] + b[0]) / 2;
    centre[1] = (a[1] + b[1]) / 2;
    normal[0] = b[1] - a[1];
    normal[1] = a[0] - b[0];
}

static void find_given(const volume_host *self, plane_gas_fn change, double time,
                       const double point[2], double gas[4]) {
    memcpy(gas, (double[]){1, self->problem.velocity[0], self->problem.velocity[1], 1 / heat_ratio},
           4 * sizeof *gas);
    if (change)
        change(time, point, gas);
}

static void find_ghost(const volume_host *self, side_kind kind, double time, const double centre[2],
                       const double normal[2], const double inside[4], double ghost[4]) {
    double given[4];
    find_given(self, self->problem.outside, time, centre, given);
    memcpy(ghost, kind == GIVEN_SIDE ? given : inside, sizeof given);
    const double through = (inside[1] * normal[0] + inside[2] * normal[1]) /
                           (normal[0] * normal[0] + normal[1] * normal[1]);
    for (int k = 0; kind == SLIP_SIDE && k < 2; k++)
        ghost[1 + k] -= 2 * through * normal[k];
    if (kind == PRESSURE_SIDE)
        ghost[3] = given[3];
    if (kind != TOTAL_SIDE)
        return;
    const double cooling =
        1 + (given[1] * given[1] - inside[1] * inside[1]) * given[0] / (7 * given[3]);
    ghost[0] = given[0] * pow(cooling, 2.5);
    ghost[2] = 0;
    ghost[3] = given[3] * pow(cooling, 3.5);
}

static double *along(const volume_host *self, int axis, int line, int k) {
    return axis ? gas_at(self, line, k) : gas_at(self, k, line);
}

static bool find_gas(const volume_host *self, double time) {
    const int *cells = self->problem.cells;
    bool is_positive = true;
    for (int64_t n = 0; n < self->count; n++) {
        const double *q = self->y + 4 * n, volume = 1 / q[0];
        double *gas = gas_at(self, (int)(n % cells[0]), (int)(n / cells[0]));
        gas[0] = q[0];
        gas[1] = q[1] * volume;
        gas[2] = q[2] * volume;
        gas[3] = (heat_ratio - 1) * (q[3] - (q[1] * gas[1] + q[2] * gas[2]) / 2);
        is_positive &= gas[0] > 0 && gas[3] > 0;
    }
    for (int side = 0; side < 4; side++) {
        const int axis = side / 2, length = cells[axis], end = side % 2 * (length - 1);
        for (int line = 0; line < cells[!axis]; line++) {
            double centre[2], normal[2];
            find_face(self, axis, line, side % 2 * length, centre, normal);
            const side_kind kind = self->problem.sides[side];
            find_ghost(self, kind, time, centre, normal,
                       along(self, axis, line, kind == JOINED_SIDE ? length - 1 - end : end),
                       along(self, axis, line, side % 2 ? length : -1));
        }
    }
    return is_positive;
}

static double energy_of(const double gas[4]) {
    return gas[3] * (1 / (heat_ratio - 1)) + gas[0] * (gas[1] * gas[1] + gas[2] * gas[2]) / 2;
}

/* Toro's flux, in the form with a mean pressure in the star region. */
static void find_flux(const double left[4], const double right[4], const double normal[2],
                      double flux[4]) {
    const double length = sqrt(normal[0] * normal[0] + normal[1] * normal[1]),
                 speeds[] = {left[1] * normal[0] + left[2] * normal[1],
                             right[1] * normal[0] + right[2] * normal[1]},
                 sound = length * sqrt(heat_ratio * larger(left[3] / left[0], right[3] / right[0])),
                 waves[] = {smaller(speeds[0], speeds[1]) - sound,
                            larger(speeds[0], speeds[1]) + sound},
                 masses[] = {left[0] * (waves[0] - speeds[0]), right[0] * (waves[1] - speeds[1])},
                 contact = (length * length * (right[3] - left[3]) + masses[0] * speeds[0] -
                            masses[1] * speeds[1]) /
                           (masses[0] - masses[1]);
    const int own = contact < 0;
    const double *gas = own ? right : left, speed = speeds[own],
                 held[] = {gas[0], gas[0] * gas[1], gas[0] * gas[2], energy_of(gas)};
    const bool is_supersonic = own ? waves[1] <= 0 : waves[0] >= 0;
    const double pressure =
                     gas[3] +
                     (is_supersonic ? 0 : masses[own] * (contact - speed) / (length * length)),
                 share = is_supersonic ? 0 : contact / (waves[own] - contact),
                 pushes[] = {0, normal[0], normal[1], speed},
                 star_pushes[] = {0, normal[0], normal[1], contact};
    for (int f = 0; f < 4; f++)
        flux[f] = is_supersonic ? speed * held[f] + gas[3] * pushes[f]
                                : share * ((waves[own] - speed) * held[f] - gas[3] * pushes[f]) +
                                      (1 + share) * pressure * star_pushes[f];
}

/* At the face after a cell, or with `way` -1 before it. A ghost has no slope. */
static void reconstruct(const volume_host *self, int axis, int line, int k, int way,
                        double gas[4]) {
    const int length = self->problem.cells[axis];
    if (self->problem.sides[2L * axis] == JOINED_SIDE)
        k = k < 0 ? length - 1 : k == length ? 0 : k;
    const bool is_ghost = k < 0 || k == length;
    const double *own = along(self, axis, line, k),
                 *behind = is_ghost ? own : along(self, axis, line, k - 1),
                 *ahead = is_ghost ? own : along(self, axis, line, k + 1);
    for (int f = 0; f < 4; f++) {
        const double a = own[f] - behind[f], b = ahead[f] - own[f];
        gas[f] = own[f] + way * (!self->problem.has_limiter ? (a + b) / 4
                                 : a * b > 0                ? a * b / (a + b)
                                                            : 0);
    }
}

static void sweep(const volume_host *self, int axis, int line) {
    const int length = self->problem.cells[axis];
    const int64_t stride = axis ? self->problem.cells[0] : 1, first = axis ? line : line * length;
    for (int k = 0; k <= length; k++) {
        double centre[2], normal[2], gases[2][4], flux[4];
        find_face(self, axis, line, k, centre, normal);
        reconstruct(self, axis, line, k - 1, 1, gases[0]);
        reconstruct(self, axis, line, k, -1, gases[1]);
        if ((k == 0 || k == length) && self->problem.sides[2 * axis + (k > 0)] == SLIP_SIDE)
            find_ghost(self, SLIP_SIDE, 0, centre, normal, gases[k == 0], gases[k > 0]);
        find_flux(gases[0], gases[1], normal, flux);
        for (int after = k == 0; after <= (k < length); after++) {
            const int64_t n = first + (k - 1 + after) * stride;
            const double share = (2 * after - 1) / self->areas[n];
            for (int f = 0; f < 4; f++)
                self->rate[4 * n + f] += share * flux[f];
        }
    }
}

/* By Green and Gauss. One-sided ones extrapolate to an open face, and ignore its ghost. */
static void add_gradients(const volume_host *self, int axis, int line) {
    const int length = self->problem.cells[axis];
    for (int k = 0; k < length; k++) {
        const int64_t n = axis ? k * self->problem.cells[0] + line : line * length + k;
        const double *own = along(self, axis, line, k);
        for (int after = 0; after < 2; after++) {
            const bool extrapolates = self->problem.one_sided && k == after * (length - 1) &&
                                      self->problem.sides[2 * axis + after] > JOINED_SIDE;
            const int way = 2 * after - 1;
            const double *other = along(self, axis, line, k + (extrapolates ? -way : way)),
                         share = (extrapolates ? -way : way) / (2 * self->areas[n]);
            double centre[2], normal[2];
            find_face(self, axis, line, k + after, centre, normal);
            for (int f = 0; f < 8; f++)
                self->gradients[n][f / 4][f % 4] +=
                    share * normal[f / 4] * (other[f % 4] - own[f % 4]);
        }
    }
}

#define FOUR_FIELDS(first) (first), (first) + 1, (first) + 2, (first) + 3

static bool find_rates(const volume_host *self, double time) {
    if (!find_gas(self, time))
        return false;
    memset(self->rate, 0, (size_t)self->size * sizeof(double));
    memset(self->gradients, 0, (size_t)self->count * sizeof *self->gradients);
    for (int axis = 0; axis < 2; axis++) {
        for (int line = 0; line < self->problem.cells[!axis]; line++) {
            sweep(self, axis, line);
            if (self->scheme)
                add_gradients(self, axis, line);
        }
    }
    for (int64_t n = 0; self->problem.friction > 0 && n < self->count; n++)
        self->rate[4 * n + 1] -= self->problem.friction * self->y[4 * n + 1] /
                                 (1 + 0.1 * fabs(self->centres[n][1] - self->corners[0][1]));
    const double *gradients = (const double *)self->gradients;
    return !self->scheme ||
           wabc_scheme_add_rates(
               self->scheme, time, (const double *[]){FOUR_FIELDS(self->y)},
               (const double *[]){FOUR_FIELDS(gradients), FOUR_FIELDS(gradients + 4)},
               (double *[]){FOUR_FIELDS(self->rate)}, self->y + 4 * self->count,
               self->rate + 4 * self->count) == WABC_OK;
}

static bool take_heun_step(const volume_host *self) {
    memcpy(self->earlier, self->y, (size_t)self->size * sizeof(double));
    for (int stage = 0; stage < 2; stage++) {
        if (!find_rates(self, (double)(self->step + stage) * self->dt))
            return false;
        for (int64_t n = 0; n < self->size; n++)
            self->y[n] += self->dt * self->rate[n] +
                          stage * (self->earlier[n] - self->y[n] - self->dt * self->rate[n]) / 2;
    }
    return true;
}

/* Each cell takes its own steps in pseudo-time, by Heun's method, with the diagonals implicit. */
static bool take_implicit_step(const volume_host *self) {
    const bool is_steady = self->problem.is_steady;
    const double trend = self->step > 0 ? 1. / 3 : 0,
                 per_span = is_steady ? 0 : 1 / (self->dt * (1 - trend));
    double *start = self->history + self->size;
    for (int64_t n = 0; n < self->size; n++) {
        self->history[n] = self->y[n] + trend * (self->y[n] - self->earlier[n]);
        self->earlier[n] = self->y[n];
    }
    for (int call = 0; call < 2 * self->problem.iterations; call++) {
        if (!find_rates(self, is_steady ? 0 : (double)(self->step + 1) * self->dt))
            return false;
        if (call == 0 && self->scheme)
            require(wabc_scheme_get_diagonal(self->scheme, (const double *[]){FOUR_FIELDS(self->y)},
                                             self->diagonal));
        for (int64_t n = 0; n < self->size; n++) {
            const double moved =
                self->y[n] + (self->rate[n] + per_span * (self->history[n] - self->y[n])) /
                                 (1 / self->pseudo_steps[n / 4] + per_span + self->diagonal[n / 4]);
            start[n] = call % 2 ? start[n] : self->y[n];
            self->y[n] = call % 2 ? (start[n] + moved) / 2 : moved;
        }
    }
    return true;
}

bool volume_host_run(volume_host *self, int64_t steps) {
    for (int64_t end = self->step + steps; self->step < end; self->step++)
        if (!(self->problem.implicit_step > 0 ? take_implicit_step : take_heun_step)(self))
            return false;
    return find_gas(self, (double)self->step * self->dt);
}

static wabc_status connect(volume_host *self, const char *spec) {
    const volume_problem *problem = &self->problem;
    const int most = 2 * (problem->cells[0] + problem->cells[1]);
    double(*centres)[2] = allocate(2L * most, sizeof *centres), (*normals)[2] = centres + most;
    int count = 0;
    for (int side = 0; side < 4; side++) {
        const bool has_zone =
            problem->sides[side] > JOINED_SIDE && !(problem->bare_sides >> side & 1);
        for (int line = 0; has_zone && line < problem->cells[side < 2]; line++, count++) {
            find_face(self, side / 2, line, side % 2 * problem->cells[side / 2], centres[count],
                      normals[count]);
            for (int k = 0; k < 2; k++)
                normals[count][k] *= side % 2 ? 1 : -1;
        }
    }
    const wabc_flow flow = {sizeof flow,
                            WABC_CONSERVATIVE,
                            heat_ratio,
                            1,
                            {problem->velocity[0], problem->velocity[1]},
                            .pressure = 1 / heat_ratio};
    wabc_grid *grid = NULL;
    int64_t size = 0;
    wabc_status status = wabc_grid_create_fitted_zone(
        2, self->count, *self->centres, count, *centres, *normals, problem->thickness, &grid);
    free(centres);
    status = status ? status : wabc_grid_set_strides(grid, (int64_t[]){4});
    status = status ? status : wabc_grid_set_gradient_stride(grid, 8);
    const double *first = corner_at(self, 0, 0), *last = corner_at(self, 0, problem->cells[1]);
    if (!status && problem->sides[2] == JOINED_SIDE && fabs(last[1] - first[1]) > 1e-9)
        status = wabc_grid_set_period(grid, (double[]){last[0] - first[0], last[1] - first[1]});
    status = status ? status
                    : wabc_scheme_create_euler(
                          grid, &flow, self->dt,
                          problem->implicit_step > 0 ? WABC_BDF2 : WABC_WHOLE_STEPS, &self->scheme);
    wabc_grid_destroy(grid);
    status = status ? status : wabc_scheme_set_primitive_gradients(self->scheme);
    status = status ? status : attach_spec(self->scheme, spec, WABC_ALL_SIDES);
    status = status ? status : wabc_scheme_get_state_size(self->scheme, &size);
    self->size += size;
    return status;
}

static void measure_cell(volume_host *self, int i, int j) {
    const int64_t n = j * self->problem.cells[0] + i;
    double girth = 0;
    for (int face = 0; face < 4; face++) {
        double centre[2], normal[2];
        find_face(self, face / 2, face / 2 ? i : j, (face / 2 ? j : i) + face % 2, centre, normal);
        self->areas[n] += (face % 2 ? 0.5 : -0.5) * (centre[0] * normal[0] + centre[1] * normal[1]);
        self->centres[n][0] += centre[0] / 4;
        self->centres[n][1] += centre[1] / 4;
        girth += hypot(normal[0], normal[1]);
    }
    self->pseudo_steps[n] =
        self->problem.courant * 2 * self->areas[n] / (girth * self->problem.fastest);
    self->dt = self->problem.implicit_step > 0 ? self->problem.implicit_step
                                               : smaller(self->dt, self->pseudo_steps[n]);
}

wabc_status volume_host_create(const volume_problem *problem, const char *spec, volume_host *self) {
    const int *cells = problem->cells;
    const int64_t count = (int64_t)cells[0] * cells[1], padded = (cells[0] + 2L) * (cells[1] + 2);
    *self = (volume_host){*problem,
                          count,
                          4 * count,
                          .dt = INFINITY,
                          .corners = allocate(padded + count, sizeof(double[2])),
                          .areas = allocate(3 * count, sizeof(double)),
                          .gas = allocate(padded, sizeof(double[4])),
                          .gradients = allocate(count, sizeof(double[2][4]))};
    self->centres = self->corners + padded;
    self->pseudo_steps = self->areas + count;
    self->diagonal = self->pseudo_steps + count;
    for (int j = 0; j <= cells[1]; j++)
        for (int i = 0; i <= cells[0]; i++)
            problem->map(i, j, self->corners[j * (cells[0] + 1) + i]);
    for (int n = 0; n < count; n++)
        measure_cell(self, n % cells[0], n / cells[0]);
    const wabc_status status = spec ? connect(self, spec) : WABC_OK;
    self->y = allocate(5 * self->size, sizeof(double));
    self->rate = self->y + self->size;
    self->earlier = self->rate + self->size;
    self->history = self->earlier + self->size;
    for (int64_t n = 0; n < count; n++) {
        double gas[4];
        find_given(self, problem->start, 0, self->centres[n], gas);
        memcpy(self->y + 4 * n,
               (double[]){gas[0], gas[0] * gas[1], gas[0] * gas[2], energy_of(gas)}, sizeof gas);
    }
    return status;
}

void volume_host_destroy(volume_host *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->corners);
    free(self->areas);
    free(self->gas);
    free(self->gradients);
    free(self->y);
}
