/* What a step costs on a shared grid: reductions, messages and threads. */
#include <stdlib.h>

#include "base/threads.h"
#include "core/scheme.h"
#include "mpi/team.h"

#ifdef _OPENMP
#include <omp.h>
#endif

static wabc_traffic traffic_of(const rig *part) {
    wabc_traffic traffic = {.size = sizeof traffic};
    require(wabc_mpi_get_traffic(part->scheme->grid, &traffic));
    return traffic;
}

static void step_without_reductions(const rig_case *setup) {
    rig serial = rig_create(setup, (rig_block){0}), part = join(setup, (int[]){4, 2, 1}, false);
    require(wabc_scheme_defer_agreement(part.scheme));
    const wabc_traffic before = traffic_of(&part);
    expect(follow(&part, &serial, 6) <= 1e-13, setup->spec, "it differs with no reductions");
    expect(traffic_of(&part).reductions == before.reductions, setup->spec,
           "a step has a reduction");

    const wabc_status status = world_rank != 4 ? (rig_advance(&part, 1), WABC_OK)
                               : setup->kind == RIG_LEAPFROG
                                   ? wabc_scheme_fill_ghosts(part.scheme, NULL)
                                   : wabc_scheme_begin_stage(part.scheme, 0, NULL, NULL, NULL);
    if (world_rank == 4)
        expect_failure(status, WABC_BAD_ARGUMENT, "NULL");
    expect_failure(wabc_scheme_check_assumptions(part.scheme), WABC_BAD_ARGUMENT,
                   "rank 4: an earlier step failed");
    expect_failure(wabc_scheme_save_file(part.scheme, rig_state(&part), "unwritten"),
                   WABC_BAD_ARGUMENT, "rank 4: an earlier step failed");
    require(wabc_scheme_reset(part.scheme));
    require(wabc_scheme_check_assumptions(part.scheme));
    rig_destroy(&serial);
    rig_destroy(&part);
}

/* The rank that fails stays in the middle of its step, while the others end theirs. */
static void save_after_a_failed_stage(void) {
    const rig_case setup = {NULL, RIG_EULER_STAGES, 2, 2, .spec = "giles", "periodic"};
    rig part = join(&setup, (int[]){4, 2, 1}, false);
    double *fields[4];
    for (int f = 0; f < 4; f++) {
        fields[f] = part.fields + f * part.size;
        for (int64_t n = 0; n < part.size; n++)
            fields[f][n] = (double[]){1, 0.25, -0.125, 0.75}[f];
    }
    require(wabc_scheme_keep_state_by_tableau(part.scheme, 2, (double[]){0, 0, 1, 0},
                                              (double[]){0.5, 0.5}));
    require(wabc_scheme_defer_agreement(part.scheme));
    require(wabc_scheme_begin_step(part.scheme, 0, 0.1));
    require(wabc_scheme_begin_stage(part.scheme, 0, fields, NULL, NULL));
    const wabc_status status =
        wabc_scheme_begin_stage(part.scheme, 0.1, world_rank == 4 ? NULL : fields, NULL, NULL);
    expect((status != WABC_OK) == (world_rank == 4), "a kept state", "the wrong ranks failed");
    expect_failure(wabc_scheme_save_file(part.scheme, NULL, "unwritten"), WABC_BAD_ARGUMENT,
                   "rank 4: an earlier step failed");
    rig_destroy(&part);
}

/* Of eight blocks on a line, six touch no side. */
static void idle_in_the_middle(void) {
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    wabc_traffic traffic[2] = {{.size = sizeof *traffic}, {.size = sizeof *traffic}};
    wabc_report report = {.size = sizeof report};
    require(wabc_grid_create_cartesian(1, (int64_t[]){4}, (double[]){1}, 1, &grid));
    require(wabc_mpi_share_grid(grid, teams[8], (int64_t[]){4L * world_rank}));
    require(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    require(attach_spec(scheme, "matched", WABC_ALL_SIDES));
    require(wabc_scheme_defer_agreement(scheme));
    require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    require(wabc_mpi_get_traffic(grid, &traffic[0]));
    for (int step = 0; step < world_rank; step++) /* nobody waits for anybody */
        require(wabc_scheme_fill_ghosts(scheme, (double[6]){0}));
    require(wabc_mpi_get_traffic(grid, &traffic[1]));
    expect(traffic[1].messages + traffic[1].reductions ==
               traffic[0].messages + traffic[0].reductions,
           "a line", "a step sends something");
    expect((report.bytes == 0) == (world_rank % 7 != 0), "a line",
           "a block in the middle holds a layer");
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}

#ifdef _OPENMP
static void count_threads(void *count, int worker, int workers) {
    if (worker == 0)
        *(int *)count = workers;
}

/* As if OMP_NUM_THREADS had never been set. The ranks are not bound to cores. */
static void share_the_cores(void) {
    const int cores = omp_get_num_procs();
    unsetenv("OMP_NUM_THREADS");
    rig part = join(&rig_cases[0], (int[]){4, 2, 1}, false);
    for (int more = 0; more < 2; more++) {
        int count = 0;
        omp_set_num_threads(cores + more);
        wabc_threads_run(cores + more, count_threads, &count);
        expect(count == (more        ? cores + 1
                         : cores > 8 ? cores / 8
                                     : 1),
               "threads", more ? "the host's choice is ignored" : "ranks do not share the cores");
    }
    omp_set_num_threads(1);
    rig_destroy(&part);
}
#endif

void check_steps(void) {
    step_without_reductions(
        &(rig_case){NULL, RIG_LEAPFROG, 2, 4, .spec = "matched tolerance=1e-2"});
    step_without_reductions(&(rig_case){NULL, RIG_EULER_STAGES, 2, 2, .spec = "giles", "periodic"});
    save_after_a_failed_stage();
    idle_in_the_middle();
#ifdef _OPENMP
    share_the_cores();
#endif
}
