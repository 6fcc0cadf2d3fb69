#include "moving.h"

#include <math.h>
#include <stdlib.h>

#include "output.h"
#include "support.h"

/* A polynomial step from 0 to 1 with four continuous derivatives, and the first two of them. */
static void smooth_step(double x, double out[3]) {
    const double y = x > 0 && x < 1 ? x * (1 - x) : 0;
    out[0] = x <= 0   ? 0
             : x >= 1 ? 1
                      : x * x * x * x * x * (126 + x * (-420 + x * (540 + x * (-315 + x * 70))));
    out[1] = 630 * y * y * y * y;
    out[2] = 2520 * y * y * y * (1 - 2 * x);
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Leaves the source's state at time t, and the point's offset from it; returns their distance. */
static double look(const moving_source *source, const double point[3], double t, double state[3][3],
                   double offset[3]) {
    source->motion(t, state);
    for (int k = 0; k < 3; k++)
        offset[k] = point[k] - state[0][k];
    return sqrt(dot(offset, offset));
}

moving_field moving_source_at(const moving_source *source, const double point[3], double t) {
    double now[3][3], then[3][3] = {0}, offset[3], ray[3] = {0}, cut[3], start[3];
    const double r = look(source, point, t, now, offset);
    double emitted = t - r, range = 0, doppler = 0;
    if (r < 1e-9)
        return (moving_field){0, 0, 0};
    for (double change = 1; fabs(change) > 1e-11; emitted -= change) {
        range = look(source, point, emitted, then, ray);
        doppler = range - dot(ray, then[1]);
        change = (range + emitted - t) * range / doppler;
    }
    const double period = 2 * M_PI / source->frequency, angle = source->frequency * emitted;
    smooth_step(emitted / period, start);
    smooth_step(r / source->core, cut);

    /* phi = strength / (4 pi doppler), and its derivatives by the time of emission, by t, and along
     * the offset. */
    const double phi = start[0] * sin(angle) / (4 * M_PI * doppler);
    const double doppler_rate =
        dot(then[1], then[1]) - dot(ray, then[1]) / range - dot(ray, then[2]);
    const double by_emission =
        (start[1] / period * sin(angle) + start[0] * source->frequency * cos(angle)) /
            (4 * M_PI * doppler) -
        phi * doppler_rate / doppler;
    const double phi_t = by_emission * range / doppler;
    const double phi_r = (-by_emission * dot(ray, offset) -
                          phi * (dot(ray, offset) / range - dot(then[1], offset))) /
                         (doppler * r);

    const double g_r = cut[1] / source->core, g_rr = cut[2] / pow(source->core, 2),
                 r_t = -dot(offset, now[1]) / r;
    const double r_tt = (dot(now[1], now[1]) - dot(offset, now[2]) - r_t * r_t) / r;
    return (moving_field){phi * cut[0], phi_t * cut[0] + phi * g_r * r_t,
                          2 * g_r * (phi_t * r_t - phi_r) +
                              phi * (g_rr * (r_t * r_t - 1) + g_r * (r_tt - 2 / r))};
}

/* One unit along the axis in every ten of time, from rest to rest. */
static void stop_and_go(double t, double state[3][3]) {
    const double cycles = floor(t / 10), s = 2 * (t / 10 - cycles) - 1;
    const double along[3] = {cycles + (1 + s * (15.0 / 8 + s * s * (-5.0 / 4 + s * s * 3 / 8))) / 2,
                             0.1875 * (1 - s * s) * (1 - s * s), -0.15 * s * (1 - s * s)};
    for (int n = 0; n < 9; n++)
        state[n / 3][n % 3] = n % 3 == 1 ? along[n / 3] : 0;
}

static const double ball_radius = 0.9;
static const moving_source published = {stop_and_go, 0.72, 0.6 * M_PI};

static double ball_distance(void *context, const double point[3]) {
    (void)context;
    return sqrt(dot(point, point)) - ball_radius;
}

static void ball_path(void *context, double t, double shift[3]) {
    (void)context;
    double state[3][3];
    stop_and_go(t, state);
    shift[1] = state[0][1];
}

/* The grid wraps round along the axis. Row j of `view` is the lattice's row first_row + j. */
typedef struct {
    int64_t nodes[2], first_row;
    double h, dt, centre;
} ball_grid;

static void follow(ball_grid *grid, double t) {
    double shift[3];
    ball_path(NULL, t, shift);
    grid->centre = shift[1];
    grid->first_row = llround(shift[1] / grid->h) - grid->nodes[1] / 2;
}

static double place_of(const ball_grid *grid, int64_t n, double point[3], int64_t *row) {
    const int64_t j = grid->first_row + n / grid->nodes[0];
    point[0] = ((double)(n % grid->nodes[0]) + 0.5) * grid->h;
    point[1] = (double)j * grid->h;
    point[2] = 0;
    *row = (j % grid->nodes[1] + grid->nodes[1]) % grid->nodes[1];
    return sqrt(point[0] * point[0] + (point[1] - grid->centre) * (point[1] - grid->centre));
}

/* With p = -potential_t and v = grad(potential), there is no force, and q = -f. */
static int ball_source(void *context, double t, double *values) {
    ball_grid *grid = context;
    follow(grid, t + grid->dt / 2);
    for (int64_t n = 0, row = 0; n < grid->nodes[0] * grid->nodes[1]; n++) {
        double point[3];
        if (place_of(grid, n, point, &row) < published.core)
            values[row * grid->nodes[0] + n % grid->nodes[0]] =
                -moving_source_at(&published, point, t + grid->dt / 2).forcing;
    }
    return 0;
}

/* Unwraps the pressure into `view`, and if `sizes` is not NULL finds its error and its peak. */
static void inspect(ball_grid *grid, const double *pressure, double t, double *view,
                    double sizes[2]) {
    follow(grid, t);
    for (int64_t n = 0, row = 0; n < grid->nodes[0] * grid->nodes[1]; n++) {
        double point[3];
        const double r = place_of(grid, n, point, &row);
        view[n] = r < ball_radius + 2 * grid->h
                      ? pressure[(row + 1) * (grid->nodes[0] + 2) + n % grid->nodes[0] + 1]
                      : 0;
        if (sizes && r < ball_radius) {
            const double exact = -moving_source_at(&published, point, t).rate;
            sizes[0] = larger(sizes[0], fabs(view[n] - exact));
            sizes[1] = larger(sizes[1], fabs(exact));
        }
    }
}

void moving_ball_measure(int64_t cells, const cli *settings, curve *errors) {
    ball_grid grid = {.h = M_PI / (double)cells};
    const int64_t per_half = (int64_t)ceil(0.5 / (0.68 * grid.h));
    grid.dt = 0.5 / (double)per_half;
    grid.nodes[0] = (int64_t)(ball_radius / grid.h) + 8;
    grid.nodes[1] = 2 * grid.nodes[0];
    wabc_grid *made = NULL;
    wabc_solver *solver = NULL;
    require(wabc_grid_create_axisymmetric(grid.nodes, (double[]){grid.h, grid.h}, 1, &made));
    require(wabc_solver_create_axisymmetric(made, 1, grid.dt, &solver));
    require(wabc_solver_set_source(solver, ball_source, &grid));
    require(wabc_scheme_set_domain(wabc_solver_get_scheme(solver),
                                   &(wabc_domain){sizeof(wabc_domain),
                                                  NULL,
                                                  ball_distance,
                                                  {0, -ball_radius},
                                                  {ball_radius, ball_radius},
                                                  NULL,
                                                  ball_path,
                                                  0.1875,
                                                  1}));
    require(attach_spec(wabc_solver_get_scheme(solver), settings->boundary, WABC_ALL_SIDES));

    const int64_t size = (grid.nodes[0] + 2) * (grid.nodes[1] + 2),
                  steps = llround(settings->until / grid.dt);
    double *storage = allocate(4 * size, sizeof *storage), sizes[2] = {0}, heard[CLI_MAX_PROBES];
    lattice view = {2,
                    {grid.nodes[0], grid.nodes[1]},
                    {1, grid.nodes[0]},
                    {grid.h / 2},
                    {grid.h, grid.h},
                    storage + 3 * size};
    FILE *probes = probes_open(settings);
    for (int64_t step = 0; step <= steps; step++) {
        const double t = (double)step * grid.dt;
        const bool measured = step % per_half == 0 || step == steps;
        require(wabc_solver_advance(
            solver, (double *[]){storage, storage + size, storage + 2 * size}, step > 0));
        sizes[0] = 0;
        if (probes || measured)
            inspect(&grid, storage, t, storage + 3 * size, measured ? sizes : NULL);
        if (measured)
            curve_add(errors, t, sizes[0]);
        view.corner[1] = (double)grid.first_row * grid.h;
        for (int p = 0; probes && p < settings->probe_count; p++)
            heard[p] =
                hypot(settings->probes[p][0], settings->probes[p][1] - grid.centre) <= ball_radius
                    ? lattice_interpolate(&view, 2, settings->probes[p])
                    : NAN;
        probes_write(probes, t, settings->probe_count, heard);
        show_progress(step, steps);
    }
    for (int64_t i = 0; i < errors->count; i++)
        errors->y[i] /= sizes[1];
    probes_close(probes);
    write_lattice(settings->out, "field", (double)steps * grid.dt, &view, 0);
    warn_of_broken_assumption(wabc_solver_get_scheme(solver));
    wabc_solver_destroy(solver);
    wabc_grid_destroy(made);
    free(storage);
}

double largest_between(const curve *history, double from, double to) {
    double largest = 0;
    for (int64_t i = (int64_t)(from * (double)history->count);
         i < (int64_t)ceil(to * (double)history->count); i++)
        largest = larger(largest, history->y[i]);
    return largest;
}
