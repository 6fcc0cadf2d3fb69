/* Integrating the kernel against the hat functions of the curves. */
#include "boundary/integral/potential.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/quadrature.h"

enum { GAUSS = 6 };

/* What is left out round a singularity, as a fraction of the segment. */
static const double closest_approach = 1e-11;

typedef struct {
    const wabc_potential_layout *layout;
    wabc_kernel kernel;
    double nodes[GAUSS], weights[GAUSS];
    double *row; /* one target's terms, column after column */
} integrator;

/* A segment's integrals of one panel's basis functions: by layer, and by end of the segment. */
typedef struct {
    int segment, panel;
    double of[2][2][WABC_PANEL_NODES];
} moments;

static void flush(const integrator *self, moments *sums, int next_panel) {
    const wabc_curves *curves = self->layout->curves;
    for (int n = 0; n < 4 && sums->panel >= 0; n++) {
        const int column =
            n / 2 * curves->count + (n % 2 ? curves->next[sums->segment] : sums->segment);
        wabc_kernel_add(&self->kernel, sums->panel, n / 2, sums->of[n / 2][n % 2],
                        self->row + (ptrdiff_t)column * self->kernel.terms);
    }
    *sums = (moments){.segment = sums->segment, .panel = next_panel};
}

/* Goes from the nearest point to one end, in pieces no longer than the kernel's own scale. Near a
 * singularity that scale is the distance, so the pieces grow geometrically. */
static void integrate_part(const integrator *self, moments *sums, double complex target,
                           double start, double end) {
    const wabc_curves *curves = self->layout->curves;
    const double complex far_end = curves->points[curves->next[sums->segment]];
    const double complex from = curves->points[sums->segment] - target,
                         along = far_end - curves->points[sums->segment];
    const double length = cabs(along);
    /* (y - x) . n is the same all along, and exactly 0 on the target's own segments. */
    const double height = far_end == target ? 0 : cimag(conj(along) * from) / length;
    for (double at = start; at != end;) {
        const double reach =
            0.7 * wabc_kernel_scale(&self->kernel, cabs(from + at * along)) / length;
        const double to = fabs(end - at) < 1.3 * reach
                              ? end
                              : at + copysign(fmax(reach, closest_approach), end - at);
        for (int g = 0; g < GAUSS; g++) {
            const double place = at + (to - at) * self->nodes[g],
                         r = fmax(cabs(from + place * along), self->kernel.edges[0]);
            double basis[WABC_PANEL_NODES];
            const int panel = wabc_kernel_locate(&self->kernel, r, basis);
            if (panel != sums->panel)
                flush(self, sums, panel);
            for (int n = 0; n < 4; n++) {
                const double weight = self->weights[g] * fabs(to - at) * length *
                                      (n % 2 ? place : 1 - place) * (n / 2 ? -height / (r * r) : 1);
                for (int k = 0; k < WABC_PANEL_NODES; k++)
                    sums->of[n / 2][n % 2][k] += weight * basis[k];
            }
        }
        at = fabs(to - start) < fabs(end - start) ? to : end;
    }
}

static void integrate_row(const integrator *self, int target, wabc_potential *potential) {
    const wabc_potential_layout *layout = self->layout;
    const double complex point = layout->targets[target];
    const int terms = self->kernel.terms, vertices = layout->curves ? layout->curves->count : 0;
    memset(self->row, 0, (size_t)potential->columns * (size_t)terms * sizeof(double));
    for (int v = 0; v < vertices; v++) {
        const double nearest = wabc_segment_nearest(
            layout->curves->points[v], layout->curves->points[layout->curves->next[v]], point);
        moments sums = {.segment = v, .panel = -1};
        integrate_part(self, &sums, point, nearest, 0);
        integrate_part(self, &sums, point, nearest, 1);
        flush(self, &sums, -1);
    }
    for (int s = 0; s < layout->source_count; s++) {
        double basis[WABC_PANEL_NODES];
        const int panel =
            wabc_kernel_locate(&self->kernel, cabs(layout->sources[s] - point), basis);
        wabc_kernel_add(&self->kernel, panel, false, basis,
                        self->row + (ptrdiff_t)(2 * vertices + s) * terms);
    }
    const int64_t stored_rows = layout->circulant ? 1 : potential->rows;
    for (int n = 0; n < terms; n++)
        cblas_dcopy(potential->columns, self->row + n, terms,
                    potential->matrices + (n * stored_rows + target) * potential->columns, 1);
}

static void find_distances(const wabc_potential_layout *layout, wabc_kernel_task *task) {
    const int vertices = layout->curves ? layout->curves->count : 0;
    task->nearest = INFINITY;
    task->furthest = 0;
    for (int n = 0; n < vertices + layout->source_count; n++) {
        const double complex point =
            n < vertices ? layout->curves->points[n] : layout->sources[n - vertices];
        const double length =
            n < vertices ? cabs(layout->curves->points[layout->curves->next[n]] - point) : 0;
        for (int t = 0; t < layout->target_count; t++) {
            const double distance = cabs(layout->targets[t] - point);
            task->furthest = fmax(task->furthest, distance);
            task->nearest = fmin(task->nearest, fmax(distance - length, closest_approach * length));
        }
    }
    task->nearest = fmax(task->nearest, 1e-15 * task->furthest);
}

static wabc_status integrate(integrator *worker, const wabc_kernel_task *task,
                             wabc_potential *self) {
    WABC_TRY(wabc_kernel_create(task, &worker->kernel));
    const wabc_kernel *kernel = &worker->kernel;
    const int stored_rows = self->circulant ? 1 : self->rows;
    self->lags = kernel->lags;
    self->terms = kernel->terms;
    self->exponentials = kernel->exponentials;
    memcpy(self->ratio, kernel->ratio, sizeof self->ratio);
    self->mixing = kernel->mixing;
    worker->kernel.mixing = NULL;

    self->bytes =
        sizeof(double) * (size_t)self->terms * (size_t)stored_rows * (size_t)self->columns;
    self->matrices =
        wabc_allocate((int64_t)self->terms * stored_rows * self->columns, sizeof(double));
    worker->row = wabc_allocate((int64_t)self->terms * self->columns, sizeof(double));
    if (!self->matrices || !worker->row)
        return WABC_NO_MEMORY;

    wabc_gauss(GAUSS, worker->nodes, worker->weights);
    for (int target = 0; target < stored_rows; target++)
        integrate_row(worker, target, self);
    return WABC_OK;
}

wabc_status wabc_potential_create(const wabc_potential_layout *layout, wabc_kernel_task task,
                                  double *budget, wabc_potential *self) {
    *self =
        (wabc_potential){layout->target_count,
                         layout->source_count + (layout->curves ? 2 * layout->curves->count : 0),
                         .circulant = layout->circulant, .direct = task.direct_steps > 0};
    find_distances(layout, &task);
    const double terms = wabc_kernel_lags(&task) + 20,
                 cells =
                     task.step > 0 ? task.furthest / task.step : task.furthest * task.wavenumber;
    const double matrices = 8 * terms * self->columns * (layout->circulant ? 4 : self->rows);
    const double table =
        16 * terms * WABC_PANEL_NODES * (60 + (task.step > 0 ? 1.2 * pow(cells, 0.75) : cells / 3));
    if (matrices + table > *budget)
        return WABC_FAIL(WABC_NO_MEMORY,
                         "%.0f weights of %d x %d need %.3g GB, and %.3g GB of the option memory "
                         "are left; lengthen dt, or use fewer nodes or nearer points",
                         terms, self->rows, self->columns, (matrices + table) / 1e9, *budget / 1e9);
    *budget -= matrices;

    integrator worker = {.layout = layout};
    const wabc_status status = integrate(&worker, &task, self);
    wabc_kernel_release(&worker.kernel);
    wabc_free(worker.row);
    WABC_TRY(status);
    return task.step > 0 ? wabc_potential_start_history(self) : WABC_OK;
}

void wabc_potential_release(wabc_potential *self) {
    wabc_free(self->matrices);
    wabc_free(self->mixing);
    wabc_free(self->storage);
    wabc_fft_release(&self->fft);
    *self = (wabc_potential){0};
}

double wabc_potential_entry(const wabc_potential *self, int term, int row, int column) {
    if (!self->circulant)
        return self->matrices[((int64_t)term * self->rows + row) * self->columns + column];
    return self->matrices[(int64_t)term * self->columns + (column >= self->rows ? self->rows : 0) +
                          (column - row + self->rows) % self->rows];
}
