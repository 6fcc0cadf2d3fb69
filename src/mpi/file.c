/* The file that the ranks of a link share, by MPI-IO. */
#include <limits.h>

#include "mpi/peer.h"

enum { WORD = sizeof(uint64_t), RELAY_TAG = WABC_MAX_SIDES };

wabc_status wabc_mpi_open_file(void *context, const char *path, bool writes) {
    wabc_peer *self = context;
    MPI_Info hints = MPI_INFO_NULL;
    int code = MPI_Info_create(&hints);
    if (code == MPI_SUCCESS) /* the usual buffer is larger than most shares */
        code = MPI_Info_set(hints, "cb_buffer_size", "2097152");
    self->writes = writes;
    code = wabc_first_failure(code, MPI_File_open(self->communicator, path,
                                                  writes ? MPI_MODE_RDWR : MPI_MODE_RDONLY, hints,
                                                  &self->file));
    if (code == MPI_SUCCESS)
        code = MPI_File_set_errhandler(self->file, MPI_ERRORS_RETURN);
    if (hints != MPI_INFO_NULL)
        code = wabc_first_failure(code, MPI_Info_free(&hints));
    return wabc_mpi_status(code, WABC_FILE_ERROR);
}

static wabc_status describe_runs(int64_t count, const wabc_run runs[], MPI_Datatype *view,
                                 int *words) {
    int64_t total = 0;
    for (int64_t n = 0; n < count; n++)
        total += runs[n].count;
    if (total > INT_MAX)
        return wabc_fail(WABC_FILE_ERROR, "MPI cannot move %lld words at once", (long long)total);
    int *lengths = wabc_allocate(count, sizeof *lengths);
    MPI_Aint *offsets = wabc_allocate(count, sizeof *offsets);
    wabc_status status = WABC_NO_MEMORY;
    if (lengths && offsets) {
        for (int64_t n = 0; n < count; n++) {
            lengths[n] = (int)runs[n].count;
            offsets[n] = (MPI_Aint)runs[n].start * WORD;
        }
        const int code = MPI_Type_create_hindexed((int)count, lengths, offsets, MPI_UINT64_T, view);
        status =
            wabc_mpi_status(code == MPI_SUCCESS ? MPI_Type_commit(view) : code, WABC_FILE_ERROR);
    }
    wabc_free(lengths);
    wabc_free(offsets);
    *words = status == WABC_OK ? (int)total : 0;
    return status;
}

/* A rank that has nothing to move, or has failed, still takes part. */
wabc_status wabc_mpi_move_words(void *context, int64_t count, const wabc_run runs[], void *words) {
    const wabc_peer *self = context;
    MPI_Datatype view = MPI_DATATYPE_NULL;
    MPI_Status result;
    int total = 0, moved = 0;
    const wabc_status status = count > 0 ? describe_runs(count, runs, &view, &total) : WABC_OK;
    int code = MPI_File_set_view(self->file, 0, MPI_UINT64_T, total ? view : MPI_UINT64_T, "native",
                                 MPI_INFO_NULL);
    code = wabc_first_failure(
        code, self->writes ? MPI_File_write_all(self->file, words, total, MPI_UINT64_T, &result)
                           : MPI_File_read_all(self->file, words, total, MPI_UINT64_T, &result));
    if (code == MPI_SUCCESS && total > 0)
        code = MPI_Get_count(&result, MPI_UINT64_T, &moved);
    if (view != MPI_DATATYPE_NULL)
        code = wabc_first_failure(code, MPI_Type_free(&view));
    if (status == WABC_OK && code == MPI_SUCCESS && moved != total)
        return wabc_fail(WABC_FILE_ERROR, "MPI moved only %d of %d words of the file", moved,
                         total);
    return status == WABC_OK ? wabc_mpi_status(code, WABC_FILE_ERROR) : status;
}

wabc_status wabc_mpi_close_file(void *context) {
    wabc_peer *self = context;
    const int code = self->writes ? MPI_File_sync(self->file) : MPI_SUCCESS;
    return wabc_mpi_status(wabc_first_failure(code, MPI_File_close(&self->file)), WABC_FILE_ERROR);
}

void wabc_mpi_relay(void *context, wabc_turn_fn turn, void *argument, uint64_t *word) {
    wabc_peer *self = context;
    const int last = self->ranks - 1;
    int code = MPI_Recv(word, 1, MPI_UINT64_T, self->rank > 0 ? self->rank - 1 : MPI_PROC_NULL,
                        RELAY_TAG, self->communicator, MPI_STATUS_IGNORE);
    *word = turn(argument, *word);
    code = wabc_first_failure(code, MPI_Send(word, 1, MPI_UINT64_T,
                                             self->rank < last ? self->rank + 1 : MPI_PROC_NULL,
                                             RELAY_TAG, self->communicator));
    code = wabc_first_failure(code, MPI_Bcast(word, 1, MPI_UINT64_T, last, self->communicator));
    self->failure = wabc_first_failure(self->failure, code);
}
