/* The periodic form. When a part has left the frame it is computed again on its own: by steps while
 * its source lasts, on the nodes that it can have reached, and from then on in the eigenvectors of
 * the box, where m steps multiply by Chebyshev polynomials of the second kind. */
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/lacunae/integrator.h"

enum { HEADER = 4 };

/* The radial operator is symmetric once scaled by the square root of the radius. */
static wabc_status find_radial_modes(wabc_lacunae *self, double *eigenvalues) {
    wabc_torus *torus = &self->torus;
    const int n = (int)torus->nodes[0];
    double *coupling = eigenvalues + n;
    for (int i = 0; i < n; i++) {
        torus->inner[i] = torus->weight[0] * i / (i + 0.5);
        torus->outer[i] = torus->weight[0] * (i + 1) / (i + 0.5);
        eigenvalues[i] = 2 * torus->weight[0];
        coupling[i] = -torus->weight[0] * (i + 1) / sqrt((i + 0.5) * (i + 1.5));
    }
    if (LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', n, eigenvalues, coupling, self->subtractor.modes,
                           n, coupling + n) != 0)
        return WABC_FAIL(WABC_UNSTABLE, "LAPACK found no radial eigenvectors");
    return WABC_OK;
}

/* For the eigenvalue 4 sin^2(a / 2), m steps give sin((m + 1) a) / sin(a) times the last level. */
static void find_powers(wabc_lacunae *self, const double *radial) {
    const wabc_torus *torus = &self->torus;
    const wabc_fft *fft = &self->subtractor.fft;
    const int64_t *n = torus->nodes, half = n[radial != NULL] / 2 + 1,
                  count = fft->spectrum_count * (radial ? n[0] : 1);
    const double steps = (double)(self->lifetime - self->stride - self->ramp);
    for (int64_t mode = 0; mode < count; mode++) {
        const int64_t row = mode / half,
                      index[3] = {radial ? 0 : mode % half, radial ? mode % half : row % n[1],
                                  radial ? 0 : row / n[1]};
        double eigenvalue = radial ? radial[row] : 0;
        for (int axis = 0; axis < 3; axis++)
            eigenvalue +=
                4 * torus->weight[axis] * pow(sin(M_PI * (double)index[axis] / (double)n[axis]), 2);
        const double angle = 2 * asin(fmin(1 - 1e-15, sqrt(eigenvalue) / 2));
        for (int back = 0; back < 3; back++)
            self->subtractor.powers[3 * mode + back] =
                (angle > 0 ? sin((steps + 1 - back) * angle) / sin(angle) : steps + 1 - back) /
                (double)fft->value_count;
    }
}

wabc_status wabc_periodic_create(wabc_lacunae *self) {
    wabc_subtractor *own = &self->subtractor;
    const int64_t *n = self->torus.nodes, size = self->torus.size,
                  radii = self->plan.axisymmetric ? n[0] : 0;
    const double modes = (double)size / (double)n[radii > 0] * floor((double)n[radii > 0] / 2 + 1);
    own->record_size = HEADER + (self->plan.most_sources + 1) / 2 + self->plan.most_sources;
    WABC_TRY(wabc_lacunae_reserve(self,
                                  (radii ? 4 : 2) * (double)size + 3 * modes +
                                      (double)radii * (double)(radii + 6) +
                                      (double)own->record_size * (double)self->lifetime,
                                  2 * (double)size + 4 * modes));
    WABC_TRY(radii ? wabc_fft_create(1, &n[1], 2 * radii, true, &own->fft)
                   : wabc_fft_create(3, (int64_t[]){n[2], n[1], n[0]}, 2, true, &own->fft));
    for (int level = 0; level < 2; level++) {
        self->levels[level] = self->storage + level * size;
        own->part[level] = (radii ? self->storage + 2 * size : own->fft.values) + level * size;
    }
    own->powers = self->storage + (radii ? 4 : 2) * size;
    own->modes = own->powers + 3 * (int64_t)modes;
    own->history = (uint64_t *)(own->modes + radii * (radii + 6));
    if (radii) {
        self->torus.inner = own->modes + radii * radii;
        self->torus.outer = self->torus.inner + radii;
        WABC_TRY(find_radial_modes(self, self->torus.outer + radii));
    }
    find_powers(self, radii ? self->torus.outer + radii : NULL);
    return WABC_OK;
}

static uint64_t *record_of(const wabc_lacunae *self, int64_t step) {
    return self->subtractor.history + step % self->lifetime * self->subtractor.record_size;
}

static void add_sources(const wabc_lacunae *self, const uint64_t *record, double share,
                        double *level) {
    const uint64_t *values = record + HEADER + (self->plan.most_sources + 1) / 2;
    for (uint64_t n = 0; n < record[0]; n++) {
        double value = 0;
        memcpy(&value, values + n, sizeof value);
        level[record[HEADER + n / 2] >> 32 * (n % 2) & UINT32_MAX] += share * value;
    }
}

/* Beyond the front and its Airy tail the part is below rounding. */
static wabc_box reached(const wabc_lacunae *self, const uint64_t *first_record, int64_t age) {
    wabc_box box;
    for (int axis = 0; axis < 3; axis++) {
        const double front = (double)age * sqrt(self->torus.weight[axis]);
        const int64_t margin = (int64_t)(front + 6 * cbrt(front) + 6),
                      whole = self->torus.nodes[axis];
        const bool radial = self->plan.axisymmetric && axis == 0;
        box.count[axis] = self->plan.frame[axis] + (radial ? 1 : 2) * margin;
        box.first[axis] =
            radial || box.count[axis] >= whole ? 0 : (int64_t)first_record[1 + axis] - margin;
        box.count[axis] = box.count[axis] < whole ? box.count[axis] : whole;
    }
    return box;
}

static void scale_by_radius(const wabc_lacunae *self, double power) {
    const int64_t radii = self->torus.nodes[0];
    for (int64_t i = 0; i < radii; i++)
        cblas_dscal(2 * (int)self->torus.nodes[1], pow((double)i + 0.5, power),
                    self->subtractor.part[0] + i, (int)radii);
}

static void transform_radially(const wabc_lacunae *self, bool forwards) {
    const wabc_subtractor *own = &self->subtractor;
    const int radii = (int)self->torus.nodes[0], length = (int)self->torus.nodes[1];
    if (forwards)
        scale_by_radius(self, 0.5);
    for (int level = 0; level < 2; level++) {
        double *transformed = own->fft.values + level * self->torus.size;
        if (forwards)
            cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, length, radii, radii, 1,
                        own->part[level], radii, own->modes, radii, 0, transformed, length);
        else
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, radii, length, radii, 1,
                        own->modes, radii, transformed, length, 0, own->part[level], radii);
    }
    if (!forwards)
        scale_by_radius(self, -0.5);
}

static void subtract_part(wabc_lacunae *self, int64_t start) {
    const wabc_subtractor *own = &self->subtractor;
    const int64_t size = self->torus.size,
                  modes = own->fft.spectrum_count *
                          (self->plan.axisymmetric ? self->torus.nodes[0] : 1);
    memset(own->part[0], 0, 2 * (size_t)size * sizeof(double));
    /* The window has an even number of steps, so part[0] ends as the newer level. */
    for (int64_t age = start < 0 ? -start : 0; age < self->stride + self->ramp; age++) {
        const wabc_box active = reached(self, record_of(self, start < 0 ? 0 : start), age);
        wabc_torus_step(&self->torus, &active, own->part[age % 2], own->part[1 - age % 2]);
        add_sources(self, record_of(self, start + age), wabc_lacunae_share(self, age),
                    own->part[1 - age % 2]);
    }
    if (self->plan.axisymmetric)
        transform_radially(self, true);
    wabc_fft_forward(&own->fft);
    for (int64_t mode = 0; mode < modes; mode++) {
        const double complex now = own->fft.spectrum[mode],
                             before = own->fft.spectrum[modes + mode];
        for (int level = 0; level < 2; level++)
            own->fft.spectrum[level * modes + mode] =
                own->powers[3 * mode + level] * now - own->powers[3 * mode + level + 1] * before;
    }
    wabc_fft_backward(&own->fft);
    if (self->plan.axisymmetric)
        transform_radially(self, false);
    for (int level = 0; level < 2; level++)
        cblas_daxpy((int)size, -1, own->part[level], 1, self->levels[level], 1);
}

void wabc_periodic_step(wabc_lacunae *self, const int64_t corner[3], int64_t count,
                        const int64_t nodes[], const double f[]) {
    uint64_t *record = record_of(self, self->clock[0]),
             *values = record + HEADER + (self->plan.most_sources + 1) / 2;
    record[0] = (uint64_t)count;
    memcpy(record + 1, corner, sizeof(int64_t[3]));
    for (int64_t n = 0; n < count; n++) {
        const uint64_t place = (uint64_t)wabc_lacunae_place(self, corner, nodes[n]);
        record[HEADER + n / 2] = n % 2 ? record[HEADER + n / 2] | place << 32 : place;
        memcpy(values + n, &(double){f[n] * self->plan.dt * self->plan.dt}, sizeof(double));
    }
    double *const next = self->levels[1];
    wabc_torus_step(
        &self->torus,
        &(wabc_box){.count = {self->torus.nodes[0], self->torus.nodes[1], self->torus.nodes[2]}},
        self->levels[0], next);
    add_sources(self, record, 1, next);
    self->levels[1] = self->levels[0];
    self->levels[0] = next;

    const int64_t start = self->clock[0] + 1 - self->lifetime;
    if (start >= -self->ramp && (start + self->ramp) % self->stride == 0)
        subtract_part(self, start);
}
