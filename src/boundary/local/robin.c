/* Local conditions for Runge-Kutta hosts, which they reach as ghosts that encode du/dn. */
#include <math.h>

#include "base/error.h"
#include "boundary/local/engine.h"
#include "grid/face.h"
#include "numerics/runge_kutta.h"

typedef struct {
    wabc_robin_law law;
    wabc_face face;
    wabc_transfer gather_u, gather_q, scatter;
    int64_t state;           /* where its phi starts */
    wabc_closure ends[2][2]; /* of the face, along each of its two directions */
    double *speed, *depth;   /* at each node; `depth` is the distance to the next node inside */
    double *gaps[2];    /* before each node of a direction, and after the last; NULL if no axis */
    double *across[2];  /* u on other ranks: see wabc_face_swap */
    double *planes, *q; /* u from `reach` nodes inside to `reach` outside, and u_t */
} robin_side;

typedef struct {
    wabc_local_plan plan;
    int reach, count;
    robin_side sides[WABC_MAX_SIDES];
    int64_t state_size;
    size_t bytes;
} robin;

static double distance(const wabc_site *site, const int64_t from[3], int axis, int64_t to_index) {
    if (site->geometry == WABC_CARTESIAN)
        return site->spacing[axis];
    const int64_t a = from[0] + site->nodes[0] * from[1];
    const int64_t b = a + (to_index - from[axis]) * (axis ? site->nodes[0] : 1);
    return hypot(site->x[a] - site->x[b], site->y[a] - site->y[b]);
}

static double depth_at(const wabc_site *site, int side, const int64_t node[3]) {
    return distance(site, node, side / 2, node[side / 2] + (side % 2 ? -1 : 1));
}

/* The term -u_t / c damps an end node at 2 c / depth under the narrowest stencil, and at up to
 * 3.2 c / depth under wider or compact ones. At a corner the rates of the axes add. */
static wabc_status check(const wabc_site *site, const wabc_local_plan *plan) {
    (void)plan;
    double rates[3] = {0};
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        if (site->nodes[side / 2] <= site->reach)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "side %s needs more than %d nodes along its normal",
                             wabc_side_name(side), site->reach);
        const wabc_face face = wabc_face_of(site, side, false);
        for (int64_t n = 0; n < (site->geometry == WABC_CARTESIAN ? 1 : face.size); n++) {
            int64_t node[3];
            wabc_face_node(&face, n, 0, node);
            rates[side / 2] =
                fmax(rates[side / 2],
                     (1.6 + 0.4 * site->reach) * site->fastest[side] / depth_at(site, side, node));
        }
    }
    const double limit =
        wabc_runge_kutta_of(site->integrator)->real_limit / (rates[0] + rates[1] + rates[2]);
    if (site->dt > limit)
        return WABC_FAIL(WABC_UNSTABLE, "dt = %g exceeds the limit %.4g that this condition sets",
                         site->dt, limit);
    return WABC_OK;
}

static void measure_gaps(const wabc_site *site, robin_side *self, int d) {
    const int axis = self->face.along[d];
    const int64_t count = self->face.count[d];
    int64_t node[3];
    wabc_face_node(&self->face, 0, 0, node);
    for (node[axis] = 1; node[axis] < count; node[axis]++)
        self->gaps[d][node[axis]] = distance(site, node, axis, node[axis] - 1);
    node[axis] = 0;
    const bool wraps = self->ends[d][0] == WABC_PERIODIC || count == 1;
    self->gaps[d][0] = wraps ? distance(site, node, axis, count - 1) : self->gaps[d][1];
    self->gaps[d][count] = self->gaps[d][wraps ? 0 : count - 1];
}

static wabc_status create_side(const wabc_site *site, int side, robin_side *self, size_t *bytes) {
    const wabc_face face = self->face = wabc_face_of(site, side, false);
    const int64_t size =
        (2 * site->reach + 4) * face.size + 5 * (face.count[0] + face.count[1] + 2);
    self->speed = wabc_allocate(size, sizeof(double));
    if (!self->speed)
        return WABC_NO_MEMORY;
    *bytes += (size_t)size * sizeof(double);
    self->depth = self->speed + face.size;
    self->q = self->depth + face.size;
    self->planes = self->q + face.size;
    self->gather_u = wabc_face_gather(site, &face, -site->reach, site->reach + 1);
    self->gather_q = wabc_face_gather(site, &face, 0, 1);
    self->scatter = wabc_face_scatter(site, &face, 1, site->reach);
    for (int64_t n = 0; n < face.size; n++) {
        int64_t node[3];
        wabc_face_node(&face, n, 0, node);
        self->speed[n] = wabc_site_speed(site, node);
        self->depth[n] = depth_at(site, side, node);
    }
    for (int d = 0; d < 2 && face.along[d] < site->ndim; d++) {
        self->gaps[d] = self->planes + (2 * site->reach + 1) * face.size + d * (face.count[0] + 1);
        for (int end = 0; end < 2; end++)
            self->ends[d][end] = site->closure[2 * face.along[d] + end];
        self->across[d] = self->planes + (2 * site->reach + 1) * face.size + face.count[0] +
                          face.count[1] + 2 + 4 * face.count[1] * d;
        measure_gaps(site, self, d);
    }
    return WABC_OK;
}

static wabc_status create(const wabc_site *site, void *state) {
    robin *self = state;
    self->reach = site->reach;
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        robin_side *own = &self->sides[self->count++];
        own->law = self->plan.laws[side];
        own->state = self->state_size;
        WABC_TRY(create_side(site, side, own, &self->bytes));
        self->state_size += own->law.second_order ? own->face.size : 0;
    }
    return WABC_OK;
}

static void destroy(void *state) {
    robin *self = state;
    for (int i = 0; i < self->count; i++)
        wabc_free(self->sides[i].speed);
    wabc_free(self);
}

/* The neighbour of u[0] beyond an end of the face. Where two open sides meet, Bamberger, Joly and
 * Roberts's corner condition, du/dn1 + du/dn2 = -(3/2) u_t / c, gives each side half of the sum. */
static double beyond(wabc_closure closure, const double *u, int64_t inwards, int64_t count,
                     double corner_rise) {
    const double inner = u[count > 1 ? inwards : 0];
    switch (closure) {
    case WABC_PERIODIC:
        return u[(count - 1) * inwards];
    case WABC_ODD_AT_GHOST:
        return 0;
    case WABC_ODD_AT_FACE:
        return -u[0];
    case WABC_EVEN_AT_FACE:
        return u[0];
    case WABC_EVEN_AT_NODE:
        return inner;
    default:
        return inner + corner_rise;
    }
}

static double second_derivative(const robin_side *self, int d, const double *u, int64_t n) {
    const int64_t count = self->face.count[d], stride = d ? self->face.count[0] : 1,
                  i = n / stride % count;
    const double before = self->gaps[d][i], after = self->gaps[d][i + 1];
    const double rise = -1.5 * self->q[n] / self->speed[n];
    const int64_t line = d ? n % stride : n / count;
    const double left = i > 0 ? u[n - stride]
                        : self->face.joined[d][0]
                            ? self->across[d][line]
                            : beyond(self->ends[d][0], u + n, stride, count, rise * before);
    const double right = i + 1 < count ? u[n + stride]
                         : self->face.joined[d][1]
                             ? self->across[d][self->face.count[!d] + line]
                             : beyond(self->ends[d][1], u + n, -stride, count, rise * after);
    return 2 * ((right - u[n]) / after - (u[n] - left) / before) / (before + after);
}

static void serve_side(const robin_side *self, int reach, const wabc_exchange *exchange) {
    const wabc_robin_law law = self->law;
    const int64_t size = self->face.size;
    double *u = self->planes + reach * size;
    wabc_transfer_run(&self->gather_u, exchange->fields[0], self->planes);
    wabc_transfer_run(&self->gather_q, exchange->fields[1], self->q);
    for (int d = 0; law.second_order && d < 2 && self->gaps[d]; d++)
        wabc_face_swap(&self->face, d, 1, u, self->across[d]);
    for (int64_t n = 0; n < size; n++) {
        const double phi = law.second_order ? exchange->state[self->state + n] : 0;
        const double slope = phi - self->q[n] / self->speed[n] - law.bend * u[n];
        for (int k = 1; k <= reach; k++)
            u[n + k * size] = u[n - k * size] + 2 * k * self->depth[n] * slope;
        if (!law.second_order)
            continue;
        double drive = law.spread * u[n] - law.relax * phi;
        for (int d = 0; d < 2 && self->gaps[d]; d++)
            drive += second_derivative(self, d, u, n) / 2;
        exchange->rate[self->state + n] = self->speed[n] * drive;
    }
    wabc_transfer_run_to_host(&self->scatter, u + size, exchange->fields[0]);
}

static wabc_status begin_stage(void *state, const wabc_exchange *exchange) {
    const robin *self = state;
    for (int i = 0; i < self->count; i++)
        serve_side(&self->sides[i], self->reach, exchange);
    return WABC_OK;
}

static int64_t state_size(const void *state) {
    return ((const robin *)state)->state_size;
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    const robin *self = state;
    for (const robin_side *side = self->sides; side < self->sides + self->count; side++)
        if (side->law.second_order)
            wabc_face_show(&side->face, 0, NULL, side->state, visit, context);
}

static void report(const void *state, int side, wabc_report *report) {
    const robin *self = state;
    (void)side;
    report->bytes = sizeof *self + self->bytes;
    report->gives_slope = 1;
}

const wabc_local_engine wabc_robin_engine = {
    .state_size = sizeof(robin),
    .check = check,
    .create = create,
    .methods = {WABC_PLAN_METHODS, .report = report, .destroy = destroy, .visit_state = visit_state,
                .begin_stage = begin_stage, .state_size = state_size},
};
