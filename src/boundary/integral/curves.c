#include "boundary/integral/curves.h"

#include <math.h>

#include "base/error.h"

static double cross(double complex a, double complex b) {
    return cimag(conj(a) * b);
}

double wabc_segment_nearest(double complex from, double complex to, double complex point) {
    return fmax(0, fmin(1, creal((point - from) / (to - from))));
}

static double distance_to(const wabc_curves *self, int segment, double complex point) {
    const double complex from = self->points[segment], to = self->points[self->next[segment]];
    return cabs(from + wabc_segment_nearest(from, to, point) * (to - from) - point);
}

/* Whether a ray from the point along x crosses segments `first` to `end` - 1 an odd number of
 * times. */
static bool encloses(const wabc_curves *self, int first, int end, double complex point) {
    bool inside = false;
    for (int v = first; v < end; v++) {
        const double complex a = self->points[v] - point, b = self->points[self->next[v]] - point;
        inside ^= (cimag(a) > 0) != (cimag(b) > 0) && (cross(a, b) > 0) == (cimag(b) > 0);
    }
    return inside;
}

double wabc_curves_distance(const wabc_curves *self, double complex point) {
    double distance = INFINITY;
    for (int v = 0; v < self->count; v++)
        distance = fmin(distance, distance_to(self, v, point));
    return encloses(self, 0, self->count, point) ? -distance : distance;
}

double wabc_curves_angle(const wabc_curves *self, int vertex, double complex *inwards) {
    const double complex ahead = self->points[self->next[vertex]] - self->points[vertex];
    const double angle =
        M_PI - carg(ahead / (self->points[vertex] - self->points[self->previous[vertex]]));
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
    for (int pass = 0; pass < 2; pass++) {
        for (int v = first, w = end - 1; area < 0 && v < w; v++, w--) {
            const int swapped = self->node[v];
            self->node[v] = self->node[w];
            self->node[w] = swapped;
        }
        for (int v = first; v < end; v++) {
            self->points[v] = mesh->coordinates[2 * (ptrdiff_t)self->node[v]] +
                              I * mesh->coordinates[2 * self->node[v] + 1];
            self->next[v] = v + 1 < end ? v + 1 : first;
            self->previous[self->next[v]] = v;
            area += v > first ? cross(self->points[v - 1] - self->points[first],
                                      self->points[v] - self->points[first])
                              : 0;
        }
    }
    return end;
}

static wabc_status check_pair(const wabc_curves *self, int a, int b) {
    const double complex p = self->points[a], along_a = self->points[self->next[a]] - p;
    const double complex q = self->points[b], along_b = self->points[self->next[b]] - q;
    const double slack = 1e-9 * cabs(along_a);
    if (a == b ||
        fabs(creal(p - q)) + fabs(cimag(p - q)) > 2 * (fabs(creal(along_a)) + fabs(cimag(along_a)) +
                                                       fabs(creal(along_b)) + fabs(cimag(along_b))))
        return WABC_OK;
    if (cabs(p - q) < slack)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "nodes %d and %d are one point repeated", self->node[a],
                         self->node[b]);
    const bool neighbours = self->next[a] == b || self->next[b] == a;
    const bool crossing =
        !neighbours &&
        cross(along_a, q - p) * cross(along_a, q + along_b - p) < -pow(slack * cabs(along_a), 2) &&
        cross(along_b, p - q) * cross(along_b, p + along_a - q) < 0;
    if (crossing || (self->next[a] != b && distance_to(self, a, q) < slack))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "the curves cross or touch near nodes %d and %d",
                         self->node[a], self->node[b]);
    return WABC_OK;
}

static wabc_status check_layout(wabc_curves *self) {
    for (int a = 0; a < self->count; a++)
        for (int b = 0; b < self->count; b++)
            WABC_TRY(check_pair(self, a, b));
    for (int first = 0; first < self->count; first = self->previous[first] + 1)
        if (encloses(self, 0, first, self->points[first]) ||
            encloses(self, self->previous[first] + 1, self->count, self->points[first]))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "the curves overlap: that of node %d lies inside another",
                             self->node[first]);

    const double complex turn = cexp(2 * M_PI * I / self->count);
    self->regular = self->previous[0] == self->count - 1;
    for (int v = 0; v < self->count; v++)
        self->regular &= cabs((self->points[self->next[v]] - self->points[v]) /
                                  (self->points[v] - self->points[self->previous[v]]) -
                              turn) < 1e-11;
    return WABC_OK;
}

wabc_status wabc_curves_create(const wabc_mesh *mesh, wabc_curves *self) {
    const int count = (int)mesh->node_count;
    *self = (wabc_curves){count, wabc_allocate(count, sizeof(double complex)),
                          .next = wabc_allocate(count, sizeof(int[5]))};
    if (!self->points || !self->next)
        return WABC_NO_MEMORY;
    self->previous = self->next + count;
    self->node = self->previous + count;
    int(*links)[2] = (int(*)[2])(self->node + count);
    for (int64_t n = 0; n < 2 * mesh->cell_count; n++) {
        int *own = links[mesh->cells[n]];
        own[1] = own[0];
        own[0] = (int)mesh->cells[n ^ 1];
    }
    for (int node = 0, vertices = 0; node < count; node++)
        if (links[node][0] >= 0)
            vertices = walk(mesh, links, node, vertices, self);
    return check_layout(self);
}

void wabc_curves_release(wabc_curves *self) {
    wabc_free(self->points);
    wabc_free(self->next);
}
