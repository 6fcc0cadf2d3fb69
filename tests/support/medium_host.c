#include "support/medium_host.h"

#include <stdlib.h>

#include "base/error.h"
#include "common/support.h"

static const double plane_wavenumbers[3] = {0.2, -0.13, 0.07};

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
    self->speed[place] = 1 - problem->slowing * medium_shade(problem, OF_SPEED, node);
    self->stiffness[place] = pow(self->speed[place], 2) *
                             (1 + problem->weighting * medium_shade(problem, OF_DENSITY, node));
    self->loss[place] =
        problem->loss_varies ? larger(0, 1.25 * medium_shade(problem, OF_LOSS, node) - 0.25) : 1;
    for (int axis = 0; axis < 3 && axis < problem->ndim && medium_has_fluxes(problem); axis++) {
        const double below = 1 + problem->stretching *
                                     medium_face_shade(problem, OF_GAP + axis, node, axis, 0),
                     above = 1 + problem->stretching *
                                     medium_face_shade(problem, OF_GAP + axis, node, axis, 1);
        self->buoyancy[axis][place] =
            1 / (1 + problem->weighting * medium_face_shade(problem, OF_DENSITY, node, axis, 0));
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
        inner += medium_symbol_of(false, problem->correction_order / 2, self->correction,
                                  plane_wavenumbers[axis]);
    }
    const double root =
        sqrt(medium_laplacian_of(problem, plane_wavenumbers) - pow(self->dt * inner, 2) / 12);
    return 0.01 * cos(phase - time * (problem->method == BY_STAGES
                                          ? root
                                          : 2 / self->dt * asin(root * self->dt / 2)));
}

double medium_host_incident(const medium_host *self, int64_t place) {
    if (!self->problem.has_plane_wave)
        return 0;
    int64_t node[3];
    find_node(self, place, node);
    return plane_wave(self, (double)self->step * self->dt, node, 0);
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

int64_t medium_host_vector_size(const medium_host *self) {
    return (2 + (self->problem.quality > 0 ? MEDIUM_MECHANISMS : 0)) * self->size +
           self->state_size;
}

wabc_status medium_host_create_with_margin(const medium_problem *problem, const char *spec,
                                           int64_t margin, medium_host *self) {
    const int reach = problem->method == BY_STAGGERING ? problem->order - 1 : problem->order / 2;
    *self = (medium_host){*problem, .dt = medium_step_of(problem),
                          .ghost = reach > problem->correction_order ? reach
                                                                     : problem->correction_order};
    for (int side = 0; side < 2 * problem->ndim; side++)
        self->margin[side] = problem->sides[side] == BOX_OPEN ? margin : 0;
    medium_write_weights(problem, self->weights);
    medium_write_central(problem->correction_order / 2, self->correction);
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
        self->stages = allocate(4 * medium_host_vector_size(self), sizeof(double));
        self->now = self->stages;
        self->before = self->stages + self->size;
    }
    for (int64_t place = 0, node[3]; problem->has_plane_wave && !margin && place < self->size;
         place++) {
        find_node(self, place, node);
        self->now[place] = plane_wave(self, 0, node, 0);
        self->before[place] = self->stages ? sqrt(medium_laplacian_of(problem, plane_wavenumbers)) *
                                                 plane_wave(self, 0, node, -M_PI / 2)
                                           : plane_wave(self, -self->dt, node, 0);
    }
    return WABC_OK;
}

wabc_status medium_host_create(const medium_problem *problem, const char *spec, medium_host *self) {
    return medium_host_create_with_margin(problem, spec, 0, self);
}

void medium_host_destroy(medium_host *self) {
    wabc_scheme_destroy(self->scheme);
    for (int axis = 0; axis < 3; axis++)
        free(self->gaps[axis]);
    free(self->block);
    free(self->stages);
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
