/* The field vanishes on a soft wall. On a rigid one it cannot, since its slope does. */
#include "boundary/terms/walls.h"

#include <math.h>

#include "base/error.h"

/* A host may hold a wall at zero only weakly, or by a penalty. */
static const double most_on_soft = 0.05, least_on_rigid = 1e-12;

wabc_status wabc_wall_watch_create(const wabc_surface *surface, wabc_wall_watch *self) {
    *self = (wabc_wall_watch){.surface = surface};
    if (surface->rim_count == 0)
        return WABC_OK;
    self->wall_of = wabc_allocate(surface->rim_count, sizeof *self->wall_of);
    return self->wall_of ? WABC_OK : WABC_NO_MEMORY;
}

static void raise_peak(double *peak, int parts, const double *values) {
    for (int a = 0; a < parts; a++)
        *peak = fmax(*peak, fabs(values[a]));
}

void wabc_wall_watch_note(wabc_wall_watch *self, int parts, const double *u) {
    const wabc_surface *surface = self->surface;
    if (!self->wall_of)
        return;
    for (int64_t n = 0; n < surface->used_count; n++)
        raise_peak(&self->peaks[WABC_MAX_WALLS], parts, u + parts * surface->used[n]);
    for (int64_t n = 0; n < 3 * surface->rim_count; n++)
        raise_peak(&self->peaks[self->wall_of[n / 3]], parts,
                   u + parts * surface->rim[n / 3].nodes[n % 3]);
}

wabc_status wabc_wall_watch_check(const wabc_wall_watch *self) {
    const double peak = self->peaks[WABC_MAX_WALLS];
    for (int64_t n = 0; self->wall_of && n < self->surface->rim_count; n++) {
        const int wall = self->wall_of[n];
        const long long cell = self->surface->rim[n].cell;
        if (self->is_soft[wall] && self->peaks[wall] > most_on_soft * peak)
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "the wall at cell %lld is said to be soft, but the field on it has "
                             "been %.2g of its peak",
                             cell, self->peaks[wall] / peak);
        if (!self->is_soft[wall] && self->peaks[wall] < least_on_rigid * peak)
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "the wall at cell %lld is taken as rigid, but the field on it has "
                             "been 0; if it is soft, say so with the option walls",
                             cell);
    }
    return WABC_OK;
}
