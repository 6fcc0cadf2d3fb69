/* The 3D box on any number of ranks: mpirun -n 4 mpi_box. The host itself is block.c. */
#include <math.h>
#include <stdlib.h>

#include "../common/output.h"
#include "../common/support.h"
#include "block.h"

/* Assembles the latest level on every rank, in the serial solver's layout. */
static void assemble(const block *self, const box_solver *serial, double *whole) {
    const box_solver *own = &self->solver;
    for (int64_t n = 0; n < serial->size; n++)
        whole[n] = 0;
    for (int64_t k = 0; k < own->problem.nodes[2]; k++)
        for (int64_t j = 0; j < own->problem.nodes[1]; j++)
            for (int64_t i = 0; i < own->problem.nodes[0]; i++)
                whole[serial->origin + self->first[0] + i +
                      (self->first[1] + j) * serial->stride[1] +
                      (self->first[2] + k) * serial->stride[2]] =
                    own->now[own->origin + i + j * own->stride[1] + k * own->stride[2]];
    MPI_Allreduce(MPI_IN_PLACE, whole, (int)serial->size, MPI_DOUBLE, MPI_SUM, self->communicator);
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
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    cli_parse(argc, argv, &settings, 0, NULL);
    const box_problem problem = {3, 2,   false,          {48, 44, 40},           {1, 1, 1},
                                 1, 0.5, settings.until, .source = {20, 25, 17}, .period = 20};
    block self = block_create(&problem, settings.boundary, MPI_COMM_WORLD);
    box_solver serial = box_create(&problem), assembled = box_create(&problem);
    wabc_scheme *scheme = NULL;
    require(box_connect(&serial, settings.boundary, &scheme));

    const lattice view = lattice_of_box(&assembled);
    lattice_require_probes(&view, &settings);
    FILE *probes = rank == 0 ? probes_open(&settings) : NULL;
    box_error error = {0};
    for (int64_t step = 0; step <= box_steps(&problem); step++) {
        if (step > 0) {
            block_advance(&self);
            require(wabc_scheme_fill_ghosts(scheme, box_advance(&serial)));
        }
        if (settings.out || step % 10 == 0 || step == box_steps(&problem)) {
            assemble(&self, &serial, assembled.now);
            box_compare(&assembled, &serial, &error);
        }
        probes_write_lattice(probes, (double)step * problem.dt, &settings, &view, 2);
    }
    probes_close(probes);
    const wabc_status verdict = wabc_scheme_check_assumptions(self.scheme); /* on all ranks */
    if (rank == 0) {
        if (verdict != WABC_OK)
            printf("warning: %s\n", wabc_last_error());
        write_lattice(settings.out, "field", (double)serial.step * problem.dt, &view,
                      problem.source[2]);
        printf("%s, against the serial run: error %.1e\n", settings.boundary, box_relative(error));
    }
    wabc_scheme_destroy(scheme);
    box_destroy(&serial);
    box_destroy(&assembled);
    block_destroy(&self);
    MPI_Finalize();
    return 0;
}
