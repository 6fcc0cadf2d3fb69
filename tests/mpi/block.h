/* One rank's block of the box solver, with the host's own exchange of halos. */
#ifndef TESTS_MPI_BLOCK_H
#define TESTS_MPI_BLOCK_H

#include <waveabc_mpi.h>

#include "common/box.h"

typedef struct {
    MPI_Comm communicator;
    box_solver solver;
    int64_t first[3];
    MPI_Datatype planes[3];
    wabc_grid *grid;
    wabc_scheme *scheme;
    double boundary_seconds;
} block;

/* The problem is of second order, in three dimensions. Collective; exits on failure. */
block block_create(const box_problem *problem, const char *spec, MPI_Comm communicator);
void block_advance(block *self);
void block_destroy(block *self);

#endif
