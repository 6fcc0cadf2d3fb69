/* Which ranks compete for the same cores. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for the
                    // affinity
#include <sched.h>

#include "mpi/peer.h"

enum { MOST_CORES = 1024 };

/* Where the system does not tell, all ranks of a node are taken to share its cores. */
static void mark_own_cores(int marks[MOST_CORES]) {
    marks[0] = 1;
#ifdef CPU_ISSET
    cpu_set_t own;
    const bool is_known = sched_getaffinity(0, sizeof own, &own) == 0;
    for (int core = 0; is_known && core < MOST_CORES; core++)
        marks[core] = CPU_ISSET(core, &own) != 0;
#endif
}

int wabc_mpi_count_sharers(MPI_Comm communicator, int *sharers) {
    int own[MOST_CORES] = {0}, all[MOST_CORES] = {0};
    MPI_Comm node = MPI_COMM_NULL;
    mark_own_cores(own);
    int code = MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    if (code != MPI_SUCCESS)
        return code;
    code = MPI_Allreduce(own, all, MOST_CORES, MPI_INT, MPI_SUM, node);
    for (int core = 0; core < MOST_CORES; core++)
        *sharers = own[core] && all[core] > *sharers ? all[core] : *sharers;
    return wabc_first_failure(code, MPI_Comm_free(&node));
}
