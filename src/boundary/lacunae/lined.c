/* The lined form. Each part has a box that stays where the frame was when the part began, with
 * room for the frame to move, and one ghost all round for the absorbing layer that lines it. The
 * layer has to last only as long as a part does, so it is thin, and its errors are forgotten with
 * the part. */
#include <string.h>

#include "base/error.h"
#include "boundary/lacunae/integrator.h"
#include "core/host/inner.h"

static wabc_status connect(wabc_lacunae *self, const wabc_grid *grid, const wabc_restart *restart,
                           wabc_part *part) {
    wabc_boundary *lining = self->plan.closure;
    wabc_report report = {.size = sizeof report};
    WABC_TRY(wabc_scheme_create_leapfrog(grid, 2, self->plan.speed, self->plan.dt, &part->scheme));
    WABC_TRY(wabc_scheme_line_empty_box(part->scheme, lining, restart));
    WABC_TRY(wabc_scheme_reset(part->scheme)); /* or it cannot serve */
    WABC_TRY(wabc_scheme_get_report(part->scheme, WABC_ALL_SIDES, &report));
    self->bytes += report.bytes;
    const double in_all =
        (double)self->bytes +
        (double)report.bytes * (double)(self->parts + self->part_count - 1 - part);
    if (self->plan.memory > 0 && in_all > 1e9 * self->plan.memory)
        return WABC_FAIL(
            WABC_NO_MEMORY,
            "%d boxes and their closures need %.3g GB, more than the option memory leaves",
            self->part_count, in_all / 1e9);
    return WABC_OK;
}

wabc_status wabc_lined_create(wabc_lacunae *self, const wabc_restart *restart) {
    const int64_t *n = self->torus.nodes, size = self->torus.size;
    self->part_count = (int)((self->lifetime + self->stride - 1) / self->stride);
    WABC_TRY(wabc_lacunae_reserve(self, 2.0 * self->part_count * (double)size, 0));
    self->parts = wabc_allocate(self->part_count, sizeof *self->parts);
    const int64_t *frame = self->plan.frame, frame_size = frame[0] * frame[1] * frame[2];
    self->offsets = wabc_allocate(frame_size, sizeof *self->offsets);
    if (!self->parts || !self->offsets)
        return WABC_NO_MEMORY;
    self->bytes += (size_t)frame_size * sizeof *self->offsets;
    for (int64_t node = 0; node < frame_size; node++)
        self->offsets[node] = wabc_lacunae_place(self, (int64_t[3]){0}, node);
    wabc_grid *grid = NULL;
    wabc_status status = wabc_grid_create_cartesian(3, (int64_t[]){n[0] - 2, n[1] - 2, n[2] - 2},
                                                    self->plan.spacing, 1, &grid);
    for (int p = 0; p < self->part_count && status == WABC_OK; p++) {
        for (int level = 0; level < 2; level++)
            self->parts[p].levels[level] = self->storage + (2 * p + level) * size;
        status = connect(self, grid, restart, &self->parts[p]);
    }
    wabc_grid_destroy(grid);
    return status;
}

/* Of the part that box p holds in the coming step; negative if it holds none. */
static int64_t age_of(const wabc_lacunae *self, int p, int64_t step) {
    const int64_t since_first = step + self->ramp - p * self->stride,
                  age = since_first % (self->part_count * self->stride);
    return since_first < 0 || age >= self->lifetime ? -1 : age;
}

/* Where the frame's first node is in a part's box. */
static int64_t frame_within(const wabc_lacunae *self, const wabc_part *part,
                            const int64_t corner[3]) {
    int64_t within[3];
    for (int axis = 0; axis < 3; axis++)
        within[axis] = corner[axis] - part->corner[axis] +
                       (self->torus.nodes[axis] - self->plan.frame[axis]) / 2;
    return wabc_lacunae_place(self, within, 0);
}

wabc_status wabc_lined_step(wabc_lacunae *self, const int64_t corner[3], int64_t count,
                            const int64_t nodes[], const double f[]) {
    const int64_t *n = self->torus.nodes;
    for (int p = 0; p < self->part_count; p++) {
        wabc_part *part = &self->parts[p];
        const int64_t age = age_of(self, p, self->clock[0]);
        if (age == 0 || self->clock[0] == 0) {
            for (int level = 0; level < 2; level++)
                memset(part->levels[level], 0, (size_t)self->torus.size * sizeof(double));
            memcpy(part->corner, corner, sizeof part->corner);
            WABC_TRY(wabc_scheme_reset(part->scheme));
        }
        if (age < 0)
            continue;
        double *const next = part->levels[1];
        const double share = wabc_lacunae_share(self, age) * self->plan.dt * self->plan.dt;
        double *const frame = next + frame_within(self, part, corner);
        wabc_torus_step(&self->torus, &(wabc_box){{1, 1, 1}, {n[0] - 2, n[1] - 2, n[2] - 2}},
                        part->levels[0], next);
        for (int64_t s = 0; s < count && share != 0; s++)
            frame[self->offsets[nodes[s]]] += share * f[s];
        part->levels[1] = part->levels[0];
        part->levels[0] = next;
        WABC_TRY(wabc_scheme_fill_ghosts(part->scheme, next));
    }
    return WABC_OK;
}

void wabc_lined_read(const wabc_lacunae *self, const int64_t corner[3], int64_t count,
                     const int64_t nodes[], int level, double values[]) {
    memset(values, 0, (size_t)count * sizeof *values);
    for (int p = 0; p < self->part_count && self->clock[0] > 0; p++) {
        if (age_of(self, p, self->clock[0] - 1) < 0)
            continue;
        const double *frame =
            self->parts[p].levels[level] + frame_within(self, &self->parts[p], corner);
        for (int64_t n = 0; n < count; n++)
            values[n] += frame[self->offsets[nodes[n]]];
    }
}
