/* OpenMP, or one thread in a build without it. The host's settings are read, never changed. */
#ifndef WABC_BASE_THREADS_H
#define WABC_BASE_THREADS_H

/* How many threads to keep scratch space for: the host may raise its setting after set-up. */
int wabc_threads_possible(void);

/* Says that this many processes run on the same cores. Unless the host has chosen a number of
 * threads, this one then takes only its share. */
void wabc_threads_share_cores(int processes);

/* Calls `work` once in each of as many threads as the host allows, up to `possible`. */
void wabc_threads_run(int possible, void (*work)(void *context, int worker, int workers),
                      void *context);

#endif
