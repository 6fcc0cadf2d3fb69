/* A host to copy for aeroacoustics in sheared flow: the Navier-Stokes equations on a stretched
 * grid, by sixth-order differences and low-storage Runge-Kutta. A pulse strikes a mixing layer
 * between Mach 0.2 and 0.8, and sets off a growing wave.
 *
 * The library appears in `connect`, in one call each in `add_zone` and `advance`, and in `destroy`.
 */
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/support.h"
#include "common/triangles.h"
#include "runs.h"

enum { FIELDS = 4, GHOST = 3, WINDOW = 60, STAGES = 5, FRICTION_NODES = 20 };
static const double heat_ratio = 1.4, prandtl = 0.72, viscosity = 2e-3, damping = 0.05, dt = 0.625;

/* Carpenter and Kennedy's five stages of fourth order, in Williamson's form. */
static const double rk_a[STAGES] = {0, -567301805773.0 / 1357537059087,
                                    -2404267990393.0 / 2016746695238,
                                    -3550918686646.0 / 2091501179385,
                                    -1275806237668.0 / 842570457699},
                    rk_b[STAGES] = {
                        1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
                        1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338,
                        2277821191437.0 / 14882151754819};

/* The grid is square, and each array has ghosts, in which the mean flow stands. */
typedef struct {
    int64_t margin, nodes, row, size;
    double *points, *metric, *arena;
    double *y[FIELDS], *mean[FIELDS];         /* density, momentum and energy */
    double *gas[FIELDS], *slopes[2 * FIELDS]; /* density, velocity and pressure */
    double *fluxes[2 * FIELDS], *rate[FIELDS], *change[FIELDS];
    double *imbalance[FIELDS]; /* a force that keeps the layer from spreading */
    wabc_scheme *zone;         /* NULL for none */
} host;

/* The spacing grows from 1 in the middle to 1.3 at the window's edge. The index is 0 in the middle.
 */
static const double widest = 1.3;

static double spacing_at(double index) {
    return 1 + (widest - 1) / (1 + exp((16 - fabs(index)) / 3));
}

static double position_of(double index) {
    return index + copysign(3 * (widest - 1), index) *
                       (log1p(exp((fabs(index) - 16) / 3)) - log1p(exp(-16.0 / 3)));
}

static void connect(host *self, int cells, const char *spec) {
    /* The ghosts are listed too, and left alone, since they lie beyond the outer box. */
    const double in = position_of((double)self->nodes / 2 - cells),
                 out = position_of((double)self->nodes / 2);
    wabc_grid *grid = NULL;
    require(wabc_grid_create_zone(2, self->size, self->points, (double[]){-in, in, -in, in},
                                  (double[]){-out, out, -out, out}, widest, &grid));

    /* The velocity here is the average across the stream. */
    const wabc_flow flow = {.size = sizeof flow,
                            .variables = WABC_CONSERVATIVE,
                            .gamma = heat_ratio,
                            .density = 1,
                            .velocity = {0.5, 0},
                            .pressure = 1 / heat_ratio};
    require(wabc_scheme_create_euler(grid, &flow, dt, WABC_RK4, &self->zone));
    wabc_grid_destroy(grid);

    /* The host has just found its rates in the mean flow, so these are that flow and its gradients.
     * Since they come from the host's own differences, the layer stays steady to rounding. */
    require(wabc_scheme_set_primitive_gradients(self->zone));
    require(wabc_scheme_set_mean_flow(self->zone, (const double *const *)self->gas,
                                      (const double *const *)self->slopes));
    require(wabc_scheme_keep_state_by_low_storage(self->zone, STAGES, rk_a, rk_b));

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self->zone, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
}

/* Adds `sign` times the derivative of u along an axis to row j of `out`. */
static void add_derivative(const host *self, int axis, int64_t j, double sign, const double *u,
                           double *out) {
    const int64_t s = axis ? self->row : 1, start = j * self->row;
    const double across = self->metric[j];
#pragma omp simd
    for (int64_t n = start + GHOST; n < start + GHOST + self->nodes; n++)
        out[n] += sign * (axis ? across : self->metric[n - start]) *
                  (0.75 * (u[n + s] - u[n - s]) - 0.15 * (u[n + 2 * s] - u[n - 2 * s]) +
                   (u[n + 3 * s] - u[n - 3 * s]) * (1.0 / 60));
}

/* It removes the shortest waves. */
static void add_damping(const host *self, int axis, int64_t j, const double *u, double *out) {
    const int64_t s = axis ? self->row : 1, start = j * self->row;
    const double across = self->metric[j];
#pragma omp simd
    for (int64_t n = start + GHOST; n < start + GHOST + self->nodes; n++)
        out[n] -= damping / 64 * (axis ? across : self->metric[n - start]) *
                  (20 * u[n] - 15 * (u[n + s] + u[n - s]) + 6 * (u[n + 2 * s] + u[n - 2 * s]) -
                   (u[n + 3 * s] + u[n - 3 * s]));
}

static void find_gas(const host *self) {
    const double *mass = self->y[0], *along = self->y[1], *across = self->y[2],
                 *energy = self->y[3];
    double *density = self->gas[0], *u = self->gas[1], *v = self->gas[2], *p = self->gas[3];
#pragma omp simd
    for (int64_t n = 0; n < self->size; n++) {
        density[n] = mass[n];
        u[n] = along[n] / mass[n];
        v[n] = across[n] / mass[n];
        p[n] = (heat_ratio - 1) * (energy[n] - (along[n] * u[n] + across[n] * v[n]) / 2);
    }
}

/* Along one axis. u is the velocity along it, and v that across. */
static void find_fluxes(const host *self, int axis) {
    const int along = 1 + axis, across = 2 - axis, own = FIELDS * axis, other = FIELDS - own;
    const double *density = self->gas[0], *u = self->gas[along], *v = self->gas[across],
                 *p = self->gas[3], *energy = self->y[3];
    const double *d_density = self->slopes[own], *d_p = self->slopes[own + 3],
                 *u_along = self->slopes[own + along], *v_along = self->slopes[own + across],
                 *u_across = self->slopes[other + along], *v_across = self->slopes[other + across];
    double *mass = self->fluxes[own], *push = self->fluxes[own + along],
           *drag = self->fluxes[own + across], *power = self->fluxes[own + 3];
#pragma omp simd
    for (int64_t n = 0; n < self->size; n++) {
        const double normal = p[n] - viscosity * (4 * u_along[n] - 2 * v_across[n]) * (1.0 / 3),
                     shear = viscosity * (v_along[n] + u_across[n]),
                     heat = viscosity / prandtl * heat_ratio / (heat_ratio - 1) *
                            (d_p[n] * density[n] - p[n] * d_density[n]) / (density[n] * density[n]);
        mass[n] = density[n] * u[n];
        push[n] = mass[n] * u[n] + normal;
        drag[n] = mass[n] * v[n] - shear;
        power[n] = (energy[n] + normal) * u[n] - shear * v[n] - heat;
    }
}

static void find_rate(const host *self) {
    find_gas(self);
    for (int k = 0; k < 2 * FIELDS; k++) {
        for (int64_t j = GHOST; j < GHOST + self->nodes; j++) {
            memset(self->slopes[k] + j * self->row, 0, (size_t)self->row * sizeof(double));
            add_derivative(self, k / FIELDS, j, 1, self->gas[k % FIELDS], self->slopes[k]);
        }
    }
    find_fluxes(self, 0);
    find_fluxes(self, 1);
    for (int f = 0; f < FIELDS; f++) {
        for (int64_t j = GHOST; j < GHOST + self->nodes; j++) {
            memcpy(self->rate[f] + j * self->row, self->imbalance[f] + j * self->row,
                   (size_t)self->row * sizeof(double));
            for (int axis = 0; axis < 2; axis++) {
                add_derivative(self, axis, j, -1, self->fluxes[FIELDS * axis + f], self->rate[f]);
                add_damping(self, axis, j, self->y[f], self->rate[f]);
            }
        }
    }
}

static void add_zone(const host *self, double time) {
    require(wabc_scheme_add_rates(self->zone, time, (const double *const *)self->y,
                                  (const double *const *)self->slopes, self->rate, NULL, NULL));
}

/* The large domain ends in friction, or its ghosts would return the stencil's fast, short waves. */
static void add_friction(const host *self) {
    const double start = position_of((double)self->nodes / 2 - FRICTION_NODES);
    for (int64_t n = 0; n < self->size; n++) {
        const double depth =
            larger(fabs(self->points[2 * n]), fabs(self->points[2 * n + 1])) - start;
        for (int f = 0; depth > 0 && f < FIELDS; f++)
            self->rate[f][n] -= pow(depth / widest / (FRICTION_NODES + GHOST), 2) *
                                (self->y[f][n] - self->mean[f][n]);
    }
}

static void update(const host *self, int stage) {
    for (int f = 0; f < FIELDS; f++) {
        double *y = self->y[f], *change = self->change[f];
        const double *rate = self->rate[f];
#pragma omp simd
        for (int64_t n = 0; n < self->size; n++) {
            change[n] = rk_a[stage] * change[n] + dt * rate[n];
            y[n] += rk_b[stage] * change[n];
        }
    }
}

static void advance(const host *self, double time, bool is_large) {
    if (self->zone)
        require(wabc_scheme_begin_step(self->zone, time, dt));
    double progress = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        find_rate(self);
        if (self->zone)
            add_zone(self, time);
        if (is_large)
            add_friction(self);
        update(self, stage);
        progress = rk_a[stage] * progress + dt;
        time += rk_b[stage] * progress;
    }
}

static void set_gas(const host *self, double amplitude, double *const fields[]) {
    for (int64_t n = 0; n < self->size; n++) {
        const double x = self->points[2 * n], y = self->points[2 * n + 1];
        const double pulse = amplitude * exp2(-(x * x + y * y) / 16), u = 0.5 + 0.3 * tanh(y / 4);
        fields[0][n] = 1 + pulse;
        fields[1][n] = (1 + pulse) * u;
        fields[3][n] = (1 / heat_ratio + pulse) / (heat_ratio - 1) + (1 + pulse) * u * u / 2;
    }
}

static host create(int64_t margin, int cells, double amplitude, const char *spec) {
    const int64_t nodes = WINDOW + 2 * margin, row = nodes + 2L * GHOST;
    host self = {.margin = margin, .nodes = nodes, .row = row, .size = row * row};
    double **const lists[] = {self.y,
                              self.mean,
                              self.gas,
                              self.slopes,
                              self.slopes + FIELDS,
                              self.fluxes,
                              self.fluxes + FIELDS,
                              self.rate,
                              self.change,
                              self.imbalance};
    double *next = self.arena = allocate((FIELDS * COUNT(lists) + 3) * self.size, sizeof(double));
    for (int k = 0; k < FIELDS * COUNT(lists); k++, next += self.size)
        lists[k / FIELDS][k % FIELDS] = next;
    self.metric = next;
    self.points = next + self.size;
    for (int64_t n = 0; n < self.size; n++) {
        const int64_t index[2] = {n % row, n / row};
        for (int axis = 0; axis < 2; axis++)
            self.points[2 * n + axis] = position_of((double)index[axis] + 0.5 - (double)row / 2);
        self.metric[index[0]] = 1 / spacing_at((double)index[0] + 0.5 - (double)row / 2);
    }

    set_gas(&self, 0, self.mean);
    set_gas(&self, 0, self.y);
    find_rate(&self);
    for (int f = 0; f < FIELDS; f++)
        for (int64_t n = 0; n < self.size; n++)
            self.imbalance[f][n] = -self.rate[f][n];
    if (strcmp(spec, "none") != 0)
        connect(&self, cells, spec);
    set_gas(&self, amplitude, self.y);
    return self;
}

static void destroy(host *self) {
    if (self->zone && wabc_scheme_check_assumptions(self->zone) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(self->zone);
    free(self->arena);
}

/* Measuring ----------------------------------------------------------------------------------- */

static double departure_at(const host *self, int f, int64_t n) {
    const double mean[FIELDS] = {1, self->mean[1][n], 0, 1 / heat_ratio};
    return self->gas[f][n] - mean[f];
}

/* Over the window: of `own` less `other`, which may be NULL. */
static double norm_of(const host *own, const host *other) {
    double sum = 0;
    for (int k = 0; k < FIELDS * WINDOW * WINDOW; k++) {
        double values[2] = {0};
        for (int h = 0; h < 1 + (other != NULL); h++) {
            const host *self = h ? other : own;
            const int64_t first = GHOST + self->margin;
            values[h] =
                departure_at(self, k / (WINDOW * WINDOW),
                             (first + k / WINDOW % WINDOW) * self->row + first + k % WINDOW);
        }
        sum += pow(values[0] - values[1], 2);
    }
    return sqrt(sum);
}

static double picture_time = 34, picture_range;

void shear_measure(int cells, double amplitude, const cli *settings, int count,
                   const char *const specs[], double errors[]) {
    host large =
             create(FRICTION_NODES + (int64_t)(settings->until / 2 / widest), 0, amplitude, "none"),
         *hosts = allocate(count, sizeof *hosts);
    for (int s = 0; s < count; s++) {
        hosts[s] = create(cells, cells, amplitude, specs[s]);
        errors[s] = 0;
    }
    wabc_mesh mesh = triangles_of_grid(hosts->row, hosts->row, false, hosts->points);
    double *pressures = allocate(hosts->size, sizeof *pressures), peak = 0;
    const caption words = {.title = hosts->zone ? "A pulse in a mixing layer, with the zone"
                                                : "A pulse in a mixing layer, with no zone",
                           .quantity = "pressure, over the pulse's first height",
                           .range = picture_range};
    recorder output =
        recorder_open(settings, dt, (scene){.words = words, .telling_time = picture_time});
    for (int64_t step = 0; step <= output.steps; step++) {
        for (int s = -1; s < count; s++) {
            const host *self = s < 0 ? &large : &hosts[s];
            if (step > 0)
                advance(self, (double)(step - 1) * dt, s < 0);
            find_gas(self);
            double *largest = s < 0 ? &peak : &errors[s];
            *largest = larger(*largest, norm_of(self, s < 0 ? NULL : &large));
        }
        for (int64_t n = 0; n < hosts->size; n++)
            pressures[n] = departure_at(hosts, 3, n) / amplitude;
        record_mesh(&output, step, &mesh, pressures);
    }
    recorder_close(&output);
    for (int s = 0; s < count; s++) {
        errors[s] /= peak;
        destroy(&hosts[s]);
    }
    destroy(&large);
    triangles_destroy(&mesh);
    free(pressures);
    free(hosts);
}

double shear_time_zone(int nodes, const char *spec) {
    enum { CELLS = 20, ROUNDS = 101 };
    host self = create((nodes - WINDOW) / 2, CELLS, 1e-4, spec);
    const double share = 1 - pow(1 - 2.0 * CELLS / nodes, 2);
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const double first = seconds();
        require(wabc_scheme_begin_step(self.zone, round * dt, dt));
        double own = 0, zone = seconds() - first;
        for (int stage = 0; stage < STAGES; stage++) {
            const double start = seconds();
            find_rate(&self);
            const double before = seconds();
            add_zone(&self, round * dt);
            const double after = seconds();
            update(&self, stage);
            zone += after - before;
            own += seconds() - start - (after - before);
        }
        ratios[round] = zone / (share * own);
    }
    destroy(&self);
    return median(ROUNDS, ratios);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse strikes a mixing layer between Mach 0.2 and 0.8. The boundary is the "
                   "zone's, or \"none\".\nProbes record the pressure.",
        .boundary = "pml",
        .until = 200,
        .probe_count = 1,
        .probes = {{25, 10}},
    };
    int cells = 20;
    double amplitude = 1e-4, error = 0;
    const cli_option extras[] = {
        {"cells", "across the zone", .integer = &cells},
        {"amplitude", "of the pulse, over the density times the squared speed of sound",
         .real = &amplitude},
        {"picture-time", "of field.png", .real = &picture_time},
        {"picture-range", "of its colours; 0 for the field's peak", .real = &picture_range},
    };
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (cells < 1 || cells > 500 || !(amplitude >= 1e-10 && amplitude <= 0.3))
        die("--cells must be from 1 to 500, and --amplitude from 1e-10 to 0.3");
    if (!(picture_time >= 0 && picture_time <= 1e9 && picture_range >= 0 && picture_range <= 1e9))
        die("--picture-time and --picture-range must be from 0 to 1e9");
    shear_measure(cells, amplitude, &settings, 1, &settings.boundary, &error);
    printf("%s: %s\n", settings.boundary, error_text(error, settings.until, WINDOW / 2.0));
    return 0;
}
