/* The link of a grid's block to the others, by MPI. It uses only the public headers of the core. */
#include <stdio.h>
#include <string.h>

#include <waveabc/plugin.h>
#include <waveabc_mpi.h>

/* MPI counts in ints. */
enum { CHUNK = 1 << 27, MESSAGE_SIZE = 640 };

typedef struct {
    MPI_Comm communicator;
    int neighbours[WABC_MAX_SIDES]; /* round the ends too */
    wabc_traffic traffic;
} peer;

typedef struct {
    int64_t first[3], nodes[3];
} block;

wabc_status wabc_mpi_agree(MPI_Comm communicator, wabc_status status) {
    int rank = 0, ranks = 0;
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &ranks);
    int failing = status == WABC_OK ? ranks : rank;
    MPI_Allreduce(MPI_IN_PLACE, &failing, 1, MPI_INT, MPI_MIN, communicator);
    if (failing == ranks)
        return WABC_OK;
    char news[MESSAGE_SIZE] = {(char)status};
    snprintf(news + 1, sizeof news - 1, "%s", wabc_last_error());
    MPI_Bcast(news, sizeof news, MPI_CHAR, failing, communicator);
    return wabc_fail((wabc_status)news[0], "rank %d: %s", failing, news + 1);
}

static wabc_status agree(void *context, wabc_status status) {
    peer *self = context;
    self->traffic.reductions++;
    self->traffic.reduction_bytes += sizeof(int);
    return wabc_mpi_agree(self->communicator, status);
}

static void take_largest(MPI_Comm communicator, int64_t count, void *words) {
    for (int64_t done = 0; done < count; done += CHUNK)
        MPI_Allreduce(MPI_IN_PLACE, (uint64_t *)words + done,
                      (int)(count - done < CHUNK ? count - done : CHUNK), MPI_UINT64_T, MPI_MAX,
                      communicator);
}

static void merge(void *context, int64_t count, void *words) {
    peer *self = context;
    self->traffic.reductions++;
    self->traffic.reduction_bytes += count * (int64_t)sizeof(uint64_t);
    take_largest(self->communicator, count, words);
}

static void swap(void *context, const wabc_parcel parcels[WABC_MAX_SIDES]) {
    peer *self = context;
    for (int64_t done = 0, more = 1; more; done += CHUNK) {
        MPI_Request requests[2 * WABC_MAX_SIDES];
        int count = 0;
        more = 0;
        for (int side = 0; side < WABC_MAX_SIDES; side++) {
            const int64_t left = parcels[side].count - done, size = left < CHUNK ? left : CHUNK;
            if (size <= 0)
                continue;
            more |= left > size;
            MPI_Irecv(parcels[side].in + done, (int)size, MPI_DOUBLE, self->neighbours[side],
                      side ^ 1, self->communicator, &requests[count++]);
            MPI_Isend(parcels[side].out + done, (int)size, MPI_DOUBLE, self->neighbours[side], side,
                      self->communicator, &requests[count++]);
            self->traffic.messages++;
            self->traffic.message_bytes += size * (int64_t)sizeof(double);
        }
        // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it cannot follow `count`
        MPI_Waitall(count, requests, MPI_STATUSES_IGNORE);
    }
}

static void release(void *context) {
    peer *self = context;
    int finalised = 0;
    MPI_Finalized(&finalised);
    if (!finalised)
        MPI_Comm_free(&self->communicator);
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

static wabc_status find_neighbours(const block blocks[], int ranks, wabc_link *link, peer *self) {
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

static wabc_status require_running(MPI_Comm communicator) {
    int started = 0, finalised = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finalised);
    if (!started || finalised)
        return wabc_fail(WABC_BAD_ORDER, "MPI is not running; call MPI_Init first");
    return communicator == MPI_COMM_NULL
               ? wabc_fail(WABC_BAD_ARGUMENT, "the communicator is MPI_COMM_NULL")
               : WABC_OK;
}

wabc_status wabc_mpi_share_grid(wabc_grid *grid, MPI_Comm communicator, const int64_t first[]) {
    wabc_status status = require_running(communicator);
    if (status != WABC_OK)
        return status;
    int ranks = 0;
    block own = {0};
    MPI_Comm_size(communicator, &ranks);
    peer *self = wabc_allocate(1, sizeof *self);
    block *blocks = wabc_allocate(ranks, sizeof *blocks);
    wabc_link link = {sizeof link,    self,         .agree = agree,
                      .merge = merge, .swap = swap, .release = release};
    MPI_Comm_rank(communicator, &link.rank);
    status =
        wabc_mpi_agree(communicator, self && blocks ? describe(grid, first, &own) : WABC_NO_MEMORY);
    if (status == WABC_OK && self && blocks) {
        MPI_Allgather(&own, 6, MPI_INT64_T, blocks, 6, MPI_INT64_T, communicator);
        status = find_neighbours(blocks, ranks, &link, self);
        status = wabc_mpi_agree(communicator,
                                status == WABC_OK ? wabc_grid_set_link(grid, NULL) : status);
    }
    wabc_free(blocks);
    if (status != WABC_OK || !self) {
        wabc_free(self);
        return status;
    }
    MPI_Comm_dup(communicator, &self->communicator);
    return wabc_grid_set_link(grid, &link);
}

wabc_status wabc_mpi_share_grid_fortran(wabc_grid *grid, int communicator, const int64_t first[]) {
    const wabc_status status = require_running(MPI_COMM_WORLD);
    return status == WABC_OK ? wabc_mpi_share_grid(grid, MPI_Comm_f2c(communicator), first)
                             : status;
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
        take_largest(communicator, total, whole);
    return status;
}

wabc_status wabc_mpi_get_traffic(const wabc_grid *grid, wabc_traffic *traffic) {
    const wabc_link *link = wabc_grid_get_link(grid);
    if (!link || link->swap != swap || !traffic || traffic->size < sizeof *traffic)
        return wabc_fail(WABC_BAD_ARGUMENT,
                         "%s: it needs a shared grid, and traffic->size = sizeof(wabc_traffic)",
                         __func__);
    const size_t size = traffic->size;
    *traffic = ((const peer *)link->context)->traffic;
    traffic->size = size;
    return WABC_OK;
}
