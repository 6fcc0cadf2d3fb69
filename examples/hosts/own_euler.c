/* A host to copy for CFD: a finite-volume solver of the full Euler equations, with its own arrays
 * and its own Runge-Kutta method. An isentropic vortex leaves a square with a flow at Mach 0.5.
 *
 * The library appears in these places: `connect`, one call in `find_rate` (or with whole steps in
 * `advance`), and `destroy`. */
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

enum { GHOST = 2, FIELDS = 4 };
static const double heat_ratio = 1.4, mach = 0.5, core = 0.08, courant = 0.5;

/* y holds density, momentum and energy, interleaved, and then the boundary's state. */
typedef struct {
    int64_t cells, margin, stride[2], field_size, size;
    double h, *y, *stage, *rate, *primitive;
    wabc_scheme *scheme; /* NULL for extrapolation */
    bool whole_steps;
} host;

static int64_t place(const host *self, int64_t i, int64_t j) {
    return (i + GHOST) * self->stride[0] + (j + GHOST) * self->stride[1];
}

static double pressure_of(const double u[FIELDS]) {
    return (heat_ratio - 1) * (u[3] - (u[1] * u[1] + u[2] * u[2]) / (2 * u[0]));
}

static void connect(host *self, const char *spec) {
    /* The cells are the grid's nodes. The strides say that four fields are interleaved. */
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, (int64_t[]){self->cells, self->cells},
                                       (double[]){self->h, self->h}, GHOST, &grid));
    require(wabc_grid_set_strides(grid, self->stride));

    /* The flow outside, and the host's stencil. Third-order upwinding is the fourth-order central
     * difference, damped at 4/3 of a wave's speed. */
    const wabc_flow flow = {.size = sizeof flow,
                            .variables = WABC_CONSERVATIVE,
                            .gamma = heat_ratio,
                            .density = 1,
                            .velocity = {mach, 0},
                            .pressure = 1 / heat_ratio,
                            .reach = GHOST,
                            .damping = mach * 4 / 3};
    require(wabc_scheme_create_euler(grid, &flow, courant * self->h,
                                     self->whole_steps ? WABC_WHOLE_STEPS : WABC_RK3,
                                     &self->scheme));
    wabc_grid_destroy(grid);

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self->scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    /* The boundary has unknowns of its own, which the host integrates after its fields. */
    if (!self->whole_steps)
        require(wabc_scheme_get_state_size(self->scheme, &self->size));
}

static void destroy(host *self) {
    if (self->scheme && wabc_scheme_check_assumptions(self->scheme) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(self->scheme);
    free(self->y);
}

/* A margin of further cells on each side makes a reference. */
static host create(const outflow_problem *problem, const char *spec, int64_t margin) {
    const int64_t cells = problem->cells + 2 * margin, extent = cells + 2L * GHOST;
    host self = {.cells = cells,
                 .margin = margin,
                 .stride = {FIELDS, FIELDS * extent},
                 .field_size = FIELDS * extent * extent,
                 .h = 1.0 / problem->cells,
                 .whole_steps = problem->whole_steps && !margin};
    if (strcmp(spec, "extrapolate") != 0)
        connect(&self, spec);
    self.size += self.field_size;
    self.y = allocate(4 * self.size, sizeof(double));
    self.stage = self.y + self.size;
    self.rate = self.stage + self.size;
    self.primitive = self.rate + self.size;
    for (int64_t n = 0; n < extent * extent; n++) {
        const int64_t i = n % extent - GHOST - margin, j = n / extent - GHOST - margin;
        const double x = (((double)i + 0.5) * self.h - 0.5) / core,
                     y = (((double)j + 0.5) * self.h - 0.5) / core;
        const double turn = problem->swirl * mach * exp((1 - smaller(x * x + y * y, 400)) / 2),
                     temperature = 1 - (heat_ratio - 1) * turn * turn / 2;
        const double density = pow(temperature, 1 / (heat_ratio - 1)), u = mach - turn * y,
                     v = turn * x;
        memcpy(self.y + FIELDS * n,
               (double[]){density, density * u, density * v,
                          density *
                              (temperature / heat_ratio / (heat_ratio - 1) + (u * u + v * v) / 2)},
               FIELDS * sizeof(double));
    }
    return self;
}

/* Through the face below w, from third-order states and a linearised Riemann problem. */
static void find_flux(const double *w, int64_t stride, int axis, double flux[FIELDS]) {
    double left[FIELDS], right[FIELDS];
    for (int f = 0; f < FIELDS; f++) {
        left[f] = (5 * w[f - stride] + 2 * w[f] - w[f - 2 * stride]) / 6;
        right[f] = (5 * w[f] + 2 * w[f - stride] - w[f + stride]) / 6;
    }
    const int n = 1 + axis, t = 2 - axis;
    const double squared_speed = heat_ratio * (left[3] + right[3]) / (left[0] + right[0]),
                 impedance = (left[0] + right[0]) / 2 * sqrt(squared_speed);
    const double p = (left[3] + right[3] - impedance * (right[n] - left[n])) / 2,
                 speed = (left[n] + right[n] - (right[3] - left[3]) / impedance) / 2;
    const double *upwind = speed > 0 ? left : right;
    flux[0] = (upwind[0] + (p - upwind[3]) / squared_speed) * speed;
    flux[n] = flux[0] * speed + p;
    flux[t] = flux[0] * upwind[t];
    flux[3] = flux[0] * (speed * speed + upwind[t] * upwind[t]) / 2 +
              p * speed * heat_ratio / (heat_ratio - 1);
}

static void extrapolate(const host *self, double *y) {
    for (int64_t j = -GHOST; j < self->cells + GHOST; j++)
        for (int64_t i = -GHOST; i < self->cells + GHOST; i++)
            memmove(y + place(self, i, j),
                    y + place(self, clamp(i, 0, self->cells - 1), clamp(j, 0, self->cells - 1)),
                    FIELDS * sizeof *y);
}

/* The call fills the ghosts in y, and writes the rate of the boundary's unknowns. */
static void find_rate(const host *self, double time, double *y) {
    memset(self->rate, 0, (size_t)self->field_size * sizeof *y);
    if (!self->scheme)
        extrapolate(self, y);
    else if (!self->whole_steps)
        require(wabc_scheme_begin_stage(self->scheme, time, (double *[]){y, y + 1, y + 2, y + 3},
                                        y + self->field_size, self->rate + self->field_size));
    for (int64_t n = 0; n < self->field_size; n += FIELDS)
        memcpy(self->primitive + n,
               (double[]){y[n], y[n + 1] / y[n], y[n + 2] / y[n], pressure_of(y + n)},
               FIELDS * sizeof *y);
    /* With whole steps the ghosts keep their values through the stages. */
    for (int axis = 0; axis < 2; axis++) {
        for (int64_t j = 0; j < self->cells + axis; j++) {
            for (int64_t i = 0; i <= self->cells - axis; i++) {
                const int64_t n = place(self, i, j), stride = self->stride[axis],
                              index = axis ? j : i;
                double flux[FIELDS];
                find_flux(self->primitive + n, stride, axis, flux);
                for (int f = 0; f < FIELDS; f++) {
                    self->rate[n + f] += index < self->cells ? flux[f] / self->h : 0;
                    self->rate[n - stride + f] -= index > 0 ? flux[f] / self->h : 0;
                }
            }
        }
    }
}

/* Shu and Osher's three stages. */
static void advance(const host *self, double time) {
    static const double keep[3] = {0, 0.75, 1.0 / 3}, ahead[3] = {0, 1, 0.5};
    const double dt = courant * self->h;
    for (int s = 0; s < 3; s++) {
        double *from = s ? self->stage : self->y, *to = s < 2 ? self->stage : self->y;
        find_rate(self, time + ahead[s] * dt, from);
        for (int64_t n = 0; n < self->size; n++)
            to[n] = keep[s] * self->y[n] + (1 - keep[s]) * (from[n] + dt * self->rate[n]);
    }
    if (self->scheme && self->whole_steps)
        require(wabc_scheme_fill_field_ghosts(
            self->scheme, (double *[]){self->y, self->y + 1, self->y + 2, self->y + 3}));
}

static void read_pressure(const host *self, int64_t cells, double *pressure) {
    for (int64_t n = 0; n < cells * cells; n++)
        pressure[n] =
            pressure_of(self->y + place(self, self->margin + n % cells, self->margin + n / cells)) -
            1 / heat_ratio;
}

/* The vortex comes to the outflow at the first time. By the second it has gone, and the reference
 * is taken to be uniform. */
static const double arrival = 0.4, compared_until = 2.2;

void outflow_measure(const outflow_problem *problem, const cli *settings, int count,
                     const char *const specs[], outflow_errors errors[]) {
    const int64_t cells = problem->cells;
    const double h = 1 / (double)cells, dt = courant * h, unit = problem->swirl * mach * mach;
    host reference = create(problem, "extrapolate", 5 * cells / 4),
         *hosts = allocate(count, sizeof *hosts);
    for (int s = 0; s < count; s++) {
        hosts[s] = create(problem, specs[s], 0);
        errors[s] = (outflow_errors){0};
    }

    double *own = allocate(2 * cells * cells, sizeof *own), *exact = own + cells * cells;
    const lattice view = {.ndim = 2,
                          .nodes = {cells, cells},
                          .stride = {1, cells},
                          .corner = {h / 2, h / 2},
                          .spacing = {h, h},
                          .values = own};
    recorder output = recorder_open(settings, dt,
                                    (scene){.words = {.title = "A vortex crosses the outflow",
                                                      .quantity = "pressure, less that outside"},
                                            .telling_time = 0.94,
                                            .points = 3});
    for (int64_t step = 0; step <= output.steps; step++) {
        const double t = (double)step * dt;
        if (step > 0 && t < compared_until)
            advance(&reference, t - dt);
        read_pressure(&reference, cells, exact);
        for (int s = count - 1; s >= 0; s--) {
            if (step > 0)
                advance(&hosts[s], t - dt);
            read_pressure(&hosts[s], cells, own);
            errors[s].drift = 0;
            for (int64_t n = 0; n < cells * cells; n++) {
                const double error = (own[n] - (t < compared_until ? exact[n] : 0)) / unit;
                errors[s].spurious =
                    larger(errors[s].spurious, t < compared_until ? fabs(error) : 0);
                errors[s].drift += error * h * h;
            }
        }
        record_lattice(&output, step, &view);
    }
    recorder_close(&output);

    for (int s = 0; s < count; s++)
        destroy(&hosts[s]);
    destroy(&reference);
    free(hosts);
    free(own);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "An isentropic vortex leaves the unit square at Mach 0.5. Probes record the "
                   "pressure, less that\n"
                   "outside. Errors are of the pressure, over density x flow speed x swirl speed.",
        .boundary = "pml tolerance=1e-4",
        .until = 6,
        .probe_count = 1,
        .probes = {{0.9, 0.6}},
    };
    outflow_problem problem = {.cells = 64, .swirl = 0.05};
    bool all = false;
    const cli_option extras[] = {
        {"cells", "across the square", .integer = &problem.cells},
        {"swirl", "the vortex's top speed, over the flow's", .real = &problem.swirl},
        {"whole-steps", "use the ghost coupling", .flag = &problem.whole_steps},
        {"all", "try the other conditions too", .flag = &all}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (problem.cells < 16 || problem.cells > 4096 || !(problem.swirl > 0 && problem.swirl < 1))
        die("--cells must be from 16 to 4096, and --swirl between 0 and 1");

    const char *const specs[] = {settings.boundary, "extrapolate", "sponge",
                                 "tam-webb",        "giles",       "characteristic"};
    outflow_errors errors[COUNT(specs)];
    const int count = all ? COUNT(specs) : 2;
    outflow_measure(&problem, &settings, count, specs, errors);
    if (settings.until < arrival) {
        printf("%s: %s\n", settings.boundary,
               error_text(errors[0].spurious, settings.until, arrival));
        return 0;
    }
    for (int s = count - 1; s >= 0; s--)
        printf("%-20s error %.2e (extrapolation's is %.1f times that), mean pressure off by %.1e\n",
               specs[s], errors[s].spurious, errors[1].spurious / errors[s].spurious,
               errors[s].drift);
    return 0;
}
