#include "support/gas_host.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"

/* Written out, so that the library's computed stencils are tested against them. */
static const double slopes[4][5] = {{0, 1.0 / 2},
                                    {0, 2.0 / 3, -1.0 / 12},
                                    {0, 3.0 / 4, -3.0 / 20, 1.0 / 60},
                                    {0, 4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280}};
static const double roughness[4][5] = {
    {2.0 / 4, -1.0 / 4},
    {6.0 / 16, -4.0 / 16, 1.0 / 16},
    {20.0 / 64, -15.0 / 64, 6.0 / 64, -1.0 / 64},
    {70.0 / 256, -56.0 / 256, 28.0 / 256, -8.0 / 256, 1.0 / 256}};
static const double top_wavenumbers[4] = {1, 1.3723, 1.586, 1.7306};

double gas_step_limit(const gas_problem *problem) {
    double convection = 0, sound = 0, damping = 0;
    for (int axis = 0; axis < problem->ndim; axis++) {
        const double h = problem->spacing[axis];
        convection += (fabs(problem->velocity[axis]) + (axis ? 0 : problem->jet)) / h;
        sound = hypot(sound, 1 / h);
        damping += problem->damping / h;
    }
    const double frequency = top_wavenumbers[problem->reach - 1] * (convection + sound);
    if (problem->integrator == WABC_ONE_STAGE)
        return 1 / (sqrt(2 * problem->ndim) * frequency + damping);
    return 1 / (frequency / (problem->integrator == WABC_RK3 ? 1.73 : 2.82) + damping / 2.5);
}

int64_t gas_node_count(const gas_problem *problem) {
    return problem->nodes[0] * problem->nodes[1] * (problem->ndim > 2 ? problem->nodes[2] : 1);
}

double *gas_host_at(const gas_host *self, int f, int64_t n) {
    const int64_t *nodes = self->problem.nodes;
    return self->y + f * self->field_size + self->origin + n % nodes[0] +
           n / nodes[0] % nodes[1] * self->stride[1] + n / nodes[0] / nodes[1] * self->stride[2];
}

static bool takes_whole_steps(const gas_problem *problem) {
    return problem->integrator == WABC_WHOLE_STEPS || problem->integrator == WABC_ONE_STAGE;
}

static wabc_status connect(gas_host *self, const char *spec) {
    const gas_problem *problem = &self->problem;
    const wabc_flow flow = {
        .size = sizeof flow,
        .variables = WABC_PERTURBATIONS,
        .gamma = 1.4,
        .density = 1,
        .velocity = {problem->velocity[0], problem->velocity[1], problem->velocity[2]},
        .pressure = 1 / 1.4,
        .reach = problem->reach,
        .damping = problem->damping};
    const char *const specs[] = {
        [BOX_OPEN] = spec, [BOX_NEUMANN] = "rigid at=face", [BOX_PERIODIC] = "periodic"};
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(problem->ndim, problem->nodes, problem->spacing,
                                       problem->reach, &grid));
    wabc_status status =
        wabc_scheme_create_euler(grid, &flow, problem->dt, problem->integrator, &self->scheme);
    wabc_grid_destroy(grid);
    for (int side = 0; side < 2 * problem->ndim && !status; side++)
        status = attach_spec(self->scheme, specs[problem->sides[side]], 1U << side);
    if (status || takes_whole_steps(problem))
        return status;
    return wabc_scheme_get_state_size(self->scheme, &self->size);
}

wabc_status gas_host_create(const gas_problem *problem, const char *spec, gas_host *self) {
    *self = (gas_host){*problem, .field_size = 1};
    for (int axis = 0; axis < problem->ndim; axis++) {
        self->stride[axis] = self->field_size;
        self->origin += problem->reach * self->field_size;
        self->field_size *= problem->nodes[axis] + 2L * problem->reach;
    }
    const wabc_status status = connect(self, spec);
    self->size += (problem->ndim + 2) * self->field_size;
    self->y = allocate(4 * self->size, sizeof(double));
    return status;
}

void gas_host_destroy(gas_host *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->y);
}

/* out += the derivative of u along an axis times `by_slope`, and its roughness times `by_rough`. */
static void add_differences(const gas_host *self, int axis, int64_t count, const double *u,
                            double by_slope, double by_rough, double *out) {
    const gas_problem *problem = &self->problem;
    for (int k = 0; k <= problem->reach; k++) {
        const double odd = by_slope * slopes[problem->reach - 1][k] / problem->spacing[axis];
        const double even = by_rough * roughness[problem->reach - 1][k] / problem->spacing[axis];
        const double ahead = k ? even + odd : even, behind = k ? even - odd : 0;
        const int64_t offset = k * self->stride[axis];
#pragma omp simd
        for (int64_t i = 0; i < count; i++)
            out[i] += ahead * u[i + offset] + behind * u[i - offset];
    }
}

/* The jet's speed on a row, and that speed's derivative across it. */
typedef struct {
    double speed, shear;
} profile;

static profile jet_on(const gas_problem *problem, int64_t row) {
    const double height = problem->spacing[1] *
                          ((double)(row % problem->nodes[1]) - (double)(problem->nodes[1] - 1) / 2);
    const double curve = problem->jet > 0 ? M_LN2 / pow(problem->jet_width, 2) : 0;
    const double speed = problem->jet * exp(-curve * height * height);
    return (profile){speed, -2 * curve * height * speed};
}

static void add_row(const gas_host *self, int64_t row, const double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    const int64_t count = problem->nodes[0], size = self->field_size;
    const int p = problem->ndim + 1;
    const profile jet = jet_on(problem, row);
    for (int axis = 0; axis < problem->ndim; axis++) {
        const double velocity = problem->velocity[axis] + (axis ? 0 : jet.speed);
        for (int f = 0; f <= p; f++)
            add_differences(self, axis, count, y + f * size, -velocity, -problem->damping,
                            rate + f * size);
        add_differences(self, axis, count, y + (1 + axis) * size, -1, 0, rate);
        add_differences(self, axis, count, y + (1 + axis) * size, -1, 0, rate + p * size);
        add_differences(self, axis, count, y + p * size, -1, 0, rate + (1 + axis) * size);
    }
    for (int64_t i = 0; i < count; i++)
        rate[size + i] -= jet.shear * y[2 * size + i];
}

static void find_interior_rate(const gas_host *self, const double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    memset(rate, 0, (size_t)((problem->ndim + 2) * self->field_size) * sizeof *rate);
    for (int64_t row = 0; row < gas_node_count(problem) / problem->nodes[0]; row++) {
        const int64_t at = gas_host_at(self, 0, row * problem->nodes[0]) - self->y;
        add_row(self, row, y + at, rate + at);
    }
}

/* out += factor A u, for the Jacobian along an axis. */
static void add_flux(const gas_problem *problem, double jet, int axis, double factor,
                     const double u[], double out[]) {
    const int p = problem->ndim + 1;
    for (int f = 0; f <= p; f++)
        out[f] += factor * ((problem->velocity[axis] + (axis ? 0 : jet)) * u[f] +
                            (f % p == 0) * u[1 + axis] + (f == 1 + axis) * u[p]);
}

/* Adds dt / 2 sum_ab A_a A_b d_a d_b u to the rate. */
static void add_lax_wendroff(const gas_host *self, double *rate) {
    const gas_problem *problem = &self->problem;
    for (int64_t n = 0; n < gas_node_count(problem) * problem->ndim * problem->ndim; n++) {
        const int a = (int)(n % problem->ndim), b = (int)(n / problem->ndim % problem->ndim);
        const int64_t along = self->stride[a], across = self->stride[b];
        const double *centre = gas_host_at(self, 0, n / problem->ndim / problem->ndim);
        double second[5] = {0}, once[5] = {0}, twice[5] = {0};
        for (int f = 0; f < problem->ndim + 2; f++) {
            const double *u = centre + f * self->field_size;
            second[f] = a == b ? u[along] - 2 * u[0] + u[-along]
                               : (u[along + across] - u[along - across] - u[across - along] +
                                  u[-along - across]) /
                                     4;
        }
        const int64_t row = n / problem->ndim / problem->ndim / problem->nodes[0];
        const double jet = jet_on(problem, row).speed;
        add_flux(problem, jet, b, 1 / problem->spacing[b], second, once);
        add_flux(problem, jet, a, problem->dt / 2 / problem->spacing[a], once, twice);
        for (int f = 0; f < problem->ndim + 2; f++)
            rate[centre - self->y + f * self->field_size] += twice[f];
    }
}

/* The ghost coupling if `rate` is NULL. */
static wabc_status call_library(const gas_host *self, double time, double *y, double *rate) {
    double *fields[5] = {0};
    const int64_t state = (self->problem.ndim + 2) * self->field_size;
    for (int f = 0; f < self->problem.ndim + 2; f++)
        fields[f] = y + f * self->field_size;
    return rate ? wabc_scheme_begin_stage(self->scheme, time, fields, y + state, rate + state)
                : wabc_scheme_fill_field_ghosts(self->scheme, fields);
}

wabc_status gas_host_step(gas_host *self) {
    static const struct {
        int stages;
        double ahead[5], weight[4];
    } methods[] = {{4, {0, 0.5, 0.5, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}},
                   {3, {0, 1.0 / 3, 2.0 / 3}, {0.25, 0, 0.75}},
                   {1, {0}, {1}}};
    const gas_problem *problem = &self->problem;
    const int method = problem->integrator == WABC_ONE_STAGE ? 2 : problem->integrator == WABC_RK3;
    const bool whole = takes_whole_steps(problem);
    const double dt = problem->dt, time = (double)self->step++ * dt;
    double *start = self->y + self->size, *stage = start + self->size, *rate = stage + self->size;
    if (!whole) /* in case the library keeps the state */
        require(wabc_scheme_begin_step(self->scheme, time, dt));
    memcpy(start, self->y, (size_t)self->size * sizeof *start);
    for (int s = 0; s < methods[method].stages; s++) {
        const double *ahead = &methods[method].ahead[s], weight = methods[method].weight[s] * dt;
        double *from = s ? stage : start;
        const wabc_status status =
            whole ? WABC_OK : call_library(self, time + ahead[0] * dt, from, rate);
        if (status)
            return status;
        find_interior_rate(self, from, rate);
        if (problem->integrator == WABC_ONE_STAGE)
            add_lax_wendroff(self, rate);
#pragma omp simd
        for (int64_t n = 0; n < self->size; n++) {
            self->y[n] += weight * rate[n];
            stage[n] = start[n] + ahead[1] * dt * rate[n];
        }
    }
    return whole ? call_library(self, time, self->y, NULL) : WABC_OK;
}

double gas_host_norm(const gas_host *self) {
    const int64_t count = gas_node_count(&self->problem);
    double sum = 0;
    for (int64_t n = 0; n < count; n++)
        for (int f = 0; f < self->problem.ndim + 2; f++)
            sum += pow(*gas_host_at(self, f, n), 2);
    return sqrt(sum / (double)(count * (self->problem.ndim + 2)));
}
