/* The factors are applied one after another, never multiplied out: the product's own stencil would
 * lose its zeros near z = 1 to rounding. With w_0 = u and w_j = factor_j w_{j-1}, the host's nodes
 * give the w_j forwards, and w_order = 0 gives those of each ghost backwards. No factor reaches
 * along the side at the new level, so corners need no treatment. */
#include "boundary/local/one_way.h"

#include <math.h>
#include <string.h>

#include "core/error.h"

enum { WEIGHTS = 2 * WABC_MAX_SPAN + 1 };

/* Centred on the middle of a cell and of a step. A factor that points inwards, as slow ones do at
 * an outflow, would be unstable so; its time derivative is extrapolated from inside instead. */
wabc_factor_stencil wabc_factor_discretise(wabc_factor factor, double spacing, double dt) {
    static const double mean[] = {0.5, 0.5, 0}, extrapolated[] = {0, 1.5, -0.5},
                        difference[] = {1, -1, 0};
    wabc_factor_stencil stencil = {.span = factor.time < 0 ? 2 : 1};
    double lead = 1;
    for (int d = 0; d <= stencil.span; d++) {
        const double in_time = factor.time / dt * (factor.time < 0 ? extrapolated : mean)[d];
        const double in_space =
            (factor.normal / spacing * difference[d] + factor.damping * mean[d]) / 2;
        lead = d ? lead : in_space + in_time;
        stencil.now[d] = (in_space + in_time) / lead;
        stencil.before[d] = (in_space - in_time) / lead;
    }
    return stencil;
}

/* 1 / diameter is Bayliss and Turkel's term for a source in the middle. The floor keeps the product
 * of the dampings, which is all that holds a static field, well above rounding. */
double wabc_one_way_damping(const wabc_site *site, int side, int order) {
    double diameter = 0;
    for (int axis = 0; axis < site->ndim; axis++)
        diameter = fmax(diameter, (double)site->nodes[axis] * site->spacing[axis]);
    return fmax(1 / diameter, pow(1e-10, 1.0 / order) / site->spacing[side / 2]);
}

static int depth_of(const wabc_product *product) {
    int depth = 0;
    for (int j = 0; j < product->order; j++)
        depth += product->factors[j].time < 0 ? 2 : 1;
    return depth;
}

wabc_status wabc_one_way_check(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES]) {
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (site->options[side] && site->nodes[side / 2] <= depth_of(&products[side]))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "order %d on side %s needs more than %d nodes along the normal",
                             products[side].order, wabc_side_name(side), depth_of(&products[side]));
        for (int axis = 0; site->options[side] && axis < site->ndim; axis++)
            if (fabs(products[side].drift[axis]) * site->dt > site->spacing[axis])
                return WABC_FAIL(WABC_UNSTABLE,
                                 "the flow along side %s crosses more than a cell in dt = %g",
                                 wabc_side_name(side), site->dt);
    }
    return WABC_OK;
}

static void store_weights(const wabc_site *site, const wabc_product *product,
                          wabc_one_way_side *self) {
    const wabc_face *face = &self->face;
    for (int64_t n = 0; n < face->size; n++) {
        int64_t node[3];
        wabc_face_node(face, n, 0, node);
        for (int j = 0; j < self->order; j++) {
            wabc_factor factor = product->factors[j];
            factor.time *= site->fastest[face->side] / wabc_site_speed(site, node);
            const wabc_factor_stencil s =
                wabc_factor_discretise(factor, site->spacing[face->normal], site->dt);
            const double weights[WEIGHTS] = {s.now[1], s.before[0], s.before[1], s.now[2],
                                             s.before[2]};
            for (int w = 0; w < WEIGHTS; w++)
                self->weights[(j * WEIGHTS + w) * face->size + n] = weights[w];
            self->spans[j] = s.span;
        }
    }
}

static void plan_drift(const wabc_site *site, const wabc_product *product,
                       wabc_one_way_side *self) {
    const wabc_face *face = &self->face;
    for (int d = 0; d < 2 && face->along[d] < site->ndim; d++) {
        const int axis = face->along[d];
        self->shift[d] = product->drift[axis] * site->dt / site->spacing[axis];
        for (int end = 0; end < 2; end++) {
            int64_t index = face->first[d] + (end ? face->count[d] : -1);
            self->beyond_sign[d][end] = wabc_site_fold(site, axis, &index);
            index -= face->first[d];
            self->beyond[d][end] = index < 0                ? 0
                                   : index < face->count[d] ? index
                                                            : face->count[d] - 1;
        }
    }
}

wabc_status wabc_one_way_create(const wabc_site *site, const wabc_product products[WABC_MAX_SIDES],
                                wabc_one_way *self) {
    *self = (wabc_one_way){.isa = wabc_cpu_isa()};
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        wabc_one_way_side *own = &self->sides[self->count++];
        const wabc_face face = own->face = wabc_face_of(site, side, true);
        own->order = products[side].order;
        own->depth = depth_of(&products[side]);
        own->rows = own->depth + site->reach;
        const int64_t level = face.size * own->order * own->rows,
                      weights = face.size * own->order * WEIGHTS;
        const int64_t size = 2 * level + weights + face.count[0] + face.count[1] + 2;
        own->storage = wabc_allocate(size, sizeof(double));
        if (!own->storage)
            return WABC_NO_MEMORY;
        self->bytes += (size_t)size * sizeof(double);
        own->now = own->storage;
        own->before = own->now + level;
        own->weights = own->before + level;
        own->line = own->weights + weights;
        own->gather = wabc_face_gather(site, &face, 1 - own->depth, own->depth);
        own->scatter = wabc_face_scatter(site, &face, 1, site->reach);
        store_weights(site, &products[side], own);
        plan_drift(site, &products[side], own);
    }
    return WABC_OK;
}

void wabc_one_way_release(wabc_one_way *self) {
    for (int i = 0; i < self->count; i++)
        wabc_free(self->sides[i].storage);
}

/* Carries the old level along with the drift, by quadratic interpolation. */
static void drift(const wabc_one_way_side *self, int d) {
    const int64_t count = self->face.count[d], stride = d ? self->face.count[0] : 1;
    const int64_t lines = self->face.size * self->order * self->rows / count;
    const double shift = self->shift[d];
    double *copy = self->line + 1;
    for (int64_t l = 0; l < lines; l++) {
        double *line = self->before + l % stride + l / stride * stride * count;
        for (int64_t i = 0; i < count; i++)
            copy[i] = line[i * stride];
        copy[-1] = self->beyond_sign[d][0] * copy[self->beyond[d][0]];
        copy[count] = self->beyond_sign[d][1] * copy[self->beyond[d][1]];
        for (int64_t i = 0; i < count; i++)
            line[i * stride] = copy[i] + shift / 2 *
                                             (copy[i - 1] - copy[i + 1] +
                                              shift * (copy[i - 1] - 2 * copy[i] + copy[i + 1]));
    }
}

/* Relates w_j and w_{j+1} in one row: forwards it gives the second, backwards the first. */
WABC_INLINE void link_row(const wabc_one_way_side *self, int j, int row, bool forwards) {
    const int64_t size = self->face.size, at = (j * self->rows + row) * size;
    const double *weight = self->weights + size * j * WEIGHTS, *old = self->before + at;
    double *w = self->now + at, *next = w + self->rows * size;
    const bool last = j + 1 == self->order, wide = self->spans[j] > 1;
    double *out = forwards ? next : w;
    const double *known = forwards || last ? w : next;
    const double sign = forwards ? 1 : -1;
    if (last) /* w_order is 0, and has no storage */
        memset(w, 0, (size_t)size * sizeof *w);
#pragma omp simd
    for (int64_t n = 0; n < size; n++)
        out[n] = known[n] + sign * (weight[n] * w[n - size] + weight[size + n] * old[n] +
                                    weight[2 * size + n] * old[n - size]);
    for (int64_t n = 0; wide && n < size; n++)
        out[n] += sign * (weight[3 * size + n] * w[n - 2 * size] +
                          weight[4 * size + n] * old[n - 2 * size]);
}

WABC_INLINE void solve_side(const wabc_one_way_side *self) {
    for (int j = 0, first_row = 0; j + 1 < self->order; j++) {
        first_row += self->spans[j];
        for (int row = first_row; row < self->depth; row++)
            link_row(self, j, row, true);
    }
    for (int row = self->depth; row < self->rows; row++)
        for (int j = self->order - 1; j >= 0; j--)
            link_row(self, j, row, false);
}

WABC_COMPILE_FOR_EACH_ISA(solve_side, (const wabc_one_way_side *self), (self));

void wabc_one_way_fill_ghosts(wabc_one_way *self, void *field) {
    const uint64_t mode = wabc_cpu_flush_denormals();
    for (wabc_one_way_side *side = self->sides; side < self->sides + self->count; side++) {
        double *const older = side->before;
        side->before = side->now;
        side->now = older;
        for (int d = 0; d < 2; d++)
            if (side->shift[d] != 0)
                drift(side, d);
        wabc_transfer_run(&side->gather, field, side->now);
        solve_side_for[self->isa](side);
        wabc_transfer_run_to_host(&side->scatter, side->now + side->depth * side->face.size, field);
    }
    wabc_cpu_restore_mode(mode);
}
