/* The memory that a rank needs to save and load a checkpoint, over its own share of that. */
#include <stdio.h>
#include <sys/resource.h>

#include "common/support.h"
#include "mpi/block.h"

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

/* The argument names a file that it may write. */
int main(int argc, char **argv) {
    int rank = 0, ranks = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    box_problem problem = box_benchmark("box3d", 2, false);
    problem.nodes[0] = problem.nodes[1] = problem.nodes[2] = 128;
    block self = block_create(&problem, "matched", MPI_COMM_WORLD);
    for (int step = 0; step < 2; step++)
        block_advance(&self);
    const double before = peak_bytes(), start = seconds();
    require(wabc_scheme_save_file(self.scheme, NULL, argv[1]));
    double extra[2] = {peak_bytes() - before};
    const double saved = seconds();
    require(wabc_scheme_load_file(self.scheme, NULL, argv[1]));
    extra[1] = peak_bytes() - before;
    const double loaded = seconds();
    size_t size = 0;
    require(wabc_scheme_get_checkpoint_size(self.scheme, &size));
    MPI_Allreduce(MPI_IN_PLACE, extra, 2, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    const double share = (double)size / ranks;
    if (rank == 0) {
        printf("\n== mpi memory\n128^3 on %d ranks: a share is %.0f MB; saving takes %.2f shares "
               "and %.1f s, loading %.2f and %.1f s (target 2) %s\n",
               ranks, share / 1e6, extra[0] / share, saved - start, extra[1] / share,
               loaded - saved, extra[1] <= 2 * share ? "ok" : "MISSED");
        remove(argv[1]);
    }
    block_destroy(&self);
    MPI_Finalize();
    return extra[1] > 2 * share;
}
