/* Stepping a collar: exchanging halos and sharing tiles among threads. */
#include "grid/collar.h"

#include "numerics/cpu.h"
#include "numerics/threads.h"

void wabc_tile_exchange(const wabc_tile *tile, double *level, double *field) {
    for (int i = 0; i < tile->halo_count; i++)
        wabc_transfer_run(&tile->halos[i], i < tile->host_halo_count ? field : level, level);
    wabc_transfer_run_to_host(&tile->ghosts, level, field);
}

void wabc_collar_visit(const wabc_collar *collar, wabc_tile_work work, void *context) {
    const int threads = wabc_threads_wanted(collar->workers);
    if (threads == 1) {
        const uint64_t mode = wabc_cpu_flush_denormals();
        for (int64_t t = 0; t < collar->tile_count; t++)
            work(context, &collar->tiles[t], 0);
        wabc_cpu_restore_mode(mode);
        return;
    }
#pragma omp parallel num_threads(threads)
    {
        const uint64_t mode = wabc_cpu_flush_denormals();
#pragma omp for schedule(dynamic) nowait
        for (int64_t t = 0; t < collar->tile_count; t++)
            work(context, &collar->tiles[t], wabc_thread_number());
        wabc_cpu_restore_mode(mode);
    }
}
