#include "grid/coefficient.h"

#include <string.h>

#include "grid/sides.h"

wabc_box wabc_shell_extent(const wabc_shell_shape *shape, const int64_t nodes[3]) {
    wabc_box extent = {0};
    for (int axis = 0; axis < 3; axis++)
        extent.count[axis] = nodes[axis] + shape->on_faces[axis];
    return extent;
}

static wabc_box shell_box(const wabc_coefficient *self, int side) {
    const int normal = side / 2;
    wabc_box box = wabc_shell_extent(&self->shape, self->nodes);
    const int64_t whole = box.count[normal],
                  depth = self->shape.depth[normal] > 1 ? self->shape.depth[normal] : 1;
    for (int axis = 0; axis < 3; axis++) {
        box.first[axis] -= self->shape.halo[axis];
        box.count[axis] += 2L * self->shape.halo[axis];
    }
    box.count[normal] = depth < whole ? depth : whole;
    box.first[normal] = side % 2 ? whole - box.count[normal] : 0;
    return box;
}

static wabc_box own_part(const wabc_coefficient *self, int side) {
    const wabc_box extent = wabc_shell_extent(&self->shape, self->nodes);
    return wabc_box_overlap(&self->boxes[side], &extent);
}

/* After the values and the shares comes room for parcels, each of which is smaller than those. */
wabc_status wabc_coefficient_create(const wabc_site *site, wabc_shell_shape shape,
                                    const double *field, double factor, int power,
                                    wabc_coefficient *self) {
    *self =
        (wabc_coefficient){NAN, shape, .nodes = {site->nodes[0], site->nodes[1], site->nodes[2]}};
    bool has_parcels = false;
    for (int axis = 0; axis < 3; axis++) {
        const bool is_split = site->nodes[axis] < site->global_nodes[axis];
        self->shape.halo[axis] *= is_split;
        has_parcels |= is_split && (shape.halo[axis] > 0 || shape.on_faces[axis]);
    }
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!wabc_site_touches(site, side))
            continue;
        self->boxes[side] = shell_box(self, side);
        self->layouts[side] = wabc_packed_layout(&self->boxes[side], self->size);
        self->size += wabc_box_size(&self->boxes[side]);
    }
    self->values = wabc_allocate((has_parcels ? 4 : 2) * self->size + 1, sizeof *self->values);
    if (!self->values)
        return WABC_NO_MEMORY;
    self->shares = self->values + self->size;
    const wabc_layout host = wabc_host_layout(site);
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_box own = own_part(self, side);
        for (int64_t n = 0, node[3]; wabc_box_node(&own, n, node); n++) {
            const double value = field[wabc_layout_at(&host, node)];
            self->values[wabc_layout_at(&self->layouts[side], node)] =
                factor * value * (power == 2 ? value : 1);
        }
    }
    return WABC_OK;
}

/* Moves the planes that cross side `end` between the array and a parcel: those that the neighbour
 * there keeps as its halo, or the own halo. Returns the parcel's size. */
static int64_t move_planes(const wabc_coefficient *self, int end, bool of_halo, bool backwards,
                           double *array, double *parcel) {
    const int axis = end / 2, halo = self->shape.halo[axis], face = self->shape.on_faces[axis];
    int64_t size = 0;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        wabc_box box = self->boxes[side];
        if (side / 2 == axis || !wabc_box_size(&box))
            continue;
        box.count[axis] = halo;
        box.first[axis] = end % 2   ? self->nodes[axis] + (of_halo ? face : -halo)
                          : of_halo ? -halo
                                    : face;
        const wabc_layout packed = wabc_packed_layout(&box, size), *own = &self->layouts[side];
        const wabc_transfer copy =
            wabc_transfer_plan(&box, of_halo ? &packed : own, of_halo ? own : &packed, 1);
        if (backwards)
            wabc_transfer_run_transposed(&copy, of_halo ? parcel : array, of_halo ? array : parcel);
        else
            wabc_transfer_run(&copy, of_halo ? parcel : array, of_halo ? array : parcel);
        size += wabc_box_size(&box);
    }
    return size;
}

static void swap_halos(const wabc_site *site, const wabc_coefficient *self, int axis,
                       bool backwards, double *array) {
    if (!self->shape.halo[axis])
        return;
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    double *out = self->shares + self->size, *in = out + self->size;
    memset(out, 0, (size_t)self->size * sizeof *out);
    for (int end = 2 * axis; end < 2 * axis + 2; end++) {
        parcels[end] =
            (wabc_parcel){move_planes(self, end, backwards, backwards, array, out), out, in};
        out += parcels[end].count;
        in += parcels[end].count;
    }
    site->link->swap(site->link->context, parcels);
    for (int end = 2 * axis; end < 2 * axis + 2; end++)
        move_planes(self, end, !backwards, backwards, array, parcels[end].in);
}

void wabc_coefficient_fill_halos(const wabc_site *site, const wabc_coefficient *self) {
    for (int axis = 0; axis < 3; axis++)
        swap_halos(site, self, axis, false, self->values);
}

/* Between the shares on one plane of faces and a parcel, onto which or from which they are added.
 * Returns the parcel's size. */
static int64_t move_face(const wabc_coefficient *self, int axis, int64_t face, bool to_parcel,
                         double *parcel) {
    int64_t size = 0;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        wabc_box box = own_part(self, side);
        box.first[axis] = face;
        box.count[axis] = side / 2 != axis && box.count[axis] > 0;
        for (int64_t n = 0, node[3]; wabc_box_node(&box, n, node); n++, size++) {
            double *share = self->shares + wabc_layout_at(&self->layouts[side], node),
                   *from = to_parcel ? share : parcel + size;
            *(to_parcel ? parcel + size : share) += *from;
            *from = 0;
        }
    }
    return size;
}

/* The face between two blocks belongs to the upper one. */
static void pass_last_face_up(const wabc_site *site, const wabc_coefficient *self, int axis) {
    const int low = 2 * axis, high = low + 1;
    double *out = self->shares + self->size, *in = out + self->size;
    memset(out, 0, 2 * (size_t)self->size * sizeof *out);
    const int64_t size = move_face(self, axis, 0, false, in); /* which only counts, so far */
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    if (!wabc_site_touches(site, low))
        parcels[low] = (wabc_parcel){size, out + size, in};
    if (!wabc_site_touches(site, high))
        parcels[high] =
            (wabc_parcel){move_face(self, axis, self->nodes[axis], true, out), out, in + size};
    site->link->swap(site->link->context, parcels);
    move_face(self, axis, 0, false, in);
}

void wabc_coefficient_settle_shares(const wabc_site *site, const wabc_coefficient *self) {
    for (int axis = 2; axis >= 0; axis--)
        swap_halos(site, self, axis, true, self->shares);
    for (int axis = 0; axis < 3; axis++)
        if (self->shape.on_faces[axis] && site->nodes[axis] < site->global_nodes[axis])
            pass_last_face_up(site, self, axis);
}

void wabc_coefficient_show_shares(const wabc_site *site, const wabc_coefficient *self,
                                  int64_t first_key, wabc_piece_fn visit, void *context) {
    wabc_box extent = wabc_shell_extent(&self->shape, self->nodes);
    for (int axis = 0; axis < 3; axis++)
        extent.count[axis] -= self->shape.on_faces[axis] && !wabc_site_touches(site, 2 * axis + 1);
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_box own = wabc_box_overlap(&self->boxes[side], &extent);
        if (!wabc_box_size(&own))
            continue;
        wabc_piece piece = {sizeof piece, first_key + side,
                            self->shares + wabc_layout_at(&self->layouts[side], own.first),
                            .grid_axes = 7};
        memcpy(piece.first, own.first, sizeof piece.first);
        memcpy(piece.count, own.count, sizeof piece.count);
        memcpy(piece.stride, self->layouts[side].stride, sizeof piece.stride);
        visit(context, &piece);
    }
}

void wabc_coefficient_add_gradient(const wabc_site *site, const wabc_coefficient *self, int power,
                                   double *gradient) {
    wabc_coefficient_settle_shares(site, self);
    const wabc_layout host = wabc_host_layout(site);
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_box own = own_part(self, side);
        for (int64_t n = 0, node[3]; wabc_box_node(&own, n, node); n++) {
            const int64_t place = wabc_layout_at(&self->layouts[side], node);
            if (self->values[place] > 0)
                gradient[wabc_layout_at(&host, node)] +=
                    power * self->shares[place] / pow(self->values[place], 1.0 / power);
            self->shares[place] = 0;
        }
    }
}

static int64_t find(const wabc_coefficient *self, const int64_t node[3]) {
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        if (wabc_box_holds(&self->boxes[side], node))
            return wabc_layout_at(&self->layouts[side], node);
    return -1;
}

int64_t wabc_coefficient_place(const wabc_site *site, const wabc_coefficient *self,
                               const int64_t node[3]) {
    int64_t image[3];
    for (int axis = 0; axis < 3; axis++)
        image[axis] = wabc_fold_medium(&site->closure[2L * axis], site->nodes[axis],
                                       self->shape.on_faces[axis], node[axis]);
    return find(self, image);
}

double wabc_coefficient_at(const wabc_coefficient *self, const int64_t node[3]) {
    static const wabc_closure open[2] = {WABC_OPEN, WABC_OPEN};
    if (!self->values)
        return self->uniform;
    int64_t nearest[3];
    for (int axis = 0; axis < 3; axis++)
        nearest[axis] =
            wabc_fold_medium(open, self->nodes[axis], self->shape.on_faces[axis], node[axis]);
    const int64_t place = find(self, nearest);
    return place < 0 ? self->uniform : self->values[place];
}

double wabc_term_coefficient(const wabc_term *term, const int64_t node[3]) {
    return term->factor * (term->coefficient ? wabc_coefficient_at(term->coefficient, node) : 1);
}
