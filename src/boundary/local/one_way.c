/* Products of one-way operators for hosts that step explicitly.
 *
 * The factors are applied one after another, never multiplied out: the product's own stencil would
 * lose its zeros near z = 1 to rounding. With w_0 = u and w_j = factor_j w_{j-1}, the host's nodes
 * give the w_j forwards, and w_order = 0 gives those of each ghost backwards. No factor reaches
 * along the side at the new level, so corners need no treatment. */
#include <math.h>
#include <string.h>

#include "base/cpu.h"
#include "base/error.h"
#include "boundary/local/engine.h"
#include "grid/face.h"

enum { WEIGHTS = 3 };

typedef struct {
    wabc_face face;
    wabc_transfer gather, scatter;
    int order, rows;
    double *weights;      /* three planes for each factor */
    double *now, *before; /* for each j < order, `rows` planes of u after the first j factors */
    double *line, *storage;
    double shift[WABC_MAX_FACTORS][2]; /* along / time in one step, in cells */
    int64_t beyond[2][2]; /* which node stands in for the one past each end of the face */
    int beyond_sign[2][2];
} one_way_side;

typedef struct {
    wabc_local_plan plan;
    int count;
    one_way_side sides[WABC_MAX_SIDES];
    size_t bytes;
    wabc_isa isa;
} one_way;

/* Relative to the ghost's new value: the inner node's, then the old values of both. */
static void discretise(const wabc_factor *factor, double spacing, double dt,
                       double weights[WEIGHTS]) {
    const double at_ghost = wabc_factor_ghost_share(factor),
                 at_new = wabc_factor_new_share(factor, spacing);
    const double in_time[2] = {at_ghost * factor->time / dt, (1 - at_ghost) * factor->time / dt};
    const double in_space[2] = {factor->damping / 2 + factor->normal / spacing,
                                factor->damping / 2 - factor->normal / spacing};
    const double lead = at_new * in_space[0] + in_time[0];
    weights[0] = (at_new * in_space[1] + in_time[1]) / lead;
    for (int node = 0; node < 2; node++)
        weights[1 + node] = ((1 - at_new) * in_space[node] - in_time[node]) / lead;
}

/* time d/dt + along . grad is a time derivative that follows a drift. */
static double shift_of(const wabc_site *site, const wabc_factor *factor, int axis) {
    return factor->along[axis] == 0
               ? 0
               : factor->along[axis] / factor->time * site->dt / site->spacing[axis];
}

static wabc_status check(const wabc_site *site, const wabc_local_plan *plan) {
    const wabc_product *products = plan->products;
    for (int side = 0; side < 2 * site->ndim; side++)
        for (int j = 0; j < products[side].order; j++)
            for (int axis = 0; axis < site->ndim; axis++)
                if (!(fabs(shift_of(site, &products[side].factors[j], axis)) <= 1))
                    return WABC_FAIL(
                        WABC_UNSTABLE,
                        "factor %d drifts along side %s by more than a cell in dt = %g", j + 1,
                        wabc_side_name(side), site->dt);
    return WABC_OK;
}

static void store_weights(const wabc_site *site, const wabc_product *product, one_way_side *self) {
    const wabc_face *face = &self->face;
    for (int64_t n = 0; n < face->size; n++) {
        int64_t node[3];
        wabc_face_node(face, n, 0, node);
        for (int j = 0; j < self->order; j++) {
            wabc_factor factor = product->factors[j];
            factor.time *= site->fastest[face->side] / wabc_site_speed(site, node);
            double weights[WEIGHTS];
            discretise(&factor, site->spacing[face->normal], site->dt, weights);
            for (int w = 0; w < WEIGHTS; w++)
                self->weights[(j * WEIGHTS + w) * face->size + n] = weights[w];
        }
    }
}

static void plan_drift(const wabc_site *site, const wabc_product *product, one_way_side *self) {
    const wabc_face *face = &self->face;
    for (int d = 0; d < 2 && face->along[d] < site->ndim; d++) {
        const int axis = face->along[d];
        for (int j = 0; j < product->order; j++)
            self->shift[j][d] = shift_of(site, &product->factors[j], axis);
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

static wabc_status create(const wabc_site *site, void *state) {
    one_way *self = state;
    const wabc_product *products = self->plan.products;
    self->isa = wabc_cpu_isa();
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        one_way_side *own = &self->sides[self->count++];
        const wabc_face face = own->face = wabc_face_of(site, side, true);
        own->order = products[side].order;
        own->rows = own->order + site->reach;
        const int64_t level = face.size * own->order * own->rows,
                      weights = face.size * own->order * WEIGHTS;
        const int64_t size =
            2 * level + weights + (1 + 4 * own->rows) * (face.count[0] + face.count[1] + 2);
        own->storage = wabc_allocate(size, sizeof(double));
        if (!own->storage)
            return WABC_NO_MEMORY;
        self->bytes += (size_t)size * sizeof(double);
        own->now = own->storage;
        own->before = own->now + level;
        own->weights = own->before + level;
        own->line = own->weights + weights;
        own->gather = wabc_face_gather(site, &face, 1 - own->order, own->order);
        own->scatter = wabc_face_scatter(site, &face, 1, site->reach);
        store_weights(site, &products[side], own);
        plan_drift(site, &products[side], own);
    }
    return WABC_OK;
}

static void destroy(void *state) {
    one_way *self = state;
    for (int i = 0; i < self->count; i++)
        wabc_free(self->sides[i].storage);
    wabc_free(self);
}

/* Carries the old level along with the drift, by quadratic interpolation. */
static void drift(const one_way_side *self, int j, int d) {
    const int64_t count = self->face.count[d], stride = d ? self->face.count[0] : 1;
    const int64_t lines = self->face.size * self->rows / count;
    const double shift = self->shift[j][d];
    double *copy = self->line + 1, *ends = copy + count + 1;
    wabc_face_swap(&self->face, d, self->rows, self->before + self->face.size * self->rows * j,
                   ends);
    for (int64_t l = 0; l < lines; l++) {
        double *line = self->before + self->face.size * self->rows * j + l % stride +
                       l / stride * stride * count;
        for (int64_t i = 0; i < count; i++)
            copy[i] = line[i * stride];
        copy[-1] =
            self->face.joined[d][0] ? ends[l] : self->beyond_sign[d][0] * copy[self->beyond[d][0]];
        copy[count] = self->face.joined[d][1] ? ends[lines + l]
                                              : self->beyond_sign[d][1] * copy[self->beyond[d][1]];
        for (int64_t i = 0; i < count; i++)
            line[i * stride] = copy[i] + shift / 2 *
                                             (copy[i - 1] - copy[i + 1] +
                                              shift * (copy[i - 1] - 2 * copy[i] + copy[i + 1]));
    }
}

/* Relates w_j and w_{j+1} in one row: forwards it gives the second, backwards the first. */
WABC_INLINE void link_row(const one_way_side *self, int j, int row, bool forwards) {
    const int64_t size = self->face.size, at = (j * self->rows + row) * size;
    const double *weight = self->weights + size * j * WEIGHTS, *old = self->before + at;
    double *w = self->now + at, *next = w + self->rows * size;
    const bool last = j + 1 == self->order;
    double *out = forwards ? next : w;
    const double *known = forwards || last ? w : next;
    const double sign = forwards ? 1 : -1;
    if (last) /* w_order is 0, and has no storage */
        memset(w, 0, (size_t)size * sizeof *w);
#pragma omp simd
    for (int64_t n = 0; n < size; n++)
        out[n] = known[n] + sign * (weight[n] * w[n - size] + weight[size + n] * old[n] +
                                    weight[2 * size + n] * old[n - size]);
}

WABC_INLINE void solve_side(const one_way_side *self) {
    for (int j = 0; j + 1 < self->order; j++)
        for (int row = j + 1; row < self->order; row++)
            link_row(self, j, row, true);
    for (int row = self->order; row < self->rows; row++)
        for (int j = self->order - 1; j >= 0; j--)
            link_row(self, j, row, false);
}

WABC_COMPILE_FOR_EACH_ISA(solve_side, (const one_way_side *self), (self));

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    one_way *self = state;
    void *field = exchange->fields[0];
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    for (one_way_side *side = self->sides; side < self->sides + self->count; side++) {
        double *const older = side->before;
        side->before = side->now;
        side->now = older;
        for (int j = 0; j < side->order; j++)
            for (int d = 0; d < 2; d++)
                if (side->shift[j][d] != 0)
                    drift(side, j, d);
        wabc_transfer_run(&side->gather, field, side->now);
        solve_side_for[self->isa](side);
        wabc_transfer_run_to_host(&side->scatter, side->now + side->order * side->face.size, field);
    }
    wabc_cpu_restore_mode(mode);
    return WABC_OK;
}

/* After j factors the first j rows mean nothing. */
static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    const one_way *self = state;
    for (const one_way_side *side = self->sides; side < self->sides + self->count; side++)
        for (int j = 0; j < side->order; j++)
            for (int64_t plane = j * (int64_t)side->rows + j; plane < (j + 1L) * side->rows;
                 plane++)
                wabc_face_show(&side->face, plane, side->now + plane * side->face.size, 0, visit,
                               context);
}

static void report(const void *state, int side, wabc_report *report) {
    const one_way *self = state;
    (void)side;
    report->bytes = sizeof *self + self->bytes;
}

const wabc_local_engine wabc_one_way_engine = {
    .state_size = sizeof(one_way),
    .check = check,
    .create = create,
    .methods = {WABC_PLAN_METHODS, .report = report, .destroy = destroy, .visit_state = visit_state,
                .fill_ghosts = fill_ghosts},
};
