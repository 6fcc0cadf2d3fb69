/* The rate coupling, with an explicit RK4 host. */
#include "support/testing.h"

static double two_layers(const int64_t node[3]) {
    return node[1] < 10 ? 1 : 0.5;
}

typedef struct {
    int ndim, order, layered;
    const char *spec;
    double limit;
} run;

static const run runs[] = {
    {1, 2, 0, "matched tolerance=1e-9 duration=120 distance=6", 1e-9},
    {2, 2, 0, "matched tolerance=1e-3 duration=120 distance=6", 1e-3},
    {2, 4, 0, "matched tolerance=1e-8 duration=120 distance=6", 1e-8},
    {2, 8, 1, "matched tolerance=1e-5 duration=120 distance=6", 1e-5},
    {2, 4, 1, "pml", 1e-3},
    {2, 6, 0, "sponge", 0.05},
    {1, 4, 0, "engquist-majda order=1", 0.01},
    {2, 2, 0, "engquist-majda", 0.1},
};

static const run dear_runs[] = {
    {3, 2, 0, "matched tolerance=1e-2 duration=60 distance=6 resolution=8", 1e-2},
    {3, 2, 0, "pml width=10 reflection=1e-3", 3e-3},
    {3, 4, 0, "engquist-majda", 0.1},
};

static void absorbs(const run *own) {
    box_problem problem = small_box(own->ndim, own->order, false);
    problem.medium = own->layered ? two_layers : NULL;
    problem.period = problem.ndim == 3 ? 12 : 20;
    problem.duration = problem.ndim == 3 ? 42 : 120;
    problem.dt = strncmp(own->spec, "eng", 3) ? problem.dt : 0.7 * problem.dt;
    double error = 0;
    assert_ok(wave_lines_measure(&problem, own->spec, &error));
    assert_between(error, 0, own->limit);
    assert_ok(wave_lines_measure(&problem, "dirichlet", &error));
    assert_between(error, 2 * own->limit, 10);
}

START_TEST(each_boundary_absorbs)
{ absorbs(&runs[_i]); }
END_TEST

START_TEST(so_it_does_in_a_cube)
{ absorbs(&dear_runs[_i]); }
END_TEST

static const struct {
    int ndim, order;
    const char *spec;
} operators[] = {
    {1, 2, "matched tolerance=1e-6"},
    {1, 8, "matched tolerance=1e-3"},
    {2, 2, "matched tolerance=0.1 duration=20"},
    {1, 6, "pml width=12"},
    {2, 2, "pml width=4 reflection=1e-2"},
    {2, 4, "sponge width=4 reflection=0.1"},
    {2, 2, "engquist-majda"},
    {2, 4, "engquist-majda"},
    {2, 8, "engquist-majda"},
    {2, 6, "engquist-majda order=1"},
    {3, 2, "engquist-majda"},
    {3, 4, "engquist-majda"},
};

/* At the longest step that the library accepts, noise must not grow. */
START_TEST(the_longest_accepted_step_is_stable)
{
    box_problem problem = small_box(operators[_i].ndim, operators[_i].order, false);
    memcpy(problem.nodes, (int64_t[]){7, 9, 6}, sizeof problem.nodes);
    memset(problem.source, 0, sizeof problem.source);
    problem.dt = 1.5 * box_step_limit(&problem);
    wave_lines host;
    for (; wave_lines_create(&problem, operators[_i].spec, &host) == WABC_UNSTABLE;
         problem.dt *= 0.995)
        wave_lines_destroy(&host);
    uint64_t seed = 2;
    for (int64_t n = 0; n < host.box.size; n++)
        host.y[n] = random_value(&seed);
    box_error early = {0}, late = {0};
    while (host.box.step < 6000) {
        wave_lines_step(&host);
        box_compare(&host.box, &host.box, host.box.step < 3000 ? &early : &late);
    }
    assert_between(late.reference + late.difference, 0, 0.9 * early.reference);
    wave_lines_destroy(&host);
}
END_TEST

START_TEST(a_stage_depends_on_its_arguments_alone)
{
    const box_problem problem = small_box(2, 4, false);
    wave_lines host;
    assert_ok(wave_lines_create(&problem, _i ? "pml" : "matched tolerance=1e-3", &host));
    while (host.box.step < 120)
        wave_lines_step(&host);
    double *first = host.work, *other = first + host.size, *second = other + host.size;
    wave_lines_rate(&host, 1, host.y, first);
    for (int64_t n = 0; n < host.size; n++)
        other[n] = 1;
    wave_lines_rate(&host, 2, other, second);
    for (int64_t n = 0; n < host.size; n++)
        second[n] = NAN;
    wave_lines_rate(&host, 1, host.y, second);
    ck_assert_mem_eq(first, second, (size_t)host.size * sizeof *first);
    wave_lines_destroy(&host);
}
END_TEST

START_TEST(mistakes_are_named)
{
    const box_problem problem = small_box(2, 2, false);
    wave_lines host;
    assert_ok(wave_lines_create(&problem, "pml", &host));
    wabc_scheme *leapfrog = plain_scheme();
    double *fields[] = {host.y, host.y};
    assert_fails(wabc_scheme_fill_ghosts(host.scheme, host.y), WABC_UNSUPPORTED,
                 "wabc_scheme_begin_stage");
    assert_fails(wabc_scheme_begin_stage(leapfrog, 0, fields, NULL, NULL), WABC_UNSUPPORTED,
                 "wabc_scheme_fill_ghosts");
    assert_fails(wabc_scheme_begin_stage(host.scheme, 0, fields, NULL, NULL), WABC_BAD_ARGUMENT,
                 "two arrays");
    assert_fails(wabc_scheme_begin_stage(host.scheme, 0, (double *[]){host.y, NULL}, NULL, NULL),
                 WABC_BAD_ARGUMENT, "fields[1]");
    assert_fails(attach_spec(host.scheme, "pml strength=50", 1), WABC_UNSTABLE, "widen the layer");
    assert_fails(attach_spec(host.scheme, "bayliss-turkel", WABC_ALL_SIDES), WABC_UNSUPPORTED,
                 "Cartesian grids");
    wabc_scheme_destroy(leapfrog);
    wave_lines_destroy(&host);
}
END_TEST

void rate_coupling_tests(TCase *quick, TCase *slow) {
    add_table_test(quick, each_boundary_absorbs, runs);
    add_table_test(slow, so_it_does_in_a_cube, dear_runs);
    add_table_test(quick, the_longest_accepted_step_is_stable, operators);
    tcase_add_loop_test(quick, a_stage_depends_on_its_arguments_alone, 0, 2);
    tcase_add_test(quick, mistakes_are_named);
}
