#include "support/duct_host.h"

#include <stdlib.h>
#include <string.h>

#include "common/support.h"
#include "support/attach.h"

enum { FIELDS = DUCT_FIELDS };
static const double heat_ratio = 1.4;

static void to_conservative(const double gas[], double u[]) {
    u[0] = gas[0];
    u[1] = gas[0] * gas[1];
    u[2] = gas[0] * gas[2];
    u[3] = gas[3] / (heat_ratio - 1) + (u[1] * gas[1] + u[2] * gas[2]) / 2;
}

static void to_primitive(const double u[], double gas[]) {
    gas[0] = u[0];
    gas[1] = u[1] / u[0];
    gas[2] = u[2] / u[0];
    gas[3] = (heat_ratio - 1) * (u[3] - (u[1] * gas[1] + u[2] * gas[2]) / 2);
}

static int64_t place(const duct_host *self, int i, int j) {
    const int width = self->problem.width;
    return FIELDS * (clamp(i, 0, self->problem.length - 1) * width + (j + 2 * width) % width);
}

void duct_read(const duct_host *self, int i, int j, double gas[DUCT_FIELDS]) {
    to_primitive(self->y + place(self, i, j), gas);
}

/* Toro's HLLC. */
static void find_flux(const double left[], const double right[], int n, double flux[]) {
    const double sounds[2] = {sqrt(heat_ratio * left[3] / left[0]),
                              sqrt(heat_ratio * right[3] / right[0])},
                 low = smaller(left[n] - sounds[0], right[n] - sounds[1]),
                 high = larger(left[n] + sounds[0], right[n] + sounds[1]),
                 masses[2] = {left[0] * (low - left[n]), right[0] * (high - right[n])},
                 contact = (right[3] - left[3] + masses[0] * left[n] - masses[1] * right[n]) /
                           (masses[0] - masses[1]);
    const double *gas = contact >= 0 ? left : right, outer = contact >= 0 ? low : high,
                 mass = masses[contact < 0],
                 wave = contact >= 0 ? smaller(low, 0) : larger(high, 0);
    double u[FIELDS];
    to_conservative(gas, u);
    for (int f = 0; f < FIELDS; f++) {
        const double star =
            mass / (outer - contact) *
            (f == n ? contact
                    : u[f] / u[0] + (f == 3) * (contact - gas[n]) * (contact + gas[3] / mass));
        flux[f] = gas[n] * u[f] +
                  (f == n   ? gas[3]
                   : f == 3 ? gas[n] * gas[3]
                            : 0) +
                  wave * (star - u[f]);
    }
}

/* Of third order, on the face of cell (i, j) that looks `way` along an axis. */
static void reconstruct(const duct_host *self, int i, int j, int axis, int way, double gas[]) {
    const int di = axis ? 0 : way, dj = axis ? way : 0;
    const double *here = self->gas + place(self, i, j),
                 *ahead = self->gas + place(self, i + di, j + dj),
                 *behind = self->gas + place(self, i - di, j - dj);
    const bool is_last = ahead == here;
    for (int f = 0; f < FIELDS; f++)
        gas[f] = here[f] + (self->problem.throat > 0 ? 0
                            : is_last                ? (here[f] - behind[f]) / 2
                                                     : (2 * ahead[f] - here[f] - behind[f]) / 6);
}

static double area_at(const duct_host *self, double x) {
    return 1 - self->problem.throat * exp(-pow(8 * x / self->problem.length - 4, 2));
}

static void find_outside(const duct_host *self, int end, double time, const double *y) {
    const duct_problem *problem = &self->problem;
    const int i = end ? problem->length - 1 : 0;
    double *gas = self->ends[end], *slopes = self->slopes;
    for (int j = 0; j < problem->width; j++) {
        reconstruct(self, i, j, 0, end ? 1 : -1, gas + (int64_t)FIELDS * j);
        if (problem->specs[end] && !self->patches[end])
            gas[FIELDS * j + 1] *= -1;
        double above[FIELDS], below[FIELDS];
        reconstruct(self, i, j + 1, 0, end ? 1 : -1, above);
        reconstruct(self, i, j - 1, 0, end ? 1 : -1, below);
        for (int f = 0; f < FIELDS; f++)
            slopes[FIELDS * j + f] = (above[f] - below[f]) / 2;
    }
    /* Slopes along the normal do not count, so any will do. */
    const double *gradients[] = {gas, gas, gas, gas, slopes, slopes + 1, slopes + 2, slopes + 3};
    if (self->patches[end])
        require(wabc_scheme_find_outside(self->patches[end], time,
                                         (const double *[]){gas, gas + 1, gas + 2, gas + 3},
                                         problem->gives_gradients ? gradients : NULL,
                                         (double *[]){gas, gas + 1, gas + 2, gas + 3},
                                         y + self->offsets[end], self->rate + self->offsets[end]));
}

static void add_face(const duct_host *self, int i, int j, int axis) {
    const int length = self->problem.length, before[2] = {i - !axis, j - axis};
    double left[FIELDS], right[FIELDS], flux[FIELDS];
    reconstruct(self, before[0], before[1], axis, 1, left);
    reconstruct(self, i, j, axis, -1, right);
    find_flux(before[0] < 0 ? self->ends[0] + (int64_t)FIELDS * j : left,
              i == length ? self->ends[1] + (int64_t)FIELDS * j : right, 1 + axis, flux);
    for (int side = 0; side < 2; side++) {
        const int cell = side ? i : before[0];
        const int64_t at = place(self, cell, side ? j : before[1]);
        const double share =
            (side ? 1 : -1) *
            (axis || self->problem.throat == 0 ? 1 : area_at(self, i) / area_at(self, cell + 0.5));
        for (int f = 0; cell >= 0 && cell < length && f < FIELDS;
             f++) /* less what the walls bear */
            self->rate[at + f] += share * (flux[f] - (f == 1 + axis) * self->gas[at + 3]);
    }
}

static void find_rate(const duct_host *self, double time, const double *y) {
    const duct_problem *problem = &self->problem;
    for (int64_t n = 0; n < self->field_size; n += FIELDS)
        to_primitive(y + n, self->gas + n);
    memset(self->rate, 0, (size_t)self->field_size * sizeof *y);
    for (int end = 0; end < 2; end++)
        find_outside(self, end, time, y);
    for (int j = 0; j < problem->width; j++) {
        for (int axis = 0; axis < 1 + (problem->width > 1); axis++)
            for (int i = 0; i <= problem->length - axis; i++)
                add_face(self, i, j, axis);
        for (int i = -4; problem->drag != 0 && i < 4; i++)
            self->rate[place(self, problem->length / 2 + i, j) + 1] -= problem->drag / 8;
    }
}

void duct_advance(duct_host *self, double duration) {
    static const double keep[3] = {0, 0.75, 1.0 / 3}, ahead[3] = {0, 1, 0.5};
    for (int64_t step = llround(duration / self->dt); step > 0; step--) {
        for (int s = 0; s < 3; s++) {
            double *from = s ? self->stage : self->y, *to = s < 2 ? self->stage : self->y;
            find_rate(self, self->time + ahead[s] * self->dt, from);
            for (int64_t n = 0; n < self->size; n++)
                to[n] = keep[s] * self->y[n] + (1 - keep[s]) * (from[n] + self->dt * self->rate[n]);
        }
        self->time += self->dt;
    }
}

static void connect(duct_host *self, int end) {
    const duct_problem *problem = &self->problem;
    double *centres = allocate(4L * problem->width, sizeof(double)),
           *normals = centres + 2L * problem->width;
    for (int64_t j = 0; j < problem->width; j++) {
        centres[2 * j] = end * problem->length;
        centres[2 * j + 1] = (double)j + 0.5;
        normals[2 * j] = end ? 1 : -1;
    }
    const wabc_flow flow = {.size = sizeof flow,
                            .variables = WABC_PRIMITIVE,
                            .gamma = heat_ratio,
                            .density = 1,
                            .velocity = {problem->velocity[0], problem->velocity[1]},
                            .pressure = 1 / heat_ratio,
                            .incoming = end ? NULL : problem->incoming};
    wabc_grid *grid = NULL;
    int64_t size = 0;
    require(wabc_grid_create_patch(2, problem->width, centres, normals, problem->length, &grid));
    require(wabc_grid_set_strides(grid, (int64_t[]){FIELDS}));
    require(wabc_scheme_create_euler(grid, &flow, self->dt, WABC_RK3, &self->patches[end]));
    require(attach_spec(self->patches[end], problem->specs[end], WABC_ALL_SIDES));
    require(wabc_scheme_get_state_size(self->patches[end], &size));
    self->offsets[end] = self->size;
    self->size += size;
    wabc_grid_destroy(grid);
    free(centres);
}

duct_host duct_create(const duct_problem *problem) {
    const int64_t row = (int64_t)FIELDS * problem->width;
    duct_host self = {*problem, .dt = 0.4, .field_size = row * problem->length};
    self.size = self.field_size;
    for (int end = 0; end < 2; end++)
        if (problem->specs[end] && strcmp(problem->specs[end], "wall") != 0)
            connect(&self, end);
    self.y = allocate(4 * self.size + 3 * row, sizeof(double));
    self.stage = self.y + self.size;
    self.rate = self.stage + self.size;
    self.gas = self.rate + self.size;
    self.ends[0] = self.gas + self.size;
    self.ends[1] = self.ends[0] + row;
    self.slopes = self.ends[1] + row;
    for (int i = 0; i < problem->length; i++) {
        for (int j = 0; j < problem->width; j++) {
            double gas[FIELDS] = {1, problem->velocity[0], problem->velocity[1], 1 / heat_ratio};
            if (problem->start)
                problem->start(i + 0.5, j + 0.5, gas);
            to_conservative(gas, self.y + place(&self, i, j));
        }
    }
    return self;
}

void duct_destroy(duct_host *self) {
    wabc_scheme_destroy(self->patches[0]);
    wabc_scheme_destroy(self->patches[1]);
    free(self->y);
}

static double heading, pulse_height;

/* A simple wave. */
static void plane_pulse(double x, double y, double gas[]) {
    (void)y;
    const double sound = 1 + pulse_height / 5 * exp2(-pow((x - 100) / 4, 2));
    gas[0] = pow(sound, 5);
    gas[1] += heading * 5 * (sound - 1);
    gas[3] = pow(sound, 7) / heat_ratio;
}

double duct_reflection(const char *spec, int end, double mach, double loudness) {
    heading = end ? 1 : -1;
    pulse_height = loudness;
    duct_problem problem = {200, 1, {mach}, {"far-field", "far-field"}, .start = plane_pulse};
    problem.specs[end] = spec;
    duct_host host = duct_create(&problem);
    duct_advance(&host, 100 / (1 + heading * mach) + 30 / (1 - mach));
    double peak = 0, gas[FIELDS];
    for (int i = 0; i < problem.length; i++) {
        duct_read(&host, i, 0, gas);
        peak = larger(peak, fabs(gas[3] - 1 / heat_ratio - heading * (gas[1] - mach)) / 2);
    }
    duct_destroy(&host);
    return peak / loudness;
}
