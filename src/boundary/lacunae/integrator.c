/* The public calls, and the sizes of the partition and the box. With diameter d, speeds c and k and
 * window T, a part has left after T_int = (d + T (c + k)) / (c - k), and nothing comes round a box
 * of period extent + (c + k) T_int sooner. */
#include "boundary/lacunae/integrator.h"

#include <math.h>

#include "base/error.h"
#include "base/piece.h"
#include "core/host/inner.h"
#include "numerics/lapack.h"

double wabc_smooth_step(double x) {
    return x <= 0   ? 0
           : x >= 1 ? 1
                    : x * x * x * x * x * (126 + x * (-420 + x * (540 + x * (-315 + x * 70))));
}

double wabc_lacunae_share(const wabc_lacunae *self, int64_t age) {
    return wabc_smooth_step((double)age / (double)self->ramp) -
           wabc_smooth_step((double)(age - self->stride) / (double)self->ramp);
}

static wabc_status check_plan(const wabc_lacunae_plan *plan) {
    if (plan->size < sizeof *plan || plan->most_sources < 0 || plan->most_sources > 1 << 30)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the plan needs its own size, and most_sources from 0 to 2^30");
    WABC_TRY(wabc_require_magnitude("the plan", "speed", plan->speed));
    WABC_TRY(wabc_require_magnitude("the plan", "dt", plan->dt));
    double courant = 0;
    for (int axis = 0; axis < 3 - (plan->axisymmetric != 0); axis++) {
        WABC_TRY(wabc_require_magnitude("the plan", "spacing", plan->spacing[axis]));
        if (plan->frame[axis] < 2 || plan->frame[axis] > 1 << 20)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "frame[%d] = %lld must be from 2 to 2^20; a plane has no lacunae",
                             axis, (long long)plan->frame[axis]);
        courant = hypot(courant, plan->speed * plan->dt / plan->spacing[axis]);
    }
    if (courant > 1 + 1e-14)
        return WABC_FAIL(WABC_UNSTABLE, "dt = %g exceeds the stability limit %g", plan->dt,
                         plan->dt / courant);
    if (!(plan->top_speed >= 0 && plan->top_speed < plan->speed))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "top_speed = %g must be subsonic, from 0 to below %g",
                         plan->top_speed, plan->speed);
    if (!(plan->diameter >= 0 && plan->window >= 0 && plan->period >= 0 && plan->memory >= 0))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "diameter, window, period and memory must not be negative");
    if (plan->axisymmetric && plan->closure)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "an axisymmetric auxiliary problem cannot be closed by a layer");
    return WABC_OK;
}

/* The frame's width along an axis; across the axis of symmetry it counts twice. */
static double extent(const wabc_lacunae_plan *plan, int axis) {
    return fmin(plan->diameter, (double)plan->frame[axis] * plan->spacing[axis] *
                                    (plan->axisymmetric && axis == 0 ? 2 : 1));
}

/* Short waves on a grid lag behind the front, so unless the period is given each part gets longer.
 */
static wabc_status choose_sizes(wabc_lacunae *self) {
    wabc_lacunae_plan *plan = &self->plan;
    const double c = plan->speed, k = plan->top_speed,
                 coarsest = fmax(plan->spacing[0], fmax(plan->spacing[1], plan->spacing[2]));
    const double given = plan->diameter;
    plan->diameter = INFINITY;
    plan->diameter = given > 0 ? given
                     : plan->axisymmetric
                         ? hypot(extent(plan, 0), extent(plan, 1))
                         : hypot(extent(plan, 0), hypot(extent(plan, 1), extent(plan, 2)));
    const double widest = fmax(extent(plan, 0), fmax(extent(plan, 1), extent(plan, 2)));
    const double reach =
        plan->diameter + (plan->period > 0 ? 0 : 4 * coarsest * cbrt(plan->diameter / coarsest));
    if (plan->window == 0 && plan->period > 0)
        plan->window = fmax(16 * plan->dt, ((plan->period - widest) / (c + k) * (c - k) - reach) /
                                               (c + k) * (1 - 1e-12));
    if (plan->window == 0)
        plan->window = (plan->closure && k == 0 ? 2 : 0.75) * fmax(reach, 64 * coarsest) / c;
    const double lifetime = (reach + plan->window * (c + k)) / (c - k);
    if (plan->period > 0 && plan->period < widest + (c + k) * lifetime)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "a period of %g is too small: a diameter of %g and a window of %g need %g",
                         plan->period, plan->diameter, plan->window, widest + (c + k) * lifetime);
    if (!(lifetime / plan->dt < 1e7) || plan->window < 16 * plan->dt)
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "the window has %.3g steps and a part lives for %.3g; the limits are 16 and 1e7",
            plan->window / plan->dt, lifetime / plan->dt);
    self->ramp = (int64_t)(plan->window / plan->dt / 4);
    self->stride = 3 * self->ramp;
    self->lifetime = (int64_t)(lifetime / plan->dt);

    double size = 1;
    for (int axis = 0; axis < 3; axis++) {
        const bool radial = plan->axisymmetric && axis == 0;
        const double length = plan->closure ? 2 * k * lifetime
                              : plan->period > 0
                                  ? plan->period
                                  : extent(plan, axis) + (c + k) * lifetime + 4 * coarsest;
        const double cells =
            plan->frame[axis] == 1
                ? 1
                : fmin(1e7, ceil(length / plan->spacing[axis] / (1 + radial) - 1e-9));
        self->torus.nodes[axis] = plan->closure
                                      ? plan->frame[axis] + (int64_t)cells + (k > 0 ? 8 : 2)
                                  : radial ? (int64_t)cells
                                           : wabc_fft_good_size((int64_t)cells);
        self->torus.weight[axis] =
            plan->frame[axis] == 1 ? 0 : pow(c * plan->dt / plan->spacing[axis], 2);
        size *= (double)self->torus.nodes[axis];
    }
    self->torus.size = (int64_t)fmin(size, 1e18);
    self->torus.isa = wabc_cpu_isa();
    return WABC_OK;
}

wabc_status wabc_lacunae_reserve(wabc_lacunae *self, double count, double also) {
    const double limit = self->plan.memory > 0 ? self->plan.memory : 4;
    if (8 * (count + also) > 1e9 * limit || self->torus.size > INT32_MAX)
        return WABC_FAIL(WABC_NO_MEMORY,
                         "an auxiliary box of %lld x %lld x %lld nodes needs %.3g GB, more than "
                         "memory = %g%s",
                         (long long)self->torus.nodes[0], (long long)self->torus.nodes[1],
                         (long long)self->torus.nodes[2], 8 * (count + also) / 1e9, limit,
                         self->plan.closure ? "" : "; a closure needs far less");
    self->bytes = (size_t)(8 * (count + also));
    self->storage = wabc_allocate((int64_t)count, sizeof(double));
    return self->storage ? WABC_OK : WABC_NO_MEMORY;
}

wabc_status wabc_lacunae_create_again(const wabc_lacunae_plan *plan, const wabc_restart *restart,
                                      wabc_lacunae **lacunae) {
    WABC_TRY(check_plan(plan));
    WABC_TRY(plan->axisymmetric ? wabc_prepare_lapack() : WABC_OK);
    wabc_lacunae *self = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->plan = *plan;
    if (plan->axisymmetric) {
        self->plan.frame[2] = 1;
        self->plan.spacing[2] = 0;
    }
    wabc_status status = choose_sizes(self);
    if (status == WABC_OK)
        status = plan->closure ? wabc_lined_create(self, restart) : wabc_periodic_create(self);
    self->plan.closure = NULL;
    if (status == WABC_OK)
        *lacunae = self;
    else
        wabc_lacunae_destroy(self);
    return status;
}

wabc_status wabc_lacunae_create(const wabc_lacunae_plan *plan, wabc_lacunae **lacunae) {
    WABC_NOT_NULL(lacunae);
    *lacunae = NULL;
    WABC_NOT_NULL(plan);
    return wabc_lacunae_create_again(plan, NULL, lacunae);
}

void wabc_lacunae_destroy(wabc_lacunae *lacunae) {
    if (!lacunae)
        return;
    for (int p = 0; lacunae->parts && p < lacunae->part_count; p++)
        wabc_scheme_destroy(lacunae->parts[p].scheme);
    wabc_fft_release(&lacunae->subtractor.fft);
    wabc_free(lacunae->parts);
    wabc_free(lacunae->offsets);
    wabc_free(lacunae->storage);
    wabc_free(lacunae);
}

/* The corner is compared with where it was at the start of this stretch of `lifetime` steps, and a
 * step ago. Rounding to the lattice may add a cell to either. */
static wabc_status check_call(const wabc_lacunae *self, const int64_t corner[3], int64_t count,
                              const int64_t nodes[]) {
    const wabc_lacunae_plan *plan = &self->plan;
    if (!corner || count < 0 || (count > 0 && !nodes) || (plan->axisymmetric && corner[0] != 0))
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "lacunae: it needs nodes and a corner, which stays on an axis of symmetry");
    for (int64_t n = 0; n < count; n++)
        if (nodes[n] < 0 || nodes[n] >= plan->frame[0] * plan->frame[1] * plan->frame[2])
            return WABC_FAIL(WABC_BAD_ARGUMENT, "lacunae: node %lld is outside the frame",
                             (long long)nodes[n]);
    for (int n = 0; n < 6 && self->clock[0] > 0; n++) {
        const double steps = n < 3 ? 1 : (double)((self->clock[0] - 1) % self->lifetime + 1);
        if ((fabs((double)corner[n % 3] - (double)self->clock[1 + n]) - 1) * plan->spacing[n % 3] >
                plan->top_speed * plan->dt * steps * (1 + 1e-9) ||
            (plan->top_speed == 0 && corner[n % 3] != self->clock[1 + n]))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "lacunae: the frame moves faster than its top_speed = %g",
                             plan->top_speed);
    }
    return WABC_OK;
}

wabc_status wabc_lacunae_step(wabc_lacunae *lacunae, const int64_t corner[3], int64_t count,
                              const int64_t nodes[], const double f[]) {
    WABC_NOT_NULL(lacunae);
    if (count > lacunae->plan.most_sources || (count > 0 && !f))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "lacunae: %lld sources need values, and most_sources = %lld",
                         (long long)count, (long long)lacunae->plan.most_sources);
    WABC_TRY(check_call(lacunae, corner, count, nodes));
    if (lacunae->parts)
        WABC_TRY(wabc_lined_step(lacunae, corner, count, nodes, f));
    else
        wabc_periodic_step(lacunae, corner, count, nodes, f);
    for (int n = 0; n < (lacunae->clock[0] % lacunae->lifetime ? 3 : 6); n++)
        lacunae->clock[1 + n] = corner[n % 3];
    lacunae->clock[0]++;
    return WABC_OK;
}

wabc_status wabc_lacunae_read(const wabc_lacunae *lacunae, const int64_t corner[3], int64_t count,
                              const int64_t nodes[], double now[], double before[]) {
    WABC_NOT_NULL(lacunae);
    WABC_NOT_NULL(now);
    WABC_TRY(check_call(lacunae, corner, count, nodes));
    for (int level = 0; level < (before ? 2 : 1); level++) {
        double *values = level ? before : now;
        if (lacunae->parts)
            wabc_lined_read(lacunae, corner, count, nodes, level, values);
        for (int64_t n = 0; !lacunae->parts && n < count; n++)
            values[n] = lacunae->levels[level][wabc_lacunae_place(lacunae, corner, nodes[n])];
    }
    return WABC_OK;
}

wabc_status wabc_lacunae_get_size(const wabc_lacunae *lacunae, int64_t nodes[3], size_t *bytes) {
    WABC_NOT_NULL(lacunae);
    for (int axis = 0; nodes && axis < 3; axis++)
        nodes[axis] = lacunae->torus.nodes[axis];
    if (bytes)
        *bytes = lacunae->bytes;
    return WABC_OK;
}

typedef struct {
    int64_t first_key;
    wabc_piece_fn visit;
    void *context;
} relay;

static void relay_piece(void *context, const wabc_piece *piece) {
    const relay *self = context;
    wabc_piece renamed = wabc_copy_piece(piece);
    renamed.key += self->first_key;
    renamed.grid_axes = 0;
    self->visit(self->context, &renamed);
}

void wabc_lacunae_visit_state(wabc_lacunae *self, wabc_piece_fn visit, void *context) {
    wabc_show_array(0, self->clock, 7, visit, context);
    if (!self->parts)
        wabc_show_array(1, self->subtractor.history, self->subtractor.record_size * self->lifetime,
                        visit, context);
    for (int level = 0; !self->parts && level < 2; level++)
        wabc_show_array(2 + level, self->levels[level], self->torus.size, visit, context);
    for (int p = 0; self->parts && p < self->part_count; p++) {
        const int64_t key = (int64_t)(p + 1) << 32;
        wabc_show_array(key, self->parts[p].corner, 3, visit, context);
        for (int level = 0; level < 2; level++)
            wabc_show_array(key + 1 + level, self->parts[p].levels[level], self->torus.size, visit,
                            context);
        wabc_scheme_visit_state(self->parts[p].scheme, relay_piece,
                                &(relay){key + 3, visit, context});
    }
}
