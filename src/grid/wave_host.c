#include "grid/wave_host.h"

#include "grid/sides.h"

bool wabc_has_loss(const wabc_wave_host *host) {
    return host->mechanism_count > 0 || host->losses[WABC_FRICTION].uniform != 0;
}

/* What keeps it from being separable. */
static const char *complication_of(const wabc_wave_host *host) {
    for (int axis = 0; axis < 3; axis++)
        if (wabc_has_fluxes(host, axis))
            return host->gaps[axis] ? "spacing that varies" : "a density";
    return wabc_has_loss(host)                           ? "loss"
           : wabc_stencil_diagonal_reach(&host->stencil) ? "a stencil with cross terms"
                                                         : NULL;
}

bool wabc_is_separable(const wabc_wave_host *host) {
    return !complication_of(host);
}

const char *wabc_wave_novelty(const wabc_wave_host *host) {
    return complication_of(host)                       ? complication_of(host)
           : host->stencil.line.reach > WABC_MAX_REACH ? "a reach beyond 4"
           : host->stencil.has_own_weights             ? "the host's own weights"
           : host->has_incident_field                  ? "an incident field"
                                                       : NULL;
}

static int64_t global_index(const wabc_site *site, int axis, int64_t node) {
    return node + (site->link ? site->link->first[axis] : 0);
}

double wabc_gap_below(const wabc_site *site, int axis, int64_t node) {
    const double *gaps = site->wave_host->gaps[axis];
    return gaps ? gaps[wabc_fold_medium(&site->whole->closure[2L * axis], site->global_nodes[axis],
                                        true, global_index(site, axis, node))]
                : site->spacing[axis];
}

double wabc_width_at(const wabc_site *site, int axis, int64_t node) {
    const double *gaps = site->wave_host->gaps[axis];
    return gaps ? gaps[site->global_nodes[axis] + 1 + global_index(site, axis, node)]
                : site->spacing[axis];
}

double wabc_gap_beyond(const wabc_site *site, int side) {
    const double *gaps = site->wave_host->gaps[side / 2];
    return gaps ? gaps[side % 2 ? site->global_nodes[side / 2] : 0] : site->spacing[side / 2];
}

double wabc_finest_spacing(const wabc_site *site, int axis) {
    const double *gaps = site->wave_host->gaps[axis];
    double finest = gaps ? INFINITY : site->spacing[axis];
    for (int64_t n = 0; gaps && n <= 2 * site->global_nodes[axis]; n++)
        finest = fmin(finest, gaps[n]);
    return finest;
}

static void free_unless(double *array, const double *kept) {
    wabc_free(array == kept ? NULL : array);
}

void wabc_wave_host_release(const wabc_wave_host *host, const wabc_wave_host *kept) {
    free_unless(host->stiffness.values, kept->stiffness.values);
    for (int axis = 0; axis < 3; axis++) {
        free_unless(host->buoyancy[axis].values, kept->buoyancy[axis].values);
        free_unless(host->gaps[axis], kept->gaps[axis]);
    }
    for (int loss = 0; loss < WABC_LOSSES; loss++)
        free_unless(host->losses[loss].values, kept->losses[loss].values);
}
