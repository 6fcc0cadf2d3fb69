/* The link of a grid's block to the others, by MPI. It uses only the public headers of the core. */
#include <stdio.h>
#include <string.h>

#include "mpi/peer.h"

/* MPI counts in ints. */
enum { CHUNK = 1 << 27, MESSAGE_SIZE = 640 };

typedef struct {
    int64_t first[3], nodes[3];
} block;

wabc_status wabc_mpi_status(int code, wabc_status kind) {
    if (code == MPI_SUCCESS)
        return WABC_OK;
    char text[MPI_MAX_ERROR_STRING];
    int length = 0;
    const bool known = MPI_Error_string(code, text, &length) == MPI_SUCCESS;
    return wabc_fail(kind, "MPI failed with code %d: %s", code,
                     known ? text : "it gives no reason");
}

static wabc_status status_of(int code) {
    return wabc_mpi_status(code, WABC_DEPENDENCY_ERROR);
}

static wabc_status require_running(MPI_Comm communicator) {
    int started = 0, finalised = 0;
    const int code = wabc_first_failure(MPI_Initialized(&started), MPI_Finalized(&finalised));
    if (code != MPI_SUCCESS || !started || finalised)
        return wabc_fail(WABC_BAD_ORDER,
                         "MPI is not running; this call belongs between MPI_Init and MPI_Finalize");
    return communicator == MPI_COMM_NULL
               ? wabc_fail(WABC_BAD_ARGUMENT, "the communicator is MPI_COMM_NULL")
               : WABC_OK;
}

static wabc_status find_rank(MPI_Comm communicator, int *rank, int *ranks) {
    const wabc_status status = require_running(communicator);
    return status == WABC_OK ? status_of(wabc_first_failure(MPI_Comm_rank(communicator, rank),
                                                            MPI_Comm_size(communicator, ranks)))
                             : status;
}

wabc_status wabc_mpi_agree(MPI_Comm communicator, wabc_status status) {
    int rank = 0, ranks = 0;
    const wabc_status usable = find_rank(communicator, &rank, &ranks);
    if (usable != WABC_OK)
        return usable;
    int failing = status == WABC_OK ? ranks : rank;
    int code = MPI_Allreduce(MPI_IN_PLACE, &failing, 1, MPI_INT, MPI_MIN, communicator);
    if (code != MPI_SUCCESS || failing == ranks)
        return status_of(code);
    char news[MESSAGE_SIZE] = {(char)status};
    snprintf(news + 1, sizeof news - 1, "%s", wabc_last_error());
    code = MPI_Bcast(news, sizeof news, MPI_CHAR, failing, communicator);
    return code == MPI_SUCCESS ? wabc_fail((wabc_status)news[0], "rank %d: %s", failing, news + 1)
                               : status_of(code);
}

static wabc_status agree(void *context, wabc_status status) {
    wabc_peer *self = context;
    self->traffic.reductions++;
    self->traffic.reduction_bytes += sizeof(int);
    return wabc_mpi_agree(self->communicator, status);
}

/* The words may be doubles, hence the bytes. */
static void flip_top_bits(int64_t count, unsigned char *words) {
    for (int64_t n = 0; n < count; n++, words += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, words, sizeof word);
        word ^= UINT64_C(1) << 63;
        memcpy(words, &word, sizeof word);
    }
}

/* MPICH 4.0 compares unsigned words as if they had signs. Flipping the top bit turns the order of
 * unsigned words into that of signed ones, on which all MPIs agree. */
static int take_largest(MPI_Comm communicator, int64_t count, void *words) {
    int code = MPI_SUCCESS;
    flip_top_bits(count, words);
    for (int64_t done = 0; done < count; done += CHUNK) {
        const int size = (int)(count - done < CHUNK ? count - done : CHUNK);
        code = wabc_first_failure(code, MPI_Allreduce(MPI_IN_PLACE, (int64_t *)words + done, size,
                                                      MPI_INT64_T, MPI_MAX, communicator));
    }
    flip_top_bits(count, words);
    return code;
}

static void merge(void *context, int64_t count, void *words) {
    wabc_peer *self = context;
    self->traffic.reductions++;
    self->traffic.reduction_bytes += count * (int64_t)sizeof(uint64_t);
    self->failure =
        wabc_first_failure(self->failure, take_largest(self->communicator, count, words));
}

/* From value `done` of each parcel on. Returns whether any has more. It goes on after a failure, so
 * that no neighbour waits for ever. */
static bool post_chunks(wabc_peer *self, const wabc_parcel parcels[WABC_MAX_SIDES], int64_t done) {
    bool has_more = false;
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        const int64_t left = parcels[side].count - done, size = left < CHUNK ? left : CHUNK;
        if (size <= 0)
            continue;
        has_more |= left > size;
        MPI_Request *pair = self->requests + self->request_count;
        self->request_count += 2;
        pair[0] = pair[1] = MPI_REQUEST_NULL;
        self->failure =
            wabc_first_failure(self->failure, MPI_Irecv(parcels[side].in + done, (int)size,
                                                        MPI_DOUBLE, self->neighbours[side],
                                                        side ^ 1, self->communicator, &pair[0]));
        self->failure = wabc_first_failure(
            self->failure, MPI_Isend(parcels[side].out + done, (int)size, MPI_DOUBLE,
                                     self->neighbours[side], side, self->communicator, &pair[1]));
        self->traffic.messages++;
        self->traffic.message_bytes += size * (int64_t)sizeof(double);
    }
    return has_more;
}

static void end_swap(void *context) {
    wabc_peer *self = context;
    MPI_Status statuses[2 * WABC_MAX_SIDES];
    // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it cannot follow the count
    const int code = MPI_Waitall(self->request_count, self->requests, statuses);
    self->failure = wabc_first_failure(self->failure, code);
    self->request_count = 0;
}

static void begin_swap(void *context, const wabc_parcel parcels[WABC_MAX_SIDES]) {
    for (int64_t done = 0; post_chunks(context, parcels, done); done += CHUNK)
        end_swap(context);
}

static void swap(void *context, const wabc_parcel parcels[WABC_MAX_SIDES]) {
    begin_swap(context, parcels);
    end_swap(context);
}

static wabc_status failure(void *context) {
    return status_of(((const wabc_peer *)context)->failure);
}

/* A destructor has nobody to tell of a failure. */
static void release(void *context) {
    wabc_peer *self = context;
    int finalised = 0;
    if (MPI_Finalized(&finalised) == MPI_SUCCESS && !finalised &&
        self->communicator != MPI_COMM_NULL)
        (void)MPI_Comm_free(&self->communicator);
    wabc_free(self);
}

static bool is_across(const block *own, const block *other, const int64_t whole[3], int side) {
    const block *below = side % 2 ? own : other, *above = side % 2 ? other : own;
    bool matches = true;
    for (int axis = 0; axis < 3; axis++)
        matches &=
            axis == side / 2
                ? (below->first[axis] + below->nodes[axis]) % whole[axis] == above->first[axis]
                : own->first[axis] == other->first[axis] && own->nodes[axis] == other->nodes[axis];
    return matches;
}

static wabc_status find_neighbours(const block blocks[], int ranks, wabc_link *link,
                                   wabc_peer *self) {
    const block *own = &blocks[link->rank];
    for (int axis = 0; axis < 3; axis++) {
        link->first[axis] = own->first[axis];
        for (const block *other = blocks; other < blocks + ranks; other++)
            if (other->first[axis] + other->nodes[axis] > link->global_nodes[axis])
                link->global_nodes[axis] = other->first[axis] + other->nodes[axis];
    }
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        int found = 0;
        for (int rank = 0; rank < ranks; rank++) {
            if (is_across(own, &blocks[rank], link->global_nodes, side)) {
                self->neighbours[side] = rank;
                found++;
            }
        }
        if (found != 1)
            return wabc_fail(WABC_BAD_ARGUMENT,
                             "blocks must fill the grid from node 0 and meet face to face, but %d "
                             "lie across this one's %s side",
                             found, wabc_side_name(side));
    }
    return WABC_OK;
}

static wabc_status describe(const wabc_grid *grid, const int64_t first[], block *own) {
    if (wabc_grid_get_geometry(grid) & (WABC_ZONE | WABC_PATCH)) {
        *own = (block){.nodes = {1, 1, 1}};
        return WABC_OK;
    }
    int ndim = 0;
    const wabc_status status = wabc_grid_get_nodes(grid, &ndim, own->nodes);
    for (int axis = 0; status == WABC_OK && axis < ndim; axis++) {
        if (!first || first[axis] < 0 || first[axis] > WABC_MAX_NODES)
            return wabc_fail(WABC_BAD_ARGUMENT, "first[%d] must be given, and from 0 to 2^30",
                             axis);
        own->first[axis] = first[axis];
    }
    return status;
}

wabc_status wabc_mpi_share_grid(wabc_grid *grid, MPI_Comm communicator, const int64_t first[]) {
    wabc_link link = {sizeof link,
                      .agree = agree,
                      .merge = merge,
                      .swap = swap,
                      .release = release,
                      .failure = failure,
                      .begin_swap = begin_swap,
                      .end_swap = end_swap,
                      .open_file = wabc_mpi_open_file,
                      .move_words = wabc_mpi_move_words,
                      .close_file = wabc_mpi_close_file,
                      .relay = wabc_mpi_relay};
    wabc_status status = find_rank(communicator, &link.rank, &link.ranks);
    if (status != WABC_OK)
        return status;
    block own = {0};
    wabc_peer *self = link.context = wabc_allocate(1, sizeof *self);
    block *blocks = wabc_allocate(link.ranks, sizeof *blocks);
    if (self)
        *self = (wabc_peer){MPI_COMM_NULL, link.rank, link.ranks, .failure = MPI_SUCCESS};
    status =
        wabc_mpi_agree(communicator, self && blocks ? describe(grid, first, &own) : WABC_NO_MEMORY);
    if (status == WABC_OK && self && blocks) {
        int code = MPI_Allgather(&own, 6, MPI_INT64_T, blocks, 6, MPI_INT64_T, communicator);
        code = wabc_first_failure(code, wabc_mpi_count_sharers(communicator, &link.sharers));
        status =
            status_of(wabc_first_failure(code, MPI_Comm_dup(communicator, &self->communicator)));
        if (wabc_grid_get_geometry(grid) & (WABC_ZONE | WABC_PATCH)) /* it has no neighbours */
            memcpy(link.global_nodes, own.nodes, sizeof own.nodes);
        else if (status == WABC_OK)
            status = find_neighbours(blocks, link.ranks, &link, self);
        status = wabc_mpi_agree(communicator,
                                status == WABC_OK ? wabc_grid_set_link(grid, NULL) : status);
    }
    wabc_free(blocks);
    if (status == WABC_OK)
        return wabc_grid_set_link(grid, &link);
    if (self)
        release(self);
    return status;
}

static wabc_status place(int64_t count, const int64_t places[], const double values[],
                         int64_t total, double whole[]) {
    if (!whole || total < 1 || (count > 0 && (!places || !values)))
        return wabc_fail(WABC_BAD_ARGUMENT,
                         "gathering needs places, values and room for a positive total");
    for (int64_t n = 0; n < count; n++)
        if (places[n] < 0 || places[n] >= total)
            return wabc_fail(WABC_BAD_ARGUMENT,
                             "places[%lld] = %lld is not among the %lld unknowns", (long long)n,
                             (long long)places[n], (long long)total);
    memset(whole, 0, (size_t)total * sizeof *whole);
    for (int64_t n = 0; n < count; n++)
        whole[places[n]] = values[n];
    return WABC_OK;
}

wabc_status wabc_mpi_gather_unknowns(MPI_Comm communicator, int64_t count, const int64_t places[],
                                     const double values[], int64_t total, double whole[]) {
    wabc_status status = require_running(communicator);
    if (status == WABC_OK)
        status = wabc_mpi_agree(communicator, place(count, places, values, total, whole));
    if (status == WABC_OK)
        status = wabc_mpi_agree(communicator, status_of(take_largest(communicator, total, whole)));
    return status;
}

/* A handle can be converted only while MPI runs. Otherwise the call says that it does not. */
static MPI_Comm from_fortran(int communicator) {
    return require_running(MPI_COMM_WORLD) == WABC_OK ? MPI_Comm_f2c(communicator) : MPI_COMM_WORLD;
}

wabc_status wabc_mpi_share_grid_fortran(wabc_grid *grid, int communicator, const int64_t first[]) {
    return wabc_mpi_share_grid(grid, from_fortran(communicator), first);
}

wabc_status wabc_mpi_agree_fortran(int communicator, wabc_status status) {
    return wabc_mpi_agree(from_fortran(communicator), status);
}

wabc_status wabc_mpi_gather_unknowns_fortran(int communicator, int64_t count,
                                             const int64_t places[], const double values[],
                                             int64_t total, double whole[]) {
    return wabc_mpi_gather_unknowns(from_fortran(communicator), count, places, values, total,
                                    whole);
}

wabc_status wabc_mpi_get_traffic(const wabc_grid *grid, wabc_traffic *traffic) {
    const wabc_link *link = wabc_grid_get_link(grid);
    if (!link || link->swap != swap || !traffic || traffic->size < sizeof *traffic)
        return wabc_fail(WABC_BAD_ARGUMENT,
                         "%s: it needs a shared grid, and traffic->size = sizeof(wabc_traffic)",
                         __func__);
    const size_t size = traffic->size;
    *traffic = ((const wabc_peer *)link->context)->traffic;
    traffic->size = size;
    return WABC_OK;
}
