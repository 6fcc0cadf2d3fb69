#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for RTLD_NEXT
#include "mpi/team.h"

#include <dlfcn.h>
#include <sched.h>
#include <string.h>

int world_rank;

void expect(bool holds, const char *what, const char *detail) {
    if (holds)
        return;
    fprintf(stderr, "FAILED on rank %d: %s: %s (%s)\n", world_rank, what, detail,
            wabc_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}

void expect_failure(wabc_status got, wabc_status wanted, const char *words) {
    expect(got == wanted && strstr(wabc_last_error(), words), "no such failure", words);
}

/* These replace MPI's own calls, through its profiling interface. MPICH spins while it waits, which
 * takes hours with more ranks than cores. And two fail on demand, as a handler that returns would.
 */
bool waiting_fails, writing_fails, writing_lies;

int MPI_Waitall(int count, MPI_Request requests[], MPI_Status statuses[]) {
    int done = 0, code = MPI_SUCCESS;
    while ((code = PMPI_Testall(count, requests, &done, statuses)) == MPI_SUCCESS && !done)
        sched_yield();
    return waiting_fails ? MPI_ERR_IN_STATUS : code;
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
    MPI_Request request;
    int done = 0, code = PMPI_Iallreduce(sendbuf, recvbuf, count, datatype, op, comm, &request);
    while (code == MPI_SUCCESS &&
           (code = PMPI_Test(&request, &done, MPI_STATUS_IGNORE)) == MPI_SUCCESS && !done)
        sched_yield();
    return code;
}

int MPI_File_write_all(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
                       MPI_Status *status) {
    const int code = PMPI_File_write_all(fh, buf, writing_fails || writing_lies ? count / 2 : count,
                                         datatype, status);
    if (writing_lies && status != MPI_STATUS_IGNORE)
        MPI_Status_set_elements(status, datatype, count);
    return writing_fails ? MPI_ERR_IO : code;
}

/* Debian's MPICH spins in this call of UCX, also within the collective calls of MPI-IO. */
unsigned ucp_worker_progress(void *worker);
unsigned ucp_worker_progress(void *worker) {
    static unsigned (*own)(void *);
    if (!own)
        *(void **)&own = dlsym(RTLD_NEXT, __func__);
    const unsigned events = own(worker);
    if (events == 0)
        sched_yield();
    return events;
}

static wabc_status share(void *communicator, wabc_grid *grid, const int64_t first[]) {
    return wabc_mpi_share_grid(grid, *(MPI_Comm *)communicator, first);
}

MPI_Comm teams[9];

rig join(const rig_case *setup, const int parts[3], bool single) {
    return rig_create(setup, (rig_block){{parts[0], parts[1], parts[2]},
                                         {world_rank % parts[0], world_rank / parts[0] % parts[1],
                                          world_rank / parts[0] / parts[1]},
                                         share,
                                         &teams[(size_t)parts[0] * parts[1] * parts[2]],
                                         single});
}

double follow(rig *part, rig *serial, int steps) {
    double worst = 0;
    for (int step = 0; step < steps; step++) {
        rig_advance(part, 1);
        rig_advance(serial, 1);
        worst = larger(worst, rig_difference(part, serial));
    }
    return worst;
}
