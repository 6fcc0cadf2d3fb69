#include "mpi/block.h"

#include "common/support.h"
#include "support/attach.h"

static double silence(double phase) {
    return 0 * phase;
}

static void cut(const box_problem *problem, MPI_Comm communicator, block *self) {
    int ranks = 0, parts[3] = {0}, periodic[3] = {0}, place[3];
    MPI_Comm_size(communicator, &ranks);
    MPI_Dims_create(ranks, 3, parts);
    MPI_Cart_create(communicator, 3, parts, periodic, 0, &self->communicator);
    MPI_Cart_get(self->communicator, 3, parts, periodic, place);
    box_problem own = *problem;
    for (int axis = 0; axis < 3;
         axis++) { /* MPI's first axis, which it cuts most, is the slowest */
        self->first[axis] = problem->nodes[axis] * place[2 - axis] / parts[2 - axis];
        own.nodes[axis] =
            problem->nodes[axis] * (place[2 - axis] + 1) / parts[2 - axis] - self->first[axis];
        own.source[axis] = clamp(problem->source[axis] - self->first[axis], 0, own.nodes[axis] - 1);
        own.signal =
            own.source[axis] + self->first[axis] == problem->source[axis] ? own.signal : silence;
    }
    self->solver = box_create(&own);
}

block block_create(const box_problem *problem, const char *spec, MPI_Comm communicator) {
    block self = {0};
    cut(problem, communicator, &self);
    const int64_t *nodes = self.solver.problem.nodes, *stride = self.solver.stride;
    for (int axis = 0; axis < 3; axis++) {
        const int a = axis == 0, b = axis == 2 ? 1 : 2;
        MPI_Datatype line;
        MPI_Type_vector((int)nodes[a], 1, (int)stride[a], MPI_DOUBLE, &line);
        MPI_Type_create_hvector((int)nodes[b], 1, stride[b] * (MPI_Aint)sizeof(double), line,
                                &self.planes[axis]);
        MPI_Type_commit(&self.planes[axis]);
        MPI_Type_free(&line);
    }
    require(wabc_grid_create_cartesian(3, nodes, problem->spacing, 1, &self.grid));
    require(wabc_mpi_share_grid(self.grid, self.communicator, self.first)); /* the one call more */
    require(wabc_scheme_create_leapfrog(self.grid, 2, problem->speed, problem->dt, &self.scheme));
    require(attach_spec(self.scheme, spec, WABC_ALL_SIDES));
    require(wabc_scheme_defer_agreement(self.scheme));
    return self;
}

void block_advance(block *self) {
    double *field = box_advance(&self->solver), *u = field + self->solver.origin;
    for (int side = 0; side < 6; side++) {
        const int axis = side / 2;
        const int64_t last = self->solver.problem.nodes[axis] - 1,
                      stride = self->solver.stride[axis];
        int from = 0, to = 0;
        MPI_Cart_shift(self->communicator, 2 - axis, side % 2 ? 1 : -1, &from, &to);
        MPI_Sendrecv(u + (side % 2 ? last : 0) * stride, 1, self->planes[axis], to, side,
                     u + (side % 2 ? -1 : last + 1) * stride, 1, self->planes[axis], from, side,
                     self->communicator, MPI_STATUS_IGNORE);
    }
    self->boundary_seconds -= seconds();
    require(wabc_scheme_fill_ghosts(self->scheme, field));
    self->boundary_seconds += seconds();
}

void block_destroy(block *self) {
    wabc_scheme_destroy(self->scheme);
    wabc_grid_destroy(self->grid);
    box_destroy(&self->solver);
    for (int axis = 0; axis < 3; axis++)
        MPI_Type_free(&self->planes[axis]);
    MPI_Comm_free(&self->communicator);
}
