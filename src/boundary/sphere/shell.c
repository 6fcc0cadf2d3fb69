/* The sphere lies midway between the last node and the ghost, and its condition is taken by the
 * trapezoidal rule, which keeps the host's step limit. The damper alone is solved node by node.
 * Each low harmonic of that solution is then corrected for the rest of its law, through a Fourier
 * transform in longitude and a product with Legendre functions in latitude. */
#include "boundary/sphere/shell.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "grid/transfer.h"
#include "numerics/fft.h"
#include "numerics/harmonics.h"

/* Arrays over the sphere have the longitude fastest. */
typedef struct {
    wabc_sphere sphere;
    int rings, degrees, orders;
    int64_t size;
    double spring; /* 2 / spacing: du/dr on the sphere is spring (u there - u at the last node) */
    wabc_transfer gather, scatter;
    wabc_recursion damper, by_degree[WABC_MAX_POLES];
    wabc_fft fft;
    double *harmonics, *weighted; /* for each order, `degrees` columns over the rings */
    double *last, *on_sphere, *scratch;
    double complex *modes; /* by degree, then order */
    size_t bytes;
} shell;

static int64_t table_size(const shell *self) {
    return (int64_t)self->rings * self->degrees;
}

/* Orthonormal in the cells' own areas, as the host's energy is. */
static void tabulate_order(shell *self, int m) {
    double *harmonics = self->harmonics + m * table_size(self),
           *weighted = self->weighted + m * table_size(self);
    double legendre[WABC_MAX_POLES];
    for (int j = 0; j < self->rings; j++) {
        const double angle = (j + 0.5) * M_PI / self->rings;
        wabc_legendre(m, self->degrees, cos(angle), legendre);
        for (int k = 0; k < self->degrees - m; k++) {
            harmonics[k * self->rings + j] = legendre[k];
            weighted[k * self->rings + j] = legendre[k] * sin(angle);
        }
    }
    wabc_orthonormalise(self->rings, self->degrees - m, harmonics, weighted, self->scratch);
}

static void plan_transfers(const wabc_site *site, shell *self) {
    const wabc_box box = {{site->nodes[0] - 1, 0, 0}, {1, site->nodes[1], site->nodes[2]}};
    const wabc_layout dense = {0, .stride = {0, site->nodes[2], 1}};
    wabc_layout host = wabc_host_layout(site);
    self->gather = wabc_transfer_plan(&box, &host, &dense, 1);
    host.offset += site->stride[0];
    self->scatter = wabc_transfer_plan(&box, &dense, &host, 1);
}

wabc_status wabc_shell_create(const wabc_site *site, const wabc_sphere_law *law, void **state) {
    shell *self = *state = wabc_allocate(1, sizeof *self);
    if (!self)
        return WABC_NO_MEMORY;
    self->sphere.law = *law;
    const wabc_stepping trapezoid = {sizeof trapezoid, WABC_CRANK_NICOLSON, .dt = site->dt};
    self->rings = (int)site->nodes[1];
    self->degrees = law->harmonics;
    self->orders = site->ndim == 3 ? self->degrees : self->degrees > 0;
    self->size = site->nodes[1] * site->nodes[2];
    self->spring = 2 / site->spacing[0];
    plan_transfers(site, self);

    const int64_t tables = self->orders * table_size(self),
                  square = 2 * (int64_t)self->degrees * self->degrees;
    const int64_t doubles = 2 * tables + 3 * self->size + 2 * square;
    self->harmonics = wabc_allocate(doubles, sizeof(double));
    if (!self->harmonics)
        return WABC_NO_MEMORY;
    self->weighted = self->harmonics + tables;
    self->modes = (double complex *)(self->weighted + tables);
    self->last = self->weighted + tables + square;
    self->on_sphere = self->last + self->size;
    self->scratch = self->on_sphere + self->size;
    for (int m = 0; m < self->orders; m++)
        tabulate_order(self, m);

    wabc_transfer_function function = wabc_sphere_law_damper(law);
    WABC_TRY(wabc_recursion_create(&trapezoid, &function, self->size, &self->damper));
    self->bytes = (size_t)(doubles + 2 * self->size) * sizeof(double) + self->damper.bytes;
    for (int n = 0; n < self->degrees; n++) {
        function = wabc_sphere_law_remainder(law, n);
        WABC_TRY(wabc_recursion_create(&trapezoid, &function, site->ndim == 3 ? 2 * (n + 1) : 2,
                                       &self->by_degree[n]));
        self->bytes += self->by_degree[n].bytes;
    }
    return wabc_fft_create(1, &site->nodes[2], self->rings, true, &self->fft);
}

static void destroy(void *state) {
    shell *self = state;
    wabc_recursion_release(&self->damper);
    for (int n = 0; n < self->degrees; n++)
        wabc_recursion_release(&self->by_degree[n]);
    wabc_fft_release(&self->fft);
    wabc_free(self->harmonics);
    wabc_free(self);
}

/* Between the rings' Fourier coefficients and the modes, whose real and imaginary parts are the
 * two columns of each product. */
static void transform_latitude(const shell *self, bool forwards) {
    const int ring_pitch = 2 * (int)self->fft.spectrum_count, mode_pitch = 2 * self->orders;
    for (int m = 0; m < self->orders; m++) {
        double *rings = (double *)(self->fft.spectrum + m),
               *modes = (double *)(self->modes + (ptrdiff_t)m * (self->orders + 1));
        if (forwards)
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, self->degrees - m, 2,
                        self->rings, 1 / (double)self->fft.value_count,
                        self->weighted + m * table_size(self), self->rings, rings, ring_pitch, 0,
                        modes, mode_pitch);
        else
            cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, self->rings, 2, self->degrees - m,
                        1, self->harmonics + m * table_size(self), self->rings, modes, mode_pitch,
                        0, rings, ring_pitch);
    }
}

/* Each order but 0 stands for its negative too. The first harmonic is a constant. */
static void note_coverage(shell *self) {
    const int meridians = (int)self->fft.value_count;
    double whole = 0, treated = 0;
    for (int j = 0; j < self->rings; j++) {
        const double *ring = self->on_sphere + (ptrdiff_t)j * meridians;
        whole += self->weighted[j] / self->harmonics[j] * cblas_ddot(meridians, ring, 1, ring, 1);
    }
    for (int n = 0; n < self->degrees; n++) {
        const double *modes = (const double *)(self->modes + (ptrdiff_t)n * self->orders);
        treated +=
            2 * cblas_ddot((int)self->by_degree[n].count, modes, 1, modes, 1) - modes[0] * modes[0];
    }
    wabc_coverage_note(&self->sphere.coverage, whole / meridians, treated);
}

static void correct_harmonics(shell *self, double resistance) {
    memcpy(self->fft.values, self->on_sphere, (size_t)self->size * sizeof(double));
    wabc_fft_forward(&self->fft);
    transform_latitude(self, true);
    note_coverage(self);
    for (int n = 0; n < self->degrees; n++) {
        wabc_recursion *remainder = &self->by_degree[n];
        double *modes = (double *)(self->modes + (ptrdiff_t)n * self->orders),
               *corrected = self->scratch;
        wabc_recursion_history(remainder, corrected);
        for (int64_t k = 0; k < remainder->count; k++) {
            corrected[k] =
                (resistance * modes[k] - corrected[k]) / (resistance + remainder->matrix[0]);
            modes[k] = corrected[k] - modes[k];
        }
        wabc_recursion_commit(remainder, corrected);
    }
    memset(self->fft.spectrum, 0,
           (size_t)(self->rings * self->fft.spectrum_count) * sizeof(double complex));
    transform_latitude(self, false);
    wabc_fft_backward(&self->fft);
    cblas_daxpy((int)self->size, 1, self->fft.values, 1, self->on_sphere, 1);
}

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    shell *self = state;
    void *field = exchange->fields[0];
    const double resistance = self->spring + self->damper.matrix[0];
    wabc_transfer_run(&self->gather, field, self->last);
    wabc_recursion_history(&self->damper, self->on_sphere);
    for (int64_t n = 0; n < self->size; n++)
        self->on_sphere[n] = (self->spring * self->last[n] - self->on_sphere[n]) / resistance;
    if (self->degrees)
        correct_harmonics(self, resistance);
    wabc_recursion_commit(&self->damper, self->on_sphere);
    for (int64_t n = 0; n < self->size; n++)
        self->last[n] = 2 * self->on_sphere[n] - self->last[n];
    wabc_transfer_run_to_host(&self->scatter, self->last, field);
    return WABC_OK;
}

static void visit_state(void *state, wabc_piece_fn visit, void *context) {
    shell *self = state;
    if (self->sphere.law.kind == WABC_EXACT_LAW)
        wabc_show_coverage(&self->sphere.coverage, visit, context);
    wabc_show_recursions(&self->damper, 1, WABC_TERM_KEYS, visit, context);
    wabc_show_recursions(self->by_degree, self->degrees, WABC_DEGREE_KEYS, visit, context);
}

static void report(const void *state, int side, wabc_report *report) {
    const shell *self = state;
    (void)side;
    report->bytes = sizeof *self + self->bytes;
}

static int get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    (void)side;
    return wabc_sphere_law_to_choices(&((const shell *)state)->sphere.law, choices);
}

const wabc_boundary_type wabc_shell_engine = {
    .report = report,
    .destroy = destroy,
    .visit_state = visit_state,
    .get_choices = get_choices,
    .fill_ghosts = fill_ghosts,
};
