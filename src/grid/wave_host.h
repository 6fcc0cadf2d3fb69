/* All that a wave host has said of its equation:
 *
 *     u_tt + friction u_t = w - (the relaxation of w),      w = stiffness L u.
 *
 * L is the stencil, or along an axis with a buoyancy or with gaps, two staggered differences. */
#ifndef WABC_GRID_WAVE_HOST_H
#define WABC_GRID_WAVE_HOST_H

#include "grid/coefficient.h"
#include "numerics/wave_stencil.h"

/* The friction, and then the strength of each mechanism. */
enum { WABC_FRICTION, WABC_FIRST_MECHANISM, WABC_LOSSES = 1 + WABC_MAX_MECHANISMS };

/* The design for the medium before this one, which a boundary may keep. */
typedef struct {
    wabc_restart design;
    double fastest[WABC_MAX_SIDES];
} wabc_earlier_design;

typedef struct wabc_wave_host {
    wabc_wave_stencil stencil;
    wabc_coefficient stiffness, buoyancy[3], losses[WABC_LOSSES];
    bool has_speed_field; /* whose square is the stiffness */
    int mechanism_count;
    double times[WABC_MAX_MECHANISMS];
    double *gaps[3]; /* of the whole grid, and then its widths; NULL on a uniform axis */

    /* Over each side of the whole grid. The contrast is the largest buoyancy along the side, over
     * the one across it. */
    double contrast[WABC_MAX_SIDES];
    double least_loss[WABC_MAX_SIDES][WABC_LOSSES], most_loss[WABC_MAX_SIDES][WABC_LOSSES];

    bool has_incident_field, has_adjoint;
    const wabc_earlier_design *earlier; /* NULL unless a medium follows a reset */
} wabc_wave_host;

static inline bool wabc_has_fluxes(const wabc_wave_host *host, int axis) {
    return host->buoyancy[axis].values || host->gaps[axis];
}

bool wabc_has_loss(const wabc_wave_host *host);

/* Whether L is a sum of like stencils along the axes, and nothing is lost. */
bool wabc_is_separable(const wabc_wave_host *host);

/* What it has that release 1.0 did not, for a message; or NULL. */
const char *wabc_wave_novelty(const wabc_wave_host *host);

/* By which the host divides on the face below a node, and at a node of its own. The indices are the
 * block's. */
double wabc_gap_below(const wabc_site *site, int axis, int64_t node);
double wabc_width_at(const wabc_site *site, int axis, int64_t node);

/* The gap that repeats beyond a side of the whole grid, and the least gap or width of an axis. */
double wabc_gap_beyond(const wabc_site *site, int side);
double wabc_finest_spacing(const wabc_site *site, int axis);

/* Frees those of its arrays that `kept` does not share. */
void wabc_wave_host_release(const wabc_wave_host *host, const wabc_wave_host *kept);

#endif
