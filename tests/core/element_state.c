/* Finite-element boundaries with all that lies outside them: restarts, failed allocations, and
 * what release 1.0 left behind. */
#include <fenv.h>

#include "support/rig.h"
#include "support/ring_run.h"
#include "support/surfaces.h"
#include "support/testing.h"

#define NEWMARK(integrator, beta, gamma)                                                           \
    { sizeof(wabc_stepping), integrator, 0.1, beta, gamma, 0 }
#define TONE                                                                                       \
    { sizeof(wabc_stepping), WABC_TIME_HARMONIC, .frequency = 2 }

static const struct {
    surface_plan plan;
    wabc_stepping stepping;
    const char *spec;
    bool is_general, has_microphone, has_far_field;
} setups[] = {
    {{SPHERE, 4, 1, .walls = 2},
     NEWMARK(WABC_NEWMARK, 0, 0.5),
     "dtn soft=0:1:0",
     false,
     true,
     true},
    {{SPHERE, 2, .degree = 3}, NEWMARK(WABC_GENERALISED_ALPHA, 0.5, 0.8), "dtn", true, true, true},
    {{CIRCLE, 8, .degree = 1}, NEWMARK(WABC_BDF2, 0, 0), "dtn", .is_general = false},
    {{ELLIPSE, 4, 2, .is_broken = true},
     NEWMARK(WABC_NEWMARK, 0, 0.5),
     "integral tolerance=1e-2 method=direct steps=30",
     .has_microphone = true},
    {{ELLIPSE, 6, .degree = 2}, TONE, "integral", false, true, true},
    {{DISC, 2, .degree = 1}, NEWMARK(WABC_TIME_DG, 0, 0), "port", .is_general = false},
    {{SPHERE, 2, 1, .is_broken = true},
     NEWMARK(WABC_NEWMARK, 0, 0.5),
     "hagstrom-hariharan",
     .is_general = false},
    {{SPHERE, 18, .degree = 2}, TONE, "dtn harmonics=24", false, true, true},
};

static void sine(void *context, double t, double values[2]) {
    (void)context;
    values[0] = sin(t);
    values[1] = cos(t);
}

static wabc_status build(int which, wabc_scheme **scheme) {
    surface own =
        (setups[which].is_general ? surface_create_general : surface_create)(setups[which].plan);
    const wabc_plane_wave wave = {
        sizeof wave, {0, own.ndim == 2, own.ndim == 3}, {1}, .signal = sine};
    const double place[3] = {1, 1, 0.5};
    wabc_status status = surface_open(&own, setups[which].stepping, NULL, scheme);
    surface_destroy(&own);
    status = status ? status : wabc_scheme_set_plane_waves(*scheme, 1, &wave);
    if (!status && setups[which].has_far_field)
        status = wabc_scheme_set_far_field(*scheme, 1, place, INFINITY);
    if (!status && setups[which].has_microphone)
        status = wabc_scheme_set_exterior(
            *scheme,
            &(wabc_exterior){sizeof(wabc_exterior), .microphone_count = 1, .microphones = place});
    return status ? status : attach_spec(*scheme, setups[which].spec, WABC_ALL_SIDES);
}

/* Commits noise, and returns a weighted sum of the loads. */
static double drive(wabc_scheme *scheme, int first_step, int end_step) {
    int64_t count = 0;
    assert_ok(wabc_scheme_get_unknowns(scheme, &count));
    double *u = allocate(2 * count, sizeof *u), *load = u + count, sum = 0;
    const long before = allocation_count;
    for (int step = first_step; step < end_step; step++) {
        for (int64_t n = 0; n < count; n++)
            u[n] = rig_noise(step, n);
        require(wabc_scheme_add_history(scheme, load));
        require(wabc_scheme_commit_step(scheme, u));
    }
    ck_assert_int_eq(allocation_count, before);
    for (int64_t n = 0; n < count; n++)
        sum += rig_noise(-1, n) * load[n];
    free(u);
    return sum;
}

START_TEST(a_restart_continues_exactly)
{
    wabc_scheme *schemes[2] = {0};
    double results[2][5] = {{0}};
    size_t size = 0;
    feclearexcept(FE_ALL_EXCEPT);
    for (int n = 0; n < 2; n++)
        assert_ok(build(_i, &schemes[n]));
    drive(schemes[0], 0, 9);
    ck_assert_int_eq(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
    assert_ok(wabc_scheme_get_checkpoint_size(schemes[0], &size));
    void *bytes = allocate((int64_t)size, 1);
    assert_ok(wabc_scheme_save(schemes[0], NULL, bytes, size));
    assert_ok(wabc_scheme_load(schemes[1], NULL, bytes, size));
    for (int n = 0; n < 2; n++) {
        results[n][0] = drive(schemes[n], 9, 12);
        if (setups[_i].has_microphone)
            assert_ok(wabc_scheme_get_microphones(schemes[n], results[n] + 1));
        if (setups[_i].has_far_field)
            assert_ok(wabc_scheme_get_far_field(schemes[n], results[n] + 3));
        wabc_scheme_destroy(schemes[n]);
    }
    assert_between(fabs(results[0][0]), DBL_MIN, INFINITY);
    for (int n = 0; n < 5; n++)
        assert_between(results[1][n], results[0][n], results[0][n]);
    free(bytes);
}
END_TEST

/* Their set-ups must not change. */
static const struct {
    int setup;
    const char *path;
} fixtures[] = {
    {0, "tests/fixtures/v2-quarter-space.wabc"}, {1, "tests/fixtures/v2-cubic-sphere.wabc"},
    {2, "tests/fixtures/v2-dtn-circle.wabc"},    {3, "tests/fixtures/v2-quadratic-integral.wabc"},
    {5, "tests/fixtures/v2-port.wabc"},
};

START_TEST(a_checkpoint_of_1_1_continues_like_an_unbroken_run)
{
    wabc_scheme *schemes[3] = {0};
    double loads[3];
    for (int n = 0; n < 3; n++)
        assert_ok(build(fixtures[_i].setup, &schemes[n]));
    drive(schemes[0], 0, 9);
    load_fixture(fixtures[_i].path, schemes[0], NULL, schemes[1], NULL);
    for (int n = 0; n < 3; n++) {
        loads[n] = drive(schemes[n], 9, 12);
        wabc_scheme_destroy(schemes[n]);
    }
    assert_between(fabs(loads[1] / loads[0] - 1), 0, 1e-6);
    assert_between(fabs(loads[2] / loads[0] - 1), 1e-3, INFINITY);
}
END_TEST

START_TEST(any_allocation_may_fail)
{
    wabc_status status = WABC_NO_MEMORY;
    for (failing_allocation = 0; status != WABC_OK; failing_allocation++) {
        wabc_scheme *scheme = NULL;
        allocation_count = 0;
        status = build(_i, &scheme);
        wabc_scheme_destroy(scheme);
        if (allocation_count > failing_allocation)
            assert_fails(status, WABC_NO_MEMORY, "could not allocate");
        else
            assert_ok(status);
    }
    failing_allocation = -1;
}
END_TEST

static void ignore_entry(void *context, int64_t row, int64_t column, double value) {
    (void)context, (void)row, (void)column, (void)value;
}

/* Release 1.0 saved the fixture after the same 70 steps, with dense matrices. The nodes have moved
 * by 1e-6 of their spacing. */
START_TEST(a_rounded_circle_of_format_1_keeps_its_history)
{
    surface own = surface_create((surface_plan){CIRCLE, 9, .degree = 1});
    wabc_scheme *unbroken = NULL, *restarted = NULL;
    for (int n = 0; n < 18; n++)
        own.points[n] = round(1e6 * own.points[n]) / 1e6;
    assert_ok(surface_open(&own, STEPPING(WABC_BDF2, 0.25), "integral tolerance=1e-4", &unbroken));
    assert_ok(surface_open(&own, STEPPING(WABC_BDF2, 0.25), "integral tolerance=1e-4", &restarted));
    drive(unbroken, 0, 70);
    assert_ok(wabc_scheme_visit_matrix(restarted, ignore_entry, NULL));
    assert_ok(wabc_scheme_load_file(restarted, NULL, "tests/fixtures/v1-run-rounded-circle.wabc"));
    for (int step = 70; step < 270; step++)
        assert_between(drive(restarted, step, step + 1) - drive(unbroken, step, step + 1), -1e-5,
                       1e-5);
    wabc_scheme_destroy(unbroken);
    wabc_scheme_destroy(restarted);
    surface_destroy(&own);
}
END_TEST

static wabc_status set_up_nothing(const wabc_site *site, void **state) {
    *state = wabc_allocate(site->surface->node_count, 1);
    return WABC_OK;
}

static void visit_nothing(void *state, wabc_entry_fn visit, void *context) {
    (void)state, (void)visit, (void)context;
}

START_TEST(a_plug_in_of_1_0_meets_only_what_it_expects)
{
    const wabc_boundary_type old = {offsetof(wabc_boundary_type, get_choices),
                                    .name = "old",
                                    .help = "nothing",
                                    .geometries = WABC_SURFACE,
                                    .setup = set_up_nothing,
                                    .visit_matrix = visit_nothing};
    static const struct {
        surface_plan plan;
        const char *words;
    } kinds[] = {{{SPHERE, 2, 1, .walls = 1}, "an open surface"},
                 {{SPHERE, 2, 1, .is_broken = true}, "repeated nodes"},
                 {{SPHERE, 2, 1, .has_triangles = true}, "inverted faces"}};
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_boundary_register(&old));
    for (int n = 0; n < COUNT(kinds); n++) {
        surface own = surface_create(kinds[n].plan);
        if (own.mesh.nodes_per_cell == 3)
            memcpy(own.cells, (int64_t[]){own.cells[1], own.cells[0]}, sizeof(int64_t[2]));
        assert_fails(surface_open(&own, HARMONIC(1), "old", &scheme), WABC_UNSUPPORTED,
                     kinds[n].words);
        wabc_scheme_destroy(scheme);
        surface_destroy(&own);
    }
    surface own = surface_create((surface_plan){SPHERE, 2, .degree = 2});
    assert_ok(surface_open(&own, HARMONIC(1), "old", &scheme));
    assert_ok(wabc_scheme_set_frequency(scheme, 2, 0));
    assert_fails(wabc_scheme_set_frequency(scheme, 2, 1), WABC_UNSUPPORTED,
                 "does not take attenuation");
    wabc_scheme_destroy(scheme);
    surface_destroy(&own);
}
END_TEST

void element_state_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, a_restart_continues_exactly, setups);
    add_table_test(quick, a_checkpoint_of_1_1_continues_like_an_unbroken_run, fixtures);
    tcase_add_loop_test(quick, any_allocation_may_fail, 0, COUNT(setups) - 1);
    tcase_add_loop_test(slow, any_allocation_may_fail, COUNT(setups) - 1, COUNT(setups));
    tcase_add_test(quick, a_rounded_circle_of_format_1_keeps_its_history);
    tcase_add_test(quick, a_plug_in_of_1_0_meets_only_what_it_expects);
}
