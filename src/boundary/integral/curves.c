#include "boundary/integral/curves.h"

#include <math.h>

#include "base/error.h"

wabc_segment wabc_curves_segment(const wabc_curves *self, int first_vertex) {
    wabc_segment segment = {.degree = self->degree};
    for (int n = 0, v = first_vertex; n <= self->degree; n++, v = self->next[v]) {
        segment.vertices[n] = v;
        segment.points[n] = self->points[v];
    }
    return segment;
}

/* To the straight line from a vertex to the next. */
static double distance_to(const wabc_curves *self, int vertex, double complex point) {
    const wabc_segment chord = {1,
                                .points = {self->points[vertex], self->points[self->next[vertex]]}};
    return cabs(wabc_segment_seen_from(&chord, wabc_segment_nearest(&chord, point), point).offset);
}

/* Whether a ray from the point along x crosses the chords `first` to `end` - 1 an odd number of
 * times. */
static bool encloses(const wabc_curves *self, int first, int end, double complex point) {
    bool inside = false;
    for (int v = first; v < end; v++) {
        const double complex a = self->points[v] - point, b = self->points[self->next[v]] - point;
        inside ^=
            (cimag(a) > 0) != (cimag(b) > 0) && (wabc_plane_cross(a, b) > 0) == (cimag(b) > 0);
    }
    return inside;
}

/* Close to a segment the side is told from that, since a bent one is not on its chords. */
double wabc_curves_distance(const wabc_curves *self, double complex point) {
    double distance = INFINITY, side = 0;
    for (int v = 0; v < self->count; v += self->degree) {
        const wabc_segment segment = wabc_curves_segment(self, v);
        const double place = wabc_segment_nearest(&segment, point);
        const wabc_segment_view view = wabc_segment_seen_from(&segment, place, point);
        if (cabs(view.offset) >= distance)
            continue;
        distance = cabs(view.offset);
        side = place > 0 && place < 1 && distance < cabs(view.bend)
                   ? wabc_plane_cross(view.tangent, view.offset)
                   : 0;
    }
    return side < 0 || (side == 0 && encloses(self, 0, self->count, point)) ? -distance : distance;
}

double wabc_curves_angle(const wabc_curves *self, int vertex, double complex *inwards) {
    const int degree = self->degree, within = vertex % degree, before = self->previous[vertex];
    const wabc_segment own = wabc_curves_segment(self, vertex - within),
                       last = wabc_curves_segment(self, before - before % degree);
    const double complex ahead = wabc_segment_seen_from(&own, (double)within / degree, 0).tangent;
    const double angle =
        within ? M_PI : M_PI - carg(ahead / wabc_segment_seen_from(&last, 1, 0).tangent);
    *inwards = ahead / cabs(ahead) * cexp(I * angle / 2);
    return angle;
}

/* Walks one curve from a node, into vertices from `first` on, and returns the next free vertex.
 * `links` holds each node's two neighbours, and is spoilt to mark the nodes that are done. */
static int walk(const wabc_mesh *mesh, int (*links)[2], int start, int first, wabc_curves *self) {
    int end = first;
    for (int node = start, from = links[start][1]; links[node][0] >= 0; end++) {
        const int onward = links[node][links[node][0] == from];
        self->node[end] = from = node;
        links[node][0] = -1;
        node = onward;
    }
    double area = 0;
    for (int pass = 0; pass < 2; pass++) { /* a quadratic curve must still start at a corner */
        for (int v = first + self->degree - 1, w = end - 1; area < 0 && v < w; v++, w--) {
            const int swapped = self->node[v];
            self->node[v] = self->node[w];
            self->node[w] = swapped;
        }
        for (int v = first; v < end; v++) {
            self->points[v] = mesh->coordinates[2 * (ptrdiff_t)self->node[v]] +
                              I * mesh->coordinates[2 * self->node[v] + 1];
            self->next[v] = v + 1 < end ? v + 1 : first;
            self->previous[self->next[v]] = v;
            area += v > first ? wabc_plane_cross(self->points[v - 1] - self->points[first],
                                                 self->points[v] - self->points[first])
                              : 0;
        }
    }
    return end;
}

static long long cell_at(const wabc_surface *surface, const wabc_curves *self, int vertex) {
    return wabc_surface_cell_of(surface, self->node[vertex]);
}

static wabc_status check_pair(const wabc_surface *surface, const wabc_curves *self, int a, int b) {
    const double complex p = self->points[a], along_a = self->points[self->next[a]] - p;
    const double complex q = self->points[b], along_b = self->points[self->next[b]] - q;
    const double slack = 1e-9 * cabs(along_a);
    if (a == b ||
        fabs(creal(p - q)) + fabs(cimag(p - q)) > 2 * (fabs(creal(along_a)) + fabs(cimag(along_a)) +
                                                       fabs(creal(along_b)) + fabs(cimag(along_b))))
        return WABC_OK;
    if (cabs(p - q) < slack)
        return WABC_FAIL(
            WABC_BAD_ARGUMENT, "nodes %d and %d, of cells %lld and %lld, are one point repeated",
            self->node[a], self->node[b], cell_at(surface, self, a), cell_at(surface, self, b));
    const bool neighbours = self->next[a] == b || self->next[b] == a;
    const bool crossing =
        !neighbours &&
        wabc_plane_cross(along_a, q - p) * wabc_plane_cross(along_a, q + along_b - p) <
            -pow(slack * cabs(along_a), 2) &&
        wabc_plane_cross(along_b, p - q) * wabc_plane_cross(along_b, p + along_a - q) < 0;
    if (crossing || (self->next[a] != b && distance_to(self, a, q) < slack))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the curves cross or touch near nodes %d and %d, of cells %lld and %lld",
                         self->node[a], self->node[b], cell_at(surface, self, a),
                         cell_at(surface, self, b));
    return WABC_OK;
}

static wabc_status check_layout(const wabc_surface *surface, const wabc_curves *self) {
    for (int a = 0; a < self->count; a++)
        for (int b = 0; b < self->count; b++)
            WABC_TRY(check_pair(surface, self, a, b));
    for (int first = 0; first < self->count; first = self->previous[first] + 1)
        if (encloses(self, 0, first, self->points[first]) ||
            encloses(self, self->previous[first] + 1, self->count, self->points[first]))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the curves overlap: that of cell %lld lies inside another",
                             cell_at(surface, self, first));
    return WABC_OK;
}

static void link(int (*links)[2], int64_t a, int64_t b) {
    links[a][1] = links[a][0];
    links[a][0] = (int)b;
    links[b][1] = links[b][0];
    links[b][0] = (int)a;
}

wabc_status wabc_curves_create(const wabc_surface *surface, wabc_curves *self) {
    const wabc_mesh *mesh = &surface->mesh;
    const int64_t *twin = surface->twin;
    const int degree = mesh->nodes_per_cell - 1, count = degree * (int)mesh->cell_count;
    *self = (wabc_curves){count, degree, wabc_allocate(count, sizeof(double complex)),
                          .next = wabc_allocate(3 * (count + mesh->node_count), sizeof(int))};
    if (!self->points || !self->next)
        return WABC_NO_MEMORY;
    self->previous = self->next + count;
    self->node = self->previous + count;
    int *is_corner = self->node + count, (*links)[2] = (int(*)[2])(is_corner + mesh->node_count);
    for (int64_t cell = 0; cell < mesh->cell_count; cell++)
        is_corner[twin[mesh->cells[cell * (degree + 1)]]] =
            is_corner[twin[mesh->cells[cell * (degree + 1) + 1]]] = 1;
    for (int64_t cell = 0; cell < mesh->cell_count; cell++) {
        const int64_t *nodes = mesh->cells + cell * (degree + 1);
        if (degree == 2 && is_corner[nodes[2]]++)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the middle node of cell %lld belongs to another cell too",
                             (long long)cell);
        link(links, twin[nodes[0]], twin[nodes[degree]]);
        if (degree == 2)
            link(links, nodes[2], twin[nodes[1]]);
    }
    for (int64_t cell = 0; cell < mesh->cell_count && degree == 2; cell++)
        is_corner[mesh->cells[3 * cell + 2]] = 0;
    for (int node = 0, vertices = 0; node < mesh->node_count; node++)
        if (is_corner[node] && links[node][0] >= 0)
            vertices = walk(mesh, links, node, vertices, self);
    return check_layout(surface, self);
}

static bool is_one_polygon(const wabc_curves *self) {
    return self->degree == 1 && self->previous[0] == self->count - 1;
}

bool wabc_curves_are_regular(const wabc_curves *self) {
    const double complex turn = cexp(2 * M_PI * I / self->count);
    bool regular = is_one_polygon(self);
    for (int v = 0; v < self->count; v++)
        regular &= cabs((self->points[self->next[v]] - self->points[v]) /
                            (self->points[v] - self->points[self->previous[v]]) -
                        turn) < 1e-11;
    return regular;
}

/* The nearest regular polygon is the first two terms of the vertices' Fourier series. A mesher
 * spaces nodes evenly only to some 1e-8 of the radius. */
bool wabc_curves_make_regular(const wabc_curves *self, double rounding, double complex points[],
                              double *moved) {
    const int count = self->count;
    double complex centre = 0, spoke = 0;
    for (int v = 0; v < count; v++) {
        centre += (self->points[v] - self->points[0]) / count;
        spoke += (self->points[v] - self->points[0]) * cexp(-2 * M_PI * I * v / count) / count;
    }
    *moved = 0;
    for (int v = 0; v < count; v++) {
        points[v] = self->points[0] + (centre + spoke * cexp(2 * M_PI * I * v / count));
        *moved = fmax(*moved, cabs(points[v] - self->points[v]));
    }
    return is_one_polygon(self) &&
           *moved <= fmin(2 * rounding + 1e-7 * cabs(spoke), cabs(points[1] - points[0]) / 4);
}

void wabc_curves_release(wabc_curves *self) {
    wabc_free(self->points);
    wabc_free(self->next);
}
