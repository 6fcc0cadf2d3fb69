/* Grids that are decomposed with MPI. Link with `pkg-config waveabc_mpi`.
 *
 * Each rank describes its own block as a grid and shares it. From then on every call that creates a
 * scheme on it, changes or steps one, or handles a checkpoint is collective: all ranks make it, and
 * all get the same status and message; but see wabc_scheme_defer_agreement. Sides are those of the
 * whole grid. */
#ifndef WAVEABC_MPI_H
#define WAVEABC_MPI_H

#include <mpi.h>

#include <waveabc.h>

/* `first` is the index, in the whole grid, of the block's first node along each axis. Blocks may
 * differ in size but must meet face to face. The library works on a duplicate of the communicator,
 * which lasts as long as the grid and its schemes. It must precede any scheme.
 *
 * For a zone or a patch `first` is ignored. Every rank then takes part, even with no points; but
 * the calls at each stage send no message, and are not collective. */
WABC_API wabc_status wabc_mpi_share_grid(wabc_grid *grid, MPI_Comm communicator,
                                         const int64_t first[]);

/* Returns the failure of the lowest rank that has one, with its message. It is for the results of
 * calls that are not collective. */
WABC_API wabc_status wabc_mpi_agree(MPI_Comm communicator, wabc_status status);

/* For the impedance coupling, where every rank keeps the scheme of the whole boundary: sets
 * whole[places[n]] = values[n] on all ranks, for the `count` values of each, and the rest of the
 * `total` to 0. Ranks that share a place must agree on its value. */
WABC_API wabc_status wabc_mpi_gather_unknowns(MPI_Comm communicator, int64_t count,
                                              const int64_t places[], const double values[],
                                              int64_t total, double whole[]);

/* The three calls above, with Fortran's handle for the communicator. */
WABC_API wabc_status wabc_mpi_share_grid_fortran(wabc_grid *grid, int communicator,
                                                 const int64_t first[]);
WABC_API wabc_status wabc_mpi_agree_fortran(int communicator, wabc_status status);
WABC_API wabc_status wabc_mpi_gather_unknowns_fortran(int communicator, int64_t count,
                                                      const int64_t places[], const double values[],
                                                      int64_t total, double whole[]);

/* What this rank has sent for the grid's schemes so far. */
typedef struct wabc_traffic {
    size_t size;
    int64_t messages, message_bytes; /* to its neighbours */
    int64_t reductions, reduction_bytes;
} wabc_traffic;

WABC_API wabc_status wabc_mpi_get_traffic(const wabc_grid *grid, wabc_traffic *traffic);

#endif
