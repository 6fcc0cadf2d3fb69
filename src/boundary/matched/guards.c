/* A rough medium or a resonator can trap a wave of real frequency omega beside the layer. Outside
 * it is evanescent, and falls by rho = (1 - t) / (1 + t) from node to node. The exact exterior
 * takes no energy from it and gives none. A layer that reflects R of it moves its eigenvalue, most
 * of all if its whole energy is outside, and to first order it then grows at the rate
 *
 *     P'(lambda) (1 - rho^2)^2 Im R / (2 omega)
 *
 * for the stencil P, times what is left of it after the way from the trap and back. That holds for
 * every t that the stencil allows at a real frequency, whatever the tolerance and the band. A guard
 * multiplies R by ((tau - t) / (tau + t))^2, which is real for a real t. So the worst rate of each
 * t, over all frequencies, is the weight of a second fit. */
#include "boundary/matched/guards.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "boundary/matched/refine.h"
#include "numerics/stencil.h"

/* The logarithm of the most that a wave may gain in the guarded time, by the estimate above. */
static const double allowed_gain = 0.25;

/* The phase of R turns about once for each cell, over all the decades of t or of the frequency. */
enum { DECAYS_PER_DECADE = 16, FREQUENCIES_PER_DECADE = 12, EVEN_FREQUENCIES = 24, IN_BAND = 16 };
enum {
    MAX_DECADES = 16,
    MAX_FREQUENCIES = MAX_DECADES * FREQUENCIES_PER_DECADE + EVEN_FREQUENCIES
};

/* What the time stepping makes of each real frequency. */
typedef struct {
    int count;
    double s_real[MAX_FREQUENCIES], s_imag[MAX_FREQUENCIES]; /* the cells' symbol of d/dt */
    double square[MAX_FREQUENCIES];                          /* the host's symbol of -d^2/dt^2 */
    double slope[MAX_FREQUENCIES];                           /* its derivative by the frequency */
} spectrum;

typedef struct {
    const wabc_layer_task *task;
    const wabc_layer_design *design;
    spectrum frequencies;
    wabc_difference normal; /* the stencil, for one wave along the side */
    double complex roots[WABC_MAX_WAVE_REACH];
    wabc_waves waves; /* weighted by their gain over the allowed one */
} survey;

static int decades_between(double low, double high) {
    return (int)fmax(1, fmin(MAX_DECADES, ceil(log10(high / low))));
}

/* No explicit step is stable beyond omega dt = pi. */
static void list_frequencies(const wabc_layer_task *task, spectrum *list) {
    const double dt = task->dt, top = M_PI / dt, low = 0.1 / task->guarded_time;
    const int geometric = FREQUENCIES_PER_DECADE * decades_between(low, top);
    list->count = geometric + EVEN_FREQUENCIES;
    for (int n = 0; n < list->count; n++) {
        const double omega = n < geometric ? top * pow(low / top, (n + 1.0) / geometric)
                                           : top * (n - geometric + 0.5) / EVEN_FREQUENCIES;
        const double complex s =
            task->lag ? I * omega / (1 + I * omega * task->lag) : 2 * I / dt * tan(omega * dt / 2);
        list->s_real[n] = creal(s);
        list->s_imag[n] = cimag(s);
        list->square[n] = pow(task->lag ? omega : 2 / dt * sin(omega * dt / 2), 2);
        list->slope[n] = 2 * (task->lag ? omega : sin(omega * dt) / dt);
    }
}

/* R of the design so far, at every frequency or at its negative. */
static void reflect(const survey *self, double complex t, int sign, double real[], double imag[]) {
    const spectrum *list = &self->frequencies;
    for (int n = 0; n < list->count; n++) {
        real[n] = 1;
        imag[n] = 0;
    }
    const wabc_layer_design *design = self->design;
    for (int j = 0; j < design->count + design->guard_count; j++) {
        const wabc_cell cell =
            j < design->count ? design->cells[j] : design->guards[j - design->count];
#pragma omp simd
        for (int n = 0; n < list->count; n++) {
            const double x = cell.slope * list->s_real[n] + cell.offset,
                         y = cell.slope * sign * list->s_imag[n];
            const double a = x - creal(t), b = y - cimag(t), c = x + creal(t), d = y + cimag(t);
            const double scale = 1 / (c * c + d * d), p = (a * c + b * d) * scale,
                         q = (b * c - a * d) * scale, before = real[n];
            real[n] = before * (p * p - q * q) - imag[n] * 2 * p * q;
            imag[n] = before * 2 * p * q + imag[n] * (p * p - q * q);
        }
    }
}

/* The normal symbol is tangential^2 - omega^2 / speed^2, which confines the frequency: in 1D to
 * one value, so the sampled ones on either side of it count too. */
static bool can_occur(const wabc_layer_task *task, double normal_symbol, double square) {
    const double spacing = pow(10, 2.0 / FREQUENCIES_PER_DECADE);
    return normal_symbol <= task->top_tangential - square / spacing &&
           normal_symbol >= -square * spacing / (task->slowest * task->slowest);
}

/* With one root, a wave gains only if Im R is negative. A wide stencil's roots mix, and a complex
 * one has no such sign, so there the whole part of R that is odd in the frequency counts. */
static double worst_rate(const survey *self, double normal_symbol, double complex lambda,
                         double complex t) {
    const wabc_layer_task *task = self->task;
    const spectrum *list = &self->frequencies;
    double real[2][MAX_FREQUENCIES], imag[2][MAX_FREQUENCIES], worst = 0;
    reflect(self, t, 1, real[0], imag[0]);
    if (self->normal.reach > 1)
        reflect(self, t, -1, real[1], imag[1]);
    for (int n = 0; n < list->count; n++) {
        const double odd = self->normal.reach > 1
                               ? hypot(real[0][n] - real[1][n], imag[0][n] - imag[1][n]) / 2
                               : -imag[0][n];
        if (can_occur(task, normal_symbol, list->square[n]))
            worst = fmax(worst, odd / list->slope[n]);
    }
    const double complex rho = (1 - t) / (1 + t);
    const double there_and_back = pow(cabs(rho), 2 * task->clearance);
    return worst * there_and_back *
           cabs(wabc_stencil_slope(self->normal.reach, self->normal.polynomial, lambda) *
                cpow(1 - rho * rho, 2));
}

/* A root in [-4, 0] travels, and of that no cell reflects more than comes. */
static void add_roots(survey *self, double normal_symbol) {
    const wabc_layer_task *task = self->task;
    wabc_stencil_solve(self->normal.reach, self->normal.polynomial, normal_symbol, self->roots);
    for (int r = 0; r < self->normal.reach; r++) {
        const double complex lambda = self->roots[r], t = csqrt(lambda / (4 + lambda));
        if (!(creal(t) > 1e-6 * cabs(t)))
            continue;
        const double weight =
            worst_rate(self, normal_symbol, lambda, t) * task->guarded_time / allowed_gain;
        if (weight > 0.01)
            wabc_waves_add(&self->waves, 0, t, weight);
    }
}

/* The symbol crowds towards both edges of the band, where t is 0 and infinite. Closer than
 * `nearest`, a wave spreads too far for the layer to move it. */
static wabc_status find_threats(survey *self) {
    const wabc_layer_task *task = self->task;
    const double edge = wabc_difference_symbol(&self->normal, -4);
    const double nearest = pow(0.1 / task->guarded_time, 2);
    const double furthest = fmax(task->top_tangential, pow(M_PI / task->dt / task->slowest, 2));
    const int count = DECAYS_PER_DECADE * decades_between(sqrt(nearest), sqrt(furthest));
    WABC_TRY(wabc_waves_reserve((2L * count + IN_BAND) * self->normal.reach, &self->waves));
    memset(self->roots, 0, sizeof self->roots);
    for (int n = 0; n < count; n++)
        if (nearest * pow(furthest / nearest, (n + 1.0) / count) < task->top_tangential)
            add_roots(self, nearest * pow(furthest / nearest, (n + 1.0) / count));
    for (int n = 0; n < IN_BAND; n++)
        add_roots(self, edge * (n + 0.5) / IN_BAND);
    const double beyond = fmin(1, 0.1 / task->guarded_time);
    for (int n = 0; n < count; n++)
        add_roots(self, edge - beyond * pow(furthest / beyond, (n + 1.0) / count));
    return WABC_OK;
}

/* Evenly over the logarithms of the t that threaten. */
static void guess_guards(const wabc_waves *waves, int count, wabc_cell guards[]) {
    double low = INFINITY, high = 0;
    for (int64_t i = 0; i < waves->count; i++) {
        if (waves->weight[i] > 1) {
            low = fmin(low, hypot(waves->t_real[i], waves->t_imag[i]));
            high = fmax(high, hypot(waves->t_real[i], waves->t_imag[i]));
        }
    }
    for (int j = 0; j < count; j++)
        guards[j] = (wabc_cell){.offset = low * pow(high / low, (j + 0.5) / count)};
}

/* With cross terms, the stencil along the normal depends on the wave along the side. */
static wabc_status find_all_threats(survey *self) {
    static const double others[] = {0, -2, -3.6, -3.96};
    const wabc_layer_task *task = self->task;
    const bool has_cross_terms = wabc_stencil_diagonal_reach(&task->stencil);
    list_frequencies(task, &self->frequencies);
    for (size_t n = 0; n < (has_cross_terms ? sizeof others / sizeof *others : 1); n++) {
        wabc_stencil_along(&task->stencil, task->scales, task->dt * task->dt / 12,
                           (double[]){others[n], others[n]}, &self->normal);
        WABC_TRY(find_threats(self));
    }
    return WABC_OK;
}

static wabc_status fit(survey *self, wabc_layer_design *design) {
    wabc_cell *added = design->guards + design->guard_count;
    for (int count = 0; wabc_waves_reflect(&self->waves, count, added) > 1; design->guard_count++) {
        if (design->guard_count == WABC_MAX_GUARDS)
            return WABC_FAIL(WABC_UNSTABLE,
                             "no layer keeps trapped waves from growing over %g steps; give a "
                             "shorter duration",
                             self->task->guarded_time / self->task->dt);
        guess_guards(&self->waves, ++count, added);
        WABC_TRY(wabc_refine_cells(self->task, &self->waves, WABC_FROM_GUESS, count, added));
    }
    return WABC_OK;
}

wabc_status wabc_layer_guard(const wabc_layer_task *task, wabc_layer_design *design) {
    if (task->guarded_time == 0)
        return WABC_OK;
    survey self = {.task = task, .design = design};
    wabc_status status = find_all_threats(&self);
    if (status == WABC_OK)
        status = fit(&self, design);
    wabc_waves_release(&self.waves);
    return status;
}
