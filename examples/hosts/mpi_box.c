/* A host to copy for MPI: second-order leapfrog in a 3D box, on any number of ranks, as in
 * mpirun -n 4 mpi_box. Rank 0 also runs the whole box alone, to compare. */
#include <stdlib.h>
#include <string.h>

#include <waveabc_mpi.h>

#include "common/recorder.h"
#include "common/support.h"
#include "runs.h"

static const int64_t whole[3] = {48, 44, 40}, source[3] = {20, 25, 17};
static const double dt = 0.5, period = 20, arrival = 37; /* of the pulse at the nearest side */

/* One rank's block, with one ghost all round. */
typedef struct {
    MPI_Comm communicator;
    int64_t first[3], nodes[3], stride[3], size;
    MPI_Datatype planes[3];
    double *now, *before;
    wabc_scheme *scheme;
} block;

static int64_t place(const block *self, int64_t i, int64_t j, int64_t k) {
    return i + 1 + (j + 1) * self->stride[1] + (k + 1) * self->stride[2];
}

/* MPI cuts its first axis most, so that is the slowest one here. */
static block cut(MPI_Comm communicator) {
    block self = {.size = 1};
    int ranks = 0, parts[3] = {0}, periodic[3] = {0}, own[3];
    MPI_Comm_size(communicator, &ranks);
    MPI_Dims_create(ranks, 3, parts);
    MPI_Cart_create(communicator, 3, parts, periodic, 0, &self.communicator);
    MPI_Cart_get(self.communicator, 3, parts, periodic, own);
    for (int axis = 0; axis < 3; axis++) {
        self.first[axis] = whole[axis] * own[2 - axis] / parts[2 - axis];
        self.nodes[axis] = whole[axis] * (own[2 - axis] + 1) / parts[2 - axis] - self.first[axis];
        self.stride[axis] = self.size;
        self.size *= self.nodes[axis] + 2;
    }
    for (int axis = 0; axis < 3; axis++) {
        const int a = axis == 0, b = axis == 2 ? 1 : 2;
        MPI_Datatype line;
        MPI_Type_vector((int)self.nodes[a], 1, (int)self.stride[a], MPI_DOUBLE, &line);
        MPI_Type_create_hvector((int)self.nodes[b], 1, self.stride[b] * (MPI_Aint)sizeof(double),
                                line, &self.planes[axis]);
        MPI_Type_commit(&self.planes[axis]);
        MPI_Type_free(&line);
    }
    return self;
}

/* Each rank describes its own block, and names the sides of the whole grid. */
static block create(MPI_Comm communicator, const char *spec) {
    block self = cut(communicator);
    self.now = allocate(self.size, sizeof(double));
    self.before = allocate(self.size, sizeof(double));

    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(3, self.nodes, (double[]){1, 1, 1}, 1, &grid));
    require(wabc_mpi_share_grid(grid, self.communicator, self.first)); /* the one call more */
    require(wabc_scheme_create_leapfrog(grid, 2, 1, dt, &self.scheme));
    wabc_grid_destroy(grid);

    wabc_boundary *boundary = NULL;
    require(wabc_boundary_create(spec, &boundary));
    require(wabc_scheme_attach(self.scheme, boundary, WABC_ALL_SIDES));
    wabc_boundary_destroy(boundary);
    return self;
}

static void destroy(block *self) {
    wabc_scheme_destroy(self->scheme);
    for (int axis = 0; axis < 3; axis++)
        MPI_Type_free(&self->planes[axis]);
    MPI_Comm_free(&self->communicator);
    free(self->now);
    free(self->before);
}

/* The halos between blocks are the host's affair. */
static void exchange_halos(const block *self) {
    double *u = self->now + place(self, 0, 0, 0);
    for (int side = 0; side < 6; side++) {
        const int axis = side / 2;
        const int64_t last = self->nodes[axis] - 1, stride = self->stride[axis];
        int from = 0, to = 0;
        MPI_Cart_shift(self->communicator, 2 - axis, side % 2 ? 1 : -1, &from, &to);
        MPI_Sendrecv(u + (side % 2 ? last : 0) * stride, 1, self->planes[axis], to, side,
                     u + (side % 2 ? -1 : last + 1) * stride, 1, self->planes[axis], from, side,
                     self->communicator, MPI_STATUS_IGNORE);
    }
}

static void add_source(const block *self, double t) {
    int64_t at[3];
    for (int axis = 0; axis < 3; axis++) {
        at[axis] = source[axis] - self->first[axis];
        if (at[axis] < 0 || at[axis] >= self->nodes[axis])
            return;
    }
    const double a = M_PI * (t / period - 2); /* Ricker's wavelet */
    self->now[place(self, at[0], at[1], at[2])] += dt * dt * (1 - 2 * a * a) * exp(-a * a);
}

static void advance(block *self, double t) {
    const int64_t row = self->stride[1], plane = self->stride[2];
    double *u = self->now, *next = self->before;
    for (int64_t k = 0; k < self->nodes[2]; k++)
        for (int64_t j = 0; j < self->nodes[1]; j++)
            for (int64_t n = place(self, 0, j, k); n < place(self, self->nodes[0], j, k); n++)
                next[n] = 2 * u[n] - next[n] +
                          dt * dt *
                              (u[n - 1] + u[n + 1] + u[n - row] + u[n + row] + u[n - plane] +
                               u[n + plane] - 6 * u[n]);
    self->before = u;
    self->now = next;
    add_source(self, t);
    exchange_halos(self);
    require(wabc_scheme_fill_ghosts(self->scheme, self->now)); /* on every rank */
}

/* Assembles the latest level, without ghosts, on the first rank. */
static void gather(const block *self, double *field) {
    const int size = (int)(whole[0] * whole[1] * whole[2]);
    double *own = allocate(size, sizeof *own),
           *corner = own + self->first[0] + whole[0] * (self->first[1] + whole[1] * self->first[2]);
    for (int64_t k = 0; k < self->nodes[2]; k++)
        for (int64_t j = 0; j < self->nodes[1]; j++)
            memcpy(corner + whole[0] * (j + whole[1] * k), self->now + place(self, 0, j, k),
                   (size_t)self->nodes[0] * sizeof *own);
    MPI_Reduce(own, field, size, MPI_DOUBLE, MPI_SUM, 0, self->communicator);
    free(own);
}

/* Keeps the largest norms so far, of the difference and of the serial field. */
static void compare(const double *field, const block *serial, double norms[2]) {
    double difference = 0, size = 0;
    for (int64_t k = 0; k < whole[2]; k++) {
        for (int64_t j = 0; j < whole[1]; j++) {
            for (int64_t i = 0; i < whole[0]; i++) {
                const double exact = serial->now[place(serial, i, j, k)];
                difference += pow(*field++ - exact, 2);
                size += exact * exact;
            }
        }
    }
    norms[0] = larger(norms[0], sqrt(difference));
    norms[1] = larger(norms[1], sqrt(size));
}

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A source in a box of 48 x 44 x 40 unit cells, decomposed over the ranks and "
                   "compared with a serial run.",
        .boundary = "matched tolerance=1e-6",
        .until = 120,
        .probe_count = 1,
        .probes = {{40, 30, 20}},
    };
    require(wabc_boundary_register(&my_sponge)); /* the plug-in of custom_boundary.c */
    cli_parse(argc, argv, &settings, 0, NULL);   /* first, since --help exits */
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const bool records = settings.out != NULL;
    settings.out = rank == 0 ? settings.out : NULL;

    block self = create(MPI_COMM_WORLD, settings.boundary);
    block serial = rank == 0 ? create(MPI_COMM_SELF, settings.boundary) : (block){0};
    double *field = allocate(whole[0] * whole[1] * whole[2], sizeof *field), norms[2] = {0};
    const lattice view = {.ndim = 3,
                          .nodes = {whole[0], whole[1], whole[2]},
                          .stride = {1, whole[0], whole[0] * whole[1]},
                          .spacing = {1, 1, 1},
                          .values = field};
    recorder output = recorder_open(&settings, dt,
                                    (scene){.words = {.title = "A pulse leaves a box",
                                                      .quantity = "u in the plane of the source"},
                                            .telling_time = 62,
                                            .points = 2,
                                            .slice = source[2]});
    for (int64_t step = 0; step <= output.steps; step++) {
        if (step > 0)
            advance(&self, (double)(step - 1) * dt);
        if (step > 0 && rank == 0)
            advance(&serial, (double)(step - 1) * dt);
        if (!records && step % 10 && step < output.steps)
            continue;
        gather(&self, field);
        record_lattice(&output, step, &view);
        if (rank == 0)
            compare(field, &serial, norms);
    }
    recorder_close(&output);

    const wabc_status verdict = wabc_scheme_check_assumptions(self.scheme); /* on every rank */
    if (rank == 0) {
        if (verdict != WABC_OK)
            print_warning(wabc_last_error());
        printf("%s, against the serial run: %s\n", settings.boundary,
               error_text(norms[0] / norms[1], settings.until, arrival));
        destroy(&serial);
    }
    destroy(&self);
    free(field);
    MPI_Finalize();
    return 0;
}
