/* A host to copy for CFD on any mesh: finite volumes round the nodes of triangles, for the full
 * Euler equations. A pulse leaves with a flow at Mach 0.5, through a zone and three patches of
 * faces.
 *
 * The library appears in `connect_zone` and `connect_patch`, in one call each in `find_rate`,
 * `add_patch` and `advance`, and in `destroy`. It keeps its own state, so the host's vector is as
 * it was. */
#include <stdlib.h>
#include <string.h>

#include "common/recorder.h"
#include "common/support.h"
#include "common/triangles.h"
#include "runs.h"

enum { FIELDS = 4, WINDOW = 30 };
enum { INFLOW, OUTFLOW, FAR_FIELD, WALL, PATCHES };
static const double heat_ratio = 1.4, mach = 0.5, height = 1e-4;

/* Between the volumes round two nodes. The normal points from the first to the second, and is as
 * long as the face. */
typedef struct {
    int64_t ends[2];
    double normal[2];
    int sense; /* on the boundary 1 if the mesh lies to its left, or else -1; inside, 0 */
} edge;

/* Each edge on the boundary makes a face for each of its ends. */
typedef struct {
    int64_t count, *nodes;
    double *centres, *normals, *gas;
    wabc_scheme *scheme; /* NULL for a wall */
} patch;

/* y and the rate hold density, momentum and energy, node after node. `gas` has the density,
 * velocity and pressure, and `slopes` their derivatives along x and then y. */
typedef struct {
    wabc_mesh mesh;
    double inner[4], outer[4], spacing, dt;
    int64_t edge_count;
    edge *edges;
    double *volumes, *y, *stage, *rate, *gas, *slopes;
    patch patches[PATCHES];
    wabc_scheme *zone; /* NULL for none */
} host;

/* The mesh ------------------------------------------------------------------------------------ */

static const double *point_of(const host *self, int64_t node) {
    return self->mesh.coordinates + 2 * node;
}

static int compare_edges(const void *first, const void *second) {
    const int64_t *a = ((const edge *)first)->ends, *b = ((const edge *)second)->ends;
    const int k = a[0] == b[0];
    return (a[k] > b[k]) - (a[k] < b[k]);
}

/* A volume's faces run from the middles of edges to the centres of triangles. */
static void find_edges(host *self) {
    const int64_t count = 3 * self->mesh.cell_count;
    self->edges = allocate(count, sizeof *self->edges);
    for (int64_t n = 0; n < count; n++) {
        const int64_t *corners = self->mesh.cells + n / 3 * 3, from = corners[n % 3],
                      to = corners[(n + 1) % 3];
        const double *a = point_of(self, from), *b = point_of(self, to),
                     *c = point_of(self, corners[(n + 2) % 3]);
        const double sign = from < to ? 1 : -1;
        self->edges[n] =
            (edge){{from < to ? from : to, from < to ? to : from},
                   {sign * (2 * c[1] - a[1] - b[1]) / 6, -sign * (2 * c[0] - a[0] - b[0]) / 6},
                   (int)sign};
        self->volumes[from] += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 6;
    }
    qsort(self->edges, (size_t)count, sizeof *self->edges, compare_edges);
    for (int64_t n = 0; n < count; n++) {
        edge *last = self->edges + self->edge_count - (n > 0);
        if (n == 0 || compare_edges(last, &self->edges[n]) != 0) {
            self->edges[self->edge_count++] = self->edges[n];
            continue;
        }
        last->normal[0] += self->edges[n].normal[0];
        last->normal[1] += self->edges[n].normal[1];
        last->sense += self->edges[n].sense;
    }
}

/* A boundary inside the inner box is a body's wall. */
static int patch_of(const host *self, const double centre[2], const double normal[2]) {
    const double *box = self->inner, leaving = normal[0] / hypot(normal[0], normal[1]);
    if (centre[0] > box[0] && centre[0] < box[1] && centre[1] > box[2] && centre[1] < box[3])
        return WALL;
    return leaving < -0.5 ? INFLOW : leaving > 0.5 ? OUTFLOW : FAR_FIELD;
}

static void find_faces(host *self, bool is_closed) {
    int64_t most = 0;
    for (int64_t e = 0; e < self->edge_count; e++)
        most += self->edges[e].sense ? 2 : 0;
    for (patch *own = self->patches; own < self->patches + PATCHES; own++) {
        own->nodes = allocate(most, sizeof *own->nodes);
        own->centres = allocate((4 + FIELDS) * most, sizeof(double));
        own->normals = own->centres + 2 * most;
        own->gas = own->normals + 2 * most;
    }
    for (const edge *side = self->edges; side < self->edges + self->edge_count; side++) {
        const double *a = point_of(self, side->ends[0]), *b = point_of(self, side->ends[1]);
        const double normal[2] = {side->sense * (b[1] - a[1]) / 2, side->sense * (a[0] - b[0]) / 2};
        for (int end = 0; side->sense && end < 2; end++) {
            const double along = end ? 0.75 : 0.25,
                         centre[2] = {a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])};
            const int kind = patch_of(self, centre, normal);
            patch *own = &self->patches[is_closed && kind == FAR_FIELD ? WALL : kind];
            memcpy(own->centres + 2 * own->count, centre, sizeof centre);
            memcpy(own->normals + 2 * own->count, normal, sizeof normal);
            own->nodes[own->count++] = side->ends[end];
        }
    }
}

/* The library --------------------------------------------------------------------------------- */

/* What the zone and the patches share. It takes the grid over. */
static wabc_scheme *connect(const host *self, wabc_grid *grid, wabc_variables variables,
                            const char *spec) {
    const wabc_flow flow = {.size = sizeof flow,
                            .variables = variables,
                            .gamma = heat_ratio,
                            .density = 1,
                            .velocity = {mach, 0},
                            .pressure = 1 / heat_ratio};
    wabc_scheme *scheme = NULL;
    require(wabc_grid_set_strides(grid, (int64_t[]){FIELDS})); /* the fields are interleaved */
    require(wabc_scheme_create_euler(grid, &flow, self->dt, WABC_RK3, &scheme));
    wabc_grid_destroy(grid);

    /* Shu and Osher's three stages, as a Butcher tableau. */
    require(wabc_scheme_keep_state_by_tableau(scheme, 3,
                                              (double[]){0, 0, 0, 1, 0, 0, 0.25, 0.25, 0},
                                              (double[]){1.0 / 6, 1.0 / 6, 2.0 / 3}));
    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
    return scheme;
}

/* It lists every node and every open face, and the library finds the zone. */
static void connect_zone(host *self, double thickness, const char *spec) {
    int64_t count = 0;
    for (int kind = 0; kind < WALL; kind++)
        count += self->patches[kind].count;
    double *centres = allocate(4 * count, sizeof *centres), *normals = centres + 2 * count;
    for (int64_t kind = 0, first = 0; kind < WALL; first += self->patches[kind++].count) {
        const patch *own = &self->patches[kind];
        for (int64_t n = 0; n < 2 * own->count; n++) {
            centres[2 * first + n] = own->centres[n];
            normals[2 * first + n] = own->normals[n];
        }
    }
    wabc_grid *grid = NULL;
    require(wabc_grid_create_fitted_zone(2, self->mesh.node_count, self->mesh.coordinates, count,
                                         centres, normals, thickness, &grid));
    free(centres);
    require(wabc_grid_set_gradient_stride(grid, 2L * FIELDS));
    self->zone = connect(self, grid, WABC_CONSERVATIVE, spec);
    require(wabc_scheme_set_primitive_gradients(self->zone));
}

static void connect_patch(const host *self, const char *spec, patch *own) {
    wabc_grid *grid = NULL;
    require(wabc_grid_create_patch(2, own->count, own->centres, own->normals,
                                   self->outer[1] - self->outer[0], &grid));
    own->scheme = connect(self, grid, WABC_PRIMITIVE, spec);
}

/* The solver ---------------------------------------------------------------------------------- */

/* It takes the mesh over. The zone is `cells` mean spacings thick, within the mesh's own box. */
static host create(wabc_mesh mesh, int cells, const char *spec, double amplitude) {
    const int64_t count = mesh.node_count;
    host self = {.mesh = mesh, .outer = {INFINITY, -INFINITY, INFINITY, -INFINITY}};
    self.volumes = allocate((1 + 6 * FIELDS) * count, sizeof(double));
    self.y = self.volumes + count;
    self.stage = self.y + FIELDS * count;
    self.rate = self.stage + FIELDS * count;
    self.gas = self.rate + FIELDS * count;
    self.slopes = self.gas + FIELDS * count;
    find_edges(&self);
    double area = 0, smallest = INFINITY;
    for (int64_t n = 0; n < count; n++) {
        for (int side = 0; side < 4; side++)
            self.outer[side] =
                (side % 2 ? larger : smaller)(self.outer[side], point_of(&self, n)[side / 2]);
        area += self.volumes[n];
        smallest = smaller(smallest, self.volumes[n]);
    }
    self.spacing = sqrt(2 * area / (double)mesh.cell_count);
    self.dt = self.spacing * smaller(0.25, 0.8 * sqrt(smallest) / self.spacing);
    for (int side = 0; side < 4; side++)
        self.inner[side] = self.outer[side] + (side % 2 ? -1 : 1) * cells * self.spacing;
    if (!(self.inner[0] < self.inner[1] && self.inner[2] < self.inner[3]))
        die("a zone of that many --cells leaves no interior in this mesh");

    const char *const patch_specs[] = {
        [INFLOW] = "inflow", [OUTFLOW] = "outflow", [FAR_FIELD] = "far-field"};
    find_faces(&self, strcmp(spec, "wall") == 0);
    for (int kind = 0; kind < WALL; kind++)
        if (self.patches[kind].count > 0)
            connect_patch(&self, patch_specs[kind], &self.patches[kind]);
    if (strcmp(spec, "none") != 0 && strcmp(spec, "wall") != 0)
        connect_zone(&self, cells * self.spacing, spec);

    for (int64_t n = 0; n < count; n++) {
        const double r = hypot(point_of(&self, n)[0] - (self.outer[0] + self.outer[1]) / 2,
                               point_of(&self, n)[1] - (self.outer[2] + self.outer[3]) / 2);
        const double pulse = amplitude * exp2(-pow(r / (4 * self.spacing), 2)), density = 1 + pulse;
        memcpy(self.y + FIELDS * n,
               (double[]){density, density * mach, 0,
                          (1 / heat_ratio + pulse) / (heat_ratio - 1) + density * mach * mach / 2},
               FIELDS * sizeof(double));
    }
    return self;
}

static void destroy(host *self) {
    if (self->zone && wabc_scheme_check_assumptions(self->zone) != WABC_OK)
        print_warning(wabc_last_error());
    wabc_scheme_destroy(self->zone);
    for (patch *own = self->patches; own < self->patches + PATCHES; own++) {
        wabc_scheme_destroy(own->scheme);
        free(own->nodes);
        free(own->centres);
    }
    free(self->edges);
    free(self->volumes);
    triangles_destroy(&self->mesh);
}

static void to_primitive(const double u[FIELDS], double gas[FIELDS]) {
    gas[0] = u[0];
    gas[1] = u[1] / u[0];
    gas[2] = u[2] / u[0];
    gas[3] = (heat_ratio - 1) * (u[3] - (u[1] * gas[1] + u[2] * gas[2]) / 2);
}

/* From a linearised Riemann problem. */
static void find_flux(const double left[], const double right[], const double normal[2],
                      double flux[FIELDS]) {
    const double area = sqrt(normal[0] * normal[0] + normal[1] * normal[1]), nx = normal[0] / area,
                 ny = normal[1] / area;
    const double from = left[1] * nx + left[2] * ny, to = right[1] * nx + right[2] * ny,
                 squared_speed = heat_ratio * (left[3] + right[3]) / (left[0] + right[0]),
                 impedance = (left[0] + right[0]) / 2 * sqrt(squared_speed);
    const double p = (left[3] + right[3] - impedance * (to - from)) / 2,
                 speed = (from + to - (right[3] - left[3]) / impedance) / 2;
    const double *upwind = speed > 0 ? left : right, gain = speed - (speed > 0 ? from : to),
                 u = upwind[1] + gain * nx, v = upwind[2] + gain * ny;
    flux[0] = (upwind[0] + (p - upwind[3]) / squared_speed) * speed * area;
    flux[1] = flux[0] * u + p * normal[0];
    flux[2] = flux[0] * v + p * normal[1];
    flux[3] = flux[0] * (u * u + v * v) / 2 + p * speed * area * heat_ratio / (heat_ratio - 1);
}

/* By Green and Gauss. */
static void find_slopes(const host *self, const double *y) {
    const int64_t count = self->mesh.node_count;
    for (int64_t n = 0; n < count; n++)
        to_primitive(y + FIELDS * n, self->gas + FIELDS * n);
    memset(self->slopes, 0, (size_t)count * 2 * FIELDS * sizeof(double));
    for (const edge *own = self->edges; own < self->edges + self->edge_count; own++) {
        const double *a = self->gas + FIELDS * own->ends[0], *b = self->gas + FIELDS * own->ends[1];
        for (int end = 0; end < 2; end++) {
            double *slopes = self->slopes + 2L * FIELDS * own->ends[end];
            const double share = 0.5 / self->volumes[own->ends[end]];
            for (int k = 0; k < 2 * FIELDS; k++)
                slopes[k] += share * own->normal[k / FIELDS] * (b[k % FIELDS] - a[k % FIELDS]);
        }
    }
}

/* The gas on either side of a face is of third order along the edge. */
static void add_edge(const host *self, const edge *own) {
    double sides[2][FIELDS], flux[FIELDS];
    for (int end = 0; end < 2; end++) {
        const int64_t here = own->ends[end], there = own->ends[1 - end];
        const double *gas = self->gas + FIELDS * here, *slopes = self->slopes + 2L * FIELDS * here,
                     dx = point_of(self, there)[0] - point_of(self, here)[0],
                     dy = point_of(self, there)[1] - point_of(self, here)[1];
        for (int f = 0; f < FIELDS; f++)
            sides[end][f] = gas[f] + (self->gas[FIELDS * there + f] - gas[f]) / 6 +
                            (slopes[f] * dx + slopes[FIELDS + f] * dy) / 3;
    }
    find_flux(sides[0], sides[1], own->normal, flux);
    for (int end = 0; end < 2; end++)
        for (int f = 0; f < FIELDS; f++)
            self->rate[FIELDS * own->ends[end] + f] += end ? flux[f] : -flux[f];
}

/* One call turns the gas inside all the faces into that outside. The wall stays the host's own. */
static void add_patch(const host *self, double time, const patch *own) {
    double *gas = own->gas;
    for (int64_t n = 0; n < own->count; n++)
        memcpy(gas + FIELDS * n, self->gas + FIELDS * own->nodes[n], FIELDS * sizeof *gas);
    if (own->scheme)
        require(wabc_scheme_find_outside(own->scheme, time,
                                         (const double *[]){gas, gas + 1, gas + 2, gas + 3}, NULL,
                                         (double *[]){gas, gas + 1, gas + 2, gas + 3}, NULL, NULL));
    for (int64_t n = 0; n < own->count; n++, gas += FIELDS) {
        const double *normal = own->normals + 2 * n;
        double flux[FIELDS] = {0, gas[3] * normal[0], gas[3] * normal[1], 0};
        if (own->scheme)
            find_flux(self->gas + FIELDS * own->nodes[n], gas, normal, flux);
        for (int f = 0; f < FIELDS; f++)
            self->rate[FIELDS * own->nodes[n] + f] -= flux[f];
    }
}

static void find_rate(const host *self, double time, const double *y) {
    double *rate = self->rate;
    find_slopes(self, y);
    memset(rate, 0, (size_t)self->mesh.node_count * FIELDS * sizeof *rate);
    for (int64_t e = 0; e < self->edge_count; e++)
        add_edge(self, &self->edges[e]);
    for (int kind = 0; kind < PATCHES; kind++)
        add_patch(self, time, &self->patches[kind]);
    for (int64_t n = 0; n < FIELDS * self->mesh.node_count; n++)
        rate[n] /= self->volumes[n / FIELDS];

    /* The zone uses the gradients that the host has already. */
    const double *g = self->slopes;
    if (self->zone)
        require(wabc_scheme_add_rates(
            self->zone, time, (const double *[]){y, y + 1, y + 2, y + 3},
            (const double *[]){g, g + 1, g + 2, g + 3, g + 4, g + 5, g + 6, g + 7},
            (double *[]){rate, rate + 1, rate + 2, rate + 3}, NULL, NULL));
}

static void advance(const host *self, double time) {
    static const double keep[3] = {0, 0.75, 1.0 / 3}, ahead[3] = {0, 1, 0.5};
    for (int kind = 0; kind <= WALL; kind++) {
        wabc_scheme *scheme = kind < WALL ? self->patches[kind].scheme : self->zone;
        if (scheme)
            require(wabc_scheme_begin_step(scheme, time, self->dt));
    }
    for (int s = 0; s < 3; s++) {
        double *from = s ? self->stage : self->y, *to = s < 2 ? self->stage : self->y;
        find_rate(self, time + ahead[s] * self->dt, from);
        for (int64_t n = 0; n < FIELDS * self->mesh.node_count; n++)
            to[n] = keep[s] * self->y[n] + (1 - keep[s]) * (from[n] + self->dt * self->rate[n]);
    }
}

/* Measuring ----------------------------------------------------------------------------------- */

static void find_departure(const host *self, int64_t node, double gas[FIELDS]) {
    to_primitive(self->y + FIELDS * node, gas);
    gas[0] -= 1;
    gas[1] -= mach;
    gas[3] -= 1 / heat_ratio;
}

static recorder open_recorder(const host *self, const cli *settings) {
    return recorder_open(settings, self->dt,
                         (scene){.words = {.title = "A pulse enters the zone, on triangles",
                                           .quantity = "pressure, over the pulse's first height"},
                                 .telling_time = 0.95 * (self->inner[3] - self->inner[2]) / 2});
}

/* Returns the largest pressure on the mesh, over the pulse's first height. That of `quiet`, which
 * may be NULL, is taken off. */
static double record(const host *self, const host *quiet, int64_t step, recorder *output) {
    double *pressures = self->stage, gas[FIELDS], other[FIELDS] = {0}, largest = 0;
    for (int64_t n = 0; n < self->mesh.node_count; n++) {
        find_departure(self, n, gas);
        if (quiet)
            find_departure(quiet, n, other);
        pressures[n] = (gas[3] - other[3]) / height;
        largest = larger(largest, fabs(pressures[n]));
    }
    record_mesh(output, step, &self->mesh, pressures);
    return largest;
}

/* Over the window that all squares share: of `own` less `other`, which may be NULL. */
static double norm_of(const host *own, const host *other) {
    double sum = 0;
    for (int64_t j = -WINDOW; j <= WINDOW; j++) {
        for (int64_t i = -WINDOW; i <= WINDOW; i++) {
            double gas[2][FIELDS] = {{0}};
            for (int h = 0; h < 1 + (other != NULL); h++) {
                const host *self = h ? other : own;
                const int64_t half = llround(self->outer[1]);
                find_departure(self, (j + half) * (2 * half + 1) + i + half, gas[h]);
            }
            for (int f = 0; f < FIELDS; f++)
                sum += pow(gas[0][f] - gas[1][f], 2);
        }
    }
    return sqrt(sum);
}

void triangles_measure(int cells, const cli *settings, int count, const char *const specs[],
                       double errors[]) {
    host reference = create(triangles_of_square(WINDOW + 1 + (int64_t)(settings->until / 2)), 1,
                            "none", height),
         *hosts = allocate(count, sizeof *hosts);
    for (int s = 0; s < count; s++) {
        hosts[s] = create(triangles_of_square(WINDOW + cells), cells, specs[s], height);
        errors[s] = 0;
    }
    const double first_norm = norm_of(&reference, NULL);
    recorder output = open_recorder(hosts, settings);
    record(hosts, NULL, 0, &output);
    for (int64_t step = 0; step < output.steps; step++) {
        advance(&reference, (double)step * reference.dt);
        for (int s = 0; s < count; s++) {
            advance(&hosts[s], (double)step * reference.dt);
            errors[s] = larger(errors[s], norm_of(&hosts[s], &reference) / first_norm);
        }
        record(hosts, NULL, step + 1, &output);
    }
    recorder_close(&output);
    for (int s = 0; s < count; s++)
        destroy(&hosts[s]);
    destroy(&reference);
    free(hosts);
}

/* A mesh from a file has no larger twin, so this gives what is left of the pulse at the end. A run
 * without it takes out the flow round any bodies. */
static void run_file(const char *path, int cells, cli *settings) {
    host self = create(triangles_of_gmsh(path), cells, settings->boundary, height),
         quiet = create(triangles_of_gmsh(path), cells, settings->boundary, 0);
    if (settings->until == 0)
        settings->until = 3 * (self.outer[1] - self.outer[0]);
    recorder output = open_recorder(&self, settings);
    double left = record(&self, &quiet, 0, &output);
    for (int64_t step = 0; step < output.steps; step++) {
        advance(&self, (double)step * self.dt);
        advance(&quiet, (double)step * self.dt);
        left = record(&self, &quiet, step + 1, &output);
    }
    recorder_close(&output);
    printf("%s: on %lld triangles, %.2e of the pulse is left at t = %g\n", settings->boundary,
           (long long)self.mesh.cell_count, left, settings->until);
    destroy(&self);
    destroy(&quiet);
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary =
            "A pulse leaves a mesh of triangles with a flow at Mach 0.5. The boundary is the "
            "zone's; \"none\"\nleaves only the faces, and \"wall\" closes those along the flow. "
            "Probes record the pressure.",
        .boundary = "pml",
        .until_note = "150, or with --mesh the time for sound to go 3 times its length",
    };
    int cells = 20;
    const char *path = NULL;
    const cli_option extras[] = {
        {"cells", "across the zone", .integer = &cells},
        {"mesh", "a Gmsh file; the zone lies within its box, and bodies are slip walls",
         .text = &path}};
    cli_parse(argc, argv, &settings, COUNT(extras), extras);
    if (cells < 1 || cells > 500)
        die("--cells must be from 1 to 500");
    if (path) {
        run_file(path, cells, &settings);
        return 0;
    }
    settings.until = settings.until > 0 ? settings.until : 150;
    settings.probe_count += settings.probe_count == 0; /* at the centre */
    double error = 0;
    triangles_measure(cells, &settings, 1, &settings.boundary, &error);
    printf("%s: %s\n", settings.boundary, error_text(error, settings.until, WINDOW));
    return 0;
}
