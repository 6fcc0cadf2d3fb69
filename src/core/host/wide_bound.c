/* No eigenvalue of A exceeds the largest (|A| x)_i / x_i, for any positive x. Where the weights
 * alternate, A is similar to |A|, and power iteration makes that bound sharp. It ends as soon as
 * the bound allows the step, which a smooth medium does at once. */
#include "core/host/wide_bound.h"

#include "base/error.h"
#include "grid/grid.h"

enum { MOST_ITERATIONS = 200 };
static const double least_gain = 2e-5;

typedef struct {
    const wabc_site *site;
    const double *stiffness, *const *buoyancy;
    int half;
    double weights[WABC_HIGHEST_ORDER / 2]; /* their sum is 1/2 */
    wabc_layout layout, host;               /* the first has halos */
    int64_t slab;                           /* the most values in one halo */
    double *x, *image, *flux, *post;
} iteration;

static wabc_box slab_at(const iteration *self, int axis, int64_t first, int64_t depth) {
    const int64_t *nodes = self->site->nodes;
    wabc_box box = {.count = {nodes[0], nodes[1], nodes[2]}};
    box.first[axis] = first;
    box.count[axis] = depth;
    return box;
}

static void copy(const wabc_box *box, wabc_layout from, const double *source, wabc_layout to,
                 double *target) {
    const wabc_transfer transfer = wabc_transfer_plan(box, &from, &to, 1);
    wabc_transfer_run(&transfer, source, target);
}

static void swap_halos(const iteration *self, int axis, int on_faces, double *values) {
    const int64_t nodes = self->site->nodes[axis], depth = self->half - on_faces;
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    for (int high = 0; high < 2; high++) {
        const wabc_box box = slab_at(self, axis, high ? nodes - depth : on_faces, depth);
        double *sent = self->post + 2 * self->slab * high;
        if (wabc_site_touches(self->site, 2 * axis + high))
            continue;
        copy(&box, self->layout, values, wabc_packed_layout(&box, 0), sent);
        parcels[2 * axis + high] = (wabc_parcel){wabc_box_size(&box), sent, sent + self->slab};
    }
    self->site->link->swap(self->site->link->context, parcels);
    for (int high = 0; high < 2; high++) {
        const wabc_box box = slab_at(self, axis, high ? nodes + on_faces : -depth, depth);
        if (parcels[2 * axis + high].count)
            copy(&box, wabc_packed_layout(&box, 0), self->post + (2 * high + 1) * self->slab,
                 self->layout, values);
    }
}

/* The ends of the grid are mirrors, which give a uniform medium its own limit. */
static void fill_halos(const iteration *self, int axis, int on_faces, double *values) {
    if (self->site->link)
        swap_halos(self, axis, on_faces, values);
    const int64_t last = self->site->nodes[axis] - 1 + on_faces;
    for (int n = 2; n < 2 * (self->half - on_faces + 1); n++) {
        const int high = n % 2, depth = n / 2;
        const wabc_box box = slab_at(self, axis, high ? last + depth : -depth, 1);
        wabc_layout from = self->layout;
        from.offset += (high ? -1 : 1) * (2L * depth - 1 + on_faces) * from.stride[axis];
        if (wabc_site_touches(self->site, 2 * axis + high))
            copy(&box, from, values, self->layout, values);
    }
}

/* Of the values on both sides of the point below `at`. */
static double weighted_sum(const iteration *self, const double *at, int64_t stride) {
    double sum = 0;
    for (int k = 0; k < self->half; k++)
        sum += self->weights[k] * (at[k * stride] + at[-(k + 1) * stride]);
    return sum;
}

static void add_axis(const iteration *self, int axis) {
    const wabc_site *site = self->site;
    const int64_t stride = self->layout.stride[axis];
    const double *buoyancy = self->buoyancy[axis];
    for (int on_faces = 1; on_faces >= 0; on_faces--) {
        wabc_box rows = slab_at(self, axis, 0, site->nodes[axis] + on_faces);
        const int64_t length = rows.count[0];
        rows.count[0] = 1;
        fill_halos(self, axis, !on_faces, on_faces ? self->x : self->flux);
        for (int64_t n = 0, node[3]; wabc_box_node(&rows, n, node); n++) {
            int64_t at = wabc_layout_at(&self->layout, node),
                    place = wabc_layout_at(&self->host, node);
            for (; node[0] < length; node[0]++, at++, place += self->host.stride[0]) {
                if (on_faces)
                    self->flux[at] = weighted_sum(self, self->x + at, stride) *
                                     (buoyancy ? buoyancy[place] : 1) /
                                     wabc_gap_below(site, axis, node[axis]);
                else
                    self->image[at] += weighted_sum(self, self->flux + at + stride, stride) /
                                       wabc_width_at(site, axis, node[axis]);
            }
        }
    }
}

/* Returns the bound from x, and leaves the next x. A little of the old one keeps it positive. */
static double iterate(const iteration *self, double last_bound) {
    const wabc_site *site = self->site;
    const wabc_box rows = slab_at(self, 0, 0, 1);
    double bound = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        add_axis(self, axis);
    for (int64_t n = 0, node[3]; wabc_box_node(&rows, n, node); n++) {
        int64_t at = wabc_layout_at(&self->layout, node), place = wabc_layout_at(&self->host, node);
        for (; node[0] < site->nodes[0]; node[0]++, at++, place += self->host.stride[0]) {
            const double image =
                self->image[at] *
                (self->stiffness ? self->stiffness[place] : site->wave_host->stiffness.uniform);
            bound = fmax(bound, image / self->x[at]);
            self->x[at] = image / last_bound + 0.1 * self->x[at];
            self->image[at] = 0;
        }
    }
    wabc_link_most(site->link, 1, &bound);
    return bound;
}

wabc_status wabc_bound_wide_stencil(wabc_scheme *scheme, const double *stiffness,
                                    const double *const buoyancy[3]) {
    const wabc_site *site = &scheme->site;
    const wabc_wave_stencil *stencil = &scheme->host.waves.stencil;
    iteration self = {site, stiffness, buoyancy, stencil->half, .host = wabc_host_layout(site)};
    double total = 0;
    for (int k = 0; k < self.half; k++)
        total += 2 * fabs(stencil->slope[k]);
    for (int k = 0; k < self.half; k++)
        self.weights[k] = fabs(stencil->slope[k]) / total;
    wabc_box padded = slab_at(&self, 0, 0, site->nodes[0]);
    for (int axis = 0; axis < site->ndim; axis++) {
        const wabc_box halo = slab_at(&self, axis, 0, self.half);
        self.slab = wabc_box_size(&halo) > self.slab ? wabc_box_size(&halo) : self.slab;
        padded.first[axis] -= self.half;
        padded.count[axis] += 2L * self.half;
    }
    const int64_t size = wabc_box_size(&padded);
    self.layout = wabc_packed_layout(&padded, 0);
    self.x = wabc_allocate(3 * size + 4 * self.slab, sizeof(double));
    const wabc_status status = wabc_link_agree(site->link, self.x ? WABC_OK : WABC_NO_MEMORY);
    if (self.x && status == WABC_OK) {
        self.image = self.x + size;
        self.flux = self.image + size;
        self.post = self.flux + size;
        for (int64_t n = 0; n < size; n++)
            self.x[n] = 1;
        const double unit = wabc_grid_stiffness(scheme->grid),
                     allowed = unit * pow(scheme->host.stable_distance / site->dt, 2) * (1 + 1e-12);
        double bound = iterate(&self, allowed), before = INFINITY;
        for (int n = 1; n < MOST_ITERATIONS && bound > allowed && bound < before * (1 - least_gain);
             n++)
            bound = iterate(&self, before = bound);
        scheme->host.top_speed = fmax(scheme->host.top_speed, sqrt(bound / unit) * (1 - 1e-12));
    }
    wabc_free(self.x);
    return status;
}
