/* Ranks that design differently, as they may on processors of two kinds. Of four blocks in a square
 * the last is the odd one, so the others' designs, which are the serial run's, must prevail. */
#include <fenv.h>
#include <math.h>

#include "boundary/builtin.h"
#include "core/host/inner.h"
#include "mpi/team.h"

static const int square[3] = {2, 2, 1};
enum { ODD_RANK = 3 };

static void expect_one_design(const rig *part, int side) {
    double own[WABC_MAX_CHOICES], most[WABC_MAX_CHOICES];
    const int count = wabc_scheme_get_choices(part->scheme, side, own);
    for (int n = count; n < WABC_MAX_CHOICES; n++)
        own[n] = -INFINITY;
    MPI_Allreduce(own, most, WABC_MAX_CHOICES, MPI_DOUBLE, MPI_MAX, teams[4]);
    for (int n = 0; count > 0 && n < WABC_MAX_CHOICES; n++)
        expect(own[n] == most[n], "a rank keeps its own design", part->setup->spec);
}

static void expect_serial_run(const rig_case *setup, rig *part) {
    rig serial = rig_create(setup, (rig_block){0});
    for (int side = 0; side < 2 * setup->ndim; side++)
        expect_one_design(part, side);
    expect(follow(part, &serial, 8) <= 1e-13, "the ranks differ from the serial run", setup->spec);
    rig_destroy(&serial);
    rig_destroy(part);
}

static void round_otherwise(const rig_case *setup) {
    fesetround(world_rank == ODD_RANK ? FE_TOWARDZERO : FE_TONEAREST);
    rig part = join(setup, square, false);
    fesetround(FE_TONEAREST);
    expect_serial_run(setup, &part);
}

static bool is_stubborn;

/* The odd rank's layer has a single cell. */
static wabc_status set_up_oddly(const wabc_site *site, void **state) {
    wabc_restart thin = {sizeof thin, .format = 2};
    for (int side = 0; side < WABC_MAX_SIDES; side++) {
        thin.count[side] = 3;
        thin.choices[side][0] = thin.choices[side][1] = thin.choices[side][2] = 0.5;
    }
    wabc_site own = *site;
    if (site->link && world_rank == ODD_RANK && (is_stubborn || !site->restart))
        own.restart = &thin;
    return wabc_matched.setup(&own, state);
}

static void choose_another_width(void) {
    static wabc_boundary_type odd;
    odd = wabc_matched;
    odd.name = "odd";
    odd.setup = set_up_oddly;
    require(wabc_boundary_register(&odd));
    const rig_case setup = {NULL, RIG_LEAPFROG, 2, 2, .spec = "odd tolerance=1e-2 duration=40"};
    rig part = join(&setup, square, false);
    is_stubborn = true;
    expect_failure(attach_spec(part.scheme, setup.spec, WABC_ALL_SIDES), WABC_BAD_ARGUMENT,
                   "odd: its choices for side y-high are not the same on all ranks");
    expect_serial_run(&setup, &part);
}

void check_designs(void) {
    if (world_rank > ODD_RANK)
        return;
    for (int n = 0; n < rig_case_count; n++)
        if (rig_cases[n].kind < RIG_IMPLICIT)
            round_otherwise(&rig_cases[n]);
    choose_another_width();
}
