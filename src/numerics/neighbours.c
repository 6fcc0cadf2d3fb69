#include "numerics/neighbours.h"

#include <math.h>

#include "base/cpu.h"
#include "numerics/vector.h"

enum { LEAF_SPOTS = 12, MOST_LEVELS = 64 };

/* Of the reach. */
static const double coincidence = 1e-7;

/* Comparisons that compile to one instruction, as fmin and fmax do not. */
WABC_INLINE double lesser(double a, double b) {
    return a < b ? a : b;
}

WABC_INLINE double greater(double a, double b) {
    return a > b ? a : b;
}

/* Hoare's selection. Its pivots are scattered, since meshes come in regular orders. */
static void split_at(wabc_spot spots[], int64_t count, int64_t middle, int axis) {
    uint64_t scatter = 1;
    for (int64_t low = 0, high = count - 1; low < high;) {
        scatter = scatter * 6364136223846793005U + 1442695040888963407U;
        const double pivot =
            spots[low + (int64_t)((scatter >> 16) % (uint64_t)(high - low + 1))].x[axis];
        int64_t up = low, down = high;
        while (up <= down) {
            while (spots[up].x[axis] < pivot)
                up++;
            while (spots[down].x[axis] > pivot)
                down--;
            if (up > down)
                break;
            const wabc_spot held = spots[up];
            spots[up++] = spots[down];
            spots[down--] = held;
        }
        low = down < middle ? up : low;
        high = middle < up ? down : high;
    }
}

typedef struct {
    int64_t number, first, count;
} node;

static node child_of(node parent, int which) {
    const int64_t half = parent.count / 2;
    return (node){2 * parent.number + which, parent.first + which * half,
                  which ? parent.count - half : half};
}

static wabc_bounds bounds_of(const wabc_spot spots[], int64_t count) {
    wabc_bounds own = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int64_t n = 0; n < count; n++) {
        for (int axis = 0; axis < 3; axis++) {
            own.low[axis] = lesser(own.low[axis], spots[n].x[axis]);
            own.high[axis] = greater(own.high[axis], spots[n].x[axis]);
        }
    }
    return own;
}

wabc_status wabc_tree_grow(wabc_tree *self) {
    int64_t leaves = 1;
    while (leaves * LEAF_SPOTS < self->count)
        leaves *= 2;
    self->bounds = wabc_allocate(2 * leaves, sizeof *self->bounds);
    if (!self->bounds)
        return WABC_NO_MEMORY;
    node waiting[MOST_LEVELS] = {{1, 0, self->count}};
    for (int top = 1; top > 0;) {
        const node own = waiting[--top];
        const wabc_bounds box = self->bounds[own.number] =
            bounds_of(self->spots + own.first, own.count);
        if (own.count <= LEAF_SPOTS)
            continue;
        int longest = 0;
        for (int axis = 1; axis < self->ndim; axis++)
            if (box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest])
                longest = axis;
        split_at(self->spots + own.first, own.count, own.count / 2, longest);
        waiting[top++] = child_of(own, 1);
        waiting[top++] = child_of(own, 0);
    }
    return WABC_OK;
}

void wabc_tree_release(wabc_tree *self) {
    wabc_free(self->spots);
    wabc_free(self->bounds);
}

typedef struct {
    const double *from, (*frame)[3];
    double least_square, most_square; /* the second is the largest of the hands' */
    wabc_hands *hands;
} search;

WABC_INLINE double square_to(int ndim, const search *self, const wabc_bounds *box) {
    double square = 0;
    for (int axis = 0; axis < ndim; axis++) {
        const double nearest = lesser(greater(self->from[axis], box->low[axis]), box->high[axis]);
        square += (nearest - self->from[axis]) * (nearest - self->from[axis]);
    }
    return square;
}

/* Whether a box at this distance reaches into a hand that has no nearer spot. */
WABC_INLINE bool may_improve(int ndim, const search *self, const wabc_bounds *box, double square) {
    double low[3] = {0}, high[3] = {0}, least = 0;
    for (int axis = 0; axis < ndim; axis++) {
        for (int k = self->frame ? 0 : axis; k < (self->frame ? ndim : axis + 1); k++) {
            const double part = self->frame ? self->frame[axis][k] : 1,
                         a = part * (box->low[k] - self->from[k]),
                         b = part * (box->high[k] - self->from[k]);
            low[axis] += lesser(a, b);
            high[axis] += greater(a, b);
        }
        least = greater(least, greater(low[axis], -high[axis]));
    }
    bool may = false;
    for (int hand = 0; hand < 2 * ndim; hand++) {
        const double most = hand % 2 ? high[hand / 2] : -low[hand / 2];
        may |= (most >= least) & (most * most > self->least_square) &
               (square <= self->hands->squares[hand]);
    }
    return may;
}

WABC_INLINE void meet(int ndim, search *self, const wabc_spot *spot) {
    double apart[3] = {0}, offset[3] = {0};
    for (int axis = 0; axis < ndim; axis++)
        apart[axis] = spot->x[axis] - self->from[axis];
    const double square = wabc_along(ndim, apart, apart);
    if (square > self->most_square || square <= self->least_square)
        return;
    int along = 0;
    for (int axis = 0; axis < ndim; axis++) {
        offset[axis] = self->frame ? wabc_along(ndim, self->frame[axis], apart) : apart[axis];
        along = fabs(offset[axis]) > fabs(offset[along]) ? axis : along;
    }
    wabc_hands *hands = self->hands;
    const int hand = 2 * along + (offset[along] > 0);
    if (square > hands->squares[hand] ||
        (square == hands->squares[hand] && hands->spots[hand] &&
         wabc_along(3, offset, WABC_ODD_DIRECTION) >
             wabc_along(3, hands->offsets[hand], WABC_ODD_DIRECTION)))
        return;
    hands->spots[hand] = spot;
    hands->squares[hand] = square;
    self->most_square = 0;
    for (int axis = 0; axis < 3; axis++)
        hands->offsets[hand][axis] = offset[axis];
    for (int other = 0; other < 2 * ndim; other++)
        self->most_square = greater(self->most_square, hands->squares[other]);
}

WABC_INLINE void descend(int ndim, const wabc_tree *tree, search *self) {
    struct {
        node own;
        double square;
    } waiting[MOST_LEVELS];
    waiting[0].own = (node){1, 0, tree->count};
    waiting[0].square = 0;
    for (int top = 1; top > 0;) {
        node own = waiting[--top].own;
        if (waiting[top].square > self->most_square ||
            !may_improve(ndim, self, &tree->bounds[own.number], waiting[top].square))
            continue;
        while (own.count > LEAF_SPOTS) {
            const double squares[] = {square_to(ndim, self, &tree->bounds[2 * own.number]),
                                      square_to(ndim, self, &tree->bounds[2 * own.number + 1])};
            const int nearer = squares[1] < squares[0];
            waiting[top].own = child_of(own, !nearer);
            waiting[top].square = squares[!nearer];
            top += squares[!nearer] <= self->most_square;
            own = child_of(own, nearer);
        }
        for (int64_t n = own.first; n < own.first + own.count; n++)
            meet(ndim, self, &tree->spots[n]);
    }
}

void wabc_tree_find_hands(const wabc_tree *self, const double from[3], const double (*frame)[3],
                          double reach, wabc_hands *hands) {
    for (int hand = 0; hand < 6; hand++) {
        hands->spots[hand] = NULL;
        hands->squares[hand] = reach * reach;
    }
    search own = {from, frame, coincidence * reach * coincidence * reach, reach * reach, hands};
    if (self->count > 0)
        WABC_FOR_NDIM(self->ndim, descend, self, &own);
}
