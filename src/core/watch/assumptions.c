/* Judging a run by what the watch has seen, for the check and the report. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/arrangement.h"
#include "core/attach/ready.h"
#include "core/watch/watch.h"
#include "grid/grid.h"

/* A nonlinear term of this relative size is as large as the error of the roughest boundaries. Where
 * a bound is promised, that takes its place. */
static const double far_flow = 0.05;

/* Data at a side at the start, as a share of the peak, that matter where no bound is promised. An
 * implicit step spreads every wave at once, and a surface has no interior to compare with. */
static const double notable_data = 0.01, notable_on_surface = 0.05;

/* What rounding to floats leaves of a uniform flow. */
static const double gas_rounding = 1e-6;

typedef struct {
    const wabc_scheme *scheme;
    const wabc_watch *watch;
    double elapsed;
    wabc_report promise; /* of this rank's boundaries */
} evidence;

static bool is_nonlinear(const wabc_site *site) {
    return site->flow && site->flow->variables != WABC_PERTURBATIONS;
}

static int worst_side(const double magnitudes[WABC_MAX_SIDES]) {
    int worst = 0;
    for (int side = 1; side < WABC_MAX_SIDES; side++)
        worst = magnitudes[side] > magnitudes[worst] ? side : worst;
    return worst;
}

static void name_place(const wabc_site *site, int side, wabc_text *text) {
    if (site->surface)
        wabc_text_add(text, "the open surface");
    else
        wabc_text_add(text, "side %s", wabc_side_name(side));
}

/* Each of these says whether its assumption is broken, and if so writes the sentence. */

static bool is_not_finite(const evidence *seen, wabc_text *text) {
    const int side = worst_side(seen->watch->edge);
    if (isfinite(seen->watch->edge[side]))
        return false;
    wabc_text_add(text, "the field has been NaN or infinite on ");
    name_place(&seen->scheme->site, side, text);
    return true;
}

static double diameter_of(const wabc_site *site) {
    if (site->points)
        return site->scheme->grid->points.size;
    if (site->geometry == WABC_SPHERICAL)
        return 2 * (site->inner_radius + (double)site->global_nodes[0] * site->spacing[0]);
    if (site->shape)
        return wabc_surface_diameter(site->shape);
    double diameter = 0;
    for (int axis = 0; axis < site->ndim; axis++) {
        const double *points = axis ? site->y : site->x;
        const int64_t count = site->nodes[0] * site->nodes[1];
        double extent = points ? 0 : (double)site->global_nodes[axis] * site->spacing[axis];
        for (int64_t n = 0; points && n < count; n++)
            extent = fmax(extent, fabs(points[n] - points[0]));
        diameter = hypot(diameter, extent);
    }
    return diameter;
}

/* Ahead of a front the field rises faster than any mode, so waves must have had time to cross. */
static bool is_growing(const evidence *seen, wabc_text *text) {
    const wabc_site *site = &seen->scheme->site;
    const double factor = wabc_trend_growth(&seen->watch->trend);
    if (factor == 0 || site->integrator == WABC_TIME_HARMONIC ||
        seen->elapsed < diameter_of(site) / site->slowest[worst_side(seen->watch->edge)])
        return false;
    wabc_text_add(text,
                  "the field at the open sides is growing exponentially, by %.2g so far at time "
                  "%g; unless a source does that, the run is unstable",
                  factor, seen->watch->time);
    return true;
}

static bool has_another_flow(const evidence *seen, wabc_text *text) {
    const int side = worst_side(seen->watch->edge);
    const double bound = seen->promise.error_bound;
    const double most = bound > 0 ? fmin(far_flow, fmax(bound, gas_rounding)) : far_flow;
    if (!is_nonlinear(&seen->scheme->site) || seen->watch->edge[side] <= most)
        return false;
    wabc_text_add(text,
                  "the flow on side %s has been %.3g%% off the declared one, but the boundary "
                  "assumes a small disturbance of that; declare the true flow, or move the side",
                  wabc_side_name(side), 100 * seen->watch->edge[side]);
    return true;
}

static bool started_with_data(const evidence *seen, wabc_text *text) {
    const wabc_site *site = &seen->scheme->site;
    const wabc_watch *watch = seen->watch;
    if (site->surface && (site->exterior || site->integrator == WABC_TIME_HARMONIC ||
                          seen->elapsed < diameter_of(site) / site->fastest[0] / 2))
        return false;
    const int side = worst_side(watch->first_edge);
    const double bound = seen->promise.error_bound;
    const double peak = wabc_watch_peak(watch);
    const double share = site->surface                  ? notable_on_surface
                         : bound > 0 && isfinite(bound) ? bound
                                                        : notable_data;
    if (watch->first_edge[side] <= fmax(share * peak, is_nonlinear(site) ? gas_rounding : 0))
        return false;
    wabc_text_add(text, "at the start the field on ");
    name_place(site, side, text);
    wabc_text_add(text,
                  " was %.2g of its peak, but open boundaries start from rest; keep initial data "
                  "away from them",
                  watch->first_edge[side] / peak);
    return true;
}

/* Short waves spread as the others do, so once those have arrived, the peak that counts is that on
 * the sides. */
static bool has_had_short_waves(const evidence *seen, wabc_text *text) {
    const int side = worst_side(seen->watch->rough);
    const wabc_site *site = &seen->scheme->site;
    const double rough = seen->watch->rough[side],
                 peak = seen->elapsed < diameter_of(site) / site->fastest[side]
                            ? wabc_watch_peak(seen->watch)
                            : seen->watch->edge[worst_side(seen->watch->edge)];
    const wabc_report own = wabc_scheme_promise(seen->scheme, 1U << side);
    if (!(own.resolution > 0 && rough > own.error_bound * peak) ||
        (is_nonlinear(site) && rough <= gas_rounding))
        return false;
    wabc_text_add(text,
                  "waves too short for the bound, which covers %.2g nodes to a wavelength, have "
                  "reached side %s with %.2g of the peak; smooth or damp them, or give a lower "
                  "resolution",
                  own.resolution, wabc_side_name(side), rough / peak);
    return true;
}

/* Strong vortices may pass through a zone later, but it should start from its mean. */
static bool started_off_the_mean(const evidence *seen, wabc_text *text) {
    const wabc_scheme *scheme = seen->scheme;
    const int side = worst_side(seen->watch->first_edge);
    if (scheme->site.geometry != WABC_ZONE || !is_nonlinear(&scheme->site) ||
        scheme->points.averaging > 0 || !scheme->points.has_mean ||
        seen->watch->first_edge[side] <= far_flow)
        return false;
    wabc_text_add(text,
                  "at the start the flow in the zone was %.0f%% off its mean, towards which the "
                  "zone pulls it; give the true mean flow, or none",
                  100 * seen->watch->first_edge[side]);
    return true;
}

/* A host may fill the ghosts of its initial level too, and round its number of steps up. */
static bool is_past_duration(const evidence *seen, wabc_text *text) {
    if (seen->elapsed <= seen->promise.duration + 2 * seen->scheme->site.dt)
        return false;
    wabc_text_add(text,
                  "the run has lasted %g, but the boundary was designed for duration = %g; give "
                  "it a longer one",
                  seen->elapsed, seen->promise.duration);
    return true;
}

static bool judge(const wabc_scheme *scheme, const wabc_watch *watch, wabc_text *text) {
    const evidence seen = {scheme, watch, watch->time - watch->first_time,
                           wabc_scheme_promise(scheme, scheme->sides)};
    if (scheme->site.points)
        return is_growing(&seen, text) || started_off_the_mean(&seen, text);
    return is_not_finite(&seen, text) || is_growing(&seen, text) || has_another_flow(&seen, text) ||
           started_with_data(&seen, text) || has_had_short_waves(&seen, text) ||
           is_past_duration(&seen, text);
}

/* A block alone cannot tell what is small, so on a shared grid the last collective verdict holds.
 */
static bool is_broken(const wabc_scheme *scheme) {
    const wabc_watch times = {.first_time = scheme->watch.first_time, .time = scheme->watch.time};
    return scheme->progress.broken_somewhere || scheme->progress.deferral.status != WABC_OK ||
           judge(scheme, scheme->site.link ? &times : &scheme->watch, &(wabc_text){0});
}

/* What the boundaries promise, but the set-up round them does not let stand. */
static wabc_status check_promise(const wabc_scheme *scheme) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    bool has_bound = false;
    int unknown = -1;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const wabc_instance *own = wabc_arrangement_instance_on(arrangement, &scheme->site, side);
        if (!own)
            continue;
        const double bound = wabc_instance_report(own, side).error_bound;
        has_bound |= bound > 0 && isfinite(bound);
        unknown = own->type->abilities & WABC_LEAVES_GHOSTS && isinf(bound) ? side : unknown;
    }
    uint64_t anywhere = has_bound;
    wabc_link_merge(scheme->site.link, 1, &anywhere);
    if (anywhere && arrangement->keeper.method.kind == WABC_BY_TIMES)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "the tolerance is an aim and no bound, since a state that is kept by "
                         "times is of second order; keep it by your tableau");
    if (anywhere && unknown >= 0)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "the tolerance is an aim and no bound, since the host's own condition on "
                         "side %s is not known; if it equals a wall, name that with `like`",
                         wabc_side_name(unknown));
    return WABC_OK;
}

static wabc_status check_here(const wabc_scheme *scheme, const wabc_watch *watch) {
    char sentence[WABC_MESSAGE_SIZE];
    const wabc_status promise = check_promise(scheme); /* first, since it is collective */
    if (judge(scheme, watch, &(wabc_text){sentence, sizeof sentence, 0}))
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION, "%s", sentence);
    for (int i = 0; i < scheme->arrangement.instance_count; i++) {
        const wabc_instance *instance = &scheme->arrangement.instances[i];
        if (instance->active && instance->type->check_assumptions)
            WABC_TRY(
                wabc_blame(instance->type, instance->type->check_assumptions(instance->state)));
    }
    return promise;
}

wabc_status wabc_scheme_check_assumptions(wabc_scheme *scheme) {
    WABC_NOT_NULL(scheme);
    WABC_TRY(wabc_scheme_require_complete(scheme, __func__));
    WABC_TRY(wabc_link_agree(scheme->site.link, wabc_scheme_deferred_failure(scheme)));
    wabc_watch watch = scheme->watch;
    wabc_link_merge(scheme->site.link, WABC_WATCH_WORDS, &watch);
    const wabc_status status = wabc_link_agree(scheme->site.link, check_here(scheme, &watch));
    scheme->progress.broken_somewhere = scheme->site.link && status == WABC_BROKEN_ASSUMPTION;
    return status;
}

wabc_status wabc_scheme_get_report(const wabc_scheme *scheme, unsigned sides, wabc_report *report) {
    WABC_NOT_NULL(scheme);
    WABC_NOT_NULL(report);
    if (report->size <= offsetof(wabc_report, duration))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: report->size = %zu must be sizeof(wabc_report)",
                         __func__, report->size);
    WABC_TRY(wabc_scheme_resolve_sides(scheme, __func__, &sides));
    WABC_TRY(wabc_scheme_require_complete(scheme, __func__));

    wabc_report total = wabc_scheme_promise(scheme, sides);
    total.size = report->size;
    if (total.error_bound > 0 && is_broken(scheme)) /* a wall assumes nothing */
        total.error_bound = INFINITY;
    memcpy(report, &total, report->size < sizeof total ? report->size : sizeof total);
    return WABC_OK;
}
