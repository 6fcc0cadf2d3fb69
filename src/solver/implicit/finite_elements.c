/* The finite-element solver: its matrices, and the surface and slopes that it hands over. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/grid.h"
#include "grid/mesh.h"
#include "numerics/quadrature.h"
#include "solver/implicit/implicit.h"

/* The mesh's outer edges of one mark, as a mesh of segments on its own node numbers. */
typedef struct {
    wabc_mesh mesh;
    int64_t *segments, *owners; /* an owner is 4 cell + edge */
} edges;

typedef struct {
    const wabc_mesh *mesh;
    const wabc_mark *marks;
    wabc_sparse uses, slopes;
    edges open, neumann;
    int64_t *place, *order, count; /* a node's place in the scheme's vectors, plus 1 */
    double *reals;
    int64_t *integers;
} survey;

static void edge_nodes(const wabc_mesh *mesh, int64_t owner, int64_t nodes[3]) {
    const int corners = wabc_mesh_corners(mesh, 2), edge = (int)(owner % 4);
    const int64_t *cell = mesh->cells + owner / 4 * mesh->nodes_per_cell;
    nodes[0] = cell[edge];
    nodes[1] = cell[(edge + 1) % corners];
    nodes[2] = mesh->nodes_per_cell > corners ? cell[corners + edge] : nodes[0];
}

/* Each use of an edge adds 2^40 + its owner, so a sum below 2^41 names the only owner. */
static wabc_status count_uses(survey *self) {
    for (int64_t owner = 0; owner < 4 * self->mesh->cell_count; owner++) {
        int64_t nodes[3];
        if (owner % 4 >= wabc_mesh_corners(self->mesh, 2))
            continue;
        edge_nodes(self->mesh, owner, nodes);
        if (self->marks[nodes[0]] == self->marks[nodes[1]] &&
            self->marks[nodes[0]] >= WABC_NEUMANN_NODE)
            wabc_sparse_add(&self->uses, nodes[nodes[0] > nodes[1]], nodes[nodes[0] < nodes[1]],
                            0x1p40 + (double)owner);
    }
    return wabc_sparse_finish(&self->uses);
}

static wabc_status find_edges(const survey *self, wabc_mark mark, edges *found) {
    const int size = self->mesh->nodes_per_cell > wabc_mesh_corners(self->mesh, 2) ? 3 : 2;
    found->mesh = *self->mesh;
    found->mesh.nodes_per_cell = size;
    found->mesh.cell_count = 0;
    found->mesh.cells = found->segments = wabc_allocate(4 * self->uses.count + 1, sizeof(int64_t));
    if (!found->segments)
        return WABC_NO_MEMORY;
    found->owners = found->segments + 3 * self->uses.count + 1;
    for (int64_t n = 0; n < self->uses.count; n++) {
        const wabc_entry use = self->uses.entries[n];
        if (use.value < 0x1p41 && self->marks[use.row] == mark) {
            found->owners[found->mesh.cell_count] = (int64_t)(use.value - 0x1p40);
            edge_nodes(self->mesh, found->owners[found->mesh.cell_count],
                       found->segments + size * found->mesh.cell_count);
            found->mesh.cell_count++;
        }
    }
    return WABC_OK;
}

static int64_t place_of(survey *self, int64_t node) {
    if (self->place[node] == 0) {
        self->order[self->count] = node;
        self->place[node] = ++self->count;
    }
    return self->place[node] - 1;
}

static void add_slopes(survey *self, int64_t segment) {
    enum { GAUSS = 4 };
    const wabc_mesh *mesh = self->mesh, *curve = &self->open.mesh;
    const int64_t cell = self->open.owners[segment] / 4;
    const int edge = (int)(self->open.owners[segment] % 4);
    double from[2], to[2], nodes[GAUSS], weights[GAUSS];
    wabc_gauss(GAUSS, nodes, weights);
    wabc_mesh_corner_place(mesh, edge, from);
    wabc_mesh_corner_place(mesh, (edge + 1) % wabc_mesh_corners(mesh, 2), to);
    for (int g = 0; g < GAUSS; g++) {
        const wabc_cell_point on = wabc_mesh_evaluate(curve, 1, segment, (double[]){nodes[g], 0});
        const wabc_cell_point in =
            wabc_mesh_evaluate(mesh, 2, cell,
                               (double[]){from[0] + nodes[g] * (to[0] - from[0]),
                                          from[1] + nodes[g] * (to[1] - from[1])});
        const double handedness =
            in.tangent[0][0] * in.tangent[1][1] - in.tangent[0][1] * in.tangent[1][0];
        const double weight = copysign(
            weights[g] * on.measure / hypot(on.tangent[0][0], on.tangent[0][1]), handedness);
        for (int i = 0; i < curve->nodes_per_cell; i++)
            for (int j = 0; j < mesh->nodes_per_cell; j++)
                wabc_sparse_add(&self->slopes,
                                place_of(self, curve->cells[segment * curve->nodes_per_cell + i]),
                                place_of(self, mesh->cells[cell * mesh->nodes_per_cell + j]),
                                weight * on.value[i] *
                                    (in.gradient[j][0] * on.tangent[0][1] -
                                     in.gradient[j][1] * on.tangent[0][0]));
    }
}

static wabc_status make_surface(survey *self, wabc_grid **grid) {
    wabc_mesh surface = self->open.mesh;
    const int64_t links = surface.cell_count * surface.nodes_per_cell;
    if (links == 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "finite-element solver: no outer edge has all its nodes marked open");
    for (int64_t n = 0; n < links; n++)
        place_of(self, self->open.segments[n]);
    surface.node_count = self->count;
    for (int64_t segment = 0; segment < surface.cell_count; segment++)
        add_slopes(self, segment);
    WABC_TRY(wabc_sparse_finish(&self->slopes));

    const int64_t entries = self->slopes.count;
    surface.coordinates = self->reals =
        wabc_allocate(2 * surface.node_count + entries, sizeof(double));
    surface.cells = self->integers = wabc_allocate(links + 2 * entries, sizeof(int64_t));
    if (!self->reals || !self->integers)
        return WABC_NO_MEMORY;
    double *values = self->reals + 2 * surface.node_count;
    int64_t *rows = self->integers + links, *columns = rows + entries;
    for (int64_t n = 0; n < 2 * surface.node_count; n++)
        self->reals[n] = self->mesh->coordinates[2 * self->order[n / 2] + n % 2];
    for (int64_t n = 0; n < links; n++)
        self->integers[n] = place_of(self, self->open.segments[n]);
    for (int64_t n = 0; n < entries; n++) {
        rows[n] = self->slopes.entries[n].row;
        columns[n] = self->slopes.entries[n].column;
        values[n] = self->slopes.entries[n].value;
    }
    WABC_TRY(wabc_grid_create_surface(&surface, grid));
    return wabc_grid_set_slopes(*grid, self->count - surface.node_count, entries, rows, columns,
                                values);
}

static wabc_status build(survey *found, double speed, const wabc_stepping *stepping,
                         wabc_grid **surface, wabc_solver **solver) {
    const int64_t nodes = found->mesh->node_count;
    found->place = wabc_allocate(2 * nodes, sizeof(int64_t));
    if (!found->place)
        return WABC_NO_MEMORY;
    found->order = found->place + nodes;
    WABC_TRY(count_uses(found));
    WABC_TRY(find_edges(found, WABC_OPEN_NODE, &found->open));
    WABC_TRY(find_edges(found, WABC_NEUMANN_NODE, &found->neumann));
    WABC_TRY(make_surface(found, surface));
    (*surface)->surface.has_consistent_host = true;
    WABC_TRY(wabc_implicit_create(*surface, nodes, speed, stepping, solver));
    wabc_implicit *self = (wabc_implicit *)*solver;
    memcpy(self->marks, found->marks, (size_t)nodes * sizeof *self->marks);
    memcpy(self->scheme_nodes, found->order, (size_t)found->count * sizeof(int64_t));
    self->scheme_node_count = found->count;
    WABC_TRY(wabc_mesh_assemble(found->mesh, 2, &self->mass, &self->stiffness));
    return wabc_mesh_assemble(&found->neumann.mesh, 1, &self->wall_mass, NULL);
}

wabc_status wabc_solver_create_elements(const wabc_mesh *mesh, const wabc_mark marks[],
                                        double speed, const wabc_stepping *stepping,
                                        wabc_solver **solver) {
    WABC_NOT_NULL(solver);
    *solver = NULL;
    WABC_NOT_NULL(mesh);
    WABC_NOT_NULL(marks);
    if (mesh->size < sizeof *mesh || (unsigned)mesh->space >= WABC_SOLID)
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "finite-element solver: its mesh needs its own size, and to be plane or axisymmetric");
    WABC_TRY(wabc_mesh_check(mesh, 2));
    survey found = {.mesh = mesh, .marks = marks};
    wabc_grid *surface = NULL;
    const wabc_status status = build(&found, speed, stepping, &surface, solver);
    wabc_grid_destroy(surface);
    wabc_sparse_release(&found.uses);
    wabc_sparse_release(&found.slopes);
    void *const arrays[] = {found.open.segments, found.neumann.segments, found.place, found.reals,
                            found.integers};
    for (size_t n = 0; n < sizeof arrays / sizeof(void *); n++)
        wabc_free(arrays[n]);
    return wabc_solver_finish(status, solver);
}
