/* Falletta and Monegato's third example: waves pass between two domains that do not touch. One
 * domain round both, from whose walls nothing returns in time, gives the error. */
#include <stdlib.h>

#include "common/recorder.h"
#include "common/support.h"
#include "common/wall.h"
#include "runs.h"

/* Rings from a disc to its own boundary and, for the single domain, on to one half of a rectangle.
 */
typedef struct {
    double centre, inner, outer, left, right, fraction;
} scatterer;

static void round_scatterer(const void *shape, double around, double outwards, double point[2]) {
    const scatterer *self = shape;
    const double turned = fmod(4 * around + 0.5, 4), part = turned - floor(turned),
                 near = smaller(1, outwards / self->fraction);
    const double x[] = {self->right, self->right, self->left, self->left, self->right},
                 y[] = {-9, 9, 9, -9, -9};
    const double far =
        outwards > self->fraction ? (outwards - self->fraction) / (1 - self->fraction) : 0;
    const double radius = self->inner + near * (self->outer - self->inner);
    const int k = (int)turned;
    point[0] = (1 - far) * (self->centre + radius * cos(2 * M_PI * around)) +
               far * (x[k] + part * (x[k + 1] - x[k]));
    point[1] =
        (1 - far) * radius * sin(2 * M_PI * around) + far * (y[k] + part * (y[k + 1] - y[k]));
}

/* Rings from the two halves of the rectangle out to a margin round them. */
static void round_rectangle(const void *margin, double around, double outwards, double point[2]) {
    static const double corners[][2] = {{22, -9}, {22, 9},   {8.5, 9}, {-9, 9},
                                        {-9, -9}, {8.5, -9}, {22, -9}};
    const double middle[] = {6.5, 0}, half[] = {15.5, 9}, part = 6 * around - floor(6 * around);
    const int k = (int)(6 * around);
    for (int axis = 0; axis < 2; axis++) {
        point[axis] = corners[k][axis] + part * (corners[k + 1][axis] - corners[k][axis]);
        point[axis] +=
            outwards * *(const double *)margin * (point[axis] - middle[axis]) / half[axis];
    }
}

static void add_margin(ring_mesh *mesh, int64_t rays, double margin) {
    const int64_t around = 3 * rays / 2, rings = 1 + (int64_t)(margin * (double)rays / 48);
    ring_mesh frame = ring_mesh_create(WABC_PLANE, 1, around, rings, round_rectangle, &margin);
    for (int64_t n = 0; n < around; n++)
        frame.marks[n] = WABC_OPEN_NODE; /* to be joined */
    ring_mesh_merge(mesh, frame);
    for (int64_t n = 0; n < mesh->mesh.node_count - around; n++)
        mesh->marks[n] = mesh->marks[n] == WABC_OPEN_NODE ? WABC_FREE_NODE : mesh->marks[n];
}

/* A margin asks for the single domain. */
static ring_mesh create_mesh(int64_t rays, double margin) {
    const bool single = margin > 0;
    const int64_t rings[] = {rays / 4, rays / 12}, more = single ? rays / 8 : 0;
    scatterer shapes[] = {{.centre = 0, .inner = 2, .outer = 8, .left = -9, .right = 8.5},
                          {.centre = 14, .inner = 3, .outer = 5, .left = 8.5, .right = 22}};
    ring_mesh parts[2];
    for (int s = 0; s < 2; s++) {
        shapes[s].fraction = (double)rings[s] / (double)(rings[s] + more);
        parts[s] =
            ring_mesh_create(WABC_PLANE, 1, rays, rings[s] + more, round_scatterer, &shapes[s]);
    }
    ring_mesh_merge(&parts[0], parts[1]);
    if (single)
        add_margin(&parts[0], rays, margin);
    return parts[0];
}

typedef struct {
    ring_mesh grid;
    wabc_solver *solver;
    double *fields[2]; /* u and u_t */
} model;

/* One boundary serves all the open edges of the mesh, so each curve hears the other. */
static model create(ring_mesh grid, double dt, double sharpness, const char *spec) {
    model self = {.grid = grid};
    const wabc_stepping stepping = {
        .size = sizeof stepping, .integrator = WABC_CRANK_NICOLSON, .dt = dt};
    require(wabc_solver_create_elements(&grid.mesh, grid.marks, 1, &stepping, &self.solver));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(wabc_solver_get_scheme(self.solver), boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);

    for (int f = 0; f < 2; f++)
        self.fields[f] = allocate(grid.mesh.node_count, sizeof(double));
    for (int64_t n = 0; n < grid.mesh.node_count; n++)
        self.fields[0][n] =
            exp(-sharpness * pow(hypot(grid.points[2 * n] - 5, grid.points[2 * n + 1]), 2));
    return self;
}

static void destroy(model *self) {
    if (wabc_scheme_check_assumptions(wabc_solver_get_scheme(self->solver)) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_solver_destroy(self->solver);
    ring_mesh_destroy(&self->grid);
    free(self->fields[0]);
    free(self->fields[1]);
}

double scatterers_measure(int64_t rays, double sharpness, const cli *settings) {
    if (rays < 32 || rays % 8 || rays > 1024)
        die("the number of rays must be a multiple of 8, from 32 to 1024");
    register_wall();
    const double dt = 15 / (double)rays;
    model apart = create(create_mesh(rays, 0), dt, sharpness, settings->boundary);
    model single = create(create_mesh(rays, 1 + settings->until / 2), dt, sharpness, "wall");

    /* The single domain has the same nodes round each disc, and its further rings after them. */
    const int64_t first_part = rays * (rays / 4 + 1), further = rays * (rays / 8);
    recorder output = recorder_open(
        settings, dt,
        (scene){.words = {.title = "A pulse crosses from one domain to the other", .quantity = "u"},
                .telling_time = 5.5});
    double error = 0, peak = 0;
    for (int64_t step = 0; step <= output.steps; step++) {
        require(wabc_solver_advance(apart.solver, apart.fields, step > 0));
        require(wabc_solver_advance(single.solver, single.fields, step > 0));
        record_mesh(&output, step, &apart.grid.mesh, apart.fields[0]);

        double difference = 0, norm = 0;
        for (int64_t n = 0; n < apart.grid.mesh.node_count; n++) {
            const double value = single.fields[0][n < first_part ? n : n + further];
            difference += pow(apart.fields[0][n] - value, 2);
            norm += value * value;
        }
        error = larger(error, sqrt(difference));
        peak = larger(peak, sqrt(norm));
    }
    recorder_close(&output);
    destroy(&apart);
    destroy(&single);
    return error / peak;
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A pulse at (5, 0) meets soft discs of radii 2 and 3 at (0, 0) and (14, 0), "
                   "each inside a\nboundary of its own, of radii 8 and 5.",
        .boundary = "integral tolerance=1e-4",
        .until = 20,
        .probe_count = 2,
        .probes = {{9.5, 0}, {5, 0}},
    };
    int rays = 192;
    double sharpness = 5;
    const cli_option extras[] = {{"rays", "nodes on each boundary", .integer = &rays},
                                 {"sharpness", "b in the pulse exp(-b r^2)", .real = &sharpness}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    const double arrival = 2; /* of the pulse, at the nearest boundary */
    printf("%s, in the L2 norm against a large walled domain round both discs: %s\n",
           settings.boundary,
           error_text(scatterers_measure(rays, sharpness, &settings), settings.until, arrival));
    return 0;
}
