/* Decomposed runs against serial ones. It is started on 8 ranks, and uses 1, 2, 3, 4 and 8 of them.
 * Check's runner forks, which MPI forbids, so a failure here simply aborts. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "mpi/team.h"
#include "support/cloud.h"

/* With four in a row and periodic y sides, some ranks touch no open side. */
static double compare_decompositions(const rig_case *setup) {
    static const int cuts[2][6][3] = {
        {{1, 1, 1}, {1, 2, 1}, {3, 1, 1}, {2, 2, 1}, {4, 2, 1}, {2, 3, 1}},
        {{1, 1, 1}, {1, 1, 2}, {1, 3, 1}, {4, 1, 1}, {2, 2, 2}, {2, 1, 3}}};
    double worst = 0;
    for (int n = 0; n < 6; n++) {
        const int *parts = cuts[setup->ndim - 2][n];
        if (world_rank >= parts[0] * parts[1] * parts[2])
            continue;
        rig serial = rig_create(setup, (rig_block){.single = n == 5}),
            part = join(setup, parts, n == 5);
        const double difference = follow(&part, &serial, 8);
        expect(difference <= (n == 5 ? 1e-6 : 1e-13), "the ranks differ from the serial run",
               setup->spec);
        worst = n == 5 ? worst : larger(worst, difference);
        rig_destroy(&serial);
        rig_destroy(&part);
    }
    return worst;
}

static void restart_on_more_ranks(const rig_case *setup, const char *path) {
    if (world_rank < 2) {
        rig part = join(setup, (int[]){1, 2, 1}, false);
        rig_advance(&part, 7);
        require(wabc_scheme_save_file(part.scheme, rig_state(&part), path));
        expect_file_like_buffer(part.scheme, rig_state(&part), path);
        rig_destroy(&part);
    }
    if (world_rank >= 3)
        return;
    rig serial = rig_create(setup, (rig_block){0}), part = join(setup, (int[]){3, 1, 1}, false);
    require(wabc_scheme_load_file(part.scheme, rig_state(&part), path));
    rig_advance(&serial, 7);
    part.step = 7;
    expect(follow(&part, &serial, 6) <= 1e-13, "a run saved on 2 ranks differs on 3", setup->spec);
    rig_destroy(&serial);
    rig_destroy(&part);
}

static void share_a_gradient(const rig_case *setup) {
    rig serial = rig_create(setup, (rig_block){0}),
        part = join(setup, setup->ndim == 2 ? (int[]){4, 2, 1} : (int[]){2, 2, 2}, false);
    double shared = rig_gradient(&part);
    MPI_Allreduce(MPI_IN_PLACE, &shared, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    expect(fabs(shared / rig_gradient(&serial) - 1) <= 1e-10, "a gradient",
           "the ranks' shares do not add up");
    rig_destroy(&serial);
    rig_destroy(&part);
}

static int stop_on_rank_two(void *host, int64_t step, double **field) {
    *field = host;
    return world_rank == 2 && step == 1;
}

static void fail_on_one_rank(void) {
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    double field[36] = {0};
    require(wabc_grid_create_cartesian(2, (int64_t[]){4, 4}, (double[]){1, 1}, 1, &grid));
    expect_failure(
        wabc_mpi_share_grid(grid, teams[8], (int64_t[]){4L * world_rank + (world_rank == 7), 0}),
        WABC_BAD_ARGUMENT, "face to face");
    require(wabc_mpi_share_grid(grid, teams[8], (int64_t[]){4L * world_rank, 0}));
    expect_failure(wabc_scheme_create_leapfrog(grid, 2, 1, world_rank == 3 ? 2 : 0.5, &scheme),
                   WABC_UNSTABLE, "rank 3: dt = 2");
    require(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    expect_failure(attach_spec(scheme, world_rank == 1 ? "pml" : "matched", WABC_ALL_SIDES),
                   WABC_BAD_ARGUMENT, "not the same on all ranks");
    expect_failure(attach_spec(scheme, "higdon order=4", WABC_X_HIGH), WABC_BAD_ARGUMENT,
                   "rank 7: higdon: order 4");
    require(attach_spec(scheme, "matched tolerance=1e-2", WABC_ALL_SIDES));
    expect_failure(wabc_scheme_fill_ghosts(scheme, world_rank == 5 ? NULL : field),
                   WABC_BAD_ARGUMENT, "rank 5");
    expect_failure(wabc_scheme_run(scheme, stop_on_rank_two, field, 5), WABC_STOPPED, "rank 2");
    expect_failure(wabc_scheme_save_file(scheme, NULL, "/no/such/directory"), WABC_FILE_ERROR,
                   "rank 0");
    require(wabc_scheme_fill_ghosts(scheme, field));
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);

    rig gas =
        join(&(rig_case){NULL, RIG_EULER_STEPS, 2, 2, .spec = "giles"}, (int[]){4, 2, 1}, false);
    rig_advance(&gas, 1);
    gas.fields[gas.origin + 1] = world_rank == 2 ? -1 : 1;
    expect_failure(
        wabc_scheme_fill_field_ghosts(gas.scheme, (double *[]){gas.fields, gas.fields + gas.size,
                                                               gas.fields + 2 * gas.size,
                                                               gas.fields + 3 * gas.size}),
        WABC_BAD_ARGUMENT, "side y-low at node (9, 0, 0)");
    rig_destroy(&gas);
}

/* A staggered host of order 4 has halos of its buoyancy. */
static void omit_a_buoyancy_on_one_rank(void) {
    enum { NODES = 6, GHOST = 3, SIZE = (NODES + 2 * GHOST) * (NODES + 2 * GHOST) };
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    double ones[SIZE];
    for (int n = 0; n < SIZE; n++)
        ones[n] = 1;
    require(
        wabc_grid_create_cartesian(2, (int64_t[]){NODES, NODES}, (double[]){1, 1}, GHOST, &grid));
    require(wabc_mpi_share_grid(grid, teams[8], (int64_t[]){(int64_t)NODES * world_rank, 0}));
    require(wabc_scheme_create_staggered(grid, 4, 1, 0.3, &scheme));
    expect_failure(wabc_scheme_set_medium(scheme, ones,
                                          (const double *[]){world_rank == 4 ? NULL : ones, ones}),
                   WABC_BAD_ARGUMENT, "buoyancy[0] is NULL on some ranks");
    require(wabc_scheme_set_medium(scheme, ones, (const double *[]){ones, ones}));
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}

static void gather_unknowns(void) {
    double whole[10];
    const int64_t places[] = {world_rank, world_rank + 1};
    require(wabc_mpi_gather_unknowns(teams[8], 2, places,
                                     (double[]){world_rank - 4, world_rank - 3}, 10, whole));
    for (int n = 0; n < 10; n++)
        expect(whole[n] == (n < 9 ? n - 4 : 0), "gathering", "a value is wrong");
    expect_failure(wabc_mpi_gather_unknowns(teams[8], 2, places, whole, 8, whole),
                   WABC_BAD_ARGUMENT, "rank 7: places[1] = 8");
}

/* A block that sees nothing wrong must hear of it from the one that does. */
static void break_an_assumption_on_one_rank(void) {
    rig part = join(&(rig_case){NULL, RIG_LEAPFROG, 2, 2, .spec = "matched tolerance=1e-2"},
                    (int[]){4, 2, 1}, false);
    wabc_report report = {.size = sizeof report};
    require(wabc_scheme_check_assumptions(part.scheme));
    part.fields[part.origin] = part.fields[part.origin + part.stride[1]] = world_rank == 2;
    require(wabc_scheme_fill_ghosts(part.scheme, part.fields));
    expect_failure(wabc_scheme_check_assumptions(part.scheme), WABC_BROKEN_ASSUMPTION,
                   "at the start the field on side y-low");
    require(wabc_scheme_get_report(part.scheme, WABC_ALL_SIDES, &report));
    expect(isinf(report.error_bound), "a broken assumption", "the bound is finite");
    rig_destroy(&part);
}

static void lose_a_message_on_one_rank(void) {
    rig part = join(&(rig_case){NULL, RIG_LEAPFROG, 2, 2, .spec = "matched tolerance=1e-2"},
                    (int[]){4, 2, 1}, false);
    waiting_fails = world_rank == 6;
    const wabc_status status = wabc_scheme_fill_ghosts(part.scheme, part.fields);
    if (waiting_fails)
        expect_failure(status, WABC_DEPENDENCY_ERROR, "MPI failed");
    waiting_fails = false;
    expect_failure(wabc_scheme_fill_ghosts(part.scheme, part.fields), WABC_DEPENDENCY_ERROR,
                   "rank 6: MPI failed");
    rig_destroy(&part);
}

typedef struct {
    MPI_Comm team;
    const wabc_grid *grid; /* which the scheme keeps alive */
} sharing;

static wabc_status share_points(void *context, wabc_grid *grid) {
    ((sharing *)context)->grid = grid;
    return wabc_mpi_share_grid(grid, ((sharing *)context)->team, NULL);
}

static int64_t reductions_of(const sharing *shared) {
    wabc_traffic traffic = {.size = sizeof traffic};
    if (shared->grid)
        require(wabc_mpi_get_traffic(shared->grid, &traffic));
    return traffic.reductions + traffic.messages;
}

static int take_largest(void *context, int64_t count, int64_t numbers[]) {
    return MPI_Allreduce(MPI_IN_PLACE, numbers, (int)count, MPI_INT64_T, MPI_MAX,
                         *(MPI_Comm *)context);
}

/* As a host without libwaveabc_mpi would. */
static wabc_status share_by_reduction(void *context, wabc_grid *grid) {
    sharing *self = context;
    int ranks = 0;
    MPI_Comm_size(self->team, &ranks);
    return wabc_grid_share(grid, world_rank, ranks, take_largest, &self->team);
}

static void step_cloud(cloud *self, int steps) {
    for (int step = 0; step < steps; step++)
        require(cloud_step(self, 0.1));
}

/* Saved on 3 ranks and loaded on 8, of which some have no points on a side, or none at all. */
static void move_points_to_more_ranks(cloud_setup setup,
                                      wabc_status (*share)(void *context, wabc_grid *grid),
                                      const char *path) {
    cloud whole, part;
    require(cloud_create(&setup, &whole));
    for (int ranks = 3; ranks <= 8; ranks += 5) {
        step_cloud(&whole, 4);
        sharing shared = {teams[ranks], NULL};
        setup.parts = ranks == 8 ? 7 : ranks;
        setup.part = world_rank;
        setup.reversed = ranks == 8;
        setup.share = share;
        setup.context = &shared;
        if (world_rank < ranks) {
            require(cloud_create(&setup, &part));
            if (ranks == 8)
                require(wabc_scheme_load_file(part.scheme, cloud_state(&part), path));
            for (int step = 0; ranks == 8 && step < 4; step++)
                part.time += 0.1;
            const int64_t before = reductions_of(&shared);
            step_cloud(&part, 4);
            expect(reductions_of(&shared) == before || !(setup.has_mean || setup.is_patch),
                   setup.spec, "a stage sends a message");
            expect(cloud_difference(&part, &whole) <= 1e-12, setup.spec,
                   "a part differs from the whole");
            require(wabc_scheme_check_assumptions(part.scheme));
            require(wabc_scheme_save_file(part.scheme, cloud_state(&part), path));
            expect_file_like_buffer(part.scheme, cloud_state(&part), path);
            cloud_destroy(&part);
        }
        MPI_Allreduce(MPI_IN_PLACE, &(int){0}, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    }
    cloud_destroy(&whole);
}

static void share_zones_and_patches(const char *path) {
    static const cloud_setup setups[] = {
        {2, "pml", "sponge", .has_mean = true, .variables = WABC_CONSERVATIVE},
        {1, "pml", .has_running_mean = true, .variables = WABC_PRIMITIVE, .keeper = CLOUD_TIMES},
        {3, "pml", .keeper = CLOUD_LOW_STORAGE, .doubled = true, .numbered = true},
        {2, "inflow mass-flow=100", .is_patch = true, .variables = WABC_PRIMITIVE},
        {3, "pml", .variables = WABC_CONSERVATIVE, .shape = CLOUD_FITTED},
        {2, "pml", .variables = WABC_PRIMITIVE, .shape = CLOUD_PASSAGE, .gives_fluid = true},
        {3, "pml", .variables = WABC_PRIMITIVE, .shape = CLOUD_PASSAGE, .keeper = CLOUD_BDF2},
    };
    for (int n = 0; n < COUNT(setups); n++) {
        move_points_to_more_ranks(setups[n], share_points, path);
        if (setups[n].shape != CLOUD_BOX)
            move_points_to_more_ranks(setups[n], share_by_reduction, path);
    }

    const wabc_flow flow = {.size = sizeof flow, .gamma = 1.4, .density = 1, .pressure = 1};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    require(wabc_grid_create_zone(1, 1, (double[]){world_rank}, (double[]){2, 8}, (double[]){0, 10},
                                  1, &grid));
    require(wabc_mpi_share_grid(grid, MPI_COMM_WORLD, NULL));
    expect_failure(wabc_scheme_create_euler(grid, &flow, 0.1, WABC_RK4, &scheme), WABC_BAD_ARGUMENT,
                   "x-high, on any rank");
    wabc_grid_destroy(grid);
}

/* The argument names a file that it may write. */
int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
    for (int size = 1; size <= 8; size++)
        MPI_Comm_split(MPI_COMM_WORLD, world_rank < size ? 0 : MPI_UNDEFINED, 0, &teams[size]);
    double worst = 0;
    for (int n = 0; n < rig_case_count; n++) {
        if (rig_cases[n].kind >= RIG_IMPLICIT)
            continue;
        worst = larger(worst, compare_decompositions(&rig_cases[n]));
        restart_on_more_ranks(&rig_cases[n], argv[1]);
        if (rig_cases[n].extras & RIG_BACKWARDS)
            share_a_gradient(&rig_cases[n]);
    }
    share_zones_and_patches(argv[1]);
    check_files(argv[1]);
    check_steps();
    check_designs();
    fail_on_one_rank();
    omit_a_buoyancy_on_one_rank();
    gather_unknowns();
    break_an_assumption_on_one_rank();
    lose_a_message_on_one_rank();
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (world_rank == 0)
        printf("mpi: ok, within %.1e of the serial runs\n", worst);
    MPI_Finalize();
    return wabc_mpi_agree(MPI_COMM_WORLD, WABC_OK) != WABC_BAD_ORDER;
}
