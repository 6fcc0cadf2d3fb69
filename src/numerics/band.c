/* The reverse Cuthill-McKee ordering, and LAPACK's band solver. */
#include <lapacke.h>
#include <limits.h>
#include <stdlib.h>

#include "base/error.h"
#include "numerics/lapack.h"
#include "numerics/sparse.h"

/* The symmetrised graph: the neighbours of i are neighbours[start[i]] up to start[i + 1]. */
typedef struct {
    int size;
    int64_t *start;
    int *neighbours, *queue, *trial;
} graph;

static bool is_inside(const wabc_entry *entry, int64_t first, int64_t size) {
    return entry->row >= first && entry->row < first + size && entry->column >= first &&
           entry->column < first + size;
}

static wabc_status build_graph(const wabc_entry *entries, int64_t count, int64_t first,
                               graph *self) {
    self->start = wabc_allocate(self->size + 2, sizeof *self->start);
    self->neighbours = wabc_allocate(2 * (count + self->size), sizeof(int));
    if (!self->start || !self->neighbours)
        return WABC_NO_MEMORY;
    self->queue = self->neighbours + 2 * count;
    self->trial = self->queue + self->size;
    for (int pass = 0; pass < 2; pass++) {
        for (const wabc_entry *entry = entries; entry < entries + count; entry++) {
            const int64_t ends[2] = {entry->row - first, entry->column - first};
            for (int e = 0; e < 2 && is_inside(entry, first, self->size); e++) {
                const int64_t slot = self->start[ends[e] + 2 - pass]++;
                if (pass)
                    self->neighbours[slot] = (int)ends[!e];
            }
        }
        for (int i = 0; pass == 0 && i < self->size; i++)
            self->start[i + 2] += self->start[i + 1];
    }
    return WABC_OK;
}

static int64_t degree(const graph *self, int node) {
    return self->start[node + 1] - self->start[node];
}

/* Numbers the nodes breadth first from `root`, lower degrees first, and returns the half width. */
static int number_from(const graph *self, int root, int *place) {
    int reached = 0, half_width = 0;
    for (int i = 0; i < self->size; i++)
        place[i] = -1;
    for (int next = 0; next < self->size; next++) {
        if (next == reached) { /* a new component */
            while (place[root] >= 0)
                root = (root + 1) % self->size;
            place[self->queue[reached] = root] = reached;
            reached++;
        }
        const int node = self->queue[next], first_new = reached;
        for (int64_t n = self->start[node]; n < self->start[node + 1]; n++) {
            const int other = self->neighbours[n];
            if (place[other] >= 0)
                continue;
            int at = reached++;
            for (; at > first_new && degree(self, self->queue[at - 1]) > degree(self, other); at--)
                place[self->queue[at] = self->queue[at - 1]] = at;
            place[self->queue[at] = other] = at;
        }
        half_width = reached - 1 - next > half_width ? reached - 1 - next : half_width;
    }
    return half_width;
}

/* Tries the best-connected node, which finds a dense boundary, then far ends in turn. */
static void choose_ordering(const graph *self, wabc_band *band) {
    int root = 0;
    for (int i = 0; i < self->size; i++)
        root = degree(self, i) > degree(self, root) ? i : root;
    band->half_width = INT_MAX;
    for (int attempt = 0; attempt < 3; attempt++) {
        const int half_width = number_from(self, root, self->trial);
        for (int i = 0; half_width < band->half_width && i < self->size; i++)
            band->place[i] = self->size - 1 - self->trial[i];
        band->half_width = half_width < band->half_width ? half_width : band->half_width;
        root = self->queue[self->size - 1];
    }
}

static wabc_status factor(const wabc_entry *entries, int64_t count, int64_t first,
                          wabc_band *band) {
    const int width = band->half_width;
    const int64_t height = 3 * (int64_t)width + 1;
    if (height * band->size > INT_MAX)
        return WABC_FAIL(
            WABC_NO_MEMORY,
            "a band of %d unknowns and half width %d exceeds LAPACK's limit of 2^31 numbers",
            band->size, width);
    band->factors = wabc_allocate((height + 1) * band->size, sizeof(double));
    if (!band->factors)
        return WABC_NO_MEMORY;
    band->work = band->factors + height * band->size;
    for (const wabc_entry *entry = entries; entry < entries + count; entry++) {
        if (is_inside(entry, first, band->size)) {
            const int row = band->place[entry->row - first],
                      column = band->place[entry->column - first];
            band->factors[height * column + (2 * width + row - column)] = entry->value;
        }
    }
    if (LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, band->size, band->size, width, width, band->factors,
                            (int)height, band->pivots) != 0)
        return WABC_FAIL(WABC_UNSTABLE, "the linear system of a step is singular");
    return WABC_OK;
}

wabc_status wabc_band_factor(const wabc_entry *entries, int64_t count, int64_t first, int64_t size,
                             wabc_band *band) {
    WABC_TRY(wabc_prepare_lapack());
    if (size > INT_MAX / 2)
        return WABC_FAIL(WABC_NO_MEMORY, "%lld unknowns exceed the band solver's limit",
                         (long long)size);
    *band = (wabc_band){.size = (int)size, .place = wabc_allocate(2 * size, sizeof(int))};
    graph links = {.size = (int)size};
    const wabc_status status =
        band->place ? build_graph(entries, count, first, &links) : WABC_NO_MEMORY;
    if (status == WABC_OK)
        choose_ordering(&links, band);
    wabc_free(links.start);
    wabc_free(links.neighbours);
    WABC_TRY(status);
    band->pivots = band->place + size;
    return factor(entries, count, first, band);
}

wabc_status wabc_band_solve(const wabc_band *band, double *x) {
    const int width = band->half_width;
    for (int i = 0; i < band->size; i++)
        band->work[band->place[i]] = x[i];
    WABC_TRY(
        wabc_lapack_status("dgbtrs", LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', band->size, width,
                                                         width, 1, band->factors, 3 * width + 1,
                                                         band->pivots, band->work, band->size)));
    for (int i = 0; i < band->size; i++)
        x[i] = band->work[band->place[i]];
    return WABC_OK;
}

void wabc_band_release(wabc_band *band) {
    wabc_free(band->place);
    wabc_free(band->factors);
    *band = (wabc_band){0};
}
