/* Tsynkov's lacunae-based condition. A multiplier mu takes the solution smoothly to 0 inside the
 * domain. The product solves the wave equation in all of space, with a source only where mu varies;
 * lacunae-based integration of that problem then gives the host's values just outside. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/lacunae/state.h"
#include "core/host/inner.h"

enum { PERIODIC, LAYER, CHEAPER };

static const wabc_option options[] = {
    {"width", WABC_REAL, 1, 1000, 10, .help = "cells of the transition"},
    {"closure", WABC_CHOICE, .fallback = CHEAPER, .choices = "periodic|layer|cheaper",
     .help = "of the auxiliary problem, unless a boundary is given for that"},
    {"window", WABC_REAL, 1e-100, 1e100, NAN, .help = "the duration of each part of the source"},
    {"period", WABC_REAL, 1e-100, 1e100, NAN, .help = "of the periodic auxiliary box"},
    {"memory", WABC_REAL, 1e-6, 1000, NAN,
     .help = "the most to use, in GB; if not given, 4 for the auxiliary boxes alone"},
};

static wabc_status check(const wabc_site *site) {
    if (site->geometry == WABC_CARTESIAN && site->ndim < 3)
        return WABC_FAIL(
            WABC_UNSUPPORTED,
            "waves on a %dD grid have no lacunae; it needs three dimensions or axial symmetry",
            site->ndim);
    if (site->reach != 1)
        return WABC_FAIL(WABC_UNSUPPORTED, "it serves schemes of second order");
    for (int side = site->geometry == WABC_CYLINDRICAL; side < 2 * site->ndim; side++) {
        if (!site->options[side] && site->closure[side] != WABC_UNSET)
            return WABC_FAIL(WABC_UNSUPPORTED,
                             "it must be on every side, and %s has another boundary",
                             wabc_side_name(side));
        if (site->slowest[side] != site->fastest[1] || site->fastest[side] != site->fastest[1])
            return WABC_FAIL(WABC_UNSUPPORTED, "the medium must be uniform round the domain");
    }
    return WABC_OK;
}

/* Twice the furthest that the fringe's inner nodes are from the frame's middle. */
static double diameter_of(const wabc_lacunae_state *self) {
    const wabc_shape *shape = &self->shape;
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {0}, radius = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t n = 0; n < self->sources.count; n++) {
            double distance = 0;
            for (int64_t axis = 0, rest = self->sources.nodes[n];
                 axis < (shape->axisymmetric ? 2 : 3); rest /= shape->frame[axis++]) {
                const double x = (double)(rest % shape->frame[axis]);
                low[axis] = fmin(low[axis], shape->axisymmetric && axis == 0 ? -1 - x : x);
                high[axis] = fmax(high[axis], x);
                distance =
                    hypot(distance, (x - (low[axis] + high[axis]) / 2) * shape->spacing[axis]);
            }
            radius = pass ? fmax(radius, distance) : 0;
        }
    }
    return 2 * radius + shape->fringe / 2;
}

static wabc_status create_closed_by(const wabc_site *site, int closure, wabc_lacunae_state *self) {
    const wabc_options *own = site->options[1];
    const wabc_shape *shape = &self->shape;
    const double memory = wabc_options_get(own, "memory");
    wabc_lacunae_plan plan = {sizeof plan,
                              shape->axisymmetric,
                              .speed = self->speed,
                              .dt = self->dt,
                              .top_speed = shape->domain.path ? shape->domain.top_speed : 0,
                              .most_sources = shape->domain.path ? self->sources.count * 3 / 2 + 64
                                                                 : self->sources.count,
                              .diameter = diameter_of(self),
                              .window = wabc_options_get_or(own, "window", 0),
                              .period = wabc_options_get_or(own, "period", 0),
                              .memory = isnan(memory) ? 0 : memory - (double)self->bytes / 1e9};
    memcpy(plan.frame, shape->frame, sizeof plan.frame);
    memcpy(plan.spacing, shape->spacing, sizeof plan.spacing);
    WABC_TRY(wabc_options_create_closure(own, &plan.closure));
    if (!plan.closure && closure == LAYER) {
        WABC_TRY(wabc_boundary_create("matched tolerance=1e-7", &plan.closure));
        wabc_boundary_set_real(
            plan.closure, "duration",
            fmax(3 * plan.diameter / (self->speed - plan.top_speed), 2 * plan.window));
        wabc_boundary_set_real(plan.closure, "distance", shape->transition / 4);
    }
    const wabc_status status = wabc_lacunae_create_again(&plan, site->restart, &self->auxiliary);
    wabc_boundary_destroy(plan.closure);
    return status;
}

/* The layer is the cheaper one wherever it serves. Only it leaves choices in a checkpoint, and
 * release 1.0 took the periodic box. */
static wabc_status create_auxiliary(const wabc_site *site, wabc_lacunae_state *self) {
    const int closure = (int)wabc_options_get(site->options[1], "closure");
    if (closure != CHEAPER)
        return create_closed_by(site, closure, self);
    if (site->restart)
        return create_closed_by(site, site->restart->count[1] ? LAYER : PERIODIC, self);
    if (self->shape.axisymmetric || !isnan(wabc_options_get(site->options[1], "period")))
        return create_closed_by(site, PERIODIC, self);
    const wabc_status status = create_closed_by(site, LAYER, self);
    char reason[WABC_MESSAGE_SIZE];
    snprintf(reason, sizeof reason, "%s", wabc_last_error());
    return status == WABC_OK || create_closed_by(site, PERIODIC, self) == WABC_OK
               ? WABC_OK
               : wabc_fail(status, "%s", reason);
}

static void plan_wraps(const wabc_site *site, wabc_lacunae_state *self) {
    for (int side = self->shape.axisymmetric ? 2 : 0; site->domain && side < 2 * site->ndim;
         side++) {
        const int axis = side / 2;
        wabc_box plane = {.count = {site->nodes[0], site->nodes[1], site->nodes[2]}};
        wabc_layout source = self->host;
        plane.first[axis] = side % 2 ? site->nodes[axis] : -1;
        plane.count[axis] = 1;
        source.offset += (side % 2 ? -1 : 1) * site->nodes[axis] * site->stride[axis];
        self->wraps[self->wrap_count++] = wabc_transfer_plan(&plane, &source, &self->host, 1);
    }
}

static wabc_status setup(const wabc_site *site, void **state) {
    wabc_lacunae_state *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    WABC_TRY(wabc_shape_create(site, wabc_options_get(site->options[1], "width"), &self->shape));
    const int64_t *frame = self->shape.frame, size = self->size = frame[0] * frame[1] * frame[2];
    self->has_velocities = site->field_count > 1;
    self->speed = site->fastest[1];
    self->dt = site->dt;
    self->density = self->shape.domain.density > 0 ? self->shape.domain.density : 1;
    self->host = wabc_host_layout(site);
    memcpy(self->stride, (int64_t[]){1, frame[0], frame[0] * frame[1]}, sizeof self->stride);
    plan_wraps(site, self);

    double **const reals[] = {&self->distance,      &self->multiplier[0], &self->multiplier[1],
                              &self->multiplier[2], &self->now,           &self->before,
                              &self->values[0],     &self->values[1],     &self->forced[0],
                              &self->forced[1]};
    int64_t **const integers[] = {&self->host_places, &self->fringe.nodes, &self->band.nodes,
                                  &self->sources.nodes};
    self->bytes = sizeof *self + (size_t)size * (sizeof(double[10]) + sizeof(int64_t[4]) + 1);
    if ((double)self->bytes >= 1e9 * wabc_options_get_or(site->options[1], "memory", 4))
        return WABC_FAIL(WABC_NO_MEMORY,
                         "a domain of %lld nodes needs more than the option memory allows",
                         (long long)size);
    self->distance = wabc_allocate(10 * size, sizeof(double));
    self->host_places = wabc_allocate(4 * size, sizeof(int64_t));
    self->known = wabc_allocate(size, 1);
    if (!self->distance || !self->host_places || !self->known)
        return WABC_NO_MEMORY;
    for (int n = 0; n < 10; n++)
        *reals[n] = self->distance + n * size;
    for (int n = 0; n < 4; n++)
        *integers[n] = self->host_places + n * size;
    WABC_TRY(wabc_lacunae_survey(self, 1));
    bool has_core = false;
    for (int64_t node = 0; node < size; node++)
        has_core |= self->multiplier[1][node] == 0;
    if (!has_core)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "a transition of width = %g leaves nothing of the domain",
                         wabc_options_get(site->options[1], "width"));
    WABC_TRY(create_auxiliary(site, self));
    self->bytes += self->auxiliary->bytes;
    return WABC_OK;
}

static double host_value(const wabc_lacunae_state *self, const void *field, int64_t node) {
    return wabc_layout_get(&self->host, field, self->host_places[node]);
}

/* The neighbour that is furthest out, as an axis and a direction. */
static int64_t way_out(const wabc_lacunae_state *self, int64_t node, int *axis) {
    int64_t best = node;
    for (int side = 0; side < 2 * self->shape.ndim; side++) {
        const int64_t other = node + (side % 2 ? 1 : -1) * self->stride[side / 2];
        if ((side > 0 || node % self->stride[1] > 0) &&
            self->distance[other] > self->distance[best]) {
            best = other;
            *axis = side / 2;
        }
    }
    return best;
}

/* The potential, with density v = grad(potential) and p = -potential_t, is the auxiliary one
 * outside and is integrated inwards from there along grid lines. */
static wabc_status reconstruct_potential(wabc_lacunae_state *self, void *const fields[]) {
    memset(self->known, 0, (size_t)self->size);
    for (int64_t n = 0; n < self->band.count; n++) {
        const int64_t start = self->band.nodes[n];
        int64_t node = start;
        double rise = 0;
        while (self->distance[node] < 0 && !self->known[node]) {
            int axis = 0;
            const int64_t next = way_out(self, node, &axis);
            if (next == node)
                return WABC_FAIL(WABC_BAD_ARGUMENT,
                                 "the distance has a peak of %g inside the domain",
                                 self->distance[node]);
            rise += (next > node ? 1 : -1) * self->shape.spacing[axis] *
                    host_value(self, fields[1 + axis], next > node ? next : node);
            node = next;
        }
        self->before[start] = self->before[node] - self->density * rise;
        self->now[start] = self->before[start] - self->dt * host_value(self, fields[0], start);
        self->known[start] = 1;
    }
    return WABC_OK;
}

/* What to add to a node's number to find it in the last step's frame. */
static int64_t frame_motion(const wabc_lacunae_state *self) {
    int64_t moved = 0;
    for (int axis = 0; axis < 3 && self->auxiliary->clock[0] > 0; axis++)
        moved += (self->corner[axis] - self->auxiliary->clock[1 + axis]) * self->stride[axis];
    return moved;
}

static void recall(wabc_lacunae_state *self) {
    const int64_t moved = frame_motion(self);
    for (int64_t n = 0; n < self->sources.count; n++)
        self->before[self->sources.nodes[n]] = self->now[self->sources.nodes[n] + moved];
}

/* Of the face beside a node, relative to one through the node. */
static double face_area(const wabc_lacunae_state *self, int axis, int64_t index, int direction) {
    return self->shape.axisymmetric && axis == 0 ? 1 + direction / (2.0 * (double)index + 1) : 1;
}

/* What the host's own source has just added to mu times the potential: the part of the pressure's
 * change that the velocities do not explain. It comes a step late, which the exterior cannot see.
 */
static void find_forcing(wabc_lacunae_state *self, void *const fields[]) {
    const int64_t moved = frame_motion(self);
    for (int64_t n = 0; n < self->sources.count; n++)
        self->forced[1][self->sources.nodes[n]] = self->forced[0][self->sources.nodes[n] + moved];
    memset(self->forced[0], 0, (size_t)self->size * sizeof(double));
    for (int64_t n = 0; n < self->sources.count; n++) {
        const int64_t node = self->sources.nodes[n];
        if (self->distance[node] > -self->shape.fringe || self->multiplier[1][node] == 0)
            continue;
        double divergence = 0;
        for (int axis = 0; axis < self->shape.ndim; axis++) {

            const int64_t ring = node % self->stride[1];
            divergence +=
                (face_area(self, axis, ring, 1) *
                     host_value(self, fields[1 + axis], node + self->stride[axis]) -
                 face_area(self, axis, ring, -1) * host_value(self, fields[1 + axis], node)) /
                self->shape.spacing[axis];
        }
        self->forced[0][node] = self->multiplier[1][node] *
                                (self->before[node + moved] - self->now[node + moved] -
                                 self->dt * host_value(self, fields[0], node) -
                                 self->density * pow(self->speed * self->dt, 2) * divergence);
    }
}

static void set_fringe(const wabc_lacunae_state *self, void *const fields[]) {
    for (int64_t n = 0; n < self->fringe.count; n++) {
        const int64_t node = self->fringe.nodes[n];
        wabc_layout_set(&self->host, fields[0], self->host_places[node],
                        self->has_velocities ? (self->before[node] - self->now[node]) / self->dt
                                             : self->now[node]);
        for (int axis = 0; self->has_velocities && axis < self->shape.ndim; axis++) {
            const int64_t below = node - self->stride[axis];
            if (node / self->stride[axis] % self->shape.frame[axis] > 0 &&
                self->distance[below] >= 0 && self->distance[below] < self->shape.fringe)
                wabc_layout_set(&self->host, fields[1 + axis], self->host_places[node],
                                (self->before[node] - self->before[below]) /
                                    (self->density * self->shape.spacing[axis]));
        }
    }
    for (int f = 0; f < (self->has_velocities ? 1 + self->shape.ndim : 1); f++)
        for (int w = 0; w < self->wrap_count; w++)
            wabc_transfer_run(&self->wraps[w], fields[f], fields[f]);
}

/* The scheme's own residual of mu u, with the next level of u eliminated by the wave equation. The
 * nodes come in rising order, so their indices are found by counting. */
static void find_sources(const wabc_lacunae_state *self, double *values) {
    const double *mu = self->multiplier[1], *forced = self->forced[0], *now = self->now,
                 by_dt = 1 / (self->dt * self->dt);
    const int64_t *frame = self->shape.frame;
    double weight[3];
    for (int axis = 0; axis < 3; axis++)
        weight[axis] =
            axis < self->shape.ndim ? pow(self->speed / self->shape.spacing[axis], 2) : 0;
    for (int64_t n = 0, last = 0, index[3] = {0}; n < self->sources.count; n++) {
        const int64_t node = self->sources.nodes[n];
        for (index[0] += node - last, last = node; index[0] >= frame[0]; index[0] -= frame[0])
            if (++index[1] == frame[1])
                index[1] = 0, index[2]++;
        const double next = self->multiplier[2][node],
                     own = (next - mu[node]) * now[node] + forced[node];
        double sum = by_dt * (2 * own + (self->multiplier[0][node] - next) * self->before[node] -
                              self->forced[1][node]);
        WABC_UNROLL(6)
        for (int side = 0; side < 6; side++) {
            const int axis = side / 2, direction = side % 2 ? 1 : -1;
            const int64_t other = node + direction * self->stride[axis];
            const bool exists = side % 2 ? index[axis] + 1 < frame[axis] : index[axis] > 0;
            sum += face_area(self, axis, index[axis], direction) * weight[axis] *
                   ((exists ? (next - mu[other]) * now[other] + forced[other] : 0) - own);
        }
        values[n] = sum;
    }
}

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    wabc_lacunae_state *self = state;
    WABC_TRY(wabc_lacunae_survey(self, self->auxiliary->clock[0] + 1));
    if (self->sources.count > self->auxiliary->plan.most_sources)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the transition has grown by half; the shape must not change");
    WABC_TRY(wabc_lacunae_read(self->auxiliary, self->corner, self->fringe.count,
                               self->fringe.nodes, self->values[0],
                               self->has_velocities ? self->values[1] : NULL));
    if (self->has_velocities)
        find_forcing(self, exchange->fields);
    else if (self->shape.domain.path)
        recall(self);
    for (int64_t n = 0; n < self->fringe.count; n++) {
        self->now[self->fringe.nodes[n]] = self->values[0][n];
        if (self->has_velocities)
            self->before[self->fringe.nodes[n]] = self->values[1][n];
    }
    if (self->has_velocities)
        WABC_TRY(reconstruct_potential(self, exchange->fields));
    for (int64_t n = 0; !self->has_velocities && n < self->band.count; n++)
        self->now[self->band.nodes[n]] = host_value(self, exchange->fields[0], self->band.nodes[n]);
    set_fringe(self, exchange->fields);
    find_sources(self, self->values[0]);
    return wabc_lacunae_step(self->auxiliary, self->corner, self->sources.count,
                             self->sources.nodes, self->values[0]);
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    wabc_lacunae_state *self = state;
    wabc_show_array(-1, self->now, self->size, visit, context);
    wabc_show_array(-2, self->before, self->has_velocities * self->size, visit, context);
    wabc_show_array(-3, self->forced[0], self->has_velocities * self->size, visit, context);
    wabc_lacunae_visit_state(self->auxiliary, visit, context);
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    const wabc_part *parts = ((const wabc_lacunae_state *)state)->auxiliary->parts;
    return parts ? wabc_scheme_get_choices(parts->scheme, side, choices) : 0;
}

static void report(const void *state, int side, wabc_report *report) {
    (void)side;
    report->bytes = ((const wabc_lacunae_state *)state)->bytes;
}

static void destroy(void *state) {
    wabc_lacunae_state *self = state;
    wabc_shape_release(&self->shape);
    wabc_lacunae_destroy(self->auxiliary);
    wabc_free(self->distance);
    wabc_free(self->host_places);
    wabc_free(self->known);
    wabc_free(self);
}

static double usual_value(const char *option, int format) {
    return format == 1 && strcmp(option, "closure") == 0 ? PERIODIC : NAN;
}

const wabc_boundary_type wabc_lacunae_boundary = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "lacunae",
    .help = "an exact condition in 3D for any shape, at rest or moving, whose error does not grow",
    .geometries = WABC_CARTESIAN | WABC_CYLINDRICAL,
    .abilities = WABC_TAKES_DOMAIN | WABC_TAKES_CLOSURE | WABC_TAKES_FLOAT,
    .check = check,
    .setup = setup,
    .report = report,
    .destroy = destroy,
    .visit_state = visit_state,
    .fill_ghosts = fill_ghosts,
    .get_choices = get_choices,
    .usual_value = usual_value,
};
