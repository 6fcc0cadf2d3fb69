/* Products of one-way operators for implicit hosts: one difference equation for each ghost.
 *
 * A factor that has no d/dt is centred in the cell upstream, along the side. One that has takes its
 * difference along the side upstream at the new level and downstream at the old. Either way a host
 * can march downstream. Near a corner there is no room for the whole product, and it is blended
 * with a single factor. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/local/engine.h"
#include "numerics/sparse.h"

typedef struct {
    wabc_local_plan plan;
    int64_t count, *ghosts; /* where each equation's ghost is in the field */
    int lags;
    wabc_sparse
        by_lag[WABC_MAX_FACTORS + 1]; /* equations by field elements, from the new level back */
    double *pending; /* for each coming step, what the committed levels add to each equation */
    size_t bytes;
} relation;

enum {
    LAGS = WABC_MAX_FACTORS + 1,
    DEPTHS = WABC_MAX_FACTORS + 1,
    MIDDLE = WABC_MAX_FACTORS,
    OFFSETS = 2 * MIDDLE + 1
};
enum { TAPS = LAGS * DEPTHS * OFFSETS };

/* Weights by steps back, nodes inwards, and MIDDLE + nodes along the side. */
typedef struct {
    double at[TAPS];
} stencil;

static int tap(int lag, int depth, int offset) {
    return (lag * DEPTHS + depth) * OFFSETS + offset;
}

static void add_shifted(stencil *sum, const stencil *term, double weight, int lag, int depth,
                        int offset) {
    for (int n = 0; weight != 0 && n < TAPS; n++)
        if (term->at[n] != 0)
            sum->at[n + tap(lag, depth, offset)] += weight * term->at[n];
}

/* `spacing` is that of time, the normal and the side. */
static void multiply(stencil *product, const wabc_factor *factor, double along,
                     const double spacing[3], double least_new) {
    const int upstream = along > 0 ? -1 : 1;
    const double at_new = fmax(least_new, wabc_factor_new_share(factor, spacing[1])),
                 at_ghost = factor->normal == 0 ? 1 : wabc_factor_ghost_share(factor);
    const bool boxed = along != 0 && (factor->time == 0 || factor->normal == 0);
    const stencil old = *product;
    memset(product, 0, sizeof *product);
    for (int corner = 0; corner < 4; corner++) {
        const int lag = corner % 2, depth = corner / 2;
        const double in_time = lag ? 1 - at_new : at_new,
                     across = factor->normal == 0 ? !depth : 0.5;
        const double in_place =
            factor->time / spacing[0] * (lag ? -1 : 1) * (depth ? 1 - at_ghost : at_ghost) +
            in_time * (factor->normal / spacing[1] * (depth ? -1 : 1) + factor->damping * across);
        add_shifted(product, &old, boxed ? in_place / 2 : in_place, lag, depth, 0);
        add_shifted(product, &old, boxed ? in_place / 2 : 0, lag, depth, upstream);

        const int front = lag && !boxed ? -upstream : 0;
        const double sideways = fabs(along) / spacing[2] * in_time * across;
        add_shifted(product, &old, sideways, lag, depth, front);
        add_shifted(product, &old, -sideways, lag, depth, front + upstream);
    }
}

/* Scaled so that the ghost's own weight is 1. */
static stencil discretise(const wabc_site *site, int side, const wabc_product *product) {
    const int axis = !(side / 2);
    const double spacing[3] = {site->dt, site->spacing[side / 2], site->spacing[axis]};
    /* At an outflow a centred factor feeds the shortest waves of an equation that has u_tt. */
    const double(*a)[4] = site->equation->a;
    const double least_new = a[0][0] * a[0][1 + side / 2] * (side % 2 ? 1 : -1) > 0 ? 1 : 0;
    stencil result = {.at[MIDDLE] = 1}, square = result;
    for (int j = 0; j < product->order; j++)
        multiply(&result, &product->factors[j], product->factors[j].along[axis], spacing,
                 least_new);
    if (product->less_square[axis] != 0) {
        /* Averaged in time and across the cell, to share the product's centre. */
        for (int j = 0; j < 2; j++)
            multiply(&square, &(wabc_factor){0}, product->less_square[axis], spacing, 0);
        for (int n = 0; n < OFFSETS; n++)
            for (int corner = 0; corner < 4; corner++)
                result.at[tap(corner % 2, corner / 2, n)] -= square.at[n] / 4;
    }
    const double own = result.at[MIDDLE];
    for (int n = 0; n < TAPS; n++)
        result.at[n] /= own;
    return result;
}

/* A single factor like the product's: the geometric mean of its sideways terms. */
static wabc_product first_order(const wabc_product *product, int axis) {
    wabc_product single = {1, .factors = {product->factors[0]}};
    if (product->less_square[axis] != 0) {
        single.factors[0].along[axis] /= 3 + 2 * sqrt(3);
        return single;
    }
    double ratio = 1;
    for (int j = 1; j < product->order && single.factors[0].along[axis] != 0; j++)
        ratio *= pow(fabs(product->factors[j].along[axis] / single.factors[0].along[axis]),
                     1.0 / product->order);
    single.factors[0].time *= ratio;
    single.factors[0].along[axis] *= ratio;
    return single;
}

/* The nodes to spare between the stencil at `index` and the end of the side; negative if it
 * overruns. */
static int64_t clearance(const wabc_site *site, int axis, int64_t index, const stencil *form) {
    int64_t least = INT64_MAX;
    for (int n = 0; n < TAPS && site->closure[2 * (size_t)axis] != WABC_PERIODIC; n++) {
        const int offset = n % OFFSETS - MIDDLE;
        const int64_t room = offset < 0 ? index + offset + 1 : site->nodes[axis] - index - offset;
        if (form->at[n] != 0 && offset != 0 && room < least)
            least = room;
    }
    return least;
}

static void add_equation(const wabc_site *site, int side, int64_t index, const stencil *form,
                         double share, relation *self) {
    const int normal = side / 2, axis = !normal;
    const int64_t ghost =
        site->origin + (side % 2 ? site->nodes[normal] : -1) * site->stride[normal];
    self->ghosts[self->count] = ghost + index * site->stride[axis];
    for (int n = 0; n < TAPS && share > 0; n++) {
        int64_t along = index + n % OFFSETS - MIDDLE;
        if (form->at[n] == 0)
            continue;
        if (along != index && site->closure[2 * (size_t)axis] == WABC_PERIODIC)
            wabc_site_fold(site, axis, &along);
        const int lag = n / (DEPTHS * OFFSETS), depth = n / OFFSETS % DEPTHS;
        self->lags = lag > self->lags ? lag : self->lags;
        wabc_sparse_add(&self->by_lag[lag], self->count,
                        ghost + (side % 2 ? -depth : depth) * site->stride[normal] +
                            along * site->stride[axis],
                        share * form->at[n]);
    }
}

/* The sides of axis 0 have the corners. */
static void add_side(const wabc_site *site, int side, const wabc_product *product, relation *self) {
    const int axis = !(side / 2);
    wabc_product single = first_order(product, axis);
    const stencil whole = discretise(site, side, product), simple = discretise(site, side, &single);
    single.factors[0].along[axis] = 0;
    const stencil bare = discretise(site, side, &single);
    const int64_t corners = axis == 1 && site->ndim > 1;
    for (int64_t index = -corners; index < site->nodes[axis] + corners; index++, self->count++) {
        const int64_t room = clearance(site, axis, index, &whole);
        const double share = room < 0 ? 0 : room == 0 ? 0.5 : 1;
        add_equation(site, side, index, &whole, share, self);
        add_equation(site, side, index, clearance(site, axis, index, &simple) < 0 ? &bare : &simple,
                     1 - share, self);
    }
}

static wabc_status create(const wabc_site *site, void *state) {
    relation *self = state;
    const int64_t most = 2 * (site->nodes[0] + site->nodes[1] + 2);
    self->ghosts = wabc_allocate(most, sizeof(int64_t));
    self->pending = wabc_allocate(most, sizeof(double[LAGS]));
    if (!self->ghosts || !self->pending)
        return WABC_NO_MEMORY;
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->options[side])
            add_side(site, side, &self->plan.products[side], self);
    self->bytes = (size_t)most * sizeof(double[LAGS + 1]);
    for (int lag = 0; lag <= self->lags; lag++) {
        WABC_TRY(wabc_sparse_finish(&self->by_lag[lag]));
        self->bytes += (size_t)self->by_lag[lag].capacity * sizeof(wabc_entry);
    }
    return WABC_OK;
}

static void destroy(void *state) {
    relation *self = state;
    wabc_free(self->ghosts);
    wabc_free(self->pending);
    for (int lag = 0; lag < LAGS; lag++)
        wabc_sparse_release(&self->by_lag[lag]);
    wabc_free(self);
}

static void visit_matrix(void *state, wabc_entry_fn visit, void *context) {
    const relation *self = state;
    for (int64_t n = 0; n < self->by_lag[0].count; n++) {
        const wabc_entry entry = self->by_lag[0].entries[n];
        visit(context, self->ghosts[entry.row], entry.column, entry.value);
    }
}

static void add_product(void *state, const double *u, double *out) {
    const relation *self = state;
    for (int64_t n = 0; n < self->by_lag[0].count; n++) {
        const wabc_entry entry = self->by_lag[0].entries[n];
        out[self->ghosts[entry.row]] += entry.value * u[entry.column];
    }
}

static wabc_status add_history(void *state, double *right_side) {
    const relation *self = state;
    for (int64_t n = 0; n < self->count; n++)
        right_side[self->ghosts[n]] += self->pending[n];
    return WABC_OK;
}

/* The row of `pending` after the last lag is always zero. */
static wabc_status commit_step(void *state, const double *u) {
    relation *self = state;
    memmove(self->pending, self->pending + self->count,
            (size_t)(self->lags * self->count) * sizeof(double));
    for (int lag = 1; lag <= self->lags; lag++)
        wabc_sparse_multiply(&self->by_lag[lag], -1, u, self->pending + (lag - 1) * self->count, 1);
    return WABC_OK;
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    const relation *self = state;
    wabc_show_array(0, self->pending, self->lags * self->count, visit, context);
}

static void report(const void *state, int side, wabc_report *report) {
    const relation *self = state;
    (void)side;
    report->bytes = sizeof *self + self->bytes;
}

const wabc_local_engine wabc_relation_engine = {
    .state_size = sizeof(relation),
    .create = create,
    .methods = {WABC_PLAN_METHODS, .report = report, .destroy = destroy, .visit_state = visit_state,
                .visit_matrix = visit_matrix, .add_product = add_product,
                .add_history = add_history, .commit_step = commit_step},
};
