#include "support/rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "runs.h"

#define BRIEF "matched tolerance=0.2 duration=10"

const rig_case rig_cases[] = {
    {"matched", RIG_LEAPFROG, 2, 4, .spec = "matched tolerance=1e-2 duration=40", .layered = true},
    {"matched-stages", RIG_STAGES, 2, 2, .spec = "matched tolerance=1e-2 duration=40", "periodic"},
    {"pml", RIG_STAGGERED, 2, 2, .spec = "pml width=4 reflection=0.1", "rigid"},
    {"sponge", RIG_STAGES, 2, 4, .spec = "sponge width=4 reflection=0.5", "dirichlet"},
    {"higdon", RIG_LEAPFROG, 2, 2, .spec = "higdon order=2"},
    {"group-velocity", RIG_CONVECTED, 2, 2, .spec = "group-velocity"},
    {"engquist-majda", RIG_STAGES, 2, 2, .spec = "engquist-majda"},
    {"neumann", RIG_LEAPFROG, 2, 2, .spec = "higdon order=1", "neumann"},
    {"periodic", RIG_LEAPFROG, 3, 4, .spec = "periodic"},
    {"flow-pml", RIG_EULER_STAGES, 2, 2, .spec = "pml width=4 reflection=0.5"},
    {"flow-sponge", RIG_EULER_STEPS, 2, 2, .spec = "sponge width=4 reflection=0.5", "periodic"},
    {"tam-webb", RIG_EULER_STAGES, 2, 4, .spec = "tam-webb"},
    {"giles", RIG_EULER_STEPS, 2, 2, .spec = "giles"},
    {"characteristic", RIG_EULER_STAGES, 2, 2, .spec = "characteristic"},
    {"dtn-shell", RIG_SHELL, 2, 2, .spec = "dtn harmonics=4"},
    {"lacunae", RIG_MOVING, 2, 2, .spec = "lacunae width=1.5 window=6"},
    {"group-velocity-implicit", RIG_IMPLICIT, 2, 2, .spec = "group-velocity"},
    {"bayliss-turkel", RIG_ARC, .spec = "bayliss-turkel"},
    {"sommerfeld", RIG_ARC, .spec = "sommerfeld"},
    {"b3", RIG_ARC, .spec = "b3"},
    {"hagstrom-hariharan", RIG_ARC, .spec = "hagstrom-hariharan"},
    {"dtn", RIG_ARC, .spec = "dtn"},
    {"integral", RIG_CIRCLE, .spec = "integral tolerance=1e-2"},
    {NULL, RIG_LEAPFROG, 3, 4, .spec = "matched tolerance=1e-3 resolution=4", .layered = true},
    {NULL, RIG_STAGGERED, 3, 4, .spec = "matched tolerance=1e-2 resolution=4", "periodic"},
    {NULL, RIG_STAGES, 3, 4, .spec = "matched tolerance=1e-2 resolution=4", "neumann"},
    {NULL, RIG_LEAPFROG, 3, 4, .spec = "pml width=5 reflection=0.1"},
    {NULL, RIG_STAGES, 3, 2, .spec = "pml width=5 reflection=0.3", "periodic"},
    {NULL, RIG_LEAPFROG, 3, 2, .spec = "higdon order=2", "periodic", .layered = true},
    {NULL, RIG_CONVECTED, 3, 2, .spec = "group-velocity", "periodic"},
    {NULL, RIG_STAGES, 3, 4, .spec = "engquist-majda", "periodic"},
    {NULL, RIG_EULER_STEPS, 3, 4, .spec = "pml width=4 reflection=0.5"},
    {NULL, RIG_EULER_STAGES, 3, 4, .spec = "tam-webb", "periodic"},
    {NULL, RIG_SHELL, 3, 2, .spec = "bayliss-turkel"},
    {NULL, RIG_LEAPFROG, 3, 2, .spec = "lacunae width=2 window=8 closure=periodic"},
    {NULL, RIG_LEAPFROG, 3, 2, .spec = "lacunae width=2 window=8 closure=layer"},
    {NULL, RIG_LEAPFROG, 3, 4, .spec = "my-sponge width=5", .layered = true},
    {NULL, RIG_STAGES, 2, 4, .spec = "my-sponge width=9 reflection=0.5", "periodic"},
    {NULL, RIG_EULER_STAGES, 2, 4, .spec = "matched tolerance=0.2 duration=10 resolution=60"},
    {NULL, RIG_EULER_STEPS, 2, 4, .spec = "pml width=4 reflection=0.5", "characteristic", true},
    {NULL, RIG_LEAPFROG, 2, 4, .spec = BRIEF, "host"},
    {NULL, RIG_STAGGERED, 3, 4, .spec = BRIEF, "periodic",
     .extras = RIG_DENSITY | RIG_LOSS | RIG_GAPS | RIG_WEIGHTS},
    {NULL, RIG_LEAPFROG, 3, 2, .spec = BRIEF, .extras = RIG_PAIRS | RIG_INCIDENT},
    {NULL, RIG_LEAPFROG, 3, 4, .spec = BRIEF, "neumann", true, RIG_MODIFIED},
    {NULL, RIG_STAGES, 2, 2, .spec = BRIEF, .extras = RIG_DENSITY | RIG_LOSS | RIG_INCIDENT},
    {NULL, RIG_STAGGERED, 2, 4, .spec = BRIEF, "periodic",
     .extras = RIG_DENSITY | RIG_LOSS | RIG_BACKWARDS},
    {NULL, RIG_LEAPFROG, 3, 4, .spec = BRIEF, NULL, true, RIG_MODIFIED | RIG_BACKWARDS},
};
const int rig_case_count = COUNT(rig_cases);

static const double dt = 0.25;

double rig_noise(int64_t a, int64_t b) {
    uint64_t bits =
        (uint64_t)a * UINT64_C(0x9E3779B97F4A7C15) + (uint64_t)b * UINT64_C(0xD1B54A32D192ED03);
    bits = (bits ^ bits >> 31) * UINT64_C(0xBF58476D1CE4E5B9);
    return (double)(bits >> 44) / (1 << 19) - 1; /* exact in a float */
}

static int64_t locate(const rig *self, int64_t n, int64_t global[3]) {
    int64_t place = self->origin;
    for (int axis = 0; axis < 3; n /= self->nodes[axis++]) {
        place += n % self->nodes[axis] * self->stride[axis];
        global[axis] = self->first[axis] + n % self->nodes[axis];
    }
    return place;
}

static double ball(void *context, const double point[3]) {
    (void)context;
    return hypot(point[0], point[1] - 6) - 4.5;
}

static void glide(void *context, double t, double shift[3]) {
    (void)context;
    shift[1] = 0.2 * t;
}

static wabc_status create_surface(bool closed, wabc_grid **grid) {
    enum { CELLS = 12 };
    double points[CELLS + 1][2];
    int64_t cells[CELLS][2];
    for (int n = 0; n <= CELLS; n++) {
        points[n][0] = n % CELLS ? sin((1 + closed) * M_PI * n / CELLS) : 0;
        points[n][1] = cos((1 + closed) * M_PI * n / CELLS);
        cells[n % CELLS][0] = n % CELLS;
        cells[n % CELLS][1] = (n % CELLS + 1) % (CELLS + !closed);
    }
    return wabc_grid_create_surface(&(wabc_mesh){sizeof(wabc_mesh),
                                                 closed ? WABC_PLANE : WABC_AXISYMMETRIC, 2,
                                                 CELLS + !closed, CELLS, points[0], cells[0]},
                                    grid);
}

static wabc_status create_polar(const int64_t nodes[2], wabc_grid **grid) {
    double x[17 * 14], y[17 * 14];
    for (int n = 0; n < COUNT(x); n++) {
        x[n] = (10 + n % 17) * cos(floor(n / 17.0) / 8);
        y[n] = (10 + n % 17) * sin(floor(n / 17.0) / 8);
    }
    return wabc_grid_create_curvilinear(nodes, x, y, 1, grid);
}

static wabc_status create_grid(rig *self, rig_block block, wabc_grid **grid) {
    const rig_case *setup = self->setup;
    const double stretch = setup->extras & RIG_PAIRS ? 0 : 0.125,
                 spacing[3] = {1, 1 + stretch, 1 - stretch};
    self->size = 1;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t whole = self->whole[axis] =
            axis < setup->ndim ? (int64_t[]){17, setup->kind == RIG_MOVING ? 19 : 14, 12}[axis] : 1;
        const int parts = block.share ? block.parts[axis] : 1;
        self->first[axis] = whole * block.place[axis] / parts;
        self->nodes[axis] = whole * (block.place[axis] + 1) / parts - self->first[axis];
        self->stride[axis] = axis < setup->ndim ? self->size : 0;
        self->origin += self->ghost * self->stride[axis];
        self->size *= axis < setup->ndim ? self->nodes[axis] + 2L * self->ghost : 1;
    }
    if (setup->kind >= RIG_ARC)
        return create_surface(setup->kind != RIG_ARC, grid);
    WABC_TRY(
        setup->kind == RIG_SHELL
            ? wabc_grid_create_spherical(setup->ndim, self->nodes, 10, 1, 1, grid)
        : setup->kind == RIG_MOVING ? wabc_grid_create_axisymmetric(self->nodes, spacing, 1, grid)
        : setup->kind == RIG_POLAR
            ? create_polar(self->nodes, grid)
            : wabc_grid_create_cartesian(setup->ndim, self->nodes, spacing, self->ghost, grid));
    WABC_TRY(block.single ? wabc_grid_set_float(*grid) : WABC_OK);
    return block.share ? block.share(block.context, *grid, self->first) : WABC_OK;
}

static wabc_status create_scheme(rig *self, const wabc_grid *grid, const wabc_equation *equation) {
    const rig_case *setup = self->setup;
    const wabc_flow flow = {sizeof flow,           WABC_PRIMITIVE, 1.4,         1,
                            {0.25, -0.125, 0.375}, 0.75,           self->ghost, .damping = 0.0625};
    if (setup->extras & RIG_PAIRS)
        return wabc_scheme_create_isotropic(grid, 0.25, 0.0625, 1, dt, &self->scheme);
    if (setup->extras & RIG_MODIFIED)
        return wabc_scheme_create_modified_equation(grid, setup->order, 2, 1, dt, &self->scheme);
    switch (setup->kind) {
    case RIG_LEAPFROG:
    case RIG_SHELL:
        return wabc_scheme_create_leapfrog(grid, setup->order, 1, dt, &self->scheme);
    case RIG_STAGGERED:
    case RIG_MOVING:
        self->field_count = setup->kind == RIG_MOVING ? 3 : 1;
        return wabc_scheme_create_staggered(grid, setup->order, 1, dt, &self->scheme);
    case RIG_STAGES:
    case RIG_POLAR:
        self->field_count = 2;
        return wabc_scheme_create_runge_kutta(grid, setup->order, 1, dt, WABC_RK4, &self->scheme);
    case RIG_CONVECTED:
        return wabc_scheme_create_explicit(grid, equation, 1, dt, &self->scheme);
    case RIG_EULER_STAGES:
    case RIG_EULER_STEPS:
        self->field_count = setup->ndim + 2;
        return wabc_scheme_create_euler(grid, &flow, dt,
                                        setup->kind == RIG_EULER_STEPS ? WABC_OWN_WALLS : WABC_RK4,
                                        &self->scheme);
    case RIG_IMPLICIT:
        return wabc_scheme_create_implicit(grid, equation, dt, &self->scheme);
    default:
        return wabc_scheme_create_elements(
            grid, 1,
            &(wabc_stepping){sizeof(wabc_stepping),
                             setup->kind == RIG_HARMONIC ? WABC_TIME_HARMONIC : WABC_BDF2, dt,
                             .frequency = setup->kind == RIG_HARMONIC},
            &self->scheme);
    }
}

static wabc_status set_medium(const rig *self) {
    double *speeds = allocate(self->size, sizeof *speeds);
    for (int64_t n = 0, node[3]; n < self->nodes[0] * self->nodes[1] * self->nodes[2]; n++) {
        const int64_t place = locate(self, n, node);
        speeds[place] = 1 - (double)(node[0] + node[1]) / 128;
    }
    const wabc_status status = wabc_scheme_set_speed_field(self->scheme, speeds);
    free(speeds);
    return status;
}

static wabc_status set_mean_flow(const rig *self) {
    double *values = allocate(4 * self->size, sizeof *values);
    const double *fields[4];
    for (int f = 0; f < 4; f++) {
        fields[f] = values + f * self->size;
        for (int64_t n = 0, node[3]; n < self->nodes[0] * self->nodes[1]; n++) {
            const int64_t place = f * self->size + locate(self, n, node);
            values[place] =
                (double[]){1, 0.25, -0.125, 0.75}[f] + rig_noise(node[0] + f, node[1]) / 64;
        }
    }
    const wabc_status status = wabc_scheme_set_mean_flow(self->scheme, fields, NULL);
    free(values);
    return status;
}

static bool has_stages(const rig *self) {
    return self->setup->kind == RIG_STAGES || self->setup->kind == RIG_EULER_STAGES;
}

wabc_status rig_build(const rig_case *setup, rig_block block, rig *self) {
    if (strncmp(setup->spec, my_sponge.name, strlen(my_sponge.name)) == 0)
        wabc_boundary_register(&my_sponge); /* only the first call succeeds */
    *self = (rig){setup, .single = block.single,
                  .ghost = setup->kind == RIG_STAGGERED ? setup->order - 1 : setup->order / 2,
                  .field_count = 1};
    wabc_grid *grid = NULL;
    wabc_equation *equation = NULL;
    wabc_status status = create_grid(self, block, &grid);
    if (status == WABC_OK)
        status = wabc_equation_create_convected(setup->ndim > 2 ? 3 : 2, 1,
                                                (double[]){0.25, 0.125, -0.125}, &equation);
    if (status == WABC_OK)
        status = create_scheme(self, grid, equation);
    wabc_equation_destroy(equation);
    wabc_grid_destroy(grid);
    WABC_TRY(status);
    WABC_TRY(setup->layered ? (self->field_count > 3 ? set_mean_flow : set_medium)(self) : WABC_OK);
    WABC_TRY(rig_describe_extras(self));
    if (setup->kind == RIG_MOVING)
        WABC_TRY(wabc_scheme_set_domain(self->scheme, &(wabc_domain){sizeof(wabc_domain),
                                                                     NULL,
                                                                     ball,
                                                                     {0, 1.5},
                                                                     {4.5, 10.5},
                                                                     .path = glide,
                                                                     .top_speed = 0.2}));
    WABC_TRY(setup->y_spec ? attach_spec(self->scheme, setup->y_spec, WABC_Y_LOW | WABC_Y_HIGH)
                           : WABC_OK);
    WABC_TRY(attach_spec(self->scheme, setup->spec,
                         !setup->y_spec     ? WABC_ALL_SIDES
                         : setup->ndim == 2 ? 0x3
                                            : 0x33));
    WABC_TRY(has_stages(self) ? wabc_scheme_get_state_size(self->scheme, &self->state_size)
                              : WABC_OK);
    WABC_TRY(setup->kind >= RIG_IMPLICIT ? wabc_scheme_get_unknowns(self->scheme, &self->size)
                                         : WABC_OK);
    self->fields =
        allocate(self->field_count * self->size + 2 * self->state_size + 1, sizeof(double));
    self->floats =
        allocate(self->field_count * self->size + 2 * self->state_size + 1, sizeof(float));
    return WABC_OK;
}

rig rig_create(const rig_case *setup, rig_block block) {
    rig self;
    require(rig_build(setup, block, &self));
    return self;
}

void rig_destroy(rig *self) {
    wabc_scheme_destroy(self->scheme);
    free(self->fields);
    free(self->floats);
}

void *rig_state(const rig *self) {
    const int64_t start = self->field_count * self->size;
    return self->single ? (void *)(self->floats + start) : (void *)(self->fields + start);
}

/* The state takes one step of Euler's method. */
static void exchange(const rig *self) {
    const int64_t start = self->field_count * self->size, count = self->state_size;
    double *doubles[5] = {0}, *state = self->fields + start;
    float *floats[5] = {0}, *narrow = self->floats + start;
    for (int f = 0; f < self->field_count; f++) {
        doubles[f] = self->fields + f * self->size;
        floats[f] = self->floats + f * self->size;
    }
    for (int64_t n = 0; self->single && n < start; n++)
        self->floats[n] = (float)self->fields[n];
    if (has_stages(self))
        require(self->single
                    ? wabc_scheme_begin_stage_float(self->scheme, 0, floats, narrow, narrow + count)
                    : wabc_scheme_begin_stage(self->scheme, 0, doubles, state, state + count));
    else if (self->setup->extras & RIG_BACKWARDS)
        require(self->single ? wabc_scheme_transpose_ghosts_float(self->scheme, floats[0])
                             : wabc_scheme_transpose_ghosts(self->scheme, doubles[0]));
    else
        require(self->single ? wabc_scheme_fill_field_ghosts_float(self->scheme, floats)
                             : wabc_scheme_fill_field_ghosts(self->scheme, doubles));
    for (int64_t n = 0; n < count; n++) {
        state[n] += state[count + n] / 16;
        narrow[n] += narrow[count + n] / 16;
    }
    for (int64_t n = 0; self->single && n < start; n++)
        self->fields[n] = self->floats[n];
}

/* The field is left holding the next step's history. */
static void commit(const rig *self) {
    for (int64_t n = 0; n < self->size; n++)
        self->fields[n] = rig_noise(n, self->step);
    require(wabc_scheme_commit_step(self->scheme, self->fields));
    for (int64_t n = 0; n < self->size; n++)
        self->fields[n] = 0;
    require(wabc_scheme_add_history(self->scheme, self->fields));
}

void rig_advance(rig *self, int steps) {
    const bool is_gas = self->field_count > 3;
    for (; steps > 0; steps--, self->step++) {
        if (self->setup->kind >= RIG_IMPLICIT) {
            commit(self);
            continue;
        }
        for (int64_t n = 0; n < self->field_count * self->size; n++)
            self->fields[n] = 0;
        for (int64_t n = 0, node[3]; self->setup->extras & RIG_BACKWARDS && n < self->size; n++)
            if (rig_owns(self, n, node))
                self->fields[n] =
                    rig_noise(node[0] + 100 * node[1] + 10000 * node[2], self->step) / 64;
        for (int64_t n = 0, node[3]; n < self->nodes[0] * self->nodes[1] * self->nodes[2]; n++) {
            const int64_t place = locate(self, n, node);
            for (int f = 0; f < self->field_count; f++)
                self->fields[f * self->size + place] =
                    rig_noise(node[0] + 100 * node[1] + 10000 * node[2], 8 * self->step + f) / 64 +
                    (!is_gas                      ? 0
                     : f + 1 == self->field_count ? 0.75
                                                  : (double[]){1, 0.25, -0.125, 0.375}[f]);
        }
        exchange(self);
    }
}

bool rig_owns(const rig *self, int64_t n, int64_t global[3]) {
    bool owns = true;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t index =
            axis >= self->setup->ndim
                ? 0
                : n / self->stride[axis] % (self->nodes[axis] + 2L * self->ghost) - self->ghost;
        global[axis] = self->first[axis] + index;
        owns &= (index >= 0 && index < self->nodes[axis]) || global[axis] < 0 ||
                global[axis] >= self->whole[axis];
    }
    return owns;
}

double rig_difference(const rig *part, const rig *whole) {
    double difference = 0, largest = 0;
    for (int64_t n = 0, global[3]; n < part->field_count * part->size; n++) {
        const bool has_grid = part->setup->kind < RIG_IMPLICIT,
                   counts = !has_grid || rig_owns(part, n % part->size, global);
        int64_t other = has_grid ? n / part->size * whole->size : n;
        for (int axis = 0; has_grid && axis < 3; axis++)
            other += (global[axis] + part->ghost) * whole->stride[axis];
        const double gap = counts ? fabs(part->fields[n] - whole->fields[other]) : 0;
        difference = larger(difference, gap);
        largest = larger(largest, fabs(whole->fields[other]));
    }
    return difference / largest;
}
