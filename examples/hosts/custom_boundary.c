/* An absorbing layer as an outside plug-in, which needs only the installed headers: a sponge with
 * the friction u_tt + sigma u_t = ... It gives the law for one tile. Corners, any order of stencil,
 * both explicit couplings, threads, ranks, floats and checkpoints come from the collar. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <waveabc/collar.h>

static const wabc_option options[] = {
    {"width", WABC_INT, .min = 1, .max = 1000, .fallback = 40, .help = "nodes beyond each side"},
    {"reflection", WABC_REAL, .min = 1e-12, .max = 1, .fallback = 3e-3, .help = "of short waves"},
};

/* sigma = steepness depth^2, with the depth in nodes. */
typedef struct {
    double steepness[WABC_MAX_SIDES];
} sponge;

static void advance(const void *rule, const wabc_tile *tile) {
    const sponge *self = rule;
    const double dt = tile->dt, *acceleration = tile->scratch;
    wabc_tile_apply_operator(tile, tile->scratch);
    for (int64_t k = 0; k < tile->count[2]; k++) {
        for (int64_t j = 0; j < tile->count[1]; j++) {
            for (int64_t i = 0; i < tile->count[0]; i++, acceleration++) {
                const double depth[3] = {(double)i + 0.5, (double)j + 0.5, (double)k + 0.5};
                double sigma = 0; /* in a corner those of the sides add up */
                for (int d = 0; d < 3; d++)
                    if (tile->side[d] >= 0)
                        sigma += self->steepness[tile->side[d]] * depth[d] * depth[d];

                const int64_t n = i + j * tile->stride[1] + k * tile->stride[2];
                const double u = tile->now[n], before = tile->out[n], f = sigma * dt / 2;
                if (tile->velocity) /* a Runge-Kutta host wants u_tt */
                    tile->out[n] = *acceleration - sigma * tile->velocity[n];
                else
                    tile->out[n] = (2 * u - (1 - f) * before + dt * dt * *acceleration) / (1 + f);
            }
        }
    }
}

/* Amplitudes decay at the rate sigma / 2, on the way in and on the way out. */
static wabc_status setup(const wabc_site *site, void **state) {
    static const wabc_layer_law law = {
        .size = sizeof law, .rule_size = sizeof(sponge), .advance = advance};
    sponge rule = {{0}};
    int width[WABC_MAX_SIDES] = {0};
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        if (!site->options[side])
            continue;
        const int asked = (int)wabc_options_get(site->options[side], "width");
        width[side] = asked > site->reach ? asked : site->reach; /* it must hold the ghosts */
        rule.steepness[side] = -3 * log(wabc_options_get(site->options[side], "reflection")) *
                               site->fastest[side] /
                               (pow(width[side], 3) * site->spacing[side / 2]);
    }
    return wabc_layer_create(site, &law, &rule, width, state);
}

const wabc_boundary_type my_sponge = {
    .size = sizeof(wabc_boundary_type),
    .option_size = sizeof(wabc_option),
    .name = "my-sponge",
    .help = "a layer of friction",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .check = wabc_layer_check,
    .setup = setup,
    WABC_LAYER_METHODS,
};

/* The rest is a host that tries it: a wave packet on a string, which should leave for good. To see
 * it on several ranks, run mpi_box --boundary my-sponge. */

enum { NODES = 300 };
static const double dt = 0.5;

static int step_string(void *host, int64_t step, double **field) {
    double(*levels)[NODES + 2] = host;
    const double *u = levels[step % 2];
    double *next = *field = levels[1 - step % 2];
    for (int i = 1; i <= NODES; i++)
        next[i] = 2 * u[i] - next[i] + dt * dt * (u[i - 1] - 2 * u[i] + u[i + 1]);
    return 0;
}

int main(int argc, char **argv) {
    const char *usage = "usage: custom_boundary [--boundary SPEC]";
    if (argc > 1 && strcmp(argv[1], "--help") == 0)
        return puts(usage) < 0;
    const bool has_spec = argc == 3 && strcmp(argv[1], "--until") != 0;
    if (argc > 1 && !has_spec)
        printf("warning: the arguments are ignored; %s\n", usage);
    const char *spec = has_spec ? argv[2] : "my-sponge";
    double levels[2][NODES + 2] = {{0}}, left = 0;
    for (int i = 1; i <= NODES; i++)
        levels[0][i] = levels[1][i] = cos(0.5 * (i - 150)) * exp(-pow((i - 150) / 15.0, 2));

    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    wabc_boundary *boundary = NULL;
    const bool failed =
        wabc_boundary_register(&my_sponge) ||
        wabc_grid_create_cartesian(1, (int64_t[]){NODES}, (double[]){1}, 1, &grid) ||
        wabc_scheme_create_leapfrog(grid, 2, 1, dt, &scheme) ||
        wabc_boundary_create(spec, &boundary) ||
        wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES) ||
        wabc_scheme_run(scheme, step_string, levels, 640);
    for (int i = 1; i <= NODES && !isnan(left); i++) /* fmax would drop a NaN */
        left = left > fabs(levels[0][i]) ? left : fabs(levels[0][i]);
    if (failed || wabc_scheme_check_assumptions(scheme) != WABC_OK)
        fprintf(stderr, "%s\n", wabc_last_error());
    if (!failed)
        printf("%s: error %.1e\n", spec, left);
    wabc_boundary_destroy(boundary);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    return failed;
}
