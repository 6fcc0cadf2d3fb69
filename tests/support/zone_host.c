#include "support/zone_host.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"
#include "support/attach.h"

enum { REACH = 3, FRICTION_NODES = 20 };
static const double heat_ratio = 1.4, damping = 0.05;
static const double advances[] = {0, 0.5, 0.5, 1}, weights[] = {1. / 6, 1. / 3, 1. / 3, 1. / 6};

static bool has_mirror(const zone_problem *problem) {
    return problem->wall || problem->axisymmetric;
}

static int margin_below(const zone_host *self, int axis) {
    return axis >= self->problem.ndim || (axis == 1 && has_mirror(&self->problem)) ? 0
                                                                                   : self->margin;
}

/* The spacing is 1 + stretch / (1 + exp((16 - |index|) / 2.5)), and this is its integral. */
static double position_of(const zone_problem *problem, double index) {
    return index + copysign(2.5 * problem->stretch, index) *
                       (log1p(exp((fabs(index) - 16) / 2.5)) - log1p(exp(-16 / 2.5)));
}

static double edge_of(const zone_host *self, int axis, double nodes_from_the_window) {
    const zone_problem *problem = &self->problem;
    const double first = axis == 1 && problem->axisymmetric ? 0 : -problem->window[axis] / 2.0;
    return position_of(problem, first + nodes_from_the_window);
}

static void locate(const zone_host *self, int64_t n, double point[3]) {
    for (int axis = 2; axis >= 0; n %= self->stride[axis--])
        point[axis] = self->coordinates[axis][n / self->stride[axis]];
}

static int64_t row_start(const zone_host *self, int64_t row) {
    return self->origin + row % self->nodes[1] * self->stride[1] +
           row / self->nodes[1] * self->stride[2];
}

static void mirror(const zone_host *self, double *y) {
    for (int f = 0; has_mirror(&self->problem) && f < self->field_count; f++) {
        for (int64_t k = 0; k < self->nodes[2]; k++) {
            double *row = y + f * self->field_size + self->origin + k * self->stride[2];
            for (int64_t j = 0; j < REACH; j++)
                for (int64_t i = 0; i < self->nodes[0]; i++)
                    row[i - (j + 1) * self->stride[1]] =
                        (f == 2 ? -1 : 1) * row[i + j * self->stride[1]];
        }
    }
}

/* Gives a ghost the departure from the mean of a node. */
static void copy_departure(const zone_host *self, int64_t from, int64_t to, int sign, double *y) {
    const double share = !self->problem.linear;
    y[to] = share * self->mean[to] + sign * (y[from] - share * self->mean[from]);
}

static void close_in(const zone_host *self, double *y) {
    const int64_t length = self->nodes[0], row = self->stride[1];
    for (int f = 0; f < self->field_count; f++) {
        const int64_t first = f * self->field_size + self->origin,
                      last = first + (self->nodes[1] - 1) * row;
        for (int64_t k = 0; k < REACH; k++) {
            for (int64_t at = first; at <= last; at += row) {
                copy_departure(self, at + k, at + length + k, 1, y);
                copy_departure(self, at + length - 1 - k, at - 1 - k, 1, y);
            }
            for (int64_t i = 0; i < length; i++) {
                copy_departure(self, first + i + k * row, first + i - (k + 1) * row,
                               f == 2 ? -1 : 1, y);
                copy_departure(self, last + i - k * row, last + i + (k + 1) * row, f == 2 ? -1 : 1,
                               y);
            }
        }
    }
}

/* Stores a row's slopes along one axis, and adds its damping and friction. */
static void differentiate(const zone_host *self, int axis, int64_t row, double viscosity,
                          const double *restrict u, double *restrict slope, double *restrict rate) {
    const int64_t s = self->stride[axis],
                  across = axis == 1 ? row % self->nodes[1] : row / self->nodes[1];
    const double *along = self->metrics[0] + REACH,
                 own = axis ? self->metrics[axis][REACH + across] : 0;
#pragma omp simd
    for (int64_t i = 0; i < self->nodes[0]; i++) {
        const double metric = axis ? own : along[i], near = u[i + s] + u[i - s];
        slope[i] = metric * (0.75 * (u[i + s] - u[i - s]) - 0.15 * (u[i + 2 * s] - u[i - 2 * s]) +
                             (u[i + 3 * s] - u[i - 3 * s]) * (1. / 60));
        rate[i] += viscosity * (near - 2 * u[i]) -
                   damping / 64 * metric *
                       (20 * u[i] - 15 * near + 6 * (u[i + 2 * s] + u[i - 2 * s]) -
                        (u[i + 3 * s] + u[i - 3 * s]));
    }
}

/* rate -= a b */
static void subtract_product(int64_t count, const double *a, const double *b, double *rate) {
#pragma omp simd
    for (int64_t i = 0; i < count; i++)
        rate[i] -= a[i] * b[i];
}

static void add_transport(const zone_host *self, int axis, int64_t at, const double *y) {
    const int64_t size = self->field_size, count = self->nodes[0], n = (1 + axis) * size,
                  p = (self->problem.ndim + 1) * size,
                  slopes = axis * size * self->field_count + at;
    const double *gas = (self->problem.linear ? self->mean : y) + at,
                 *slope = self->slopes + slopes;
    double *rate = self->rate + at;
    for (int f = 0; f < self->field_count; f++) {
        subtract_product(count, gas + n, slope + f * size, rate + f * size);
        if (self->problem.linear && self->problem.mean)
            subtract_product(count, y + at + n, self->mean_slopes + slopes + f * size,
                             rate + f * size);
    }
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        rate[i] -= gas[i] * slope[n + i];
        rate[n + i] -= slope[p + i] / gas[i];
        rate[p + i] -= heat_ratio * gas[p + i] * slope[n + i];
    }
    for (int64_t i = 0; axis == 1 && self->problem.axisymmetric && i < count; i++) {
        const double spreading = y[at + n + i] / self->coordinates[1][at / self->stride[1]];
        rate[i] -= gas[i] * spreading;
        rate[p + i] -= heat_ratio * gas[p + i] * spreading;
    }
}

/* The imbalance is what holds the mean flow steady, and includes gravity. */
void zone_host_find_rates(const zone_host *self, double *y) {
    const int ndim = self->problem.ndim;
    mirror(self, y);
    for (int64_t row = 0; row < self->nodes[1] * self->nodes[2]; row++) {
        const int64_t at = row_start(self, row);
        for (int f = 0; f < self->field_count; f++) {
            const int64_t own = f * self->field_size + at;
            memcpy(self->rate + own, self->imbalance + own, (size_t)self->nodes[0] * sizeof *y);
            for (int axis = 0; axis < ndim; axis++)
                differentiate(self, axis, row, f > 0 && f <= ndim ? self->problem.viscosity : 0,
                              y + own,
                              self->slopes + axis * self->field_size * self->field_count + own,
                              self->rate + own);
        }
        for (int axis = 0; axis < ndim; axis++)
            add_transport(self, axis, at, y);
    }
}

static void list(const zone_host *self, int count, const double *first, const double *arrays[]) {
    for (int n = 0; n < count; n++)
        arrays[n] = first + n * self->field_size;
}

wabc_status zone_host_add_rates(const zone_host *self, double time, const double *y) {
    const double *fields[ZONE_FIELDS], *gradients[3 * ZONE_FIELDS];
    double *rates[ZONE_FIELDS];
    list(self, self->field_count, y, fields);
    list(self, self->problem.ndim * self->field_count, self->slopes, gradients);
    for (int f = 0; f < self->field_count; f++)
        rates[f] = self->rate + f * self->field_size;
    const int64_t own = self->field_count * self->field_size;
    return wabc_scheme_add_rates(self->scheme, time, fields, gradients, rates, y + own,
                                 self->rate + own);
}

void zone_host_update(const zone_host *self, int stage, int64_t size) {
    const double dt = self->problem.dt, *sum = stage ? self->sum : self->y;
    double *next_sum = stage < 3 ? self->sum : self->y;
#pragma omp simd
    for (int64_t n = 0; n < size; n++) {
        const double rate = self->rate[n];
        self->stage[n] = self->y[n] + advances[(stage + 1) % 4] * dt * rate;
        next_sum[n] = sum[n] + weights[stage] * dt * rate;
    }
}

static double friction_at(const zone_host *self, int axis, int64_t index) {
    const int64_t from_top = self->nodes[axis] - 1 - index,
                  from_end = margin_below(self, axis) && index < from_top ? index : from_top;
    const double depth = from_end < FRICTION_NODES ? 1 - (double)from_end / FRICTION_NODES : 0;
    return depth * depth;
}

/* A large domain ends in friction. Its ghosts alone would turn sound into the stencil's shortest
 * waves, which return at three times the speed. */
static void add_friction(const zone_host *self, const double *y) {
    for (int64_t row = 0; row < self->nodes[1] * self->nodes[2]; row++) {
        const int64_t index[3] = {0, row % self->nodes[1], row / self->nodes[1]};
        double across = 0;
        for (int axis = 1; axis < self->problem.ndim; axis++)
            across += friction_at(self, axis, index[axis]);
        for (int64_t i = 0; i < self->nodes[0]; i++) {
            const double friction = across + friction_at(self, 0, i);
            for (int64_t n = row_start(self, row) + i; friction > 0 && n < self->size;
                 n += self->field_size)
                self->rate[n] -= friction * (y[n] - (self->problem.linear ? 0 : self->mean[n]));
        }
    }
}

wabc_status zone_host_step(zone_host *self) {
    const double dt = self->problem.dt, time = (double)self->step++ * dt;
    wabc_status status = self->problem.keeper == KEPT_BY_TABLEAU && self->scheme
                             ? wabc_scheme_begin_step(self->scheme, time, dt)
                             : WABC_OK;
    for (int stage = 0; stage < 4 && status == WABC_OK; stage++) {
        double *y = stage ? self->stage : self->y;
        if (self->problem.is_closed)
            close_in(self, y);
        zone_host_find_rates(self, y);
        if (self->scheme)
            status = zone_host_add_rates(self, time + advances[stage] * dt, y);
        else if (self->margin > FRICTION_NODES)
            add_friction(self, y);
        zone_host_update(self, stage, self->size);
    }
    return status;
}

/* The ghosts are listed too, since they lie beyond the outer box. A turned box is the largest that
 * the mesh holds, round the smallest that holds the window. */
static wabc_status create_grid(const zone_host *self, wabc_grid **grid) {
    const zone_problem *problem = &self->problem;
    const double speed = hypot(problem->velocity[0], problem->velocity[1]), *v = problem->velocity,
                 axes[] = {v[0], v[1], -v[1], v[0]},
                 widening = problem->turns_box ? (fabs(v[0]) + fabs(v[1])) / speed : 1;
    double *points = allocate(3 * self->field_size, sizeof *points), inner[6], outer[6];
    for (int64_t n = 0; n < self->field_size; n++)
        locate(self, n, points + n * problem->ndim);
    for (int side = 0; side < 2 * problem->ndim; side++) {
        const int axis = side / 2, window = problem->window[axis];
        inner[side] = edge_of(self, axis, side % 2 ? window : 0) * widening;
        outer[side] =
            edge_of(self, axis, side % 2 ? window + self->margin : -margin_below(self, axis)) /
            widening;
    }
    wabc_status status =
        wabc_grid_create_turned_zone(problem->ndim, self->field_size, points,
                                     problem->turns_box   ? axes
                                     : problem->ndim == 3 ? (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1}
                                                          : (double[]){1, 0, 0, 1},
                                     inner, outer, 1 + problem->stretch, grid);
    free(points);
    return status == WABC_OK && problem->axisymmetric ? wabc_grid_set_radial_axis(*grid, 1)
                                                      : status;
}

static wabc_status connect(zone_host *self, const char *spec) {
    const zone_problem *problem = &self->problem;
    wabc_flow flow = {.size = sizeof flow,
                      .variables = problem->linear ? WABC_PERTURBATIONS : WABC_PRIMITIVE,
                      .gamma = heat_ratio,
                      .density = 1,
                      .pressure = 1 / heat_ratio,
                      .incoming = problem->incoming};
    memcpy(flow.velocity, problem->velocity, sizeof flow.velocity);
    const double *fields[ZONE_FIELDS], *gradients[3 * ZONE_FIELDS];
    list(self, self->field_count, self->mean, fields);
    list(self, problem->ndim * self->field_count, self->mean_slopes, gradients);
    const double tableau[16] = {[4] = 0.5, [9] = 0.5, [14] = 1};
    wabc_grid *grid = NULL;
    wabc_scheme **scheme = &self->scheme;
    int64_t size = 0;
    wabc_status status = create_grid(self, &grid);
    status = status
                 ? status
                 : wabc_scheme_create_euler(
                       grid, &flow, problem->declared_dt > 0 ? problem->declared_dt : problem->dt,
                       WABC_RK4, scheme);
    wabc_grid_destroy(grid);
    status = status ? status : wabc_scheme_set_scalars(*scheme, problem->has_scalar, (double[]){0});
    if (!status && problem->mean && !problem->hides_mean)
        status =
            wabc_scheme_set_mean_flow(*scheme, fields, problem->hides_slopes ? NULL : gradients);
    if (!status && problem->running_mean != 0)
        status = wabc_scheme_set_running_mean(*scheme, larger(0, problem->running_mean));
    if (!status && problem->keeper != HOST_KEEPS)
        status = problem->keeper == KEPT_BY_TIMES
                     ? wabc_scheme_keep_state_by_times(*scheme)
                     : wabc_scheme_keep_state_by_tableau(*scheme, 4, tableau, weights);
    status = status ? status : attach_spec(*scheme, spec, WABC_ALL_SIDES);
    status = status ? status : wabc_scheme_get_state_size(*scheme, &size);
    self->size += size;
    return status;
}

static void lay_out(zone_host *self) {
    const zone_problem *problem = &self->problem;
    self->field_size = 1;
    for (int axis = 0; axis < 3; axis++) {
        const int ghosts = axis < problem->ndim ? REACH : 0, below = margin_below(self, axis);
        self->nodes[axis] = ghosts ? problem->window[axis] + below + self->margin : 1;
        self->stride[axis] = self->field_size;
        self->origin += ghosts * self->field_size;
        const int64_t extent = self->nodes[axis] + 2L * ghosts;
        self->field_size *= extent;
        double *x = self->coordinates[axis] = allocate(2 * extent, sizeof(double));
        self->metrics[axis] = x + extent;
        for (int i = 0; ghosts && i < extent; i++) {
            const double from_window = i - ghosts - below + 0.5, step = 1e-4;
            x[i] = edge_of(self, axis, from_window);
            x[extent + i] =
                2 * step /
                (edge_of(self, axis, from_window + step) - edge_of(self, axis, from_window - step));
        }
    }
    self->size = self->field_count * self->field_size;
}

static void add_gas(const zone_host *self, gas_fn function, bool is_mean, double *fields) {
    const int ndim = self->problem.ndim;
    for (int64_t n = 0; n < self->field_size; n++) {
        double point[3], gas[ZONE_FIELDS] = {is_mean};
        for (int axis = 0; is_mean && axis < ndim; axis++)
            gas[1 + axis] = self->problem.velocity[axis];
        gas[ndim + 1] = is_mean / heat_ratio;
        locate(self, n, point);
        if (function)
            function(ndim, point, gas);
        for (int f = 0; f < self->field_count; f++)
            fields[f * self->field_size + n] += gas[f];
    }
}

wabc_status zone_host_create(const zone_problem *problem, int margin, const char *spec,
                             zone_host *self) {
    *self = (zone_host){*problem, problem->ndim + 2 + problem->has_scalar, .margin = margin};
    lay_out(self);
    const int64_t own = self->size;
    self->mean = allocate((2 + 2 * problem->ndim) * own, sizeof(double));
    self->imbalance = self->mean + own;
    self->slopes = self->imbalance + own;
    self->mean_slopes = self->slopes + problem->ndim * own;
    add_gas(self, problem->mean, true, self->mean);
    self->rate = allocate(own, sizeof(double));
    zone_host_find_rates(self, self->mean);
    memcpy(self->mean_slopes, self->slopes, (size_t)(problem->ndim * own) * sizeof(double));
    for (int64_t n = 0; !problem->linear && n < own; n++)
        self->imbalance[n] = -self->rate[n];
    free(self->rate);

    const wabc_status status = spec ? connect(self, spec) : WABC_OK;
    self->y = allocate(4 * self->size, sizeof(double));
    self->stage = self->y + self->size;
    self->rate = self->stage + self->size;
    self->sum = self->rate + self->size;
    memcpy(self->y, self->mean, problem->linear ? 0 : (size_t)own * sizeof(double));
    add_gas(self, problem->start, false, self->y);
    return status;
}

void zone_host_destroy(zone_host *self) {
    wabc_scheme_destroy(self->scheme);
    for (int axis = 0; axis < 3; axis++)
        free(self->coordinates[axis]);
    free(self->mean);
    free(self->y);
}

static double departure_at(const zone_host *self, int64_t n) {
    return self->y[n] - (self->problem.linear ? 0 : self->mean[n]);
}

void zone_host_disturb(const zone_host *self, double size, uint64_t seed) {
    for (int f = 0; f < self->field_count; f++) {
        for (int64_t row = 0; row < self->nodes[1] * self->nodes[2]; row++) {
            for (int64_t i = 0; i < self->nodes[0]; i++) {
                seed = seed * 6364136223846793005U + 1442695040888963407U;
                self->y[f * self->field_size + row_start(self, row) + i] +=
                    size * ((double)(seed >> 11) * 0x1p-52 - 1);
            }
        }
    }
}

double zone_host_norm(const zone_host *self) {
    const int64_t rows = self->nodes[1] * self->nodes[2];
    double sum = 0;
    for (int f = 0; f < self->field_count; f++)
        for (int64_t row = 0; row < rows; row++)
            for (int64_t i = 0; i < self->nodes[0]; i++)
                sum += pow(departure_at(self, f * self->field_size + row_start(self, row) + i), 2);
    return sqrt(sum / (double)(rows * self->nodes[0] * self->field_count));
}

static void read_window(const zone_host *self, double *values) {
    const int ndim = self->problem.ndim, *window = self->problem.window;
    for (int f = 0; f < self->field_count; f++)
        for (int k = 0; k < (ndim > 2 ? window[2] : 1); k++)
            for (int j = 0; j < (ndim > 1 ? window[1] : 1); j++)
                for (int i = 0; i < window[0]; i++)
                    *values++ =
                        departure_at(self, f * self->field_size + self->origin + i + self->margin +
                                               (j + margin_below(self, 1)) * self->stride[1] +
                                               (k + margin_below(self, 2)) * self->stride[2]);
}

/* Sound needs twice the margin to return, and more in a flow. */
void zone_measure(const zone_problem *problem, int count, const char *const specs[],
                  const int widths[], double errors[]) {
    enum { STEPS_BETWEEN_LOOKS = 10 };
    zone_host large, *hosts = allocate(count, sizeof *hosts);
    require(zone_host_create(
        problem, (int)(problem->until * (problem->is_exacting ? 1.1 : 0.5)) + FRICTION_NODES, NULL,
        &large));
    int64_t size = large.field_count;
    for (int axis = 0; axis < problem->ndim; axis++)
        size *= problem->window[axis];
    double *exact = allocate(2 * size, sizeof *exact), *own = exact + size, peak = 0;
    for (int s = 0; s < count; s++)
        errors[s] = zone_host_create(problem, widths[s], specs[s], &hosts[s]) == WABC_OK ? 0 : NAN;
    while ((double)large.step * problem->dt < problem->until) {
        for (int s = -1; s < count; s++) {
            zone_host *host = s < 0 ? &large : &hosts[s];
            for (int step = 0; step < STEPS_BETWEEN_LOOKS && (s < 0 || !isnan(errors[s])); step++)
                if (zone_host_step(host) != WABC_OK && s >= 0)
                    errors[s] = NAN;
            read_window(host, s < 0 ? exact : own);
            double sum = 0, *largest = s < 0 ? &peak : &errors[s];
            for (int64_t n = 0; n < size; n++)
                sum += pow(exact[n] - (s < 0 ? 0 : own[n]), 2);
            *largest = larger(*largest, sqrt(sum));
        }
    }
    for (int s = 0; s < count; s++) {
        errors[s] /= peak;
        zone_host_destroy(&hosts[s]);
    }
    zone_host_destroy(&large);
    free(hosts);
    free(exact);
}
