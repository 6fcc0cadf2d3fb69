#include "boundary/lacunae/shape.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/lacunae/integrator.h"

enum { MARGIN = 4, MASK_MARGIN = 7, SMOOTHINGS = 4 };

static bool is_radial(const wabc_shape *self, int axis) {
    return self->axisymmetric && axis == 0;
}

static int64_t frame_size(const wabc_shape *self) {
    return self->frame[0] * self->frame[1] * self->frame[2];
}

static bool masked(const wabc_shape *self, int64_t node) {
    int64_t place = 0;
    for (int64_t axis = 2, rest = node, size = frame_size(self); axis >= 0; rest %= size, axis--) {
        const int64_t index = self->low[axis] + rest / (size /= self->frame[axis]);
        if (index < 0 || index >= self->nodes[axis])
            return false;
        place = place * self->nodes[axis] + index;
    }
    return self->domain.mask[place] != 0;
}

/* One pass along an axis: of the squared distance to the nearest zero, or of the filter (1 2 1)
 * / 4. */
static void pass_along(const wabc_shape *self, int axis, bool smooth, double *values,
                       double *line) {
    const int64_t count = self->frame[axis], stride = axis == 0   ? 1
                                                      : axis == 1 ? self->frame[0]
                                                                  : self->frame[0] * self->frame[1];
    for (int64_t l = 0; l < frame_size(self) / count; l++) {
        double *first = values + l % stride + l / stride * stride * count;
        for (int64_t i = 0; i < count; i++)
            line[i] = first[i * stride];
        for (int64_t i = 0; i < count; i++) {
            if (smooth)
                first[i * stride] =
                    (line[i ? i - 1 : 0] + 2 * line[i] + line[i + 1 < count ? i + 1 : i]) / 4;
            for (int64_t j = 0; !smooth && j < count; j++)
                first[i * stride] = fmin(first[i * stride],
                                         line[j] + pow((double)(i - j) * self->spacing[axis], 2));
        }
    }
}

/* Smoothing rounds the corners. The distance is then raised until every node outside the mask is
 * outside, and the fringe widened until it takes in all that the host can read. */
static wabc_status sample_mask(wabc_shape *self) {
    const int64_t size = frame_size(self);
    self->sampled =
        wabc_allocate(2 * size + self->frame[0] + self->frame[1] + self->frame[2], sizeof(double));
    if (!self->sampled)
        return WABC_NO_MEMORY;
    double *to_inside = self->sampled, *to_outside = to_inside + size, *line = to_outside + size,
           lowest = INFINITY, highest = 0;
    for (int64_t n = 0; n < size; n++)
        (masked(self, n) ? to_outside : to_inside)[n] = INFINITY;
    for (int pass = 0; pass < 2 * self->ndim; pass++)
        pass_along(self, pass / 2, false, pass % 2 ? to_outside : to_inside, line);
    for (int64_t n = 0; n < size; n++)
        self->sampled[n] = sqrt(to_inside[n]) - sqrt(to_outside[n]);
    for (int pass = 0; pass < SMOOTHINGS * self->ndim; pass++)
        pass_along(self, pass % self->ndim, true, self->sampled, line);
    for (int64_t n = 0; n < size; n++) {
        lowest = masked(self, n) ? lowest : fmin(lowest, self->sampled[n]);
        highest = masked(self, n) ? fmax(highest, self->sampled[n]) : highest;
    }
    const double lift = self->fringe / 4 - lowest;
    for (int64_t n = 0; n < size; n++)
        self->sampled[n] += lift;
    self->fringe += highest + lift;
    return WABC_OK;
}

static wabc_status find_frame(wabc_shape *self) {
    int64_t high[3] = {0};
    for (int axis = 0; axis < self->ndim; axis++) {
        self->low[axis] = self->domain.mask
                              ? self->nodes[axis]
                              : (int64_t)floor(self->domain.low[axis] / self->spacing[axis]);
        high[axis] = self->domain.mask ? -1
                     : self->domain.distance
                         ? (int64_t)ceil(self->domain.high[axis] / self->spacing[axis])
                         : self->nodes[axis] - 1;
    }
    for (int64_t n = 0; self->domain.mask && n < self->nodes[0] * self->nodes[1] * self->nodes[2];
         n++) {
        for (int64_t axis = 0, rest = n; axis < self->ndim && self->domain.mask[n];
             rest /= self->nodes[axis++]) {
            self->low[axis] = rest % self->nodes[axis] < self->low[axis] ? rest % self->nodes[axis]
                                                                         : self->low[axis];
            high[axis] =
                rest % self->nodes[axis] > high[axis] ? rest % self->nodes[axis] : high[axis];
        }
    }
    if (high[0] < 0 && self->domain.mask)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "the mask is empty");
    for (int axis = 0; axis < self->ndim; axis++) {
        const int64_t margin = self->domain.size
                                   ? (int64_t)ceil((self->domain.mask ? MASK_MARGIN : MARGIN) *
                                                   self->fringe / 2 / self->spacing[axis])
                                   : 1;
        self->low[axis] = is_radial(self, axis) ? 0 : self->low[axis] - margin;
        self->frame[axis] = high[axis] + margin + 1 - self->low[axis];
        if (self->domain.size && self->frame[axis] > self->nodes[axis])
            return WABC_FAIL(
                WABC_BAD_ARGUMENT,
                "the domain and its margins need %lld nodes along axis %d, and the grid has %lld",
                (long long)self->frame[axis], axis, (long long)self->nodes[axis]);
    }
    return WABC_OK;
}

wabc_status wabc_shape_create(const wabc_site *site, double transition, wabc_shape *self) {
    *self = (wabc_shape){
        .ndim = site->ndim, .axisymmetric = site->geometry == WABC_CYLINDRICAL, .frame = {1, 1, 1}};
    self->domain = site->domain ? *site->domain : self->domain;
    memcpy(self->spacing, site->spacing, sizeof self->spacing);
    memcpy(self->nodes, site->nodes, sizeof self->nodes);
    for (int axis = 0; axis < site->ndim; axis++)
        self->fringe = fmax(self->fringe, 2 * site->spacing[axis]);
    self->transition = transition * self->fringe / 2;
    WABC_TRY(find_frame(self));
    return self->domain.mask ? sample_mask(self) : WABC_OK;
}

void wabc_shape_release(wabc_shape *self) {
    wabc_free(self->sampled);
}

/* By cubic B-splines, which are smooth as the domain moves across the nodes. */
static double interpolate(const wabc_shape *self, const double index[3]) {
    double weights[3][4] = {{1}, {1}, {1}}, sum = 0;
    int64_t places[3][4] = {{0}};
    for (int axis = 0; axis < self->ndim; axis++) {
        const double x = index[axis] - floor(index[axis]), y = 1 - x;
        memcpy(weights[axis],
               (double[]){y * y * y / 6, 2.0 / 3 - x * x * (1 - x / 2),
                          2.0 / 3 - y * y * (1 - y / 2), x * x * x / 6},
               sizeof *weights);
        for (int k = 0; k < 4; k++)
            places[axis][k] =
                (int64_t)fmax(0, fmin((double)self->frame[axis] - 1,
                                      floor(index[axis]) - (double)self->low[axis] + k - 1));
    }
    for (int n = 0; n < (self->ndim == 3 ? 64 : 16); n++)
        sum +=
            weights[0][n % 4] * weights[1][n / 4 % 4] * weights[2][n / 16] *
            self->sampled[places[0][n % 4] + self->frame[0] * (places[1][n / 4 % 4] +
                                                               self->frame[1] * places[2][n / 16])];
    return sum;
}

double wabc_shape_distance(const wabc_shape *self, const double index[3], double *multiplier) {
    double point[3] = {0}, distance = -INFINITY, inside = 1;
    for (int axis = 0; axis < self->ndim; axis++) {
        /* The box's multiplier is a product over the axes, which has no ridges. */
        const double above = index[axis] - (double)self->nodes[axis],
                     beyond = self->spacing[axis] *
                              (is_radial(self, axis) ? above : fmax(above, -1 - index[axis]));
        point[axis] = (index[axis] + is_radial(self, axis) / 2.0) * self->spacing[axis];
        distance = fmax(distance, beyond);
        inside *= self->domain.size ? 1 : wabc_smooth_step(-beyond / self->transition);
    }
    if (self->domain.size) {
        distance = self->sampled ? interpolate(self, index)
                                 : self->domain.distance(self->domain.context, point);
        inside = wabc_smooth_step(-distance / self->transition);
    }
    *multiplier = 1 - inside;
    return distance;
}
