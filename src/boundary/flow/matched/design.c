#include "boundary/flow/matched/design.h"

#include "base/error.h"
#include "boundary/flow/matched/fit.h"
#include "boundary/flow/matched/growth.h"
#include "numerics/lapack.h"

/* The bound over the worst reflection: a host has the echoes of two opposite sides at once. */
static const double safety = 2;

/* Waves whose weight is below this share of the target are not sampled. */
static const double negligible_share = 0.25;

/* The worst reflection of n nodes is about scale / n^convergence in an easy task. A long run
 * with near sources takes more, and more again in a duct. */
static const double scale = 6, convergence = 4.5;

/* A profile that was fitted to far fewer nodes is a worse start than a fresh one. */
static const double most_widening = 1.25;

/* A mode may gain this exponent over the duration, or over as many crossings of a cell. */
static const double most_gain = 0.25, guarded_time = 1e6;

enum { MOST_STALLS = 3 };

/* Of the waves on their way out. The sample counts that of their reflections. */
static double filter_error(const wabc_flow_task *task) {
    wabc_line_stencil filter = {.reach = task->stencil.reach};
    for (int k = 0; k <= filter.reach; k++)
        filter.damping[k] = task->filter[k];
    double worst = 0;
    for (int n = 0; n <= 100; n++) {
        const double angle = n * M_PI / 100;
        worst = fmax(worst, fabs(wabc_line_symbol_at(&filter, angle).damping) *
                                wabc_band_weight(task->top_wavenumber, angle * angle));
    }
    return WABC_FILTER_ECHO * worst;
}

/* Absorption first, and then a real stretch that grows until the slowest waves fit in. */
static void guess(const wabc_flow_task *task, int count, wabc_flow_design *design) {
    design->count = count;
    for (int j = 0; j < count; j++) {
        const double depth = (j + 1.0) / count,
                     kappa =
                         pow(fmax(10, pow(task->duration / task->distance, 0.6)), pow(depth, 4));
        double *own = design->nodes[j];
        own[WABC_KAPPA] = kappa;
        own[WABC_SIGMA] = 1.5 * (1 - fabs(task->mach)) * pow(depth, 3) / pow(kappa, 0.4);
        own[WABC_ALPHA] = 0.07 * exp(-2.5 * depth);
        own[WABC_GAMMA] = task->damping + 0.1 * depth * depth;
    }
}

/* The same profiles on more nodes. */
static void widen(int count, wabc_flow_design *design) {
    const wabc_flow_design old = *design;
    design->count = count;
    for (int j = 0; j < count; j++) {
        const double place = (double)j * (old.count - 1) / (count - 1);
        const int below = place < old.count - 1 ? (int)place : old.count - 2;
        for (int kind = 0; kind < WABC_NUMBERS_PER_NODE; kind++) {
            const double low = old.nodes[below][kind], high = old.nodes[below + 1][kind];
            design->nodes[j][kind] = low * pow(high / low, place - below);
        }
    }
}

/* Norms of rising order lead to the worst error, and after each the worst served waves join in. It
 * gives up where the chosen waves' error is further from the target than later rounds could mend.
 * Returns the worst error of all waves. */
static double fit_nodes(wabc_flow_fit *fit, double target, wabc_flow_design *design) {
    static const struct {
        double power, hope;
    } rounds[] = {{2, INFINITY}, {2, 6}, {5, 2.5}, {5, 2}, {12, 1.3}, {24, 1}, {24, 1}, {24, 1}};
    double worst = INFINITY;
    for (size_t n = 0; n < sizeof rounds / sizeof *rounds && worst > target; n++) {
        const double enough = target * (n < 4 ? 0.5 : 0.85),
                     chosen = wabc_flow_fit_improve(fit, rounds[n].power, enough, design);
        worst = wabc_flow_fit_judge(fit, design, chosen);
        if (chosen > rounds[n].hope * target)
            break;
    }
    return worst;
}

/* A layer too stiff for the step gets lower limits. One whose equations grow reflects some short
 * wave by more than 1, as thin layers can, and only needs more nodes. */
static wabc_status examine(wabc_flow_task *task, const wabc_flow_design *design, bool *is_stable) {
    const double most = most_gain / fmax(task->duration, guarded_time);
    wabc_flow_growth growth;
    WABC_TRY(wabc_flow_find_growth(task, design, &growth));
    *is_stable = growth.of_equations <= most && growth.of_steps <= most;
    if (growth.of_steps > most) {
        task->least_kappa = 1;
        task->most_sigma *= 0.7;
        task->most_gamma = (task->most_gamma + task->damping) / 2;
    }
    return WABC_OK;
}

/* It leaves the worst reflection as the bound. */
static wabc_status search(wabc_flow_task *task, wabc_flow_fit *fit, double target,
                          wabc_flow_design *design) {
    const double hardness = fmax(1, log(task->duration / task->distance) /
                                        (isinf(task->grazing_time) && task->ndim > 1 ? 4 : 6));
    const double first =
        fmax(task->stencil.reach + 1, hardness * pow(scale / target, 1 / convergence));
    guess(task, (int)fmin(WABC_MAX_FLOW_NODES, first), design);
    double best = INFINITY;
    for (int stalls = 0;;) {
        const double worst = fit_nodes(fit, target, design);
        bool is_stable = false;
        if (worst <= target)
            WABC_TRY(examine(task, design, &is_stable));
        stalls = worst > target && worst > 0.95 * best ? stalls + 1 : 0;
        best = fmin(best, worst);
        design->bound = is_stable ? worst : best;
        if (is_stable)
            return WABC_OK;
        if (design->count == WABC_MAX_FLOW_NODES || stalls == MOST_STALLS)
            return WABC_UNREACHABLE;
        const double shortfall = worst > target ? fmin(worst / target, 30) : 2;
        const int count = (int)fmin(WABC_MAX_FLOW_NODES,
                                    design->count * pow(shortfall, 1 / (convergence + 1)) + 1);
        if (count > most_widening * design->count + 1)
            guess(task, count, design);
        else
            widen(count, design);
    }
}

static wabc_status find_bound(const wabc_flow_task *given, bool searches,
                              wabc_flow_design *design) {
    wabc_flow_task task = *given;
    const double floor = filter_error(&task), target = (task.tolerance - floor) / safety;
    design->bound = 2 * floor;
    if (floor > task.tolerance / 2)
        return WABC_UNREACHABLE;
    WABC_TRY(wabc_prepare_lapack());
    wabc_flow_sample sample;
    wabc_flow_fit *fit = NULL;
    wabc_status status = wabc_flow_sample_create(&task, negligible_share * target, 1, &sample);
    if (status == WABC_OK) {
        fit = wabc_flow_fit_create(&task, &sample);
        if (!fit)
            status = WABC_NO_MEMORY;
        else if (searches)
            status = search(&task, fit, target, design);
        else
            design->bound = wabc_flow_fit_judge(fit, design, INFINITY);
        design->bound = floor + safety * fmax(design->bound, negligible_share * target);
    }
    wabc_flow_fit_destroy(fit);
    wabc_flow_sample_release(&sample);
    return status;
}

wabc_status wabc_flow_design_for(const wabc_flow_task *task, wabc_flow_design *design) {
    return find_bound(task, true, design);
}

wabc_status wabc_flow_design_judge(const wabc_flow_task *task, wabc_flow_design *design) {
    return find_bound(task, false, design);
}
