#include "support/medium_host.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "common/support.h"

enum { SPEED, DENSITY, LOSS, GAP };
static const double plane_wavenumbers[3] = {0.2, -0.13, 0.07};

static bool has_fluxes(const medium_problem *problem) {
    return problem->method == BY_STAGGERING || problem->weighting > 0 || problem->stretching > 0;
}

static double factorial(int n) {
    return tgamma(n + 1);
}

/* From the centre outwards. */
static void write_central(int half, double weights[]) {
    weights[0] = 0;
    for (int k = 1; k <= half; k++) {
        weights[k] = (k % 2 ? 2 : -2) * pow(factorial(half) / k, 2) /
                     (factorial(half - k) * factorial(half + k));
        weights[0] -= 2 * weights[k];
    }
}

static void write_weights(const medium_problem *problem, double weights[]) {
    const int half = problem->order / 2;
    if (problem->weights)
        memcpy(weights, problem->weights, (size_t)(half + !has_fluxes(problem)) * sizeof *weights);
    else if (!has_fluxes(problem))
        write_central(half, weights);
    for (int k = 0; k < half && has_fluxes(problem) && !problem->weights; k++)
        weights[k] = (k % 2 ? -1 : 1) *
                     pow(factorial(2 * half - 1) / factorial(half - 1) / (2 * k + 1), 2) /
                     (pow(16, half - 1) * factorial(half + k) * factorial(half - 1 - k));
}

/* Minus the second difference of a wave. */
static double symbol_of(bool is_staggered, int half, const double weights[], double angle) {
    double sum = is_staggered ? 0 : -weights[0];
    for (int k = 1; k <= half; k++)
        sum += is_staggered ? 2 * weights[k - 1] * sin((k - 0.5) * angle)
                            : -2 * weights[k] * cos(k * angle);
    return is_staggered ? sum * sum : sum;
}

/* Minus the Laplacian of a wave, without the modified equation's correction. */
static double laplacian_of(const medium_problem *problem, const double angles[3]) {
    double weights[17] = {0}, s[3] = {0};
    write_weights(problem, weights);
    for (int axis = 0; axis < 3 && axis < problem->ndim; axis++)
        s[axis] = symbol_of(has_fluxes(problem), problem->order / 2, weights, angles[axis]);
    return s[0] + s[1] + s[2] - problem->pairs * (s[0] * s[1] + s[1] * s[2] + s[2] * s[0]) +
           problem->triple * s[0] * s[1] * s[2];
}

/* The modified equation's frequency rises at least while dt^2 laplacian is below 6. */
double medium_step_of(const medium_problem *problem) {
    const double highest = laplacian_of(problem, (double[]){M_PI, M_PI, M_PI});
    const double limit = problem->method == BY_STAGES     ? 8
                         : problem->method == BY_MODIFIED ? 5.3
                                                          : 4;
    return problem->share * sqrt(limit / highest);
}

static int64_t fold(const medium_problem *problem, int axis, int64_t index) {
    const int64_t last = problem->nodes[axis] - 1;
    while (index < 0 || index > last) {
        const int64_t end = index < 0 ? 0 : last, way = index < 0 ? -1 : 1;
        const box_side side = problem->sides[2 * axis + (index > 0)];
        index = side == BOX_PERIODIC                          ? index - way * (last + 1)
                : side == BOX_NEUMANN                         ? 2 * end + way - index
                : side == BOX_DIRICHLET && index != end + way ? 2 * (end + way) - index
                                                              : end;
    }
    return index;
}

/* From 0 to 1. A gap depends on its own axis alone. */
static double shade(const medium_problem *problem, int kind, const int64_t node[3]) {
    const int grain = problem->grain ? problem->grain : 1000;
    uint64_t bits = problem->seed * 8 + (uint64_t)kind;
    for (int axis = 0; axis < 3 && axis < problem->ndim; axis++) {
        if (kind < GAP || kind == GAP + axis)
            bits += 1 + (uint64_t)(fold(problem, axis, node[axis]) / grain);
        bits = (bits ^ bits >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
    }
    return (double)((bits ^ bits >> 32) * UINT64_C(0x94D049BB133111EB) >> 11) / 0x1p53;
}

/* Of the node `shift` along an axis and the one below it. */
static double face_shade(const medium_problem *problem, int kind, const int64_t node[3], int axis,
                         int shift) {
    int64_t above[3] = {node[0], node[1], node[2]}, below[3] = {node[0], node[1], node[2]};
    below[axis] = (above[axis] += shift) - 1;
    return (shade(problem, kind, above) + shade(problem, kind, below)) / 2;
}

static void find_node(const medium_host *self, int64_t place, int64_t node[3]) {
    for (int axis = 0; axis < 3; axis++)
        node[axis] = axis >= self->problem.ndim
                         ? 0
                         : place / self->stride[axis] % (self->nodes[axis] + 2L * self->ghost) -
                               self->ghost - self->margin[2L * axis];
}

static void write_medium(const medium_host *self, int64_t place) {
    const medium_problem *problem = &self->problem;
    int64_t node[3];
    find_node(self, place, node);
    self->speed[place] = 1 - problem->slowing * shade(problem, SPEED, node);
    self->stiffness[place] =
        pow(self->speed[place], 2) * (1 + problem->weighting * shade(problem, DENSITY, node));
    self->loss[place] =
        problem->loss_varies ? larger(0, 1.25 * shade(problem, LOSS, node) - 0.25) : 1;
    for (int axis = 0; axis < problem->ndim && has_fluxes(problem); axis++) {
        const double below =
                         1 + problem->stretching * face_shade(problem, GAP + axis, node, axis, 0),
                     above =
                         1 + problem->stretching * face_shade(problem, GAP + axis, node, axis, 1);
        self->buoyancy[axis][place] =
            1 / (1 + problem->weighting * face_shade(problem, DENSITY, node, axis, 0));
        self->over_gap[axis][place] = 1 / below;
        self->over_width[axis][place] = 2 / (below + above);
        const int64_t index = node[axis] + self->margin[2L * axis];
        if (index >= 0 && index <= self->nodes[axis])
            self->gaps[axis][index] = below;
    }
}

/* Loops run over whole arrays, ghosts and all, so each has room before and after it. */
static void lay_out(medium_host *self) {
    const medium_problem *problem = &self->problem;
    self->size = 1;
    for (int axis = 0; axis < 3; axis++) {
        self->nodes[axis] = axis < problem->ndim ? problem->nodes[axis] + self->margin[2L * axis] +
                                                       self->margin[2 * axis + 1]
                                                 : 1;
        self->stride[axis] = axis < problem->ndim ? self->size : 0;
        self->origin += (self->ghost + self->margin[2L * axis]) * self->stride[axis];
        self->size *= axis < problem->ndim ? self->nodes[axis] + 2L * self->ghost : 1;
        self->gaps[axis] = allocate(self->nodes[axis] + 1, sizeof(double));
    }
    double **const arrays[] = {&self->speed,         &self->stiffness,     &self->loss,
                               &self->now,           &self->before,        &self->work[0],
                               &self->work[1],       &self->work[2],       &self->work[3],
                               &self->memory[0],     &self->memory[1],     &self->memory[2],
                               &self->buoyancy[0],   &self->buoyancy[1],   &self->buoyancy[2],
                               &self->over_gap[0],   &self->over_gap[1],   &self->over_gap[2],
                               &self->over_width[0], &self->over_width[1], &self->over_width[2]};
    const int64_t room = self->ghost * self->stride[problem->ndim - 1];
    self->block = allocate(COUNT(arrays) * (self->size + room) + room, sizeof(double));
    for (int n = 0; n < COUNT(arrays); n++)
        *arrays[n] = self->block + room + n * (self->size + room);
    for (int64_t place = 0; place < self->size; place++)
        write_medium(self, place);
}

/* It solves the discrete equations exactly, or with stages but for their error in time. */
static double plane_wave(const medium_host *self, double time, const int64_t node[3],
                         double phase) {
    const medium_problem *problem = &self->problem;
    double inner = 0;
    for (int axis = 0; axis < 3 && axis < problem->ndim; axis++) {
        phase += plane_wavenumbers[axis] * (double)node[axis];
        inner += symbol_of(false, problem->correction_order / 2, self->correction,
                           plane_wavenumbers[axis]);
    }
    const double root =
        sqrt(laplacian_of(problem, plane_wavenumbers) - pow(self->dt * inner, 2) / 12);
    return 0.01 * cos(phase - time * (problem->method == BY_STAGES
                                          ? root
                                          : 2 / self->dt * asin(root * self->dt / 2)));
}

static void write_incident(void *context, double time, const int64_t first[3],
                           const int64_t count[3], double values[]) {
    for (int64_t k = 0; k < count[2]; k++)
        for (int64_t j = 0; j < count[1]; j++)
            for (int64_t i = 0; i < count[0]; i++)
                *values++ = plane_wave(context, time,
                                       (int64_t[]){first[0] + i, first[1] + j, first[2] + k}, 0);
}

static wabc_status create_scheme(medium_host *self) {
    const medium_problem *problem = &self->problem;
    wabc_grid *grid = NULL;
    WABC_TRY(wabc_grid_create_cartesian(problem->ndim, self->nodes, (double[]){1, 1, 1},
                                        self->ghost, &grid));
    const double dt = self->dt;
    wabc_scheme **scheme = &self->scheme;
    const wabc_status status =
        problem->method == BY_LEAPFROG
            ? wabc_scheme_create_leapfrog(grid, problem->order, 0.9, dt, scheme)
        : problem->method == BY_STAGGERING
            ? wabc_scheme_create_staggered(grid, problem->order, 0.9, dt, scheme)
        : problem->method == BY_STAGES
            ? wabc_scheme_create_runge_kutta(grid, problem->order, 0.9, dt, WABC_RK4, scheme)
        : problem->method == BY_ISOTROPIC
            ? wabc_scheme_create_isotropic(grid, problem->pairs, problem->triple, 0.9, dt, scheme)
            : wabc_scheme_create_modified_equation(grid, problem->order, problem->correction_order,
                                                   0.9, dt, scheme);
    wabc_grid_destroy(grid);
    return status;
}

wabc_status medium_host_declare(const medium_host *self) {
    if (self->problem.weighting == 0)
        return wabc_scheme_set_speed_field(self->scheme, self->speed);
    return wabc_scheme_set_medium(self->scheme, self->stiffness,
                                  (const double *const *)self->buoyancy);
}

static wabc_status describe(medium_host *self) {
    const medium_problem *problem = &self->problem;
    if (problem->weights)
        WABC_TRY(wabc_scheme_set_weights(self->scheme, problem->weights));
    if (problem->stretching > 0)
        WABC_TRY(wabc_scheme_set_spacing(self->scheme, (const double *const *)self->gaps, NULL));
    WABC_TRY(medium_host_declare(self));
    for (int64_t place = 0; place < self->size; place++)
        self->work[0][place] = problem->friction * self->loss[place];
    if (problem->friction > 0)
        WABC_TRY(problem->loss_varies ? wabc_scheme_set_friction_field(self->scheme, self->work[0])
                                      : wabc_scheme_set_friction(self->scheme, problem->friction));
    if (problem->quality > 0)
        WABC_TRY(wabc_scheme_set_relaxation(
            self->scheme, MEDIUM_MECHANISMS, self->times, self->strengths,
            problem->loss_varies ? (const double *[]){self->loss, self->loss, self->loss} : NULL));
    if (problem->has_plane_wave)
        WABC_TRY(wabc_scheme_set_incident(self->scheme, write_incident, self));
    return problem->has_adjoint ? wabc_scheme_enable_adjoint(self->scheme) : WABC_OK;
}

static wabc_status attach_sides(const medium_host *self, const char *spec) {
    const char *const specs[] = {spec, "dirichlet", "neumann", "periodic"};
    for (int kind = BOX_PERIODIC; kind >= 0; kind--) {
        unsigned sides = 0;
        for (int side = 0; side < 2 * self->problem.ndim; side++)
            sides |= (unsigned)((int)self->problem.sides[side] == kind) << side;
        if (sides)
            WABC_TRY(attach_spec(self->scheme, specs[kind], sides));
    }
    return WABC_OK;
}

static int64_t vector_size(const medium_host *self) {
    return (2 + (self->problem.quality > 0 ? MEDIUM_MECHANISMS : 0)) * self->size +
           self->state_size;
}

static wabc_status build(const medium_problem *problem, const char *spec, int64_t margin,
                         medium_host *self) {
    const int reach = problem->method == BY_STAGGERING ? problem->order - 1 : problem->order / 2;
    *self = (medium_host){*problem, .dt = medium_step_of(problem),
                          .ghost = reach > problem->correction_order ? reach
                                                                     : problem->correction_order};
    for (int side = 0; side < 2 * problem->ndim; side++)
        self->margin[side] = problem->sides[side] == BOX_OPEN ? margin : 0;
    write_weights(problem, self->weights);
    write_central(problem->correction_order / 2, self->correction);
    if (problem->quality > 0)
        require(wabc_fit_relaxation(problem->quality, 0.002, 0.1, MEDIUM_MECHANISMS, self->times,
                                    self->strengths));
    lay_out(self);
    WABC_TRY(create_scheme(self));
    if (!margin)
        WABC_TRY(describe(self));
    WABC_TRY(attach_sides(self, spec));
    if (problem->method == BY_STAGES) {
        WABC_TRY(wabc_scheme_get_state_size(self->scheme, &self->state_size));
        self->stages = allocate(4 * vector_size(self), sizeof(double));
        self->now = self->stages;
        self->before = self->stages + self->size;
    }
    for (int64_t place = 0, node[3]; problem->has_plane_wave && !margin && place < self->size;
         place++) {
        find_node(self, place, node);
        self->now[place] = plane_wave(self, 0, node, 0);
        self->before[place] = self->stages ? sqrt(laplacian_of(problem, plane_wavenumbers)) *
                                                 plane_wave(self, 0, node, -M_PI / 2)
                                           : plane_wave(self, -self->dt, node, 0);
    }
    return WABC_OK;
}

wabc_status medium_host_create(const medium_problem *problem, const char *spec, medium_host *self) {
    return build(problem, spec, 0, self);
}

void medium_host_destroy(medium_host *self) {
    wabc_scheme_destroy(self->scheme);
    for (int axis = 0; axis < 3; axis++)
        free(self->gaps[axis]);
    free(self->block);
    free(self->stages);
}

static void add_central(const medium_host *self, int axis, int half, const double weights[],
                        double factor, const double *restrict u, double *restrict out) {
    for (int k = 0; k <= half; k++) {
        const double weight = factor * weights[k] / (k ? 1 : 2);
        const int64_t offset = k * self->stride[axis];
        for (int64_t n = 0; n < self->size; n++)
            out[n] += weight * (u[n - offset] + u[n + offset]);
    }
}

static void add_fluxes(const medium_host *self, int axis, const double *restrict u,
                       double *restrict out) {
    const int64_t stride = self->stride[axis];
    double *restrict flux = self->work[1];
    memset(flux, 0, (size_t)self->size * sizeof *flux);
    for (int k = 0; k < self->problem.order / 2; k++)
        for (int64_t n = 0; n < self->size; n++)
            flux[n] += self->weights[k] * (u[n + k * stride] - u[n - (k + 1) * stride]);
    for (int64_t n = 0; n < self->size; n++)
        flux[n] *= self->buoyancy[axis][n] * self->over_gap[axis][n];
    for (int k = 0; k < self->problem.order / 2; k++)
        for (int64_t n = 0; n < self->size; n++)
            out[n] += self->over_width[axis][n] * self->weights[k] *
                      (flux[n + (k + 1) * stride] - flux[n - k * stride]);
}

/* One product of second differences for each set of two or three axes. */
static void add_cross_terms(const medium_host *self, const double *u, double *out) {
    for (unsigned set = 3; set < 1U << self->problem.ndim; set++) {
        const double *in = u;
        for (int axis = 0; axis < 3 && set != 4; axis++) {
            if (!(set >> axis & 1))
                continue;
            const bool is_last = set >> axis == 1;
            double *to =
                is_last ? out : memset(self->work[1 + axis], 0, (size_t)self->size * sizeof *to);
            add_central(self, axis, 1, self->weights,
                        !is_last   ? 1
                        : set == 7 ? self->problem.triple
                                   : self->problem.pairs,
                        in, to);
            in = to;
        }
    }
}

static void add_correction(const medium_host *self, const double *u, double *out) {
    const int half = self->problem.correction_order / 2;
    double *inner = memset(self->work[1], 0, (size_t)self->size * sizeof *inner);
    for (int axis = 0; axis < self->problem.ndim; axis++)
        add_central(self, axis, half, self->correction, 1, u, inner);
    for (int64_t n = 0; n < self->size; n++)
        inner[n] *= self->stiffness[n];
    for (int axis = 0; axis < self->problem.ndim; axis++)
        add_central(self, axis, half, self->correction, self->dt * self->dt / 12, inner, out);
}

/* The right side of the lossless equation. */
static const double *find_force(const medium_host *self, const double *field) {
    const medium_problem *problem = &self->problem;
    const double *u = memcpy(self->work[3], field, (size_t)self->size * sizeof *u);
    double *force = memset(self->work[0], 0, (size_t)self->size * sizeof *force);
    for (int axis = 0; axis < problem->ndim; axis++) {
        if (has_fluxes(problem))
            add_fluxes(self, axis, u, force);
        else
            add_central(self, axis, problem->order / 2, self->weights, 1, u, force);
    }
    if (problem->method == BY_ISOTROPIC)
        add_cross_terms(self, u, force);
    if (problem->method == BY_MODIFIED)
        add_correction(self, u, force);
    for (int64_t n = 0; n < self->size; n++)
        force[n] *= self->stiffness[n];
    return force;
}

static void leap(medium_host *self) {
    const double *force = find_force(self, self->now), dt = self->dt;
    double *next = self->before;
    for (int64_t n = 0; n < self->size; n++) {
        double net = force[n];
        for (int l = 0; l < MEDIUM_MECHANISMS && self->problem.quality > 0; l++) {
            const double half = dt / (2 * self->times[l]), old = self->memory[l][n];
            self->memory[l][n] =
                ((1 - half) * old + 2 * half * self->strengths[l] * self->loss[n] * force[n]) /
                (1 + half);
            net -= (old + self->memory[l][n]) / 2;
        }
        const double drag = self->problem.friction * self->loss[n] * dt / 2;
        next[n] = (2 * self->now[n] - (1 - drag) * next[n] + dt * dt * net) / (1 + drag);
    }
    self->before = self->now;
    self->now = next;
}

static void find_rates(const medium_host *self, double time, double *vector, double *rates) {
    const int64_t size = self->size, own = vector_size(self) - self->state_size;
    require(wabc_scheme_begin_stage(self->scheme, time, (double *[]){vector, vector + size},
                                    vector + own, rates + own));
    const double *force = find_force(self, vector);
    for (int64_t n = 0; n < size; n++) {
        rates[n] = vector[size + n];
        rates[size + n] = force[n] - self->problem.friction * self->loss[n] * vector[size + n];
        for (int64_t l = 0, at = 2 * size + n; at < own; l++, at += size) {
            rates[size + n] -= vector[at];
            rates[at] =
                (self->strengths[l] * self->loss[n] * force[n] - vector[at]) / self->times[l];
        }
    }
}

static void take_stages(const medium_host *self) {
    static const double starts[5] = {0, 0.5, 0.5, 1, 0}, weights[4] = {1, 2, 2, 1};
    const int64_t size = vector_size(self);
    double *sum = self->stages, *old = sum + size, *stage = old + size, *rates = stage + size;
    memcpy(stage, memcpy(old, sum, (size_t)size * sizeof *sum), (size_t)size * sizeof *sum);
    for (int s = 0; s < 4; s++) {
        find_rates(self, ((double)self->step + starts[s]) * self->dt, stage, rates);
        for (int64_t n = 0; n < size; n++) {
            sum[n] += weights[s] * self->dt / 6 * rates[n];
            stage[n] = old[n] + starts[s + 1] * self->dt * rates[n];
        }
    }
}

void medium_host_step(medium_host *self) {
    const medium_problem *problem = &self->problem;
    if (self->stages)
        take_stages(self);
    else
        leap(self);
    const double phase =
        problem->period > 0 ? M_PI * ((double)self->step * self->dt / problem->period - 2) : 0;
    (self->stages
         ? self->before
         : self->now)[self->origin + problem->source[0] + problem->source[1] * self->stride[1] +
                      problem->source[2] * self->stride[2]] +=
        problem->period > 0 ? (1 - 2 * phase * phase) * exp(-phase * phase) : self->step == 0;
    self->step++;
    if (!self->stages)
        require(wabc_scheme_fill_ghosts(self->scheme, self->now));
}

bool medium_host_locate(const medium_host *self, int64_t n, int64_t *place) {
    *place = self->origin;
    for (int axis = 0; axis < self->problem.ndim; n /= self->problem.nodes[axis++])
        *place += n % self->problem.nodes[axis] * self->stride[axis];
    return n == 0;
}

double medium_host_norm(const medium_host *self) {
    double sum = 0;
    for (int64_t n = 0, place = 0; medium_host_locate(self, n, &place); n++)
        sum += self->now[place] * self->now[place];
    return sqrt(sum);
}

/* The reference has no plane wave, which simply adds to it. */
static double difference_of(const medium_host *self, const medium_host *reference) {
    double sum = 0;
    for (int64_t n = 0, own = 0, other = 0, node[3]; medium_host_locate(self, n, &own); n++) {
        medium_host_locate(reference, n, &other);
        double exact = reference->now[other];
        if (self->problem.has_plane_wave) {
            find_node(self, own, node);
            exact += plane_wave(self, (double)self->step * self->dt, node, 0);
        }
        sum += pow(self->now[own] - exact, 2);
    }
    return sqrt(sum);
}

/* Leapfrog hurries the short waves of a wide stencil. */
static double top_group_speed(const medium_problem *problem) {
    const double dt = medium_step_of(problem), change = M_PI / 32;
    double top = 1;
    for (int n = 0; n < 32 * 9 && problem->method != BY_STAGES && problem->method != BY_MODIFIED;
         n++) {
        const int along = n % 32, across = n / 32;
        double phases[2];
        for (int end = 0; end < 2; end++) {
            const double angles[3] = {change * (along + end), 4 * change * across,
                                      4 * change * across};
            phases[end] =
                2 * asin(smaller(1, dt / 2 * sqrt(larger(0, laplacian_of(problem, angles)))));
        }
        top = larger(top, (phases[1] - phases[0]) / (change * dt));
    }
    return top;
}

/* A front has a precursor, whose length grows as the cube root of the time. */
void medium_measure(const medium_problem *problem, double duration, int count,
                    const char *const specs[], double errors[], wabc_report reports[]) {
    medium_host reference, *hosts = allocate(count, sizeof *hosts);
    require(build(problem, "dirichlet",
                  (int64_t)(0.52 * top_group_speed(problem) * duration + 3 * cbrt(duration)) +
                      problem->order,
                  &reference));
    for (int n = 0; n < count; n++) {
        require(medium_host_create(problem, specs[n], &hosts[n]));
        errors[n] = 0;
    }
    double peak = 0;
    while ((double)(reference.step + 1) * reference.dt <= duration) {
        medium_host_step(&reference);
        peak = larger(peak, medium_host_norm(&reference));
        for (int n = 0; n < count; n++) {
            medium_host_step(&hosts[n]);
            errors[n] = larger(errors[n], difference_of(&hosts[n], &reference));
        }
    }
    for (int n = 0; n < count; n++) {
        errors[n] /= peak;
        reports[n].size = sizeof *reports;
        require(wabc_scheme_get_report(hosts[n].scheme, WABC_ALL_SIDES, &reports[n]));
        medium_host_destroy(&hosts[n]);
    }
    medium_host_destroy(&reference);
    free(hosts);
}
