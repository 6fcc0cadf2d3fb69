#include "base/threads.h"

#ifdef _OPENMP
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

/* GNU's OpenMP keeps a pool for each thread that starts a team. A fork keeps the pool's records but
 * not its threads, and the child would wait for them for ever. */
static _Thread_local struct {
    pid_t process;
    int size;
} pool;

/* The threads that each process may have, and how many OpenMP would start unasked. */
static atomic_int fair_share, cores;

void wabc_threads_share_cores(int processes) {
    const int all = omp_get_num_procs(), share = processes < all ? all / processes : 1;
    if (getenv("OMP_NUM_THREADS") || (fair_share && fair_share < share))
        return;
    fair_share = share;
    cores = all;
}

int wabc_threads_possible(void) {
    return omp_get_num_procs() > omp_get_max_threads() ? omp_get_num_procs()
                                                       : omp_get_max_threads();
}

static size_t stack_size(void) {
    size_t size = 0;
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults) == 0) {
        pthread_attr_getstacksize(&defaults, &size);
        pthread_attr_destroy(&defaults);
    }
    return size;
}

static int team_size(int possible) {
    const int allowed = omp_get_max_threads() == cores ? fair_share : omp_get_max_threads(),
              wanted = allowed < possible ? allowed : possible;
    if (wanted == 1 || (pool.size && pool.process != getpid()))
        return 1;
    const int running = pool.size ? pool.size : 1;
    if (wanted <= running)
        return wanted;
    enum { TEAM_BYTES = 1 << 20 };
    if (!wabc_has_room((size_t)(wanted - running) * stack_size() + TEAM_BYTES))
        return running;
    pool.process = getpid();
    return pool.size = wanted;
}

void wabc_threads_run(int possible, void (*work)(void *context, int worker, int workers),
                      void *context) {
    const int threads = team_size(possible);
    if (threads == 1) {
        work(context, 0, 1);
        return;
    }
#pragma omp parallel num_threads(threads)
    work(context, omp_get_thread_num(), omp_get_num_threads());
}

#else

void wabc_threads_share_cores(int processes) {
    (void)processes;
}

int wabc_threads_possible(void) {
    return 1;
}

void wabc_threads_run(int possible, void (*work)(void *context, int worker, int workers),
                      void *context) {
    (void)possible;
    work(context, 0, 1);
}

#endif
