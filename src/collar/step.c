/* Stepping a collar: exchanging halos and sharing tiles among threads. */
#include "collar/collar.h"

#include "base/cpu.h"
#include "base/threads.h"

void wabc_tile_exchange(const wabc_tile_plan *tile, void *level, void *field) {
    for (int i = 0; i < tile->halo_count; i++)
        wabc_transfer_run(&tile->halos[i].copy, i < tile->host_halo_count ? field : level, level);
    wabc_transfer_run_to_host(&tile->ghosts, level, field);
}

void wabc_collar_return_halos(const wabc_collar *collar, double *level, void *field) {
    for (int swap = 0; swap < (collar->diagonals ? collar->diagonal_swaps : 1); swap++)
        wabc_collar_swap_back(collar, level);
    for (int64_t n = 0; collar->diagonals && n < collar->diagonal_count; n++)
        wabc_transfer_run_transposed(&collar->diagonals[n].copy,
                                     collar->diagonals[n].reads_host ? field : level, level);
    for (const wabc_tile_plan *tile = collar->tiles; tile < collar->tiles + collar->tile_count;
         tile++)
        for (int i = 0; i < tile->halo_count; i++)
            wabc_transfer_run_transposed(&tile->halos[i].copy,
                                         i < tile->host_halo_count ? field : level, level);
}

typedef struct {
    const wabc_collar *collar;
    wabc_tile_work work;
    void *context;
    bool by_blocks;
} visit;

static bool take_tile(const visit *self, int64_t t, int worker) {
    if (atomic_exchange_explicit(&self->collar->is_taken[t], true, memory_order_relaxed))
        return false;
    self->work(self->context, &self->collar->tiles[t], worker);
    return true;
}

/* A thread takes the same run of tiles at every step, so that they stay in its own cache. Then it
 * works backwards through the run before, until it meets that run's thread. */
static void visit_share(void *context, int worker, int workers) {
    const visit *self = context;
    const wabc_collar *collar = self->collar;
    const wabc_fp_mode mode = wabc_cpu_flush_denormals();
    int64_t before = collar->tile_count - 1;
    for (int64_t t = 0, owner = 0; t < collar->tile_count; t++) {
        const wabc_tile_plan *tile = &collar->tiles[t];
        if (!self->by_blocks || t == 0 || tile->block != tile[-1].block)
            owner = tile->work_before * workers / collar->work;
        if (owner < worker)
            before = t;
        else if (owner == worker)
            take_tile(self, t, worker);
    }
    while (!self->by_blocks && before >= 0 && take_tile(self, before, worker))
        before--;
    wabc_cpu_restore_mode(mode);
}

static void visit_all(visit self) {
    for (int64_t t = 0; t < self.collar->tile_count; t++)
        atomic_store_explicit(&self.collar->is_taken[t], false, memory_order_relaxed);
    wabc_threads_run(self.collar->workers, visit_share, &self);
}

void wabc_collar_visit(const wabc_collar *collar, wabc_tile_work work, void *context) {
    visit_all((visit){collar, work, context, false});
}

void wabc_collar_visit_blocks(const wabc_collar *collar, wabc_tile_work work, void *context) {
    visit_all((visit){collar, work, context, true});
}
