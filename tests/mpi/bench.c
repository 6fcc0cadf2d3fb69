/* The boundary's time on box3d, on one rank and on all. */
#include <time.h>

#include "common/support.h"
#include "mpi/block.h"

enum { STEPS = 40, ROUNDS = 9 };

static double best_time(MPI_Comm communicator, wabc_traffic traffic[2]) {
    const box_problem problem = box_benchmark("box3d", 2, false);
    char spec[96];
    snprintf(spec, sizeof spec, "matched tolerance=1e-6 duration=%g distance=10", problem.duration);
    block self = block_create(&problem, spec, communicator);
    double best = 1e300;
    require(wabc_mpi_get_traffic(self.grid, &traffic[0]));
    for (int round = 0; round < ROUNDS; round++) {
        self.boundary_seconds = 0;
        for (int step = 0; step < STEPS; step++)
            block_advance(&self);
        MPI_Allreduce(MPI_IN_PLACE, &self.boundary_seconds, 1, MPI_DOUBLE, MPI_MAX, communicator);
        best = self.boundary_seconds < best ? self.boundary_seconds : best;
    }
    require(wabc_mpi_get_traffic(self.grid, &traffic[1]));
    block_destroy(&self);
    return best / STEPS;
}

/* A rank that spun in a barrier would slow the one that is being timed. */
static void sleep_until_all_are_here(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; MPI_Test(&request, &done, MPI_STATUS_IGNORE))
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
}

int main(int argc, char **argv) {
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    wabc_traffic traffic[2] = {{.size = sizeof *traffic}, {.size = sizeof *traffic}};
    const double alone = rank == 0 ? best_time(MPI_COMM_SELF, traffic) : 0;
    sleep_until_all_are_here();
    const double shared = best_time(MPI_COMM_WORLD, traffic);
    if (rank == 0)
        printf("\n== mpi\nbox3d: %.3f ms alone, %.3f ms on two ranks, speed-up %.2f (aim 1.7)\n"
               "each step a rank sends %g messages of %g bytes in all, and joins %g reductions\n",
               1e3 * alone, 1e3 * shared, alone / shared,
               (double)(traffic[1].messages - traffic[0].messages) / STEPS / ROUNDS,
               (double)(traffic[1].message_bytes - traffic[0].message_bytes) / STEPS / ROUNDS,
               (double)(traffic[1].reductions - traffic[0].reductions) / STEPS / ROUNDS);
    MPI_Finalize();
    return 0;
}
