#include "support/gas_host.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"

/* Written out, so that the library's computed stencils are tested against them. */
static const double slopes[6][7] = {
    {0, 1.0 / 2},
    {0, 2.0 / 3, -1.0 / 12},
    {0, 3.0 / 4, -3.0 / 20, 1.0 / 60},
    {0, 4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280},
    {0, 0.872756993962, -0.286511173973, 0.090320001280, -0.020779405824, 0.002484594688},
    {0, 0.907646591371, -0.337048393268, 0.133442885327, -0.045246480208, 0.011169294114,
     -0.001456501759}};
static const double roughness[6][7] = {
    {2.0 / 4, -1.0 / 4},
    {6.0 / 16, -4.0 / 16, 1.0 / 16},
    {20.0 / 64, -15.0 / 64, 6.0 / 64, -1.0 / 64},
    {70.0 / 256, -56.0 / 256, 28.0 / 256, -8.0 / 256, 1.0 / 256},
    {252.0 / 1024, -210.0 / 1024, 120.0 / 1024, -45.0 / 1024, 10.0 / 1024, -1.0 / 1024},
    {924.0 / 4096, -792.0 / 4096, 495.0 / 4096, -220.0 / 4096, 66.0 / 4096, -12.0 / 4096,
     1.0 / 4096}};
static const double optimised_filters[2][7] = {{0.215044884112, -0.187772883589, 0.123755948787,
                                                -0.059227575576, 0.018721609157, -0.002999540835},
                                               {0.190899511506, -0.171503832236, 0.123632891797,
                                                -0.069975429105, 0.029662754736, -0.008520738659,
                                                0.001254597714}};
static const double top_wavenumbers[6] = {1, 1.3723, 1.586, 1.7306, 1.984, 2.136};

static const double *filter_of(int reach) {
    return reach > 4 ? optimised_filters[reach - 5] : roughness[reach - 1];
}

static int jet_axis(const gas_problem *problem) {
    return problem->axisymmetric;
}

double gas_step_limit(const gas_problem *problem) {
    double convection = 0, sound = 0, damping = 0;
    for (int axis = 0; axis < problem->ndim; axis++) {
        const double h = problem->spacing[axis];
        convection += (fabs(problem->velocity[axis]) + (axis == jet_axis(problem)) * problem->jet +
                       (axis == 1) * fabs(problem->turning) / 2) /
                      h;
        sound = hypot(sound, 1 / h);
        damping += problem->damping / h;
    }
    const double frequency = top_wavenumbers[problem->reach - 1] * (convection + sound);
    if (problem->integrator == WABC_ONE_STAGE)
        return 1 / (sqrt(2 * problem->ndim) * frequency + damping);
    const double reach = problem->integrator == WABC_RK3      ? 1.73
                         : problem->integrator == WABC_LDDRK6 ? 3.8
                                                              : 2.82;
    return 1 / (frequency / reach + damping / 2.5);
}

int64_t gas_node_count(const gas_problem *problem) {
    int64_t count = 1;
    for (int axis = 0; axis < problem->ndim; axis++)
        count *= problem->nodes[axis];
    return count;
}

void gas_node_indices(const gas_problem *problem, int64_t n, int64_t node[3]) {
    for (int axis = 0; axis < 3; axis++) {
        node[axis] = axis < problem->ndim ? n % problem->nodes[axis] : 0;
        n /= axis < problem->ndim ? problem->nodes[axis] : 1;
    }
}

double *gas_host_at_node(const gas_host *self, int f, const int64_t node[3]) {
    return self->y + f * self->field_size + self->origin + node[0] + node[1] * self->stride[1] +
           node[2] * self->stride[2];
}

double *gas_host_at(const gas_host *self, int f, int64_t n) {
    int64_t node[3];
    gas_node_indices(&self->problem, n, node);
    return gas_host_at_node(self, f, node);
}

double gas_middle(const gas_problem *problem, int axis) {
    if (problem->axisymmetric && axis == 0)
        return -0.5;
    return problem->middle[axis] != 0 ? problem->middle[axis]
                                      : (double)(problem->nodes[axis] - 1) / 2;
}

static void find_point(const gas_problem *problem, int64_t n, double point[3]) {
    int64_t node[3];
    gas_node_indices(problem, n, node);
    for (int axis = 0; axis < 3; axis++)
        point[axis] = axis < problem->ndim ? problem->spacing[axis] *
                                                 ((double)node[axis] - gas_middle(problem, axis))
                                           : 0;
}

/* The jet's speed at a node, and that speed's derivative across it. */
typedef struct {
    double speed, shear;
} profile;

static profile jet_at(const gas_problem *problem, int64_t n) {
    if (problem->jet == 0)
        return (profile){0};
    double point[3];
    find_point(problem, n, point);
    const double height = point[1 - jet_axis(problem)], curve = M_LN2 / pow(problem->jet_width, 2);
    const double speed = problem->jet * exp(-curve * height * height);
    return (profile){speed, -2 * curve * height * speed};
}

/* The same of the turning, which takes about six nodes in the middle. */
static profile turn_at(const gas_problem *problem, int64_t n) {
    const double turn = tanh(((double)(n % problem->nodes[0]) - gas_middle(problem, 0)) / 3);
    return (profile){problem->turning / 2 * turn,
                     problem->turning / 6 * (1 - turn * turn) / problem->spacing[0]};
}

static bool takes_whole_steps(const gas_problem *problem) {
    return problem->integrator == WABC_WHOLE_STEPS || problem->integrator == WABC_OWN_WALLS ||
           problem->integrator == WABC_ONE_STAGE;
}

static wabc_status declare_jet(const gas_host *self) {
    const gas_problem *problem = &self->problem;
    double *values = allocate(5 * self->field_size, sizeof *values);
    const double *fields[5];
    for (int f = 0; f < 5; f++)
        fields[f] = values + f * self->field_size;
    for (int64_t n = 0; n < gas_node_count(problem); n++) {
        int64_t node[3];
        gas_node_indices(problem, n, node);
        double *at =
            values + self->origin + node[0] + node[1] * self->stride[1] + node[2] * self->stride[2];
        at[0] = 1;
        for (int axis = 0; axis < problem->ndim; axis++)
            at[(1 + axis) * self->field_size] =
                problem->velocity[axis] + (axis == jet_axis(problem)) * jet_at(problem, n).speed +
                (axis == 1) * turn_at(problem, n).speed;
        at[(problem->ndim + 1) * self->field_size] = 1 / 1.4;
    }
    const wabc_status status = wabc_scheme_set_mean_flow(self->scheme, fields, NULL);
    free(values);
    return status;
}

static wabc_status create_scheme(gas_host *self) {
    const gas_problem *problem = &self->problem;
    wabc_flow flow = {
        .size = sizeof flow,
        .variables = WABC_PERTURBATIONS,
        .gamma = 1.4,
        .density = 1,
        .velocity = {problem->velocity[0], problem->velocity[1], problem->velocity[2]},
        .pressure = 1 / 1.4,
        .reach = problem->reach,
        .damping = problem->damping};
    if (problem->reach > 4)
        memcpy(flow.weights, slopes[problem->reach - 1] + 1, sizeof flow.weights);
    if (problem->declares_jet) /* the average of a jet over a grid of six half-widths */
        flow.velocity[jet_axis(problem)] += problem->jet / 3;
    wabc_grid *grid = NULL;
    require(
        problem->axisymmetric
            ? wabc_grid_create_axisymmetric(problem->nodes, problem->spacing, problem->reach, &grid)
            : wabc_grid_create_cartesian(problem->ndim, problem->nodes, problem->spacing,
                                         problem->reach, &grid));
    const wabc_status status =
        wabc_scheme_create_euler(grid, &flow, problem->dt, problem->integrator, &self->scheme);
    wabc_grid_destroy(grid);
    return status;
}

static wabc_status connect(gas_host *self, const char *spec) {
    const gas_problem *problem = &self->problem;
    const char *const specs[] = {
        [BOX_OPEN] = spec, [BOX_NEUMANN] = "rigid at=face", [BOX_PERIODIC] = "periodic"};
    double filter[7];
    for (int k = 0; k <= problem->reach; k++)
        filter[k] = problem->filter * filter_of(problem->reach)[k];
    wabc_status status = create_scheme(self);
    if (!status && problem->filter > 0)
        status = wabc_scheme_set_filter(self->scheme, filter);
    if (!status && (problem->declares_jet || problem->turning != 0))
        status = declare_jet(self);
    for (int side = problem->axisymmetric; side < 2 * problem->ndim && !status; side++)
        status = attach_spec(
            self->scheme, problem->specs[side] ? problem->specs[side] : specs[problem->sides[side]],
            1U << side);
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
    for (int64_t n = 0; problem->start && n < gas_node_count(problem); n++) {
        double point[3], fields[5] = {0};
        find_point(problem, n, point);
        problem->start(problem->ndim, point, fields);
        for (int f = 0; f < problem->ndim + 2; f++)
            *gas_host_at(self, f, n) = fields[f];
    }
    return status;
}

void gas_host_destroy(gas_host *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->y);
}

/* out += the derivative of u along an axis times `by_slope`, and a central stencil times `by_even`.
 */
static void add_differences(const gas_host *self, int axis, const double *u, double by_slope,
                            double by_even, const double central[], double *out) {
    const gas_problem *problem = &self->problem;
    const int64_t count = problem->nodes[0];
    for (int k = 0; k <= problem->reach; k++) {
        const double odd = by_slope * slopes[problem->reach - 1][k] / problem->spacing[axis];
        const double even = by_even * central[k] / problem->spacing[axis];
        const double ahead = k ? even + odd : even, behind = k ? even - odd : 0;
        const int64_t offset = k * self->stride[axis];
#pragma omp simd
        for (int64_t i = 0; i < count; i++)
            out[i] += ahead * u[i + offset] + behind * u[i - offset];
    }
}

/* The terms of a flow along y that changes along a row: a jet round an axis, or a turning. */
static void add_sheared_terms(const gas_host *self, const double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    const int64_t size = self->field_size;
    for (int64_t i = 0; i < problem->nodes[0]; i++) {
        const profile flow = problem->axisymmetric ? jet_at(problem, i) : turn_at(problem, i);
        rate[2 * size + i] -= flow.shear * y[size + i];
        for (int64_t at = i; flow.speed != 0 && at < (problem->ndim + 2) * size; at += size)
            for (int k = 1; k <= problem->reach; k++)
                rate[at] -= flow.speed * slopes[problem->reach - 1][k] / problem->spacing[1] *
                            (y[at + k * self->stride[1]] - y[at - k * self->stride[1]]);
    }
}

static void add_radial_terms(const gas_host *self, const double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    const int64_t size = self->field_size;
    for (int64_t i = 0; i < problem->nodes[0]; i++) {
        const double *u = y + size + i;
        double spread = problem->is_conservative ? 0 : *u;
        for (int k = 1; problem->is_conservative && k <= problem->reach; k++)
            spread += k * slopes[problem->reach - 1][k] * (u[k] + u[-k]);
        spread /= ((double)i + 0.5) * problem->spacing[0];
        rate[i] -= spread;
        rate[3 * size + i] -= spread;
    }
}

static void add_row(const gas_host *self, int64_t row, double time, const double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    const int64_t count = problem->nodes[0], size = self->field_size;
    const int p = problem->ndim + 1;
    const double *rough = roughness[problem->reach - 1];
    const profile jet = problem->axisymmetric ? (profile){0} : jet_at(problem, row * count);
    for (int axis = 0; axis < problem->ndim; axis++) {
        const double velocity = problem->velocity[axis] + (axis ? 0 : jet.speed);
        for (int f = 0; f <= p; f++)
            add_differences(self, axis, y + f * size, -velocity, -problem->damping, rough,
                            rate + f * size);
        add_differences(self, axis, y + (1 + axis) * size, -1, 0, rough, rate);
        add_differences(self, axis, y + (1 + axis) * size, -1, 0, rough, rate + p * size);
        add_differences(self, axis, y + p * size, -1, 0, rough, rate + (1 + axis) * size);
    }
    for (int64_t i = 0; jet.speed > 0 && i < count; i++)
        rate[size + i] -= jet.shear * y[2 * size + i];
    if (problem->axisymmetric)
        add_radial_terms(self, y, rate);
    if (problem->axisymmetric || problem->turning != 0)
        add_sheared_terms(self, y, rate);
    double point[3];
    find_point(problem, row * count, point);
    for (int64_t i = 0; problem->source && i < count; i++, point[0] += problem->spacing[0]) {
        const double source = problem->source(point, time);
        rate[i] += source;
        rate[p * size + i] += source;
    }
}

static void find_interior_rate(const gas_host *self, double time, const double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    memset(rate, 0, (size_t)((problem->ndim + 2) * self->field_size) * sizeof *rate);
    for (int64_t row = 0; row < gas_node_count(problem) / problem->nodes[0]; row++) {
        const int64_t at = gas_host_at(self, 0, row * problem->nodes[0]) - self->y;
        add_row(self, row, time, y + at, rate + at);
    }
}

/* out += factor A u, for the Jacobian along an axis. */
static void add_flux(const gas_problem *problem, double jet, int axis, double factor,
                     const double u[], double out[]) {
    const int p = problem->ndim + 1;
    for (int f = 0; f <= p; f++)
        out[f] += factor * ((problem->velocity[axis] + (axis ? 0 : jet)) * u[f] +
                            (f == 0 || f == p) * u[1 + axis] + (f == 1 + axis) * u[p]);
}

/* Adds dt / 2 sum_ab A_a A_b d_a d_b u to the rate. */
static void add_lax_wendroff(const gas_host *self, double dt, double *rate) {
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
        const double jet = jet_at(problem, n / problem->ndim / problem->ndim).speed;
        add_flux(problem, jet, b, 1 / problem->spacing[b], second, once);
        add_flux(problem, jet, a, dt / 2 / problem->spacing[a], once, twice);
        for (int f = 0; f < problem->ndim + 2; f++)
            rate[centre - self->y + f * self->field_size] += twice[f];
    }
}

/* A periodic side, or a slip wall midway to the first ghost. */
static void make_own_wall(const gas_host *self, int side, double *y) {
    const gas_problem *problem = &self->problem;
    const int axis = side / 2;
    const int64_t outwards = (side % 2 ? 1 : -1) * self->stride[axis];
    for (int64_t n = 0; n < gas_node_count(problem); n++) {
        int64_t node[3];
        gas_node_indices(problem, n, node);
        if (node[axis] != (side % 2 ? problem->nodes[axis] - 1 : 0))
            continue;
        for (int f = 0; f < problem->ndim + 2; f++) {
            double *end = y + (gas_host_at_node(self, f, node) - self->y);
            for (int k = 0; k < problem->reach; k++)
                end[(k + 1) * outwards] = problem->sides[side] == BOX_PERIODIC
                                              ? end[(k + 1 - problem->nodes[axis]) * outwards]
                                              : (f == 1 + axis ? -1 : 1) * end[-k * outwards];
        }
    }
}

/* The ghost coupling if `rate` is NULL. */
static wabc_status call_library(const gas_host *self, double time, double *y, double *rate) {
    const gas_problem *problem = &self->problem;
    for (int side = 0; side < 2 * problem->ndim; side++)
        if (problem->sides[side] == BOX_NEUMANN && problem->specs[side])
            make_own_wall(self, side, y);
    double *fields[5] = {0};
    const int64_t state = (problem->ndim + 2) * self->field_size;
    for (int f = 0; f < problem->ndim + 2; f++)
        fields[f] = y + f * self->field_size;
    return rate ? wabc_scheme_begin_stage(self->scheme, time, fields, y + state, rate + state)
                : wabc_scheme_fill_field_ghosts(self->scheme, fields);
}

static wabc_status filter_fields(gas_host *self) {
    const gas_problem *problem = &self->problem;
    double *old = self->y + self->size;
    memcpy(old, self->y, (size_t)self->size * sizeof *old);
    const wabc_status status = takes_whole_steps(problem)
                                   ? WABC_OK
                                   : call_library(self, self->time, old, old + self->size);
    for (int64_t n = 0; n < gas_node_count(problem); n += problem->nodes[0]) {
        for (int f = 0; f < problem->ndim + 2; f++) {
            double *row = gas_host_at(self, f, n);
            for (int axis = 0; axis < problem->ndim; axis++)
                add_differences(self, axis, row + self->size, 0,
                                -problem->filter * problem->spacing[axis],
                                filter_of(problem->reach), row);
        }
    }
    return status;
}

typedef struct {
    int stages;
    double ahead[7], weight[6];
} method;

static const method *method_of(const gas_problem *problem) {
    const wabc_integrator integrator = problem->integrator;
    static const method methods[] = {
        {4, {0, 0.5, 0.5, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}},
        {3, {0, 1.0 / 3, 2.0 / 3}, {0.25, 0, 0.75}},
        {1, {0}, {1}},
        {6, {0, 0.117979901657, 0.184646966491, 0.246623604310, 0.331839542736, 0.5}, {[5] = 1}},
        {6, {0, 0.122187406949, 0.188562529056, 0.25, 1.0 / 3, 0.5}, {[5] = 1}}};
    return &methods[integrator == WABC_LDDRK6      ? 3 + problem->is_berland
                    : integrator == WABC_ONE_STAGE ? 2
                                                   : integrator == WABC_RK3];
}

wabc_status gas_host_step(gas_host *self) {
    const gas_problem *problem = &self->problem;
    const method *own = method_of(problem);
    const bool whole = takes_whole_steps(problem);
    const double dt = problem->dt * (1 - problem->jitter * pow(sin((double)self->step / 10), 2)),
                 time = problem->jitter > 0 ? self->time : (double)self->step * dt;
    self->step++;
    self->time = time + dt;
    double *start = self->y + self->size, *stage = start + self->size, *rate = stage + self->size;
    if (!whole || problem->jitter > 0) /* the first in case the library keeps the state */
        require(wabc_scheme_begin_step(self->scheme, time, dt));
    memcpy(start, self->y, (size_t)self->size * sizeof *start);
    for (int s = 0; s < own->stages; s++) {
        const double *ahead = &own->ahead[s], weight = own->weight[s] * dt;
        double *from = s ? stage : start;
        const wabc_status status =
            whole ? WABC_OK : call_library(self, time + ahead[0] * dt, from, rate);
        if (status)
            return status;
        for (int side = 0; problem->integrator == WABC_OWN_WALLS && side < 2 * problem->ndim;
             side++)
            if (problem->sides[side] != BOX_OPEN)
                make_own_wall(self, side, from);
        find_interior_rate(self, time + ahead[0] * dt, from, rate);
        if (problem->integrator == WABC_ONE_STAGE)
            add_lax_wendroff(self, dt, rate);
#pragma omp simd
        for (int64_t n = 0; n < self->size; n++) {
            self->y[n] += weight * rate[n];
            stage[n] = start[n] + ahead[1] * dt * rate[n];
        }
    }
    const wabc_status status = problem->filter > 0 ? filter_fields(self) : WABC_OK;
    return whole ? call_library(self, time, self->y, NULL) : status;
}

double gas_host_norm(const gas_host *self) {
    const int64_t count = gas_node_count(&self->problem);
    double sum = 0;
    for (int64_t n = 0; n < count; n++)
        for (int f = 0; f < self->problem.ndim + 2; f++)
            sum += pow(*gas_host_at(self, f, n), 2);
    return sqrt(sum / (double)(count * (self->problem.ndim + 2)));
}
