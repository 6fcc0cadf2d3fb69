/* How the cells of a surface hang together: its seams, its rim, and which way is out. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "grid/surface.h"
#include "numerics/vector.h"

/* A cell's edge, or a segment's end, by the twins of its nodes. Neighbours face alike if one of
 * them runs forwards along it and the other does not. */
typedef struct {
    int32_t low, high, cell;
    int16_t corner;
    bool is_forwards;
} edge;

typedef struct {
    wabc_surface *surface;
    int dim, corners;
    int64_t count;
    edge *edges;
    int64_t *leader; /* cells as a forest: `facing` is relative to the leader's */
} survey;

static int compare_edges(const void *first, const void *second) {
    const edge *a = first, *b = second;
    return a->low != b->low     ? a->low - b->low
           : a->high != b->high ? a->high - b->high
                                : a->cell - b->cell;
}

static const int64_t *nodes_of(const survey *self, int64_t cell) {
    return self->surface->cells + cell * self->surface->mesh.nodes_per_cell;
}

/* A quadrilateral may have an edge of no length, as at the pole of a globe. */
static void list_edges(survey *self) {
    const int64_t *twin = self->surface->twin;
    self->count = 0;
    for (int32_t cell = 0; cell < self->surface->mesh.cell_count; cell++) {
        for (int c = 0; c < self->corners; c++) {
            const int32_t from = (int32_t)twin[nodes_of(self, cell)[c]],
                          to = (int32_t)twin[nodes_of(self, cell)[(c + 1) % self->corners]];
            if (self->dim == 1)
                self->edges[self->count++] = (edge){from, from, cell, (int16_t)c, c == 0};
            else if (from != to)
                self->edges[self->count++] = (edge){from < to ? from : to, from < to ? to : from,
                                                    cell, (int16_t)c, from < to};
        }
    }
    qsort(self->edges, (size_t)self->count, sizeof(edge), compare_edges);
}

static int64_t sharers_of(const survey *self, int64_t first) {
    const edge *own = self->edges + first;
    int64_t count = 1;
    while (first + count < self->count && own[count].low == own->low &&
           own[count].high == own->high)
        count++;
    return count;
}

static wabc_free_edge describe_edge(const survey *self, const edge *own) {
    const int64_t *nodes = nodes_of(self, own->cell), start = nodes[own->corner];
    if (self->dim == 1)
        return (wabc_free_edge){own->cell, {start, start, start}};
    const bool has_middle = self->surface->mesh.nodes_per_cell > self->corners;
    return (wabc_free_edge){own->cell,
                            {start, nodes[(own->corner + 1) % self->corners],
                             has_middle ? nodes[self->corners + own->corner] : start}};
}

static bool is_on_axis(const survey *self, const edge *end) {
    const wabc_surface *surface = self->surface;
    return surface->mesh.space == WABC_AXISYMMETRIC &&
           fabs(surface->coordinates[2 * (int64_t)end->low]) <
               1e-6 * surface->spacing[WABC_LONGEST] +
                   fmin(surface->rounding, 0.01 * surface->spacing[WABC_SHORTEST]);
}

static wabc_status find_rim(survey *self) {
    wabc_surface *surface = self->surface;
    list_edges(self);
    wabc_free(surface->rim);
    surface->rim = NULL;
    for (int pass = 0; pass < 2; pass++) {
        surface->rim_count = 0;
        for (int64_t n = 0; n < self->count; n += sharers_of(self, n)) {
            const bool is_free = sharers_of(self, n) == 1 && !is_on_axis(self, &self->edges[n]);
            if (is_free && surface->rim)
                surface->rim[surface->rim_count] = describe_edge(self, &self->edges[n]);
            surface->rim_count += is_free;
        }
        if (!surface->rim)
            surface->rim = wabc_allocate(surface->rim_count, sizeof *surface->rim);
        if (!surface->rim)
            return WABC_NO_MEMORY;
    }
    return WABC_OK;
}

typedef struct {
    double height;
    int64_t node;
} sounding;

static int compare_heights(const void *first, const void *second) {
    const sounding *a = first, *b = second;
    return a->height != b->height ? (a->height > b->height) - (a->height < b->height)
                                  : (a->node > b->node) - (a->node < b->node);
}

/* Nodes of the rim that coincide become twins. Sorted along one direction, they come together. */
static wabc_status close_seams(wabc_surface *surface, bool *has_seams) {
    const int64_t count = 3 * surface->rim_count;
    const double near = 1e-6 * surface->spacing[WABC_LONGEST];
    sounding *list = wabc_allocate(count, sizeof *list);
    if (!list)
        return WABC_NO_MEMORY;
    double point[3], other[3];
    for (int64_t n = 0; n < count; n++) {
        list[n].node = surface->rim[n / 3].nodes[n % 3];
        wabc_mesh_point(&surface->mesh, list[n].node, point);
        list[n].height = wabc_along(3, point, WABC_ODD_DIRECTION);
    }
    qsort(list, (size_t)count, sizeof *list, compare_heights);
    for (int64_t n = 1; n < count; n++) {
        wabc_mesh_point(&surface->mesh, list[n].node, point);
        for (int64_t k = n - 1; k >= 0 && list[n].height - list[k].height <= near; k--) {
            wabc_mesh_point(&surface->mesh, list[k].node, other);
            if (wabc_distance(point, other) <= near) {
                surface->twin[list[n].node] = surface->twin[list[k].node];
                *has_seams |= list[n].node != list[k].node;
                break;
            }
        }
    }
    wabc_free(list);
    return WABC_OK;
}

/* Points the cell straight at the root of its tree, which it returns. */
static int64_t find_root(const survey *self, int64_t cell) {
    int *facing = self->surface->facing, sign = 1;
    int64_t root = cell;
    for (; self->leader[root] != root; root = self->leader[root])
        sign *= facing[root];
    while (cell != root) {
        const int64_t next = self->leader[cell];
        const int own = facing[cell];
        self->leader[cell] = root;
        facing[cell] = sign;
        sign *= own;
        cell = next;
    }
    return root;
}

static bool have_same_corners(const survey *self, int64_t a, int64_t b) {
    int shared = 0;
    for (int i = 0; i < self->corners; i++)
        for (int j = 0; j < self->corners; j++)
            shared += self->surface->twin[nodes_of(self, a)[i]] ==
                      self->surface->twin[nodes_of(self, b)[j]];
    return shared == self->corners;
}

/* Two cells alone may close up, as the halves of a circle do. */
static wabc_status judge_sharers(const survey *self, const edge *own, int64_t count) {
    const bool is_curved = self->surface->mesh.nodes_per_cell > self->corners;
    for (int64_t n = 1; n < count && (count > 2 || !is_curved); n++)
        for (int64_t k = 0; k < n && k < 3; k++)
            if (have_same_corners(self, own[k].cell, own[n].cell))
                return WABC_FAIL(WABC_BAD_ARGUMENT, "mesh: cell %d repeats cell %d", own[n].cell,
                                 own[k].cell);
    if (count > 2)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: the surface branches at node %d, where cells %d, %d and %d meet; "
                         "give only the faces of the open boundary",
                         own->low, own[0].cell, own[1].cell, own[2].cell);
    return WABC_OK;
}

static wabc_status join_cells(const survey *self) {
    int *facing = self->surface->facing;
    for (int64_t cell = 0; cell < self->surface->mesh.cell_count; cell++) {
        self->leader[cell] = cell;
        facing[cell] = 1;
    }
    for (int64_t n = 0; n < self->count; n += sharers_of(self, n)) {
        const edge *own = &self->edges[n];
        if (sharers_of(self, n) == 1)
            continue;
        WABC_TRY(judge_sharers(self, own, sharers_of(self, n)));
        const int64_t a = find_root(self, own[0].cell), b = find_root(self, own[1].cell);
        const int sign = facing[own[0].cell] * facing[own[1].cell] *
                         (own[0].is_forwards == own[1].is_forwards ? -1 : 1);
        if (a == b && sign < 0)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "mesh: the surface has only one side; it turns over between cells %d "
                             "and %d",
                             own[0].cell, own[1].cell);
        self->leader[b] = a;
        facing[b] = sign;
    }
    return WABC_OK;
}

/* Each piece faces the way in which it encloses a positive volume with the centre of the whole. */
static wabc_status turn_outwards(const survey *self, const wabc_samples *samples) {
    wabc_surface *surface = self->surface;
    const int64_t cells = surface->mesh.cell_count;
    double(*sums)[2] = wabc_allocate(cells, sizeof *sums), centre[3] = {0}, area = 0, offset[3];
    if (!sums)
        return WABC_NO_MEMORY;
    for (int64_t q = 0; q < samples->count; q++) {
        area += samples->weights[q];
        wabc_subtract(samples->places[q], centre, offset);
        wabc_add_multiple(samples->weights[q] / area, offset, centre);
    }
    centre[0] *= surface->mesh.space != WABC_AXISYMMETRIC;
    for (int64_t q = 0; q < samples->count; q++) {
        const int64_t cell = q / samples->points, root = find_root(self, cell);
        wabc_subtract(samples->places[q], centre, offset);
        sums[root][0] += surface->facing[cell] * samples->weights[q] *
                         wabc_along(3, offset, samples->normals[q]);
        sums[root][1] += samples->weights[q] * (1e-5 * wabc_length(offset) + 8 * surface->rounding);
    }
    for (int64_t cell = 0; cell < cells; cell++) {
        const double *own = sums[self->leader[cell]];
        surface->facing[cell] *= own[0] < 0 ? -1 : 1;
        surface->flat_piece[cell] = fabs(own[0]) < own[1] ? self->leader[cell] : -1;
        surface->lacks_inside |= surface->flat_piece[cell] >= 0;
    }
    wabc_free(sums);
    return WABC_OK;
}

/* Release 1.0 asked of a solid's faces that they agree with their neighbours, and of the whole
 * that it face outwards. */
static bool has_inverted_faces(const survey *self) {
    const wabc_surface *surface = self->surface;
    bool any_outwards = false;
    for (int64_t cell = 0; cell < surface->mesh.cell_count; cell++) {
        if (surface->facing[cell] != surface->facing[self->leader[cell]])
            return true;
        any_outwards |= surface->facing[cell] > 0;
    }
    return !any_outwards;
}

static wabc_status connect(survey *self, wabc_samples *samples) {
    wabc_surface *surface = self->surface;
    bool has_seams = false;
    WABC_TRY(wabc_samples_of_mesh(&surface->mesh, WABC_LEAN, WABC_WITH_NORMALS, samples));
    WABC_TRY(find_rim(self));
    WABC_TRY(close_seams(surface, &has_seams));
    if (has_seams) {
        /* Cells that share no node at all are those of a discontinuous host. */
        surface->seams =
            surface->used_count == surface->mesh.cell_count * surface->mesh.nodes_per_cell
                ? WABC_JOINED_SEAMS
                : WABC_UNKNOWN_SEAMS;
        WABC_TRY(find_rim(self));
    }
    WABC_TRY(join_cells(self));
    WABC_TRY(turn_outwards(self, samples));
    if (surface->mesh.cell_count > 1 && surface->rim_count == self->count && self->corners == 3)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "mesh: cell 0 shares no edge with another, nor does any; if they are "
                         "segments with three coordinates, the space is WABC_PLANE_XYZ");
    surface->novelty = surface->rim_count                           ? "an open surface"
                       : has_seams                                  ? "repeated nodes"
                       : self->dim == 2 && has_inverted_faces(self) ? "inverted faces"
                                                                    : surface->novelty;
    return WABC_OK;
}

static survey start_survey(wabc_surface *surface) {
    const int dim = wabc_mesh_ndim(&surface->mesh) - 1,
              corners = wabc_mesh_corners(&surface->mesh, dim);
    return (survey){surface, dim, corners,
                    .edges = wabc_allocate(surface->mesh.cell_count * corners, sizeof(edge))};
}

wabc_status wabc_surface_connect(wabc_surface *self) {
    const int64_t cells = self->mesh.cell_count;
    survey found = start_survey(self);
    found.leader = wabc_allocate(cells, sizeof *found.leader);
    self->facing = wabc_allocate(cells, sizeof *self->facing);
    self->flat_piece = wabc_allocate(cells, sizeof *self->flat_piece);
    wabc_samples samples = {0};
    const wabc_status status = found.edges && found.leader && self->facing && self->flat_piece
                                   ? connect(&found, &samples)
                                   : WABC_NO_MEMORY;
    wabc_samples_release(&samples);
    wabc_free(found.edges);
    wabc_free(found.leader);
    return status;
}

wabc_status wabc_surface_open_seams(wabc_surface *self) {
    wabc_surface opened = *self;
    opened.rim = NULL;
    opened.twin = wabc_allocate(self->mesh.node_count, sizeof *opened.twin);
    survey found = start_survey(&opened);
    for (int64_t node = 0; opened.twin && node < self->mesh.node_count; node++)
        opened.twin[node] = self->twin[node] < 0 ? -1 : node;
    const wabc_status status = opened.twin && found.edges ? find_rim(&found) : WABC_NO_MEMORY;
    wabc_free(status == WABC_OK ? self->rim : opened.rim);
    if (status == WABC_OK) {
        memcpy(self->twin, opened.twin, (size_t)self->mesh.node_count * sizeof *self->twin);
        self->rim = opened.rim;
        self->rim_count = opened.rim_count;
    }
    wabc_free(opened.twin);
    wabc_free(found.edges);
    return status;
}
