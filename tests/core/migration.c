/* Checkpoints of earlier formats. The fixtures named "run" were saved by release 1.0 in the middle
 * of the runs below, so those must not change. */
#include <stdio.h>

#include "support/cloud.h"
#include "support/gas_trial.h"
#include "support/rig.h"
#include "support/testing.h"

typedef struct {
    char text[128];
} path;

static path fixture(int format, const char *kind, const char *name) {
    path made;
    snprintf(made.text, sizeof made.text, "tests/fixtures/v%d-%s%s.wabc", format, kind, name);
    return made;
}

/* The rig's fixtures -------------------------------------------------------------------------- */

/* The fixtures of `matched` hold layers that it would not choose today. The unbroken run gets the
 * same by a reset, which keeps a checkpoint's layer. */
static double difference_after(const rig_case *setup, int format) {
    const path file = fixture(format, "", setup->name);
    rig unbroken = rig_create(setup, (rig_block){0}), restarted = rig_create(setup, (rig_block){0});
    if (strstr(setup->spec, "matched")) {
        assert_ok(wabc_scheme_load_file(unbroken.scheme, rig_state(&unbroken), file.text));
        assert_ok(wabc_scheme_reset(unbroken.scheme));
        if (unbroken.state_size)
            memset(rig_state(&unbroken), 0, (size_t)unbroken.state_size * sizeof(double));
    }
    rig_advance(&unbroken, 21);
    load_fixture(file.text, unbroken.scheme, rig_state(&unbroken), restarted.scheme,
                 rig_state(&restarted));
    restarted.step = unbroken.step;
    double worst = 0;
    for (int step = 0; step < 10; step++) {
        rig_advance(&unbroken, 1);
        rig_advance(&restarted, 1);
        worst = larger(worst, rig_difference(&restarted, &unbroken));
    }
    rig_destroy(&unbroken);
    rig_destroy(&restarted);
    return worst;
}

/* These are built otherwise today than by 1.0, so an unbroken run is only near their old state: two
 * layers of tolerance 1e-2 may differ by twice that. */
static bool has_changed(const char *name) {
    static const char *const names[] = {"matched",  "matched-stages", "flow-sponge",
                                        "tam-webb", "giles",          "characteristic"};
    for (int n = 0; n < COUNT(names); n++)
        if (strcmp(name, names[n]) == 0)
            return true;
    return false;
}

START_TEST(format_1_continues_like_an_unbroken_run)
{
    const char *name = rig_cases[_i].name;
    assert_between(difference_after(&rig_cases[_i], 1), 0, has_changed(name) ? 2e-2 : 1e-6);
}
END_TEST

/* Lacunae and the integral store large arrays, and no choices. */
START_TEST(format_2_continues_like_an_unbroken_run)
{
    const char *name = rig_cases[_i].name;
    const bool large = strcmp(name, "lacunae") == 0 || strcmp(name, "integral") == 0;
    assert_between(difference_after(&rig_cases[_i], large ? 1 : 2), 0, 1e-6);
}
END_TEST

#define BRIEF "matched tolerance=0.2 duration=10"

/* What 1.0 did not have. */
static const rig_case later_cases[] = {
    {"flow-matched", RIG_EULER_STAGES, 2, 4, .spec = BRIEF " resolution=60", "periodic"},
    {"flow-corners", RIG_EULER_STEPS, 2, 2, .spec = "pml width=4 reflection=0.5", "characteristic",
     true},
    {"host-side", RIG_LEAPFROG, 2, 4, .spec = BRIEF, "host"},
    {"medium", RIG_STAGGERED, 2, 4, .spec = BRIEF, "periodic",
     .extras = RIG_DENSITY | RIG_LOSS | RIG_GAPS | RIG_WEIGHTS},
    {"incident", RIG_LEAPFROG, 2, 2, .spec = BRIEF, "periodic", .extras = RIG_PAIRS | RIG_INCIDENT},
    {"adjoint", RIG_STAGGERED, 2, 4, .spec = BRIEF, "periodic",
     .extras = RIG_DENSITY | RIG_BACKWARDS},
};

/* In a mean flow, the memory of a `pml` fades otherwise today than in 1.1. */
START_TEST(a_later_host_continues_like_an_unbroken_run)
{ assert_between(difference_after(&later_cases[_i], 2), 0, later_cases[_i].layered ? 1e-4 : 1e-6); }
END_TEST

static const struct {
    const char *name;
    cloud_setup setup;
} clouds[] = {
    {"zone", {2, "pml", .has_mean = true}},
    {"zone-averaged", {2, "sponge", .has_running_mean = true, .keeper = CLOUD_TABLEAU}},
    {"patch", {2, "characteristic", .is_patch = true, .keeper = CLOUD_TIMES}},
};

/* A cloud's fields solve no equation, so a PML that remembers in another form has other terms in
 * the end. That one need only load: zone_migration.c follows such runs in a host. */
START_TEST(a_zone_or_a_patch_continues_like_an_unbroken_run)
{
    cloud_setup setup = clouds[_i].setup;
    setup.variables = WABC_PRIMITIVE;
    cloud unbroken, restarted;
    assert_ok(cloud_create(&setup, &unbroken));
    assert_ok(cloud_create(&setup, &restarted));
    for (int step = 0; step < 7; step++)
        assert_ok(cloud_step(&unbroken, 0.1));
    load_fixture(fixture(2, "", clouds[_i].name).text, unbroken.scheme, cloud_state(&unbroken),
                 restarted.scheme, cloud_state(&restarted));
    restarted.time = unbroken.time;
    assert_ok(cloud_step(&unbroken, 0.1));
    assert_ok(cloud_step(&restarted, 0.1));
    assert_between(cloud_difference(&restarted, &unbroken), 0, _i ? 1e-6 : 2);
    cloud_destroy(&unbroken);
    cloud_destroy(&restarted);
}
END_TEST

static int by_value(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Every value of the old file is in the new one, from which the run goes on with the same bits. */
START_TEST(format_1_opens_whole_and_saves_as_format_3)
{
    enum { HEADER = 14, ARRAY_COUNT = 5, ARRAY_WORDS = 8, MOST_WORDS = 1 << 16 };
    static uint64_t old[MOST_WORDS], saved[MOST_WORDS];
    FILE *file = fopen(fixture(1, "", rig_cases[_i].name).text, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t count = fread(old, 8, MOST_WORDS, file);
    fclose(file);

    rig first = rig_create(&rig_cases[_i], (rig_block){0}),
        second = rig_create(&rig_cases[_i], (rig_block){0});
    assert_ok(wabc_scheme_load(first.scheme, rig_state(&first), old, 8 * count));
    assert_ok(wabc_scheme_save(first.scheme, rig_state(&first), saved, sizeof saved));
    assert_ok(wabc_scheme_load(second.scheme, rig_state(&second), saved, sizeof saved));
    ck_assert_uint_eq(saved[1], 3);
    first.step = second.step = 21;
    rig_advance(&first, 10);
    rig_advance(&second, 10);
    assert_between(rig_difference(&second, &first), 0, 0);

    qsort(saved, MOST_WORDS, 8, by_value);
    size_t lost = 0;
    for (size_t n = HEADER + ARRAY_WORDS * old[ARRAY_COUNT]; n + 1 < count; n++)
        lost += !bsearch(&old[n], saved, MOST_WORDS, 8, by_value);
    ck_assert_uint_eq(lost, 0);
    rig_destroy(&first);
    rig_destroy(&second);
}
END_TEST

/* Real runs ----------------------------------------------------------------------------------- */

/* The middle of a run. The host's arrays are in a file beside the checkpoint, one after another. */
typedef struct {
    const char *name;
    wabc_scheme *scheme;
    double *state, *arrays[3];
    int64_t size; /* of each array */
} moment;

typedef void (*interruption)(moment now);

static void load(moment now) {
    path file = fixture(1, "run-", now.name);
    assert_ok(wabc_scheme_load_file(now.scheme, now.state, file.text));
    memcpy(strrchr(file.text, '.'), ".host", 5);
    FILE *host = fopen(file.text, "rb");
    ck_assert_ptr_nonnull(host);
    for (int n = 0; n < COUNT(now.arrays); n++)
        if (now.arrays[n])
            ck_assert_int_eq(fread(now.arrays[n], sizeof(double), (size_t)now.size, host),
                             now.size);
    fclose(host);
}

/* The control: the host restarts, and the boundary has lost its state. */
static void forget(moment now) {
    load(now);
    int64_t size = 0;
    if (now.state) {
        assert_ok(wabc_scheme_get_state_size(now.scheme, &size));
        memset(now.state, 0, (size_t)size * sizeof *now.state);
    }
    assert_ok(wabc_scheme_reset(now.scheme));
}

static double speckled(const int64_t node[3]) {
    return 0.8 + 0.2 * sin((double)(node[0] * node[0] + 7 * node[1] * (node[0] + 1)));
}

/* A limit is the tolerance, or else the error of the unbroken run under 1.0, rounded up. */
static const struct {
    const char *name, *spec;
    int order;
    bool staggered, stages, rough;
    double limit;
} wave_runs[] = {
    {"matched", "matched tolerance=1e-6 duration=160 distance=6", 2, .limit = 1e-6},
    {"matched-rough", "matched tolerance=1e-5 duration=160", 4, .rough = true, .limit = 1e-5},
    {"matched-staggered", "matched tolerance=1e-4", 4, .staggered = true, .limit = 1e-4},
    {"matched-stages", "matched tolerance=1e-4 duration=160", 2, .stages = true, .limit = 1e-4},
    {"pml-rough", "pml width=12", 2, .rough = true, .limit = 1e-4},
    {"higdon-rough", "higdon", 2, .rough = true, .limit = 0.13},
};

static double wave_error(int index, interruption interrupt) {
    box_problem problem = small_box(2, wave_runs[index].order, wave_runs[index].staggered);
    problem.nodes[0] = problem.nodes[1] = 15;
    problem.sides[3] = BOX_NEUMANN;
    problem.medium = wave_runs[index].rough ? speckled : NULL;
    problem.dt = 0.4;
    problem.duration = 160;
    wave_lines own = {0}, large = {0};
    if (wave_runs[index].stages) {
        assert_ok(wave_lines_create(&problem, wave_runs[index].spec, &own));
        assert_ok(wave_lines_create(&problem, NULL, &large));
    } else {
        own.box = box_create(&problem);
        large.box = box_create_reference(&problem);
        assert_ok(box_connect(&own.box, wave_runs[index].spec, &own.scheme));
    }
    box_error error = {0};
    for (int step = 0; step < 400; step++) {
        const box_solver *box = &own.box;
        if (step == 140 && own.y)
            interrupt((moment){
                wave_runs[index].name, own.scheme, own.y + 2 * box->size, {own.y}, 2 * box->size});
        else if (step == 140)
            interrupt(
                (moment){wave_runs[index].name,
                         own.scheme,
                         NULL,
                         {box->now, box->before ? box->before : box->velocity[0], box->velocity[1]},
                         box->size});
        if (wave_runs[index].stages) {
            wave_lines_step(&own);
            wave_lines_step(&large);
        } else {
            box_advance_reference(&large.box);
            require(wabc_scheme_fill_ghosts(own.scheme, box_advance(&own.box)));
        }
        box_compare(&own.box, &large.box, &error);
    }
    wave_lines_destroy(&own);
    wave_lines_destroy(&large);
    return box_relative(error);
}

START_TEST(a_wave_run_of_1_0_continues_to_its_tolerance)
{
    assert_between(wave_error(_i, load), 0, wave_runs[_i].limit);
    assert_between(wave_error(_i, forget), wave_runs[_i].limit, INFINITY);
}
END_TEST

static const struct {
    const char *name, *spec;
    wabc_integrator integrator;
    double limit;
} gas_runs[] = {
    {"flow-pml", "pml tolerance=1e-2", WABC_WHOLE_STEPS, 0.017},
    {"tam-webb", "tam-webb", WABC_RK4, 0.025},
    {"giles", "giles", WABC_WHOLE_STEPS, 0.035},
};

static double gas_error(int index, interruption interrupt) {
    const gas_problem problem = {
        2,           2,    {20, 20}, {1, 1, 1},
        {0.3, 0, 0}, 0.05, 0.25,     .integrator = gas_runs[index].integrator};
    gas_trial trial = gas_trial_create(&problem, gas_runs[index].spec, 30);
    gas_trial_advance(&trial, 40);
    const int64_t size = 4 * trial.own.field_size;
    interrupt((moment){gas_runs[index].name,
                       trial.own.scheme,
                       problem.integrator == WABC_RK4 ? trial.own.y + size : NULL,
                       {trial.own.y},
                       size});
    gas_trial_advance(&trial, 80);
    return gas_trial_finish(&trial);
}

START_TEST(a_flow_run_of_1_0_continues_to_its_tolerance)
{
    assert_between(gas_error(_i, load), 0, gas_runs[_i].limit);
    assert_between(gas_error(_i, forget), gas_runs[_i].limit, INFINITY);
}
END_TEST

void migration_tests(TCase *quick, TCase *slow) {
    (void)slow;
    int fixtures = 0;
    while (rig_cases[fixtures].name)
        fixtures++;
    tcase_add_loop_test(quick, format_1_continues_like_an_unbroken_run, 0, fixtures);
    tcase_add_loop_test(quick, format_2_continues_like_an_unbroken_run, 0, fixtures);
    tcase_add_loop_test(quick, format_1_opens_whole_and_saves_as_format_3, 0, fixtures);
    add_table_test(quick, a_later_host_continues_like_an_unbroken_run, later_cases);
    add_table_test(quick, a_zone_or_a_patch_continues_like_an_unbroken_run, clouds);
    add_table_test(quick, a_wave_run_of_1_0_continues_to_its_tolerance, wave_runs);
    add_table_test(quick, a_flow_run_of_1_0_continues_to_its_tolerance, gas_runs);
}
