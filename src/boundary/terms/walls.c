/* The field vanishes on a soft wall. On a rigid one it cannot, since its slope does. */
#include "boundary/terms/walls.h"

#include <math.h>
#include <string.h>

#include "base/error.h"

/* A host may hold a wall at zero only weakly, or by a penalty. */
static const double most_on_soft = 0.05, least_on_rigid = 1e-6;

/* An edge says nothing until a wave has reached its cell. */
static const double least_in_cell = 1e-4;

wabc_status wabc_wall_watch_create(const wabc_surface *surface, wabc_wall_watch *self) {
    *self = (wabc_wall_watch){.surface = surface};
    if (surface->rim_count == 0)
        return WABC_OK;
    self->wall_of = wabc_allocate(surface->rim_count, sizeof *self->wall_of);
    self->edge_peaks = wabc_allocate(surface->rim_count, sizeof *self->edge_peaks);
    return self->wall_of && self->edge_peaks ? WABC_OK : WABC_NO_MEMORY;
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
    for (int64_t n = 0; n < surface->rim_count; n++) {
        const int size = surface->mesh.nodes_per_cell;
        const wabc_free_edge *edge = &surface->rim[n];
        double *own = self->edge_peaks[n];
        for (int k = 0; k < 3; k++)
            raise_peak(&own[0], parts, u + parts * edge->nodes[k]);
        for (int k = 0; k < size; k++)
            raise_peak(&own[1], parts, u + parts * surface->cells[edge->cell * size + k]);
        raise_peak(&self->peaks[self->wall_of[n]], 1, own);
    }
}

void wabc_wall_watch_forget(wabc_wall_watch *self) {
    memset(self->peaks, 0, sizeof self->peaks);
    if (self->edge_peaks)
        memset(self->edge_peaks, 0, (size_t)self->surface->rim_count * sizeof *self->edge_peaks);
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
        const double *own = self->edge_peaks[n];
        if (!self->is_soft[wall] && own[1] > least_in_cell * peak &&
            own[0] < least_on_rigid * own[1])
            return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                             "the wall at cell %lld is taken as rigid, but the field on it has "
                             "been 0; if it is soft, say so with the option walls or with "
                             "wabc_grid_set_soft_nodes",
                             cell);
    }
    return WABC_OK;
}
