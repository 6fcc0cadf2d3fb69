/* Integrating the kernel against the shape functions of the curves. */
#include "boundary/integral/potential.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "numerics/quadrature.h"

enum { GAUSS = 6 };

/* What is left out round a singularity, as a fraction of the segment. */
static const double closest_approach = 1e-11;

/* The kernel's table gets at least so many bytes. Filling it takes seconds for each GB, so it
 * counts as no less than a share of all that passes through it. */
static const double least_window = 4e6, most_passes = 25;

typedef struct {
    const wabc_potential_layout *layout;
    wabc_kernel kernel;
    double nodes[GAUSS], weights[GAUSS];
    double *row; /* one target's terms, column after column */
} integrator;

/* A segment's integrals of one panel's basis functions: by layer, and by vertex of the segment. */
typedef struct {
    wabc_segment segment;
    int panel;
    double of[2][3][WABC_PANEL_NODES];
} moments;

static void flush(const integrator *self, moments *sums, int next_panel) {
    for (int layer = 0; layer < 2 && sums->panel >= 0; layer++) {
        for (int n = 0; n <= sums->segment.degree; n++) {
            const int column = layer * self->layout->curves->count + sums->segment.vertices[n];
            wabc_kernel_add(&self->kernel, sums->panel, layer, sums->of[layer][n],
                            self->row + (ptrdiff_t)column * self->kernel.terms);
        }
    }
    memset(sums->of, 0, sizeof sums->of);
    sums->panel = next_panel;
}

static double distance_at(wabc_segment_view view, double t) {
    return cabs(view.offset + t * (view.tangent + t * view.bend));
}

/* At t from the parameter `start`. The height (y - x) . n is in a form that loses nothing on the
 * target's own segments. */
static void add_point(const integrator *self, moments *sums, wabc_segment_view view, double start,
                      double t, double weight) {
    const double r = fmax(distance_at(view, t), self->kernel.edges[0]);
    double basis[WABC_PANEL_NODES], shapes[3];
    const int panel = wabc_kernel_locate(&self->kernel, r, basis);
    if (panel < 0)
        return;
    if (panel != sums->panel)
        flush(self, sums, panel);
    const double complex tangent = view.tangent + 2 * t * view.bend;
    const double height = wabc_plane_cross(tangent, view.offset) -
                          t * t * wabc_plane_cross(view.tangent, view.bend),
                 factors[2] = {weight * cabs(tangent), -weight * height / (r * r)};
    wabc_segment_shapes(sums->segment.degree, start + t, shapes);
    for (int layer = 0; layer < 2; layer++)
        for (int n = 0; n <= sums->segment.degree; n++)
            for (int k = 0; k < WABC_PANEL_NODES; k++)
                sums->of[layer][n][k] += factors[layer] * shapes[n] * basis[k];
}

/* Goes from the nearest point to one end, in pieces no longer than the kernel's own scale. Near a
 * singularity that scale is the distance, so the pieces grow geometrically. */
static void integrate_part(const integrator *self, moments *sums, wabc_segment_view view,
                           double start, double end) {
    const double length = cabs(view.tangent) + cabs(view.bend), span = end - start;
    for (double at = 0; at != span;) {
        const double reach = 0.7 * wabc_kernel_scale(&self->kernel, distance_at(view, at)) / length;
        const double to = fabs(span - at) < 1.3 * reach
                              ? span
                              : at + copysign(fmax(reach, closest_approach), span);
        for (int g = 0; g < GAUSS; g++)
            add_point(self, sums, view, start, at + (to - at) * self->nodes[g],
                      self->weights[g] * fabs(to - at));
        at = fabs(to) < fabs(span) ? to : span;
    }
}

static void integrate_segment(const integrator *self, int vertex, double complex target) {
    const wabc_kernel *kernel = &self->kernel;
    moments sums = {wabc_curves_segment(self->layout->curves, vertex), .panel = -1};
    const double nearest = wabc_segment_nearest(&sums.segment, target);
    const wabc_segment_view view = wabc_segment_seen_from(&sums.segment, nearest, target);
    const double reach = cabs(view.tangent) + cabs(view.bend);
    if ((kernel->first > 0 && cabs(view.offset) + reach < kernel->edges[kernel->first]) ||
        (kernel->end < kernel->panels && cabs(view.offset) - reach > kernel->edges[kernel->end]))
        return;
    integrate_part(self, &sums, view, nearest, 0);
    integrate_part(self, &sums, view, nearest, 1);
    flush(self, &sums, -1);
}

/* Adds the share of the panels that the table holds. */
static void integrate_row(const integrator *self, int target, wabc_potential *potential) {
    const wabc_potential_layout *layout = self->layout;
    const double complex point = layout->targets[target];
    const int terms = self->kernel.terms, vertices = layout->curves ? layout->curves->count : 0;
    memset(self->row, 0, (size_t)potential->columns * (size_t)terms * sizeof(double));
    for (int v = 0; v < vertices; v += layout->curves->degree)
        integrate_segment(self, v, point);
    for (int s = 0; s < layout->source_count; s++) {
        double basis[WABC_PANEL_NODES];
        const int panel =
            wabc_kernel_locate(&self->kernel, cabs(layout->sources[s] - point), basis);
        if (panel >= 0)
            wabc_kernel_add(&self->kernel, panel, false, basis,
                            self->row + (ptrdiff_t)(2 * vertices + s) * terms);
    }
    const int64_t stored_rows = layout->circulant ? 1 : potential->rows;
    for (int n = 0; n < terms; n++)
        cblas_daxpy(potential->columns, 1, self->row + n, terms,
                    potential->matrices + (n * stored_rows + target) * potential->columns, 1);
}

/* A bent segment may reach a little further than its vertices. */
void wabc_potential_find_distances(const wabc_potential_layout *layout, wabc_kernel_task *task) {
    const int vertices = layout->curves ? layout->curves->count : 0;
    task->nearest = INFINITY;
    task->furthest = 0;
    for (int n = 0; n < vertices + layout->source_count; n++) {
        const double complex point =
            n < vertices ? layout->curves->points[n] : layout->sources[n - vertices];
        const double length = n < vertices
                                  ? cabs(layout->curves->points[layout->curves->next[n]] - point)
                                  : 0,
                     bulge = n < vertices && layout->curves->degree == 2 ? length / 2 : 0;
        for (int t = 0; t < layout->target_count; t++) {
            const double distance = cabs(layout->targets[t] - point);
            task->furthest = fmax(task->furthest, distance + bulge);
            task->nearest =
                fmin(task->nearest, fmax(distance - length - bulge, closest_approach * length));
        }
    }
    task->nearest = fmax(task->nearest, 1e-15 * task->furthest);
}

static wabc_status integrate(integrator *worker, const wabc_kernel_task *task, double table_bytes,
                             wabc_potential *self) {
    WABC_TRY(wabc_kernel_create(task, table_bytes, &worker->kernel));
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
    while (kernel->end < kernel->panels) {
        WABC_TRY(wabc_kernel_advance(task, &worker->kernel));
        for (int target = 0; target < stored_rows; target++)
            integrate_row(worker, target, self);
    }
    return WABC_OK;
}

wabc_status wabc_potential_create(const wabc_potential_layout *layout, wabc_kernel_task task,
                                  double *budget, wabc_potential *self) {
    *self =
        (wabc_potential){layout->target_count,
                         layout->source_count + (layout->curves ? 2 * layout->curves->count : 0),
                         .circulant = layout->circulant, .direct = task.direct_steps > 0};
    if (task.furthest == 0)
        wabc_potential_find_distances(layout, &task);
    const double terms = wabc_kernel_lags(&task) + 20,
                 panels = 60 + (task.step > 0 ? 1.2 * pow(task.furthest / task.step, 0.75)
                                              : task.furthest * cabs(task.rate) / 3);
    const double matrices = 8 * terms * self->columns * (layout->circulant ? 4 : self->rows),
                 window = fmax(least_window, matrices / 8),
                 whole = 16 * terms * WABC_PANEL_NODES * panels;
    const double tail = task.step > 0 ? 20.0 * WABC_MAX_EXPONENTIALS * WABC_PANEL_NODES * panels
                                      : 8 * panels,
                 table = fmax(fmin(whole, window + tail), whole / most_passes);
    if (matrices + table > *budget)
        return WABC_FAIL(WABC_NO_MEMORY,
                         "%.0f weights of %d x %d need %.3g GB, and %.3g GB of the option memory "
                         "are left; lengthen dt, or use fewer nodes or nearer points",
                         terms, self->rows, self->columns, (matrices + table) / 1e9, *budget / 1e9);
    *budget -= matrices;

    integrator worker = {.layout = layout};
    const wabc_status status = integrate(&worker, &task, window, self);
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
