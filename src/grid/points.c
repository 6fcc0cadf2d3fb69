#include "grid/points.h"

#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "grid/grid.h"

enum { SIDE_SETS = WABC_ALL_SIDES + 1 };

wabc_status wabc_points_check(const char *caller, int ndim, int64_t count, const double points[],
                              wabc_grid **grid) {
    if (!grid)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: grid is NULL", caller);
    *grid = NULL;
    if (ndim < 1 || ndim > 3)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: ndim = %d must be 1, 2 or 3", caller, ndim);
    if (count < 0 || count > WABC_MAX_ELEMENTS)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: count = %" PRId64 " must be from 0 to 2^48",
                         caller, count);
    if (count > 0 && !points)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: the coordinates are NULL", caller);
    for (int64_t n = 0; n < count * ndim; n++)
        if (!isfinite(points[n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "%s: coordinate %d of point %" PRId64 " is %g, which is not finite",
                             caller, (int)(n % ndim), n / ndim, points[n]);
    return WABC_OK;
}

/* By counting, so that the points of one set of sides keep the host's order. Sets starts[sides] to
 * where each set begins, and starts[SIDE_SETS] to the total. */
static wabc_status sort_points(wabc_grid *grid, const double points[], wabc_locate_fn locate,
                               const void *context, int64_t starts[SIDE_SETS + 1]) {
    wabc_point_set *set = &grid->points;
    const int ndim = grid->ndim;
    int64_t next[SIDE_SETS] = {0};
    double shape[3] = {0};
    for (int64_t n = 0; n < grid->nodes[0]; n++)
        next[locate(context, n, points + n * ndim, shape)]++;
    for (unsigned sides = 1; sides < SIDE_SETS; sides++) {
        starts[sides + 1] = starts[sides] + next[sides];
        set->populated |= next[sides] ? sides : 0;
        next[sides] = starts[sides];
    }
    const int64_t count = set->view.count = starts[SIDE_SETS];
    set->indices = wabc_allocate(count, sizeof *set->indices);
    set->coordinates = wabc_allocate(2 * count * ndim, sizeof *set->coordinates);
    if (!set->indices || !set->coordinates)
        return WABC_NO_MEMORY;
    set->shape = set->coordinates + count * ndim;
    for (int64_t n = 0; n < grid->nodes[0]; n++) {
        const unsigned sides = locate(context, n, points + n * ndim, shape);
        if (!sides)
            continue;
        const int64_t place = next[sides]++;
        set->indices[place] = n;
        for (int axis = 0; axis < ndim; axis++) {
            set->coordinates[axis * count + place] = points[n * ndim + axis];
            set->shape[axis * count + place] = shape[axis];
        }
    }
    return WABC_OK;
}

/* Adds the batch's wide moves, or its narrow ones. It only counts while `moves` is NULL. */
static void plan_moves(const int64_t index[], bool wide, wabc_move *moves, wabc_batch_plan *plan) {
    for (int lane = 0; lane < plan->count;) {
        const int last = lane + WABC_WIDE_MOVE - 1;
        const bool is_wide = last < plan->count && index[last] - index[lane] == last - lane;
        if (is_wide == wide && moves)
            moves[plan->move_count] = (wabc_move){index[lane], lane};
        plan->move_count += is_wide == wide;
        lane += is_wide ? WABC_WIDE_MOVE : 1;
    }
}

/* Only counts while there are no arrays. Returns the number of moves. */
static int64_t cut_batches(wabc_point_set *set, const int64_t starts[SIDE_SETS + 1]) {
    int64_t move_count = 0;
    set->batch_count = 0;
    for (unsigned sides = 1; sides < SIDE_SETS; sides++) {
        for (int64_t first = starts[sides]; first < starts[sides + 1]; first += WABC_BATCH_POINTS) {
            const int64_t left = starts[sides + 1] - first, *index = set->indices + first;
            wabc_move *moves = set->moves ? set->moves + move_count : NULL;
            wabc_batch_plan plan = {.first = first,
                                    .count =
                                        left < WABC_BATCH_POINTS ? (int)left : WABC_BATCH_POINTS,
                                    .sides = sides,
                                    .moves = moves};
            plan.is_run = index[plan.count - 1] - index[0] == plan.count - 1;
            plan_moves(index, true, moves, &plan);
            plan.wide_count = plan.move_count;
            plan_moves(index, false, moves, &plan);
            if (moves)
                set->batches[set->batch_count] = plan;
            move_count += plan.move_count;
            set->batch_count++;
        }
    }
    return move_count;
}

static wabc_status fill(wabc_grid *grid, const double points[], wabc_locate_fn locate,
                        const void *context) {
    wabc_point_set *set = &grid->points;
    int64_t starts[SIDE_SETS + 1] = {0};
    WABC_TRY(sort_points(grid, points, locate, context, starts));
    const int64_t move_count = cut_batches(set, starts);
    set->batches = wabc_allocate(set->batch_count, sizeof *set->batches);
    set->moves = wabc_allocate(move_count, sizeof *set->moves);
    if (!set->batches || !set->moves)
        return WABC_NO_MEMORY;
    cut_batches(set, starts);
    set->view.size = sizeof set->view;
    set->view.radial_axis = -1;
    set->view.set = set;
    set->view.normals = grid->geometry == WABC_PATCH ? set->shape : NULL;
    return WABC_OK;
}

wabc_status wabc_grid_create_points(wabc_geometry geometry, int ndim, int64_t count,
                                    const double points[], double spacing,
                                    const wabc_point_set *model, wabc_locate_fn locate,
                                    const void *context, wabc_grid **grid) {
    wabc_grid *made = wabc_allocate(1, sizeof *made);
    if (!made) {
        wabc_free(model->zone.slabs);
        return WABC_NO_MEMORY;
    }
    made->geometry = geometry;
    made->owners = 1;
    made->ndim = ndim;
    made->nodes[0] = count;
    made->stride[0] = 1;
    for (int axis = 0; axis < ndim; axis++)
        made->spacing[axis] = spacing;
    made->points = *model;
    made->points.zone.ndim = ndim;
    const wabc_status status = fill(made, points, locate, context);
    if (status == WABC_OK)
        *grid = made;
    else
        wabc_grid_destroy(made);
    return status;
}

void wabc_point_set_release(wabc_point_set *set) {
    wabc_free(set->indices);
    wabc_free(set->coordinates);
    wabc_free(set->numbers);
    wabc_free(set->batches);
    wabc_free(set->moves);
    wabc_free(set->zone.slabs);
    wabc_free(set->zone.spacings);
    wabc_free(set->faces);
}

wabc_status wabc_grid_require_unused_points(const wabc_grid *grid, const char *caller) {
    if (!grid)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: grid is NULL", caller);
    if (!wabc_grid_has_points(grid))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it serves zones and patches, not %s", caller,
                         wabc_geometry_name(grid->geometry));
    if (grid->in_use)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: call this before creating a scheme", caller);
    return WABC_OK;
}

wabc_status wabc_points_check_stride(const wabc_grid *grid, const char *name, int64_t stride) {
    if (stride == 0 || fabs((double)stride) * (double)grid->nodes[0] > (double)WABC_MAX_ELEMENTS)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "grid: %s = %" PRId64 " must not be 0, nor span more than 2^48 elements",
                         name, stride);
    return WABC_OK;
}

wabc_status wabc_grid_set_gradient_stride(wabc_grid *grid, int64_t stride) {
    WABC_TRY(wabc_grid_require_unused_points(grid, __func__));
    WABC_TRY(wabc_points_check_stride(grid, "the gradients' stride", stride));
    grid->gradient_stride = stride;
    return WABC_OK;
}

wabc_status wabc_grid_set_numbers(wabc_grid *grid, const int64_t numbers[]) {
    WABC_TRY(wabc_grid_require_unused_points(grid, __func__));
    wabc_point_set *set = &grid->points;
    if (set->view.count > 0)
        WABC_NOT_NULL(numbers);
    int64_t *kept = wabc_allocate(set->view.count, sizeof *kept);
    if (!kept)
        return WABC_NO_MEMORY;
    for (int64_t n = 0; n < set->view.count; n++)
        kept[n] = numbers[set->indices ? set->indices[n] : n];
    wabc_free(set->numbers);
    set->numbers = kept;
    return WABC_OK;
}
