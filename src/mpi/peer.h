/* What the methods of a link by MPI share. */
#ifndef WABC_MPI_PEER_H
#define WABC_MPI_PEER_H

#include <waveabc/plugin.h>
#include <waveabc_mpi.h>

typedef struct {
    MPI_Comm communicator;
    int rank, ranks;
    int neighbours[WABC_MAX_SIDES]; /* round the ends too */
    wabc_traffic traffic;
    int failure; /* MPI's code for the first exchange that failed */

    int request_count; /* of a swap that has begun */
    MPI_Request requests[2 * WABC_MAX_SIDES];
    MPI_File file;
    bool writes;
} wabc_peer;

/* MPI returns its errors only if the host has asked it to, or for files. */
wabc_status wabc_mpi_status(int code, wabc_status kind);

static inline int wabc_first_failure(int earlier, int later) {
    return earlier == MPI_SUCCESS ? later : earlier;
}

/* The link's slots of these names. */
wabc_status wabc_mpi_open_file(void *context, const char *path, bool writes);
wabc_status wabc_mpi_move_words(void *context, int64_t count, const wabc_run runs[], void *words);
wabc_status wabc_mpi_close_file(void *context);
void wabc_mpi_relay(void *context, wabc_turn_fn turn, void *argument, uint64_t *word);

/* Collective. It counts the ranks that may run on one of this rank's cores, and returns MPI's code.
 */
int wabc_mpi_count_sharers(MPI_Comm communicator, int *sharers);

#endif
