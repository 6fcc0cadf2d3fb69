#include "boundary/integral/kernel.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/bessel.h"
#include "numerics/fft.h"
#include "numerics/lapack.h"
#include "numerics/quadrature.h"

enum { NODES = WABC_PANEL_NODES, MOST_TAIL_TERMS = 40 };

/* The exponentials reach down to this rate per step, and serve runs as long as its inverse. */
static const double slowest_rate = 1e-9;

/* The weight at lag n is the integral of K0(s r) against the weights of 1 / (d/dt - s), round the
 * negative axis. The contour may be cut off at s dt = -rate, where K0 has grown by exp(rate r / dt)
 * and BDF2 damps each step by at least exp(-rate (1 - rate)), for rates up to 0.25. */
static double fastest_rate(const wabc_kernel_task *task) {
    return fmin(0.25, sqrt(-log(task->tolerance) * task->step / task->furthest));
}

double wabc_kernel_lags(const wabc_kernel_task *task) {
    if (task->step == 0 || task->direct_steps)
        return task->step == 0 ? 2 : (double)task->direct_steps;
    return fmax(64, ceil((task->furthest / task->step - log(task->tolerance) / fastest_rate(task)) /
                         (1 - fastest_rate(task))));
}

/* A panel spans no more than its own distance from the logarithm at 0, nor than the ripples of the
 * weights, which BDF2 smooths as they travel. */
static double panel_end(const wabc_kernel_task *task, double r) {
    return r + fmin(r, task->step > 0 ? task->step * fmax(2, 1.2 * pow(r / task->step, 0.25))
                                      : 3 / cabs(task->rate));
}

static double radius_of(const wabc_kernel *self, int row) {
    const double *edges = self->edges + row / NODES;
    return edges[0] + (edges[1] - edges[0]) * self->nodes[row % NODES];
}

/* Two rows to a node: those of G and of r dG/dr. */
static double *terms_of(const wabc_kernel *self, int row) {
    return self->table + (int64_t)(row - 2 * NODES * self->first) * self->terms;
}

static void green(double complex s, double r, double complex values[2]) {
    values[0] = values[1] = 0;
    if (creal(s) * r < 45)
        wabc_bessel_k(s * r, values);
    values[0] /= 2 * M_PI;
    values[1] *= -s * r / (2 * M_PI);
}

/* The weights are the Taylor coefficients of G((3/2 - 2 z + z^2 / 2) / dt). On a circle of 4 times
 * as many points, aliasing and rounding balance at about 1e-13. */
static wabc_status tabulate_weights(const wabc_kernel_task *task, wabc_kernel *self) {
    const int64_t size = wabc_fft_good_size(4 * (int64_t)self->lags);
    const double radius = pow(1e-13, 1 / (double)size);
    wabc_fft fft;
    const wabc_status status = wabc_fft_create(1, &size, 2, true, &fft);
    double complex *symbols =
        status == WABC_OK ? wabc_allocate(fft.spectrum_count, sizeof *symbols) : NULL;
    for (int64_t k = 0; symbols && k < fft.spectrum_count; k++) {
        const double complex gap = 1 - radius * cexp(-2 * M_PI * I * (double)k / (double)size);
        symbols[k] = (gap + gap * gap / 2) / task->step;
    }
    for (int row = self->first * NODES; symbols && row < self->end * NODES; row++) {
        for (int64_t k = 0; k < fft.spectrum_count; k++) {
            double complex values[2];
            green(symbols[k], radius_of(self, row), values);
            fft.spectrum[k] = values[0];
            fft.spectrum[fft.spectrum_count + k] = values[1];
        }
        wabc_fft_backward(&fft);
        double scale = 1 / (double)size;
        for (int n = 0; n < self->lags; n++, scale /= radius)
            for (int f = 0; f < 2; f++)
                terms_of(self, 2 * row + f)[n] = scale * fft.values[f * size + n];
    }
    const bool done = symbols != NULL;
    wabc_free(symbols);
    wabc_fft_release(&fft);
    return status != WABC_OK ? status : done ? WABC_OK : WABC_NO_MEMORY;
}

/* On the negative axis K0 jumps by i pi I0, so the late weights are the integral over rates a of
 * I0(a r / dt) ratio^(n + 1) / (2 pi sqrt(1 - 2 a)), with BDF2's ratio = 1 / (2 - sqrt(1 - 2 a)).
 * Each column is scaled by the sum of its exponential, so that all count alike. */
static void sample_exponentials(const wabc_kernel_task *task, wabc_kernel *self, double *columns) {
    enum { GAUSS = 12 };
    const int rows = 2 * self->panels * NODES;
    double nodes[GAUSS], weights[GAUSS], high = fastest_rate(task);
    wabc_gauss(GAUSS, nodes, weights);
    while (high > 0) {
        const double low = high > slowest_rate ? high / 4 : 0;
        for (int g = 0; g < GAUSS; g++, self->exponentials++) {
            const double rate = low + (high - low) * nodes[g], root = sqrt(1 - 2 * rate),
                         loss = 2 * rate / (1 + root);
            self->ratio[self->exponentials] = 1 / (1 + loss);
            for (int row = 0; row < rows; row += 2) {
                double bessel[2], *entry = columns + (ptrdiff_t)rows * self->exponentials + row;
                const double x = rate * radius_of(self, row / 2) / task->step;
                const double size = (high - low) * weights[g] *
                                    exp(x - (self->lags + 1) * log1p(loss)) / (2 * M_PI * root);
                wabc_bessel_scaled_i(x, bessel);
                entry[0] = size * bessel[0] / (1 - self->ratio[self->exponentials]);
                entry[1] = size * bessel[1] * x / (1 - self->ratio[self->exponentials]);
            }
        }
        high = low;
    }
}

/* As functions of r the exponentials' coefficients span only a few dimensions. */
static wabc_status tabulate_tail(const wabc_kernel_task *task, wabc_kernel *self) {
    enum { MOST = WABC_MAX_EXPONENTIALS };
    const int rows = 2 * self->panels * NODES, work_size = 8 * (rows + MOST * MOST);
    double *columns = wabc_allocate((int64_t)(rows + MOST + 1) * MOST + work_size, sizeof *columns);
    self->mixing = wabc_allocate(MOST_TAIL_TERMS, sizeof(double[MOST]));
    self->tail = wabc_allocate(rows, sizeof(double[MOST_TAIL_TERMS]));
    if (!columns || !self->mixing || !self->tail) {
        wabc_free(columns);
        return WABC_NO_MEMORY;
    }
    double *right = columns + (ptrdiff_t)rows * MOST, *singular = right + (ptrdiff_t)MOST * MOST;
    sample_exponentials(task, self, columns);
    const int info =
        LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'O', 'S', rows, self->exponentials, columns, rows,
                            singular, NULL, 1, right, MOST, singular + MOST, work_size);
    for (int k = 0;
         info == 0 && k < MOST_TAIL_TERMS && k < rows && singular[k] > 0.1 * task->tolerance;
         k++, self->terms++) {
        cblas_daxpy(rows, singular[k], columns + (ptrdiff_t)rows * k, 1, self->tail + k,
                    MOST_TAIL_TERMS);
        for (int q = 0; q < self->exponentials; q++)
            self->mixing[k * self->exponentials + q] = right[k + MOST * q] * (1 - self->ratio[q]);
    }
    wabc_free(columns);
    return wabc_lapack_status("dgesvd", info);
}

wabc_status wabc_kernel_advance(const wabc_kernel_task *task, wabc_kernel *self) {
    self->first = self->end;
    self->end =
        self->first + self->window < self->panels ? self->first + self->window : self->panels;
    for (int row = 2 * NODES * self->first; row < 2 * NODES * self->end && self->tail; row++)
        memcpy(terms_of(self, row) + self->lags, self->tail + (ptrdiff_t)row * MOST_TAIL_TERMS,
               (size_t)(self->terms - self->lags) * sizeof(double));
    if (task->step > 0)
        return tabulate_weights(task, self);
    for (int row = NODES * self->first; row < NODES * self->end; row++) {
        double complex values[2];
        green(task->rate, radius_of(self, row), values);
        memcpy(terms_of(self, 2 * row), values, sizeof values);
    }
    return WABC_OK;
}

wabc_status wabc_kernel_create(const wabc_kernel_task *task, double bytes, wabc_kernel *self) {
    *self = (wabc_kernel){.lags = (int)wabc_kernel_lags(task)};
    self->terms = self->lags;
    for (double r = task->nearest; r <= task->furthest + task->overhang; self->panels++)
        r = panel_end(task, r);
    self->edges = wabc_allocate(self->panels + 1, sizeof(double));
    if (!self->edges)
        return WABC_NO_MEMORY;
    for (int p = 0; p <= self->panels; p++)
        self->edges[p] = p ? panel_end(task, self->edges[p - 1]) : task->nearest;
    for (int k = 0; k < NODES; k++) { /* Chebyshev's points, and their barycentric weights */
        self->nodes[k] = (1 - cos(M_PI * (k + 0.5) / NODES)) / 2;
        self->node_weights[k] = (k % 2 ? -1 : 1) * sin(M_PI * (k + 0.5) / NODES);
    }
    if (task->step > 0 && !task->direct_steps)
        WABC_TRY(tabulate_tail(task, self));
    self->window = (int)fmin(self->panels, ceil(bytes / self->terms / sizeof(double[NODES][2])));
    self->table = wabc_allocate((int64_t)self->window * self->terms, sizeof(double[NODES][2]));
    return self->table ? WABC_OK : WABC_NO_MEMORY;
}

void wabc_kernel_release(wabc_kernel *self) {
    wabc_free(self->edges);
    wabc_free(self->table);
    wabc_free(self->tail);
    wabc_free(self->mixing);
    *self = (wabc_kernel){0};
}

static int panel_of(const wabc_kernel *self, double r) {
    int low = 0;
    for (int high = self->panels; high - low > 1;)
        *(self->edges[(low + high) / 2] > r ? &high : &low) = (low + high) / 2;
    return low;
}

double wabc_kernel_scale(const wabc_kernel *self, double r) {
    const int panel = panel_of(self, r);
    return self->edges[panel + 1] - self->edges[panel];
}

int wabc_kernel_locate(const wabc_kernel *self, double r, double weights[NODES]) {
    const int panel = panel_of(self, r);
    if (panel < self->first || panel >= self->end)
        return -1;
    const double place =
        fmax(0, r - self->edges[panel]) / (self->edges[panel + 1] - self->edges[panel]);
    double sum = 0;
    for (int k = 0; k < NODES; k++)
        sum += weights[k] =
            self->node_weights[k] / (place == self->nodes[k] ? 1e-200 : place - self->nodes[k]);
    for (int k = 0; k < NODES; k++)
        weights[k] /= sum;
    return panel;
}

void wabc_kernel_add(const wabc_kernel *self, int panel, bool slope, const double weights[NODES],
                     double *terms) {
    const double *rows = terms_of(self, panel * NODES * 2 + slope);
    cblas_dgemv(CblasRowMajor, CblasTrans, NODES, self->terms, 1, rows, 2 * self->terms, weights, 1,
                1, terms, 1);
}
