/* Tsynkov's test: a ball follows a source that stops and starts, with the lacunae-based condition
 * on its surface. The staggered solver works with axial symmetry. */
#include <stdlib.h>
#include <string.h>

#include "common/moving_field.h"
#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

/* One unit along the axis in every ten of time, from rest to rest. */
static void stop_and_go(double t, double state[3][3]) {
    const double cycles = floor(t / 10), s = 2 * (t / 10 - cycles) - 1;
    const double along[3] = {cycles + (1 + s * (15.0 / 8 + s * s * (-5.0 / 4 + s * s * 3 / 8))) / 2,
                             0.1875 * (1 - s * s) * (1 - s * s), -0.15 * s * (1 - s * s)};
    for (int n = 0; n < 9; n++)
        state[n / 3][n % 3] = n % 3 == 1 ? along[n / 3] : 0;
}

static const double ball_radius = 0.9;
static const moving_source published = {
    .motion = stop_and_go, .core = 0.72, .frequency = 0.6 * M_PI};

static double ball_distance(void *context, const double point[3]) {
    (void)context;
    return sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]) - ball_radius;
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

/* For the picture: what lies outside the ball means nothing. */
static void cut_out_ball(const ball_grid *grid, const double *view, double *in_ball) {
    double point[3];
    for (int64_t n = 0, row = 0; n < grid->nodes[0] * grid->nodes[1]; n++)
        in_ball[n] = place_of(grid, n, point, &row) < ball_radius ? view[n] : NAN;
}

static wabc_solver *create_solver(ball_grid *grid, const char *spec) {
    wabc_grid *made = NULL;
    wabc_solver *solver = NULL;
    require(wabc_grid_create_axisymmetric(grid->nodes, (double[]){grid->h, grid->h}, 1, &made));
    require(wabc_solver_create_axisymmetric(made, 1, grid->dt, &solver));
    require(wabc_solver_set_source(solver, ball_source, grid));
    wabc_grid_destroy(made);

    /* The domain is the ball, not the grid: a shape, a box that holds it, and its path. */
    const wabc_domain ball = {.size = sizeof ball,
                              .distance = ball_distance,
                              .low = {0, -ball_radius},
                              .high = {ball_radius, ball_radius},
                              .path = ball_path,
                              .top_speed = 0.1875,
                              .density = 1};
    require(wabc_scheme_set_domain(wabc_solver_get_scheme(solver), &ball));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
    return solver;
}

void moving_ball_measure(int64_t cells, const cli *settings, curve *errors) {
    ball_grid grid = {.h = M_PI / (double)cells};
    const int64_t per_half = (int64_t)ceil(0.5 / (0.68 * grid.h));
    grid.dt = 0.5 / (double)per_half;
    grid.nodes[0] = (int64_t)(ball_radius / grid.h) + 8;
    grid.nodes[1] = 2 * grid.nodes[0];
    wabc_solver *solver = create_solver(&grid, settings->boundary);

    /* The pressure and both velocities, with one ghost, and then the unwrapped pressure, twice. */
    const int64_t size = (grid.nodes[0] + 2) * (grid.nodes[1] + 2);
    double *storage = allocate(5 * size, sizeof *storage), *unwrapped = storage + 3 * size,
           *in_ball = unwrapped + size;
    double *fields[] = {storage, storage + size, storage + 2 * size};
    lattice view = {.ndim = 2,
                    .nodes = {grid.nodes[0], grid.nodes[1]},
                    .stride = {1, grid.nodes[0]},
                    .corner = {grid.h / 2},
                    .spacing = {grid.h, grid.h},
                    .values = unwrapped};

    recorder output = recorder_open(settings, grid.dt,
                                    (scene){.words = {.title = "A ball follows a moving source",
                                                      .quantity = "pressure",
                                                      .axes = {"distance from the axis", "z"}},
                                            .telling_time = 15,
                                            .pictured = in_ball});
    double sizes[2] = {0}, heard[CLI_MAX_PROBES];
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(solver, fields, step > 0));

        const double t = (double)step * grid.dt;
        const bool measured = step % per_half == 0 || step == output.steps;
        sizes[0] = 0;
        if (settings->out || measured)
            inspect(&grid, fields[0], t, unwrapped, measured ? sizes : NULL);
        if (measured)
            curve_add(errors, t, sizes[0]);
        if (settings->out)
            cut_out_ball(&grid, unwrapped, in_ball);
        view.corner[1] = (double)grid.first_row * grid.h;
        for (int p = 0; settings->out && p < settings->probe_count; p++) {
            const double *probe = settings->probes[p];
            const bool inside = hypot(probe[0], probe[1] - grid.centre) <= ball_radius;
            heard[p] = inside ? lattice_interpolate(&view, 2, probe) : NAN;
        }
        record_lattice_with(&output, step, &view, heard);
    }
    recorder_close(&output);
    for (int64_t i = 0; i < errors->count; i++)
        errors->y[i] /= sizes[1];

    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(solver);
    free(storage);
}

static void run_grids(cli settings, int grids, const char *name) {
    const char *out = settings.out;
    curve errors[3] = {0};
    for (int g = 0; g < grids; g++) {
        settings.out = g == grids - 1 && strcmp(name, "error") == 0 ? out : NULL;
        snprintf(errors[g].label, sizeof errors[g].label, "%d x %d", 64 << g, 128 << g);
        moving_ball_measure(64 << g, &settings, &errors[g]);
        printf("%-44s %-10s ", settings.boundary, errors[g].label);
        if (errors[g].count >= 20)
            printf("second tenth %.2e, last tenth %.2e, largest ",
                   largest_between(&errors[g], 0.1, 0.2), largest_between(&errors[g], 0.9, 1));
        puts(error_text(largest_between(&errors[g], 0, 1), settings.until, 0.5));
    }
    plot_curves(out, name,
                (plot_style){.title = settings.boundary,
                             .x_label = "t",
                             .y_label = "error in the pressure, over its peak",
                             .log_y = true,
                             .y_floor = 1e-5},
                grids, errors);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A source moves one unit along the axis in every ten of time, inside a ball of "
                   "diameter 1.8.\n"
                   "Errors are of the pressure, against the retarded potential. A probe reads nan "
                   "outside the ball.",
        .boundary = "lacunae width=10 period=6.2831853",
        .until = 180,
        .probe_count = 1,
        .probes = {{0.4, 0.5}},
    };
    int grids = 3;
    bool one_width = false;
    const cli_option extras[] = {
        {"grids", "how many of 64 x 128, 128 x 256 and 256 x 512", .integer = &grids},
        {"one-width", "skip the narrower transitions", .flag = &one_width}};
    const char *const usual = settings.boundary;
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (grids < 1 || grids > 3)
        die("--grids must be 1, 2 or 3");
    for (int width = 2; !one_width && settings.boundary == usual && width < 10; width += 2) {
        char spec[64], name[32];
        cli narrow = settings;
        snprintf(spec, sizeof spec, "lacunae width=%d period=6.2831853", width);
        snprintf(name, sizeof name, "error-width-%d", width);
        narrow.boundary = spec;
        run_grids(narrow, grids, name);
    }
    run_grids(settings, grids, "error");
    return 0;
}
