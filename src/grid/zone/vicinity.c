#include "grid/zone/vicinity.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "grid/link.h"

typedef struct {
    wabc_vicinity *vicinity;
    const wabc_period *period;
    wabc_bounds own; /* widened by the reach */
    int64_t room;
} collector;

static bool holds(const wabc_bounds *box, const double point[3]) {
    bool is_inside = true;
    for (int axis = 0; axis < 3; axis++)
        is_inside &= point[axis] >= box->low[axis] && point[axis] <= box->high[axis];
    return is_inside;
}

/* The point, and any images. Returns their number. */
static int list_images(const wabc_period *period, const double point[3], double images[3][3]) {
    const int count = period && period->exists ? 3 : 1;
    for (int n = 0; n < count; n++) {
        memcpy(images[n], point, sizeof images[n]);
        if (n > 0)
            wabc_period_move(period, 2 * n - 3, images[n]);
    }
    return count;
}

static wabc_status keep(collector *self, const double point[3], int64_t id) {
    wabc_tree *tree = &self->vicinity->tree;
    double images[3][3];
    for (int n = list_images(self->period, point, images); n-- > 0;) {
        if (!holds(&self->own, images[n]))
            continue;
        if (tree->count == self->room) {
            self->room = tree->count < self->vicinity->own_count ? self->vicinity->own_count
                                                                 : self->room + self->room / 2 + 1;
            wabc_spot *more = wabc_allocate(self->room, sizeof *more);
            if (!more)
                return WABC_NO_MEMORY;
            if (tree->spots)
                memcpy(more, tree->spots, (size_t)tree->count * sizeof *more);
            wabc_free(tree->spots);
            tree->spots = more;
        }
        tree->spots[tree->count++] = (wabc_spot){{images[n][0], images[n][1], images[n][2]}, id};
    }
    return WABC_OK;
}

static wabc_status keep_offers(void *context, int64_t first, int64_t count, const void *records) {
    collector *self = context;
    const wabc_vicinity *own = self->vicinity;
    const double *points = records;
    for (int64_t n = first; n < first + count; n++)
        if (n < own->first_offer || n >= own->first_offer + own->offer_count)
            WABC_TRY(keep(self, points + 3 * (n - first), own->own_count + n));
    return WABC_OK;
}

static bool is_near_others(const collector *self, const double point[3], int64_t ranks,
                           const wabc_bounds boxes[]) {
    double images[3][3];
    for (int n = list_images(self->period, point, images); n-- > 0;)
        for (int64_t rank = 0; rank < ranks; rank++)
            if (rank != self->vicinity->link->rank && holds(&boxes[rank], images[n]))
                return true;
    return false;
}

static wabc_status trade(collector *self, const wabc_point_set *set) {
    wabc_vicinity *own = self->vicinity;
    int64_t ranks = 0;
    void *boxes = NULL;
    wabc_status status =
        wabc_link_gather(own->link, 1, sizeof self->own, &self->own, &ranks, &boxes);
    double(*points)[3] = wabc_allocate(own->own_count, sizeof *points), before = 0, total = 0;
    own->offers = wabc_allocate(own->own_count, sizeof *own->offers);
    const bool has_room = points && own->offers;
    status = wabc_link_agree(own->link, has_room ? status : WABC_NO_MEMORY);
    for (int64_t n = 0; status == WABC_OK && has_room && n < own->own_count; n++) {
        wabc_point_at(set, n, points[own->offer_count]);
        if (is_near_others(self, points[own->offer_count], ranks, boxes))
            own->offers[own->offer_count++] = n;
    }
    if (status == WABC_OK)
        status = wabc_link_add_up(own->link, (double)own->offer_count, &before, &total);
    own->first_offer = (int64_t)before;
    if (status == WABC_OK)
        status = wabc_link_show_all(own->link, own->offer_count, sizeof *points, points,
                                    keep_offers, self);
    wabc_free(points);
    wabc_free(boxes);
    return status;
}

wabc_status wabc_vicinity_create(const wabc_point_set *set, const wabc_link *link,
                                 const wabc_period *period, wabc_vicinity *self) {
    *self = (wabc_vicinity){{.ndim = set->zone.ndim}, .link = link, .own_count = set->view.count};
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        self->reach = fmax(self->reach, set->view.thickness[side]);
    collector own = {self, period,
                     .own = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}}};
    double point[3];
    for (int64_t n = 0; n < self->own_count; n++) {
        wabc_point_at(set, n, point);
        for (int axis = 0; axis < 3; axis++) {
            own.own.low[axis] = fmin(own.own.low[axis], point[axis] - self->reach);
            own.own.high[axis] = fmax(own.own.high[axis], point[axis] + self->reach);
        }
    }
    wabc_status status = WABC_OK;
    for (int64_t n = 0; status == WABC_OK && n < self->own_count; n++) {
        wabc_point_at(set, n, point);
        status = keep(&own, point, n);
    }
    WABC_TRY(wabc_link_agree(link, status));
    if (link)
        WABC_TRY(trade(&own, set));
    return wabc_link_agree(link, wabc_tree_grow(&self->tree));
}

void wabc_vicinity_release(wabc_vicinity *self) {
    wabc_tree_release(&self->tree);
    wabc_free(self->offers);
}

static int compare_ids(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* Returns how many are left. */
static int64_t sort_distinct(int64_t count, int64_t ids[]) {
    qsort(ids, (size_t)count, sizeof *ids, compare_ids);
    int64_t kept = 0;
    for (int64_t n = 0; n < count; n++)
        if (kept == 0 || ids[n] != ids[kept - 1])
            ids[kept++] = ids[n];
    return kept;
}

wabc_status wabc_halo_create(const wabc_vicinity *vicinity, int width, int64_t count, int64_t ids[],
                             wabc_halo *self) {
    const int64_t own = vicinity->own_count;
    *self = (wabc_halo){vicinity->link, width, .own_count = own};
    int64_t *wanted = wabc_allocate(self->link ? count : 0, sizeof *wanted), wanted_count = 0;
    wabc_status status = wabc_link_agree(self->link, wanted ? WABC_OK : WABC_NO_MEMORY);
    for (int64_t n = 0; wanted && n < count; n++)
        if (ids[n] >= own)
            wanted[wanted_count++] = ids[n] - own;
    void *all = NULL;
    if (status == WABC_OK && wanted)
        status = wabc_link_gather(self->link, sort_distinct(wanted_count, wanted), sizeof *wanted,
                                  wanted, &self->slot_count, &all);
    wabc_free(wanted);
    int64_t *slots = self->sources = all;
    if (status != WABC_OK || !slots)
        return status;
    self->slot_count = sort_distinct(self->slot_count, slots);
    for (int64_t n = 0; n < count; n++)
        if (ids[n] >= own)
            ids[n] =
                own + ((int64_t *)bsearch(&(int64_t){ids[n] - own}, slots, (size_t)self->slot_count,
                                          sizeof *slots, compare_ids) -
                       slots);
    for (int64_t n = 0; n < self->slot_count; n++) {
        const int64_t offer = slots[n] - vicinity->first_offer;
        slots[n] = offer >= 0 && offer < vicinity->offer_count ? vicinity->offers[offer] : -1;
    }
    self->values = wabc_allocate((own + self->slot_count) * width, sizeof *self->values);
    return wabc_link_agree(self->link, self->values ? WABC_OK : WABC_NO_MEMORY);
}

void wabc_halo_release(wabc_halo *self) {
    wabc_free(self->sources);
    wabc_free(self->values);
}

void wabc_halo_exchange(const wabc_halo *self) {
    double *slots = self->values + self->own_count * self->width;
    for (int64_t n = 0; n < self->slot_count; n++)
        for (int k = 0; k < self->width; k++)
            slots[n * self->width + k] =
                self->sources[n] < 0 ? 0 : self->values[self->sources[n] * self->width + k];
    if (self->slot_count > 0)
        wabc_link_merge(self->link, self->slot_count * self->width, slots);
}
