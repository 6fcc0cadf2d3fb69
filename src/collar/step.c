/* Stepping a collar: exchanging halos and sharing tiles among threads. */
#include "collar/collar.h"

#include "base/cpu.h"
#include "base/threads.h"

void wabc_tile_exchange(const wabc_tile_plan *tile, double *level, void *field) {
    for (int i = 0; i < tile->halo_count; i++)
        wabc_transfer_run(&tile->halos[i].copy, i < tile->host_halo_count ? field : level, level);
    wabc_transfer_run_to_host(&tile->ghosts, level, field);
}

typedef struct {
    const wabc_collar *collar;
    wabc_tile_work work;
    void *context;
} visit;

/* A thread takes the same run of tiles at every step, so that they stay in its own cache. */
static void visit_share(void *context, int worker, int workers) {
    const visit *self = context;
    const wabc_collar *collar = self->collar;
    const uint64_t mode = wabc_cpu_flush_denormals();
    for (int64_t t = 0; t < collar->tile_count; t++) {
        const wabc_tile_plan *tile = &collar->tiles[t];
        if (tile->work_before * workers / collar->work == worker)
            self->work(self->context, tile, worker);
    }
    wabc_cpu_restore_mode(mode);
}

void wabc_collar_visit(const wabc_collar *collar, wabc_tile_work work, void *context) {
    wabc_threads_run(collar->workers, visit_share, &(visit){collar, work, context});
}
