/* A boundary as an outside plug-in, which needs only the installed headers: a sponge that adds the
 * friction u_tt + sigma u_t = ... to the host's outermost nodes.
 * Usage: custom_boundary [--boundary SPEC] */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <waveabc/plugin.h>

static const wabc_option options[] = {
    {"width", WABC_INT, 1, 1000, 40, .help = "nodes inside each side that are damped"},
    {"reflection", WABC_REAL, 1e-12, 1, 3e-3, .help = "of a short wave at normal incidence"},
};

typedef struct {
    int64_t index;    /* in the field */
    double friction;  /* sigma dt / 2; infinite at a ghost */
    double levels[2]; /* the last two */
} damped_node;

typedef struct {
    int64_t count, step;
    damped_node nodes[];
} sponge;

/* Unlike fmax, it keeps a NaN. */
static double larger(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

/* Amplitudes decay at the rate sigma / 2, on the way in and on the way out. */
static double friction_at(const wabc_site *site, const int64_t node[3]) {
    double sigma = 0;
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        const int axis = side / 2;
        const double width = wabc_options_get(site->options[side], "width");
        const double inside = (double)(side % 2 ? site->nodes[axis] - 1 - node[axis] : node[axis]);
        const double peak = -3 * log(wabc_options_get(site->options[side], "reflection")) *
                            site->fastest[side] / (width * site->spacing[axis]);
        sigma += inside < 0 ? INFINITY : peak * pow(larger(0, 1 - inside / width), 2);
    }
    return sigma * site->dt / 2;
}

/* Counts the damped nodes, and lists them if there is somewhere to put them. */
static int64_t find_nodes(const wabc_site *site, damped_node *found) {
    int64_t count = 0, ghosts[3] = {0}, at[3];
    for (int axis = 0; axis < site->ndim; axis++)
        ghosts[axis] = site->reach;
    for (at[2] = -ghosts[2]; at[2] < site->nodes[2] + ghosts[2]; at[2]++) {
        for (at[1] = -ghosts[1]; at[1] < site->nodes[1] + ghosts[1]; at[1]++) {
            for (at[0] = -ghosts[0]; at[0] < site->nodes[0] + ghosts[0]; at[0]++) {
                const double friction = friction_at(site, at);
                const int64_t index = site->origin + at[0] * site->stride[0] +
                                      at[1] * site->stride[1] + at[2] * site->stride[2];
                if (found && friction > 0)
                    found[count] = (damped_node){.index = index, .friction = friction};
                count += friction > 0;
            }
        }
    }
    return count;
}

static wabc_status check(const wabc_site *site) {
    for (int side = 0; side < 2 * site->ndim; side++)
        if (2 * (int64_t)(site->options[side] ? wabc_options_get(site->options[side], "width")
                                              : 0) >
            site->nodes[side / 2])
            return wabc_fail(WABC_BAD_ARGUMENT, "the width on side %s is more than half the grid",
                             wabc_side_name(side));
    return WABC_OK;
}

static wabc_status setup(const wabc_site *site, void **state) {
    const int64_t count = find_nodes(site, NULL);
    sponge *self = *state = wabc_allocate(1, sizeof *self + (size_t)count * sizeof *self->nodes);
    if (!self)
        return WABC_NO_MEMORY;
    self->count = find_nodes(site, self->nodes);
    return WABC_OK;
}

/* With f = sigma dt / 2, the damped step is (the host's step + f u(t - dt)) / (1 + f). */
static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    sponge *self = state;
    double *field = exchange->fields[0];
    for (damped_node *node = self->nodes; node < self->nodes + self->count; node++) {
        double *earlier = &node->levels[self->step % 2], *value = &field[node->index];
        *value =
            isinf(node->friction) ? 0 : (*value + node->friction * *earlier) / (1 + node->friction);
        *earlier = *value;
    }
    self->step++;
    return WABC_OK;
}

static const wabc_boundary_type my_sponge = {
    .size = sizeof(wabc_boundary_type),
    .option_size = sizeof(wabc_option),
    .name = "my-sponge",
    .help = "friction in the host's outermost nodes",
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .check = check,
    .setup = setup,
    .fill_ghosts = fill_ghosts,
};

/* The rest is a host that tries it: a wave packet on a string, which should leave for good. */

enum { NODES = 300 };
static const double dt = 0.5;

static int advance(void *host, int64_t step, double **field) {
    double(*levels)[NODES + 2] = host;
    const double *u = levels[step % 2];
    double *next = *field = levels[1 - step % 2];
    for (int i = 1; i <= NODES; i++)
        next[i] = 2 * u[i] - next[i] + dt * dt * (u[i - 1] - 2 * u[i] + u[i + 1]);
    return 0;
}

int main(int argc, char **argv) {
    const char *spec = argc == 3 ? argv[2] : "my-sponge";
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
        wabc_scheme_run(scheme, advance, levels, 520);
    for (int i = 1; i <= NODES; i++)
        left = larger(left, fabs(levels[0][i]));
    if (failed || wabc_scheme_check_assumptions(scheme) != WABC_OK)
        fprintf(stderr, "%s\n", wabc_last_error());
    if (!failed)
        printf("%s: error %.1e\n", spec, left);
    wabc_boundary_destroy(boundary);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
    return failed;
}
