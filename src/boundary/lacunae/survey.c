/* Where the domain is: the frame, the multiplier and the lists of nodes. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/lacunae/state.h"

static void shift_at(const wabc_lacunae_state *self, int64_t step, double shift[3]) {
    const wabc_domain *domain = &self->shape.domain;
    shift[0] = shift[1] = shift[2] = 0;
    if (domain->path) /* a potential lives midway between the pressure's levels */
        domain->path(domain->context, ((double)step + self->has_velocities / 2.0) * self->dt,
                     shift);
}

static wabc_status check_motion(const wabc_lacunae_state *self, int64_t step, double shifts[3][3]) {
    for (int level = 0; level < 3; level++)
        shift_at(self, step + level - 1, shifts[level]);
    for (int level = 1; level < 3; level++) {
        const double *a = shifts[level - 1], *b = shifts[level],
                     speed = hypot(hypot(b[0] - a[0], b[1] - a[1]), b[2] - a[2]) / self->dt;
        if (!(speed <= self->shape.domain.top_speed + 1e-9 * self->speed &&
              fabs(b[0]) + fabs(b[1]) + fabs(b[2]) < 1e12 * self->shape.fringe))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "at time %g the domain moves at %g, faster than its top_speed = %g",
                             (double)step * self->dt, speed, self->shape.domain.top_speed);
        if (self->shape.axisymmetric && (b[0] != 0 || b[2] != 0))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "with axial symmetry the domain may move only along axis 1");
    }
    return WABC_OK;
}

static void index_of(const wabc_lacunae_state *self, int64_t node, int64_t index[3]) {
    for (int axis = 0; axis < 3; node /= self->shape.frame[axis++])
        index[axis] = node % self->shape.frame[axis];
}

static void sample(wabc_lacunae_state *self, int64_t node, double shifts[3][3]) {
    const wabc_shape *shape = &self->shape;
    int64_t index[3];
    index_of(self, node, index);
    double place[3];
    for (int pass = 0; pass < 3; pass++) {
        const int level = (pass + 1) % 3;
        /* Far from the transition a step's motion changes nothing. */
        if (pass > 0 && (!shape->domain.path || fabs(self->distance[node] + shape->transition / 2) >
                                                    (shape->transition + shape->fringe) / 2)) {
            self->multiplier[level][node] = self->multiplier[1][node];
            continue;
        }
        for (int axis = 0; axis < 3; axis++)
            place[axis] = (double)(self->corner[axis] + index[axis]) -
                          shifts[level][axis] / shape->spacing[axis];
        const double distance = wabc_shape_distance(shape, place, &self->multiplier[level][node]);
        self->distance[node] = pass ? self->distance[node] : distance;
    }
    for (int axis = 0; axis < 3; axis++) {
        index[axis] += self->corner[axis];
        if (shape->domain.size)
            index[axis] =
                (index[axis] % shape->nodes[axis] + shape->nodes[axis]) % shape->nodes[axis];
    }
    self->host_places[node] = wabc_layout_at(&self->host, index);
}

static wabc_status classify(wabc_lacunae_state *self, int64_t node) {
    const wabc_shape *shape = &self->shape;
    const double distance = self->distance[node];
    if (distance >= 0 && distance < shape->fringe)
        self->fringe.nodes[self->fringe.count++] = node;
    if (distance < 0 && distance > -shape->transition - 1.5 * shape->fringe)
        self->band.nodes[self->band.count++] = node;
    if (distance >= shape->fringe || distance <= -shape->transition - shape->fringe)
        return WABC_OK;

    int64_t index[3];
    index_of(self, node, index);
    const double own = self->multiplier[1][node];
    bool varies = self->multiplier[0][node] != own || self->multiplier[2][node] != own,
         at_edge = false;
    for (int axis = 0; axis < (shape->axisymmetric ? 2 : 3); axis++) {
        const bool first = index[axis] == 0, last = index[axis] + 1 == shape->frame[axis];
        varies |= (!first && self->multiplier[1][node - self->stride[axis]] != own) ||
                  (!last && self->multiplier[1][node + self->stride[axis]] != own);
        at_edge |= last || (first && !(shape->axisymmetric && axis == 0));
    }
    if (isnan(distance) || (at_edge && shape->domain.size && distance < shape->fringe / 2))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the distance is %g near the edge of the domain's box, which must hold it",
                         distance);
    if (varies)
        self->sources.nodes[self->sources.count++] = node;
    return WABC_OK;
}

wabc_status wabc_lacunae_survey(wabc_lacunae_state *self, int64_t step) {
    if (self->surveyed == step || (self->surveyed && !self->shape.domain.path))
        return WABC_OK;
    double shifts[3][3];
    WABC_TRY(check_motion(self, step, shifts));
    for (int axis = 0; axis < 3; axis++)
        self->corner[axis] =
            self->shape.low[axis] +
            (axis < self->shape.ndim ? llround(shifts[1][axis] / self->shape.spacing[axis]) : 0);
    self->surveyed = self->fringe.count = self->band.count = self->sources.count = 0;
    for (int64_t node = 0; node < self->size; node++)
        sample(self, node, shifts);
    for (int64_t node = 0; node < self->size; node++)
        WABC_TRY(classify(self, node));
    self->surveyed = step;
    return WABC_OK;
}
