/* A host to copy for a flow whose mean is not known: a cylinder sheds vortices at Re 150 and Mach
 * 0.2, and sings. It solves the Navier-Stokes equations by finite volumes on an O-grid. A round
 * sponge absorbs the departure from a running mean, so the wake passes through it, and the far
 * field behind it fills the ghost cells. The diameter, and the density and speed of sound outside,
 * are 1.
 *
 * The library appears in `connect`, in one call each in `fill_ghosts` and `find_rate`, and in
 * `destroy`. The host integrates the library's state with its own. */
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/support.h"
#include "common/triangles.h"
#include "runs.h"

enum { FIELDS = 4, GHOST = 3 };
static const double heat_ratio = 1.4, prandtl = 0.72, mach = 0.2, reynolds = 150;
static const double known_strouhal = 0.183, listening_radius = 20;

/* Rings grow with the radius, up to a twentieth of the tone's wavelength. The large domain has the
 * host's own friction where the small one has the zone. */
static const double widest = 1.3, zone_radii[2] = {40, 80}, large_radii[2] = {250, 350};

/* A row of cells is a ring, with ghosts at both ends, and there are rings of ghosts too. */
typedef struct {
    int64_t rays, rings, row, field_size, size;
    double angle, dt;
    double *radii;                 /* of the face below each ring */
    double *cosines[2], *sines[2]; /* at each cell's middle, and at the face before it */
    double *points;
    double *y, *stage, *rate; /* density, momentum and energy, and then the zone's state */
    double *gas, *flux;       /* density, velocity, pressure and their ratio; one ring's fluxes */
    wabc_scheme *zone, *far_field;
    bool is_large;
} host;

static wabc_scheme *attach(const host *self, wabc_grid *grid, wabc_variables variables,
                           const char *spec) {
    const wabc_flow flow = {.size = sizeof flow,
                            .variables = variables,
                            .gamma = heat_ratio,
                            .density = 1,
                            .velocity = {mach, 0},
                            .pressure = 1 / heat_ratio};
    wabc_scheme *scheme = NULL;
    wabc_boundary *boundary = NULL;
    require(wabc_scheme_create_euler(grid, &flow, self->dt, WABC_RK3, &scheme));
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
    wabc_grid_destroy(grid);
    return scheme;
}

static void connect(host *self, const char *spec) {
    const int64_t last_ring = (GHOST + self->rings - 1) * self->row + GHOST;
    const double radius = self->radii[GHOST + self->rings], *last = self->points + 2 * last_ring;

    /* On a circle a face's centre is a normal too, and here areas do not matter. */
    wabc_grid *grid = NULL;
    require(wabc_grid_create_patch(2, self->rays, last, last, 2 * radius, &grid));
    const bool reflects = strcmp(spec, "wall") == 0; /* a control: faces that pull too hard */
    self->far_field = attach(self, grid, WABC_PRIMITIVE,
                             reflects ? "characteristic relaxation=100" : "far-field");
    if (reflects)
        require(wabc_scheme_keep_state_by_times(self->far_field));
    if (reflects || strcmp(spec, "none") == 0)
        return;

    require(wabc_grid_create_round_zone(2, self->field_size, self->points, (double[]){0, 0},
                                        zone_radii[0], radius, widest, &grid));
    self->zone = attach(self, grid, WABC_CONSERVATIVE, spec);
    require(wabc_scheme_set_running_mean(self->zone, 0));
    require(wabc_scheme_get_state_size(self->zone, &self->size));
}

static double middle_of(const host *self, int64_t ring) {
    return (self->radii[ring] + self->radii[ring + 1]) / 2;
}

/* Ghosts stay at the origin, where the zone leaves them alone. */
static void lay_out(host *self, double outer_radius) {
    const double growth = 1.2 * self->angle / 2;
    self->radii = allocate((int64_t)(8 / growth + outer_radius), sizeof(double));
    double *radius = self->radii + GHOST, step = self->angle / 2;
    for (*radius = 0.5; self->rings < GHOST || radius[-GHOST] < outer_radius;
         radius++, self->rings++) {
        radius[1] = *radius + step;
        step += growth * step * (1 - pow(step / widest, 4));
    }
    self->rings -= GHOST;
    for (int k = 1; k <= GHOST; k++)
        self->radii[GHOST - k] = 1 - self->radii[GHOST + k];

    self->field_size = self->row * (self->rings + 2L * GHOST);
    self->points = allocate(2 * self->field_size + 4 * self->row, sizeof(double));
    for (int face = 0; face < 2; face++) {
        self->cosines[face] = self->points + 2 * self->field_size + 2L * face * self->row;
        self->sines[face] = self->cosines[face] + self->row;
        for (int64_t i = 0; i < self->row; i++) {
            self->cosines[face][i] = cos(self->angle * ((double)(i - GHOST) - 0.5 * face));
            self->sines[face][i] = sin(self->angle * ((double)(i - GHOST) - 0.5 * face));
        }
    }
    for (int64_t j = GHOST; j < GHOST + self->rings; j++) {
        for (int64_t i = GHOST; i < GHOST + self->rays; i++) {
            self->points[2 * (j * self->row + i)] = middle_of(self, j) * self->cosines[0][i];
            self->points[2 * (j * self->row + i) + 1] = middle_of(self, j) * self->sines[0][i];
        }
    }
}

/* It starts from the potential flow, with an eddy behind the cylinder to start the shedding. */
static void start(const host *self) {
    for (int64_t n = 0; n < self->field_size; n++) {
        const double x = self->points[2 * n], y = self->points[2 * n + 1], squared = x * x + y * y,
                     dipole = squared > 0 ? 0.25 / (squared * squared) : 0,
                     eddy = 2 * exp(-4 * (pow(x - 1.5, 2) + y * y));
        const double u = mach * (1 - dipole * (x * x - y * y) - eddy * y),
                     v = mach * (eddy * (x - 1.5) - dipole * 2 * x * y),
                     rise = (mach * mach - u * u - v * v) / 2, density = 1 + rise;
        const double fields[FIELDS] = {density, density * u, density * v,
                                       (1 / heat_ratio + rise) / (heat_ratio - 1) +
                                           density * (u * u + v * v) / 2};
        for (int f = 0; f < FIELDS; f++)
            self->y[f * self->field_size + n] = fields[f];
    }
}

static host create(int rays, const char *spec) {
    host self = {
        .rays = rays, .row = rays + 2L * GHOST, .angle = 2 * M_PI / rays, .is_large = !spec};
    self.dt = 0.4 * self.angle;
    lay_out(&self, (spec ? zone_radii : large_radii)[1]);
    if (spec)
        connect(&self, spec);
    self.size += FIELDS * self.field_size;
    self.y = allocate(3 * self.size + (FIELDS + 1) * self.field_size + FIELDS * self.row,
                      sizeof(double));
    self.stage = self.y + self.size;
    self.rate = self.stage + self.size;
    self.gas = self.rate + self.size;
    self.flux = self.gas + (FIELDS + 1) * self.field_size;
    start(&self);
    return self;
}

static void destroy(host *self) {
    if (self->zone && wabc_scheme_check_assumptions(self->zone) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(self->zone);
    wabc_scheme_destroy(self->far_field);
    free(self->radii);
    free(self->points);
    free(self->y);
}

static void find_gas(const host *self, const double *y) {
    const int64_t size = self->field_size;
    double *gas = self->gas;
#pragma omp simd
    for (int64_t n = 0; n < size; n++) {
        const double volume = 1 / y[n], u = y[size + n] * volume, v = y[2 * size + n] * volume;
        gas[n] = y[n];
        gas[size + n] = u;
        gas[2 * size + n] = v;
        gas[3 * size + n] = (heat_ratio - 1) * (y[3 * size + n] - y[n] * (u * u + v * v) / 2);
    }
}

/* The wall has no slip and passes no heat. Without a far field the stream stands in the ghosts. */
static void fill_ghosts(const host *self, double time) {
    const int64_t size = self->field_size, row = self->row, top = GHOST + self->rings;
    double *out = self->gas + top * row + GHOST;
    const double *in = out - row, stream[FIELDS] = {1, mach, 0, 1 / heat_ratio};
    if (self->far_field)
        require(wabc_scheme_find_outside(
            self->far_field, time, (const double *[]){in, in + size, in + 2 * size, in + 3 * size},
            NULL, (double *[]){out, out + size, out + 2 * size, out + 3 * size}, NULL, NULL));
    for (int f = 0; f < FIELDS; f++) {
        double *gas = self->gas + f * size;
        for (int64_t k = 0; k < GHOST; k++) {
            for (int64_t i = GHOST; i < GHOST + self->rays; i++) {
                gas[(GHOST - 1 - k) * row + i] =
                    (f == 1 || f == 2 ? -1 : 1) * gas[(GHOST + k) * row + i];
                gas[(top + k) * row + i] = self->far_field ? gas[top * row + i] : stream[f];
            }
        }
        for (double *ring = gas; ring < gas + size; ring += row) {
            memcpy(ring, ring + self->rays, GHOST * sizeof *ring);
            memcpy(ring + GHOST + self->rays, ring + GHOST, GHOST * sizeof *ring);
        }
    }
#pragma omp simd
    for (int64_t n = 0; n < size; n++)
        self->gas[4 * size + n] = self->gas[3 * size + n] / self->gas[n];
}

/* Of fifth order, on the face of cell 0 that looks along `s`. */
static inline double face_value(const double *w, int64_t s) {
    return (2 * w[-2 * s] - 13 * w[-s] + 47 * w[0] + 27 * w[s] - 3 * w[2 * s]) * (1.0 / 60);
}

static inline double along_face(const double *w, int64_t s, int64_t t) {
    return w[t] - w[-t] + w[t - s] - w[-t - s];
}

/* Writes the fluxes through the faces before the cells of a ring: outwards, or round it. Cells are
 * `s` apart across the faces and `t` along them. The inviscid part is a linearised Riemann
 * problem's. */
static void find_fluxes(const host *self, int64_t ring, bool round) {
    const int64_t size = self->field_size, row = self->row, s = round ? 1 : row,
                  t = round ? -row : 1;
    const double middle = middle_of(self, ring), below = middle_of(self, ring - 1),
                 across = 1 / (round ? middle * self->angle : middle - below),
                 along = 1 / (round ? 2 * (middle_of(self, ring + 1) - below)
                                    : 4 * self->radii[ring] * self->angle),
                 area = round ? self->radii[ring + 1] - self->radii[ring]
                              : 2 * self->radii[ring] * sin(self->angle / 2),
                 viscosity = mach / reynolds, turn = round ? -1 : 1;
    const double *xs = round ? self->sines[1] : self->cosines[0],
                 *ys = round ? self->cosines[1] : self->sines[0];
    double *flux = self->flux;
#pragma omp simd
    for (int64_t i = GHOST; i <= GHOST + self->rays; i++) {
        const double *rho = self->gas + ring * row + i, *u = rho + size, *v = u + size,
                     *p = v + size, *heat = p + size;
        const double nx = turn * xs[i], ny = ys[i];
        const double u_left = face_value(u - s, s), v_left = face_value(v - s, s),
                     p_left = face_value(p - s, s), u_right = face_value(u, -s),
                     v_right = face_value(v, -s), p_right = face_value(p, -s),
                     rho_left = face_value(rho - s, s), rho_right = face_value(rho, -s);
        const double from = u_left * nx + v_left * ny, to = u_right * nx + v_right * ny,
                     density = (rho_left + rho_right) / 2,
                     impedance = sqrt(heat_ratio * density * (p_left + p_right) / 2),
                     admittance = 1 / impedance;
        const double pressure = (p_left + p_right - impedance * (to - from)) / 2,
                     speed = (from + to - (p_right - p_left) * admittance) / 2,
                     slide = speed > 0 ? v_left * nx - u_left * ny : v_right * nx - u_right * ny,
                     mass = speed * ((speed > 0 ? rho_left : rho_right) +
                                     (pressure - (speed > 0 ? p_left : p_right)) * density *
                                         density * admittance * admittance);

        const double u_n = (u[0] - u[-s]) * across, v_n = (v[0] - v[-s]) * across,
                     u_t = along_face(u, s, t) * along, v_t = along_face(v, s, t) * along;
        const double normal = pressure -
                              viscosity * (4 * (u_n * nx + v_n * ny) - 2 * (v_t * nx - u_t * ny)) *
                                  (1.0 / 3),
                     shear = viscosity * (v_n * nx - u_n * ny + u_t * nx + v_t * ny),
                     push = mass * speed + normal, drag = mass * slide - shear;
        flux[i] = area * mass;
        flux[row + i] = area * (push * nx - drag * ny);
        flux[2 * row + i] = area * (push * ny + drag * nx);
        flux[3 * row + i] = area * (mass * (speed * speed + slide * slide) / 2 +
                                    speed * (normal + pressure / (heat_ratio - 1)) -
                                    shear * ((v[0] + v[-s]) * nx - (u[0] + u[-s]) * ny) / 2 -
                                    viscosity / prandtl * heat_ratio / (heat_ratio - 1) *
                                        (heat[0] - heat[-s]) * across);
    }
}

/* Adds the fluxes through the faces `shift` along from a ring's cells, if it is not of ghosts. */
static void add_fluxes(const host *self, int64_t ring, int shift, double sign) {
    const double share = sign / (middle_of(self, ring) *
                                 (self->radii[ring + 1] - self->radii[ring]) * sin(self->angle));
    for (int f = 0; ring >= GHOST && ring < GHOST + self->rings && f < FIELDS; f++) {
        double *rate = self->rate + f * self->field_size + ring * self->row;
        const double *flux = self->flux + f * self->row + shift;
#pragma omp simd
        for (int64_t i = GHOST; i < GHOST + self->rays; i++)
            rate[i] += share * flux[i];
    }
}

static void add_friction(const host *self, const double *y) {
    const double stream[FIELDS] = {1, mach, 0, 1 / heat_ratio / (heat_ratio - 1) + mach * mach / 2};
    for (int64_t ring = GHOST; ring < GHOST + self->rings; ring++) {
        const double depth =
            (middle_of(self, ring) - large_radii[0]) / (large_radii[1] - large_radii[0]);
        for (int f = 0; depth > 0 && f < FIELDS; f++)
            for (int64_t n = f * self->field_size + ring * self->row, end = n + self->row; n < end;
                 n++)
                self->rate[n] -= 0.1 * depth * depth * (y[n] - stream[f]);
    }
}

static void find_rate(const host *self, double time, const double *y) {
    const int64_t size = self->field_size;
    double *rate = self->rate;
    find_gas(self, y);
    fill_ghosts(self, time);
    memset(rate, 0, (size_t)size * FIELDS * sizeof *rate);
    for (int64_t ring = GHOST; ring <= GHOST + self->rings; ring++) {
        find_fluxes(self, ring, false);
        add_fluxes(self, ring - 1, 0, -1);
        add_fluxes(self, ring, 0, 1);
        find_fluxes(self, ring, true);
        add_fluxes(self, ring, 0, 1);
        add_fluxes(self, ring, 1, -1);
    }
    if (self->is_large)
        add_friction(self, y);
    if (self->zone) /* a sponge needs no gradients */
        require(wabc_scheme_add_rates(
            self->zone, time, (const double *[]){y, y + size, y + 2 * size, y + 3 * size}, NULL,
            (double *[]){rate, rate + size, rate + 2 * size, rate + 3 * size}, y + FIELDS * size,
            rate + FIELDS * size));
}

/* Shu and Osher's three stages. */
static void advance(const host *self, double time) {
    for (int s = 0; s < 3; s++) {
        const double keep = (double[]){0, 0.75, 1.0 / 3}[s], *from = s ? self->stage : self->y;
        double *to = s < 2 ? self->stage : self->y;
        find_rate(self, time + (double[]){0, 1, 0.5}[s] * self->dt, from);
#pragma omp simd
        for (int64_t n = 0; n < self->size; n++)
            to[n] = keep * self->y[n] + (1 - keep) * (from[n] + self->dt * self->rate[n]);
    }
}

/* Measuring ----------------------------------------------------------------------------------- */

/* Sums over the last third of the run, in Hann's window; and the times at which the lift rises
 * through 0. */
typedef struct {
    double weight, sums[TONE_ANGLES], squares[TONE_ANGLES];
    double lift, first_rise, last_rise;
    int rises;
} listener;

static void listen(const host *self, const double *pressures, double time, double progress,
                   listener *heard) {
    double lift = 0;
    for (int64_t i = 0; i < self->rays; i++)
        lift -= pressures[i] * self->sines[0][GHOST + i];
    if (progress > 0 && heard->lift < 0 && lift >= 0) {
        heard->last_rise = time - self->dt * lift / (lift - heard->lift);
        heard->first_rise = heard->rises++ ? heard->first_rise : heard->last_rise;
    }
    heard->lift = lift;

    int64_t ring = 0;
    while (middle_of(self, GHOST + ring + 1) < listening_radius)
        ring++;
    const double inner = middle_of(self, GHOST + ring),
                 weight = progress > 0 ? pow(sin(M_PI * progress), 2) : 0,
                 share = (listening_radius - inner) / (middle_of(self, GHOST + ring + 1) - inner);
    heard->weight += weight;
    for (int a = 0; a < TONE_ANGLES; a++) {
        const double *near = pressures + ring * self->rays + a * self->rays / TONE_ANGLES,
                     p = (1 - share) * near[0] + share * near[self->rays];
        heard->sums[a] += weight * p;
        heard->squares[a] += weight * p * p;
    }
}

/* Without the ghosts. */
static void copy_cells(const host *self, int width, const double *from, double *to) {
    for (int64_t j = 0; j < self->rings; j++)
        memcpy(to + j * self->rays * width, from + ((GHOST + j) * self->row + GHOST) * width,
               (size_t)(self->rays * width) * sizeof *to);
}

tone tone_measure(const cli *settings, int rays, const char *spec) {
    host self = create(rays, spec);
    double *pressures = allocate(2 * self.rings * rays, sizeof *pressures);
    copy_cells(&self, 2, self.points, pressures);
    wabc_mesh mesh = triangles_of_grid(rays, self.rings, true, pressures);
    recorder output =
        recorder_open(settings, self.dt,
                      (scene){.words = {.title = "A cylinder's tone, absorbed beyond 40 diameters",
                                        .quantity = "pressure, less that outside",
                                        .range = 1e-3}});
    listener heard = {0};
    for (int64_t step = 0; step <= output.steps; step++) {
        const double time = (double)step * self.dt;
        if (step > 0)
            advance(&self, time - self.dt);
        find_gas(&self, self.y);
        copy_cells(&self, 1, self.gas + 3 * self.field_size, pressures);
        for (int64_t n = 0; n < mesh.node_count; n++)
            pressures[n] -= 1 / heat_ratio;
        listen(&self, pressures, time, 3 * time / settings->until - 2, &heard);
        record_mesh(&output, step, &mesh, pressures);
    }
    recorder_close(&output);
    tone result = {.strouhal = heard.rises < 2 ? NAN
                                               : (heard.rises - 1) /
                                                     (heard.last_rise - heard.first_rise) / mach};
    for (int a = 0; a < TONE_ANGLES; a++)
        result.pressures[a] =
            sqrt(heard.squares[a] / heard.weight - pow(heard.sums[a] / heard.weight, 2));
    triangles_destroy(&mesh);
    free(pressures);
    destroy(&self);
    return result;
}

double tone_difference(const tone *own, const tone *reference) {
    double largest = 0;
    for (int a = 1; a < TONE_ANGLES; a++)
        largest = larger(largest, fabs(own->pressures[a] / reference->pressures[a] - 1));
    return largest;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A cylinder sheds vortices at Re 150 and Mach 0.2. The boundary is the round zone's, "
            "or \"none\";\n\"wall\" also makes the faces reflect. Probes record the pressure, less "
            "that outside.",
        .boundary = "sponge",
        .until = 900,
        .probe_count = 1,
        .probes = {{0, 20}},
    };
    int rays = 96;
    bool compares = false;
    const cli_option extras[] = {
        {"rays", "cells round the cylinder, a multiple of 12", .integer = &rays},
        {"compare", "run a far larger domain too, which takes three times as long",
         .flag = &compares}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (rays < 24 || rays > 480 || rays % TONE_ANGLES != 0)
        die("--rays must be a multiple of 12, from 24 to 480");
    const tone own = tone_measure(&settings, rays, settings.boundary);
    const double earliest = 250; /* by then the last third of the run holds two periods */
    if (settings.until >= earliest)
        printf("Strouhal number %.4f; r.m.s. pressure %.3e at 20 diameters across the flow\n",
               own.strouhal, own.pressures[TONE_ANGLES / 4]);
    printf("%s: against the Strouhal number %g, %s\n", settings.boundary, known_strouhal,
           error_text(fabs(own.strouhal / known_strouhal - 1), settings.until, earliest));
    if (!compares || settings.until < earliest)
        return 0;
    const tone large = tone_measure(&(cli){.until = settings.until}, rays, NULL);
    printf("against the large domain's pressures, %s\n",
           error_text(tone_difference(&own, &large), settings.until, earliest));
    return 0;
}
