/* A link that is made of one reduction of the host's own. */
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "grid/points.h"

typedef struct {
    wabc_largest_fn largest;
    void *context;
    int rank;
    int code; /* of the first reduction that failed */
} reducer;

/* The host compares signed numbers, and a link unsigned ones. */
static void flip_signs(int64_t count, void *words) {
    for (char *word = words; word < (char *)words + count * (int64_t)sizeof(uint64_t);
         word += sizeof(uint64_t)) {
        uint64_t bits = 0;
        memcpy(&bits, word, sizeof bits);
        bits ^= UINT64_C(1) << 63;
        memcpy(word, &bits, sizeof bits);
    }
}

static void merge(void *context, int64_t count, void *words) {
    enum { MOST_AT_ONCE = 1 << 24 };
    reducer *self = context;
    flip_signs(count, words);
    for (int64_t first = 0; first < count; first += MOST_AT_ONCE) {
        const int code = self->largest(self->context,
                                       count - first < MOST_AT_ONCE ? count - first : MOST_AT_ONCE,
                                       (int64_t *)words + first);
        self->code = self->code ? self->code : code;
    }
    flip_signs(count, words);
}

static wabc_status failure(void *context) {
    const reducer *self = context;
    return self->code
               ? WABC_FAIL(WABC_DEPENDENCY_ERROR, "the host's reduction returned %d", self->code)
               : WABC_OK;
}

/* All take on the failure of the lowest rank that has one. */
static wabc_status agree(void *context, wabc_status status) {
    const reducer *self = context;
    uint64_t lowest = status == WABC_OK ? 0 : ~(uint64_t)self->rank;
    merge(context, 1, &lowest);
    if (!lowest)
        return failure(context);
    struct {
        uint64_t status;
        char message[WABC_MESSAGE_SIZE];
    } news = {0};
    if (~lowest == (uint64_t)self->rank) {
        news.status = status;
        snprintf(news.message, sizeof news.message, "%s", wabc_last_error());
    }
    merge(context, sizeof news / sizeof(uint64_t), &news);
    WABC_TRY(failure(context));
    return wabc_fail((wabc_status)news.status, "rank %d: %s", (int)~lowest, news.message);
}

/* Zones and patches have no sides to exchange. */
static void swap(void *context, const wabc_parcel parcels[WABC_MAX_SIDES]) {
    (void)context, (void)parcels;
}

wabc_status wabc_grid_share(wabc_grid *grid, int rank, int ranks, wabc_largest_fn largest,
                            void *context) {
    WABC_TRY(wabc_grid_require_unused_points(grid, __func__));
    WABC_NOT_NULL(largest);
    if (rank < 0 || rank >= ranks)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: rank = %d must be from 0 to ranks - 1 = %d",
                         __func__, rank, ranks - 1);
    reducer *self = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    *self = (reducer){largest, context, rank, 0};
    const wabc_status status = wabc_grid_set_link(
        grid, &(wabc_link){sizeof(wabc_link), self, rank, .global_nodes = {1, 1, 1}, .swap = swap,
                           .agree = agree, .merge = merge, .release = wabc_free, .failure = failure,
                           .ranks = ranks});
    if (status != WABC_OK)
        wabc_free(self);
    return status;
}
