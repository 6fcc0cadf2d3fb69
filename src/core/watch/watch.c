/* Looking at the host's fields now and then. */
#include "core/watch/watch.h"

#include <math.h>

#include "core/arrangement.h"
#include "core/watch/magnitude.h"
#include "numerics/line_stencil.h"

/* Rare enough to cost nothing, and prime, so that it meets every stage of a Runge-Kutta step. */
enum { CALLS_BETWEEN_LOOKS = 31 };

/* A field of floats is held at this level once it is nearly there, if its peak was far above. */
static const double least_float = 1e-30, nearly_least = 1e-27, far_above_least = 1e-15;

static bool is_open_here(const wabc_scheme *scheme, int side) {
    return wabc_closure_of(&scheme->arrangement.options[side]) == WABC_OPEN &&
           wabc_site_touches(&scheme->site, side);
}

/* The lowest difference that takes under half the bound from every wave that the bound covers. So
 * what is left of a field is too short for it. 0 if there is no such difference. */
static int order_beyond_band(const wabc_report *promise) {
    if (!(promise->resolution > 0 && isfinite(promise->error_bound)))
        return 0;
    double order = 2;
    for (int n = 1; n < 32; n++) {
        const double wavenumber = n * M_PI / 32,
                     covered =
                         wabc_band_weight(2 * M_PI / promise->resolution, wavenumber * wavenumber);
        order = fmax(order, log(promise->error_bound / 2 / covered) / log(sin(wavenumber / 2)));
    }
    return order <= WABC_MOST_ROUGHNESS_ORDER ? 2 * (int)ceil(order / 2) : 0;
}

static void look_for_short_waves(wabc_scheme *scheme, const void *const fields[], int side) {
    const wabc_report promise = wabc_scheme_promise(scheme, 1U << side);
    const int order = order_beyond_band(&promise);
    if (order > 0)
        scheme->watch.rough[side] =
            fmax(scheme->watch.rough[side], wabc_roughness(scheme, fields, side, order));
}

static void look(wabc_scheme *scheme, const void *const fields[], bool is_first) {
    wabc_watch *watch = &scheme->watch;
    double largest = 0;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        if (!is_open_here(scheme, side))
            continue;
        const double edge = wabc_magnitude(scheme, fields, side);
        if (is_first && (edge > 0 || scheme->host.flow.incoming))
            watch->first_edge[side] = wabc_magnitude_cut_off(scheme, fields, side);
        watch->edge[side] = fmax(watch->edge[side], edge);
        largest = fmax(largest, edge);
        if (scheme->site.flow && !scheme->site.points)
            look_for_short_waves(scheme, fields, side);
    }
    if (is_first)
        watch->first_peak = wabc_magnitude(scheme, fields, -1);
    wabc_trend_add(&watch->trend, largest);
}

void wabc_scheme_watch(wabc_scheme *scheme, double time, const void *const fields[]) {
    const wabc_site *site = &scheme->site;
    wabc_watch *watch = &scheme->watch;
    const bool is_first = watch->calls == 0;
    if (is_first && (site->coupling == WABC_RATE_COUPLING || site->points))
        watch->first_time = time;
    if (is_first && scheme->progress.announced_step > 0)
        watch->first_time = time - scheme->progress.announced_step;
    watch->time = time;
    /* The sides of a domain within the grid are not the grid's. A step that solves a linear system
     * dwarfs a look. */
    const bool has_sides = !site->domain && !scheme->host.whole_grid.empty;
    if (has_sides &&
        (site->coupling == WABC_IMPEDANCE_COUPLING || fmod(watch->calls, CALLS_BETWEEN_LOOKS) == 0))
        look(scheme, fields, is_first);
    watch->calls++;
}

double wabc_watch_peak(const wabc_watch *watch) {
    double peak = watch->first_peak;
    for (int side = 0; side < WABC_MAX_SIDES; side++)
        peak = fmax(peak, watch->edge[side]);
    return peak;
}

void wabc_scheme_level_off(const wabc_scheme *scheme, float *field) {
    const wabc_site *site = &scheme->site;
    if (wabc_trend_latest(&scheme->watch.trend) > nearly_least ||
        wabc_watch_peak(&scheme->watch) < far_above_least)
        return;
    const wabc_layout layout = wabc_host_layout(site);
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        wabc_box ghosts = wabc_end_nodes(site, side);
        ghosts.first[side / 2] += side % 2 ? 1 : -site->reach;
        ghosts.count[side / 2] = is_open_here(scheme, side) ? site->reach : 0;
        for (int64_t n = 0, node[3]; wabc_box_node(&ghosts, n, node); n++) {
            float *ghost = field + wabc_layout_at(&layout, node);
            *ghost = fabsf(*ghost) < least_float ? 0 : *ghost;
        }
    }
}
