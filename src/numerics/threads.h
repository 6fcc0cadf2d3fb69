/* OpenMP, or one thread in a build without it. The host's settings are read, never changed. */
#ifndef WABC_NUMERICS_THREADS_H
#define WABC_NUMERICS_THREADS_H

#ifdef _OPENMP
#include <omp.h>

/* How many threads to keep scratch space for: the host may raise its setting after set-up. */
static inline int wabc_threads_possible(void) {
    return omp_get_num_procs() > omp_get_max_threads() ? omp_get_num_procs()
                                                       : omp_get_max_threads();
}

static inline int wabc_threads_wanted(int possible) {
    return possible > 1 && omp_get_max_threads() < possible ? omp_get_max_threads() : possible;
}

static inline int wabc_thread_number(void) {
    return omp_get_thread_num();
}

static inline int wabc_thread_count(void) {
    return omp_get_num_threads();
}

#else

static inline int wabc_threads_possible(void) {
    return 1;
}

static inline int wabc_threads_wanted(int possible) {
    return possible;
}

static inline int wabc_thread_number(void) {
    return 0;
}

static inline int wabc_thread_count(void) {
    return 1;
}

#endif
#endif
