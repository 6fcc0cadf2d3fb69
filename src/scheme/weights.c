/* A wave host's own weights in place of Taylor's. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/host/wave_change.h"
#include "scheme/explicit.h"

/* Fitted weights trade some accuracy on the longest waves for the others. And published ones are
 * rounded, so that they do not quite sum to 0. */
static const double most_misfit = 0.05, most_residue = 1e-6;

static wabc_status read_central(const double weights[], wabc_wave_stencil *stencil) {
    double sides = 0;
    for (int k = stencil->line.reach; k > 0; k--)
        sides += 2 * weights[k];
    const double residue = weights[0] + sides;
    if (fabs(residue) > most_residue * fabs(sides))
        return WABC_FAIL(
            WABC_BAD_ARGUMENT,
            "weights[0] = %.17g must be %.17g, or a constant would have a second difference",
            weights[0], -sides);
    stencil->residue = fabs(residue) > 8 * DBL_EPSILON * fabs(sides) ? residue : 0;
    wabc_stencil_of_weights(stencil->line.reach, weights, stencil->line.polynomial);
    if (stencil->half)
        stencil->slope[0] = sqrt(fabs(weights[1]));
    return WABC_OK;
}

static wabc_status read_weights(wabc_scheme *scheme, const double weights[]) {
    wabc_wave_stencil *stencil = &scheme->host.waves.stencil;
    if (!weights)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "weights is NULL");
    double moment = 0;
    for (int k = 0; k < (scheme->host.staggered ? stencil->half : stencil->line.reach + 1); k++) {
        if (!(fabs(weights[k]) <= 1e3))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "weights[%d] = %g is not of a difference at unit spacing", k,
                             weights[k]);
        moment += weights[k] * (scheme->host.staggered ? 2 * k + 1 : k * k);
    }
    if (fabs(moment - 1) > most_misfit)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "the weights are not consistent: the sum of %s weights[k] is %g, and must "
                         "be within %g of 1",
                         scheme->host.staggered ? "(2k + 1)" : "k^2", moment, most_misfit);
    if (scheme->host.staggered) {
        memcpy(stencil->slope, weights, (size_t)stencil->half * sizeof *weights);
        wabc_stencil_of_staggered(stencil->half, weights, stencil->line.polynomial);
    } else {
        WABC_TRY(read_central(weights, stencil));
    }
    double least = 0, most = 0;
    wabc_difference_range(&stencil->line, &least, &most);
    if (least < -1e-12)
        return WABC_FAIL(
            WABC_UNSTABLE,
            "the weights are not stable: they multiply some wave by %+g, so it grows at any step",
            -least);
    stencil->has_own_weights = true;
    scheme->host.stable_distance = wabc_stable_distance(scheme, scheme->grid);
    return wabc_scheme_require_stable(scheme, scheme->host.top_speed);
}

wabc_status wabc_scheme_set_weights(wabc_scheme *scheme, const double weights[]) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    const wabc_status status = read_weights(scheme, weights);
    return wabc_wave_change_end(
        scheme, &change,
        status == WABC_OK ? status : wabc_fail(status, "%s: %s", __func__, wabc_last_error()));
}
