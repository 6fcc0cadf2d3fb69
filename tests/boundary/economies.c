/* What makes `matched` small: three-point cells behind a wide stencil, and floats. */
#include <float.h>
#include <stdio.h>

#include <lapacke.h>

#include "numerics/transition.h"
#include "support/rig.h"
#include "support/testing.h"

static wabc_difference difference_of(int index) {
    wabc_difference stencil;
    stencil.reach = index < 7 ? wabc_stencil_central(4 + 2 * index, stencil.polynomial)
                              : wabc_stencil_staggered(4 + 2 * (index - 7), stencil.polynomial);
    return stencil;
}

/* A host, its transition and a chain, between two walls. Eigenvalues outside the band would grow,
 * or would need a shorter step. */
START_TEST(a_transition_keeps_the_spectrum_real_and_in_the_band)
{
    enum { HOST = 60, SIZE = 150 };
    static double matrix[SIZE][SIZE];
    static wabc_transition_weights weights;
    const wabc_difference stencil = difference_of(_i);
    const int reach = stencil.reach;
    double own[WABC_MAX_WAVE_REACH + 1], real[SIZE], imaginary[SIZE];
    wabc_transition transition;
    wabc_stencil_weights(reach, stencil.polynomial, own);
    assert_ok(wabc_transition_choose(&stencil, 0.1, &transition));
    assert_ok(wabc_transition_find_weights(&stencil, transition.nodes, &weights));
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            const int gap = abs(i - j);
            if (i < HOST)
                matrix[i][j] = gap <= reach ? own[gap] : 0;
            else if (i >= HOST + transition.nodes)
                matrix[i][j] = transition.stiffness * ((gap == 1) - 2 * (gap == 0));
            else if (j >= HOST - reach && j <= HOST + transition.nodes)
                matrix[i][j] = weights.of_node[i - HOST][j - HOST + reach];
        }
    }
    ck_assert_int_eq(LAPACKE_dgeev(LAPACK_ROW_MAJOR, 'N', 'N', SIZE, matrix[0], SIZE, real,
                                   imaginary, NULL, SIZE, NULL, SIZE),
                     0);
    double furthest = 0, turn = 0; /* from the middle of the band, and from the real axis */
    for (int i = 0; i < SIZE; i++) {
        furthest = larger(furthest, fabs(real[i] + 2 * transition.stiffness));
        turn = larger(turn, fabs(imaginary[i]));
    }
    assert_between(furthest, 0, 2 * transition.stiffness);
    assert_between(turn, 0, 1e-9);
}
END_TEST

/* With a memory for each of four powers, a cell would hold 10 values and not 4. */
START_TEST(a_wide_stencil_needs_little_more_memory)
{
    size_t bytes[2];
    for (int n = 0; n < 2; n++) {
        box_problem problem = small_box(2, 2 + 6 * n, false);
        problem.nodes[0] = problem.nodes[1] = 2000;
        wabc_grid *grid = NULL;
        wabc_scheme *scheme = NULL;
        assert_ok(wabc_grid_create_cartesian(2, problem.nodes, problem.spacing, 4, &grid));
        assert_ok(wabc_scheme_create_leapfrog(grid, problem.order, 1, 0.4, &scheme));
        assert_ok(attach_spec(scheme, "matched duration=1000", WABC_ALL_SIDES));
        assert_ok(wabc_scheme_get_checkpoint_size(scheme, &bytes[n]));
        wabc_scheme_destroy(scheme);
        wabc_grid_destroy(grid);
    }
    assert_between((double)bytes[1] / (double)bytes[0], 1, 1.5);
}
END_TEST

static double steady(double phase) {
    return 1 + tanh(3 * phase);
}

/* In a small box a steady source fills all with one level, which hears every side at once. */
START_TEST(a_transition_meets_the_tolerance_for_a_steady_source)
{
    enum { TOLERANCES = 8 };
    box_problem problem = small_box(1 + _i / 3, 4 + 2 * (_i % 3), false);
    for (int axis = 0; axis < problem.ndim; axis++) {
        problem.nodes[axis] = 12;
        problem.source[axis] = 6;
    }
    problem.signal = steady;
    problem.duration = problem.ndim == 3 ? 100 : 250;
    char texts[TOLERANCES][64];
    const char *specs[TOLERANCES + 1] = {[TOLERANCES] = "dirichlet"};
    double errors[TOLERANCES + 1];
    wabc_report reports[TOLERANCES + 1];
    for (int n = 0; n < TOLERANCES; n++) {
        snprintf(texts[n], sizeof texts[n], "matched tolerance=%g duration=%g", 3e-3 * pow(3, -n),
                 problem.duration);
        specs[n] = texts[n];
    }
    assert_ok(box_measure(&problem, TOLERANCES + 1, specs, errors, reports));
    for (int n = 0; n < TOLERANCES; n++)
        assert_between(errors[n], 0, smaller(reports[n].error_bound, 3e-3 * pow(3, -n)));
    assert_between(errors[TOLERANCES], 0.1, INFINITY);
}
END_TEST

/* A host of doubles that hands the library floats, so that only the layer's rounding counts. */
typedef struct {
    box_solver solver;
    wabc_scheme *scheme;
    float *floats;
    wabc_report report;
} narrowed;

static narrowed narrow(const box_problem *problem, const char *spec, bool single) {
    narrowed self = {box_create(problem), .report.size = sizeof self.report};
    wabc_grid *grid = NULL;
    self.floats = allocate(self.solver.size, sizeof *self.floats);
    assert_ok(wabc_grid_create_cartesian(problem->ndim, problem->nodes, problem->spacing,
                                         self.solver.ghost, &grid));
    assert_ok(single ? wabc_grid_set_float(grid) : WABC_OK);
    assert_ok(wabc_scheme_create_leapfrog(grid, problem->order, 1, problem->dt, &self.scheme));
    assert_ok(self.solver.speeds ? wabc_scheme_set_speed_field(self.scheme, self.solver.speeds)
                                 : WABC_OK);
    assert_ok(box_attach(problem, spec, self.scheme));
    assert_ok(wabc_scheme_get_report(self.scheme, WABC_ALL_SIDES, &self.report));
    wabc_grid_destroy(grid);
    return self;
}

/* Only what the library has changed comes back. */
static void advance(narrowed *self) {
    double *u = box_advance(&self->solver);
    for (int64_t n = 0; n < self->solver.size; n++)
        self->floats[n] = (float)u[n];
    require(wabc_scheme_fill_ghosts_float(self->scheme, self->floats));
    for (int64_t n = 0; n < self->solver.size; n++)
        u[n] = self->floats[n] == (float)u[n] ? u[n] : self->floats[n];
}

static void release(narrowed *self) {
    wabc_scheme_destroy(self->scheme);
    box_destroy(&self->solver);
    free(self->floats);
}

static bool holds_floats(const box_problem *problem, const char *spec) {
    narrowed single = narrow(problem, spec, true), wide = narrow(problem, spec, false);
    const double ratio = (double)single.report.bytes / (double)wide.report.bytes;
    release(&single);
    release(&wide);
    return ratio < 0.9;
}

/* Each tolerance is about the tightest at which its run gets floats. The first four are quick. */
static const struct {
    int ndim, order, steps;
    double tolerance;
} float_runs[] = {{1, 2, 3000, 4e-3},   {2, 2, 500, 3.5e-5}, {2, 8, 500, 3.5e-5},
                  {3, 8, 160, 1e-5},    {1, 8, 20000, 0.18}, {2, 4, 5000, 2.6e-3},
                  {3, 2, 5000, 3.3e-4}, {3, 8, 2500, 1e-4}};

/* A steady source is the worst for floats. The reference is a layer of doubles at 1e-8. */
START_TEST(a_layer_of_floats_meets_its_tolerance)
{
    box_problem problem = small_box(float_runs[_i].ndim, float_runs[_i].order, false);
    for (int axis = 0; axis < problem.ndim; axis++) {
        problem.nodes[axis] = problem.ndim == 1 ? 4000 : problem.ndim == 2 ? 100 : 12;
        problem.source[axis] = 3 + axis;
    }
    problem.signal = steady;
    problem.duration = float_runs[_i].steps * problem.dt;
    char spec[96], exact[96];
    snprintf(spec, sizeof spec, "matched tolerance=%g duration=%g", float_runs[_i].tolerance,
             problem.duration);
    snprintf(exact, sizeof exact, "matched tolerance=1e-8 duration=%g", problem.duration);
    narrowed own = narrow(&problem, spec, true), wall = narrow(&problem, "dirichlet", true),
             reference = narrow(&problem, exact, false);
    box_error errors[2] = {0};
    for (int step = 0; step < float_runs[_i].steps; step++) {
        advance(&own);
        advance(&wall);
        require(wabc_scheme_fill_ghosts(reference.scheme, box_advance(&reference.solver)));
        box_compare(&own.solver, &reference.solver, &errors[0]);
        box_compare(&wall.solver, &reference.solver, &errors[1]);
    }
    assert_between(own.report.error_bound, 0, float_runs[_i].tolerance);
    assert_between(box_relative(errors[0]), 0, own.report.error_bound);
    assert_between(box_relative(errors[1]), float_runs[_i].tolerance, INFINITY);
    ck_assert(problem.ndim == 1 ||
              holds_floats(&problem, spec)); /* in 1D the arrays are the least of it */
    release(&own);
    release(&wall);
    release(&reference);
}
END_TEST

START_TEST(a_tight_or_long_run_keeps_doubles)
{
    box_problem problem = small_box(2, 2, false);
    problem.nodes[0] = problem.nodes[1] = 400;
    ck_assert(holds_floats(&problem, "matched tolerance=1e-4 duration=300"));
    ck_assert(!holds_floats(&problem, "matched tolerance=1e-6 duration=300"));
    ck_assert(!holds_floats(&problem, "matched tolerance=1e-4 duration=3000"));
}
END_TEST

static double speckled(const int64_t node[3]) {
    return 0.7 + 0.3 * rig_noise(node[0] + 50 * node[2], node[1]);
}

/* From noise in a rough medium, for about the longest duration that gets floats. A trapped wave may
 * gain exp(0.25), and rounding may add the tolerance. */
START_TEST(a_layer_of_floats_does_not_grow)
{
    const int steps = _i < 4 ? 9000 : 30000;
    box_problem problem = small_box(_i < 4 ? 2 : 3, 2 + 2 * (_i % 4), false);
    for (int axis = 0; axis < problem.ndim; axis++) {
        problem.nodes[axis] = 12;
        problem.source[axis] = 0;
    }
    problem.medium = speckled;
    char spec[96];
    snprintf(spec, sizeof spec, "matched tolerance=1e-2 duration=%g", steps * problem.dt);
    narrowed own = narrow(&problem, spec, true);
    uint64_t seed = 1;
    for (int64_t n = 0; n < own.solver.size; n++)
        own.solver.now[n] = own.solver.before[n] = random_value(&seed);
    double peaks[4] = {0};
    for (int step = 0; step < steps; step++) {
        advance(&own);
        box_error norm = {0};
        box_compare(&own.solver, &own.solver, &norm);
        peaks[4 * step / steps] = larger(peaks[4 * step / steps], norm.reference);
    }
    assert_between(peaks[3], 0, smaller(peaks[0] / 2, exp(0.25) * peaks[1] + 1e-2 * peaks[0]));
    release(&own);
}
END_TEST

/* Rows that AVX-512 pads into their halos, pads short of them, or cuts in two, with each kind of
 * end. */
static const struct {
    int ndim, order;
    int64_t length;
    box_side ends;
} float_rows[] = {{3, 8, 24, BOX_OPEN},     {3, 2, 39, BOX_NEUMANN}, {3, 4, 17, BOX_PERIODIC},
                  {2, 8, 40, BOX_PERIODIC}, {2, 2, 296, BOX_OPEN},   {2, 6, 48, BOX_DIRICHLET}};

static void restart_with(const char *isa, const char *spec, narrowed *self) {
    size_t size = 0;
    assert_ok(wabc_scheme_get_checkpoint_size(self->scheme, &size));
    void *checkpoint = allocate((int64_t)size, 1);
    assert_ok(wabc_scheme_save(self->scheme, NULL, checkpoint, size));
    setenv("WABC_ISA", isa, 1);
    narrowed next = narrow(&self->solver.problem, spec, true);
    assert_ok(wabc_scheme_load(next.scheme, NULL, checkpoint, size));
    wabc_scheme *const last = self->scheme;
    self->scheme = next.scheme;
    next.scheme = last;
    release(&next);
    free(checkpoint);
}

/* Each set lays the layer's memory out for its own vectors. A step may add one rounding. */
START_TEST(a_layer_of_floats_may_restart_with_another_instruction_set)
{
    enum { STEPS = 20 };
    const char *const sets[] = {"", "avx2", ""}, *spec = "matched tolerance=1e-3 duration=100";
    box_problem problem = small_box(float_rows[_i].ndim, float_rows[_i].order, false);
    memcpy(problem.nodes, (int64_t[]){float_rows[_i].length, 9, 13},
           (size_t)problem.ndim * sizeof *problem.nodes);
    problem.sides[0] = problem.sides[1] = float_rows[_i].ends;
    problem.medium = speckled;
    setenv("WABC_ISA", "baseline", 1);
    narrowed plain = narrow(&problem, spec, true), moved = narrow(&problem, spec, true);
    uint64_t seed = 5;
    for (int64_t n = 0; n < plain.solver.size; n++)
        plain.solver.now[n] = moved.solver.now[n] = random_value(&seed);
    box_error error = {0};
    for (int step = 0; step < COUNT(sets) * STEPS; step++) {
        if (step % STEPS == 0)
            restart_with(sets[step / STEPS], spec, &moved);
        advance(&plain);
        advance(&moved);
        box_compare(&moved.solver, &plain.solver, &error);
    }
    assert_between(box_relative(error), 0, COUNT(sets) * STEPS * FLT_EPSILON);
    ck_assert(holds_floats(&problem, spec));
    release(&plain);
    release(&moved);
}
END_TEST

void economies_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, a_transition_keeps_the_spectrum_real_and_in_the_band, 0, 14);
    tcase_add_loop_test(quick, a_transition_meets_the_tolerance_for_a_steady_source, 0, 6);
    tcase_add_loop_test(slow, a_transition_meets_the_tolerance_for_a_steady_source, 6, 9);
    tcase_add_test(quick, a_wide_stencil_needs_little_more_memory);
    tcase_add_loop_test(quick, a_layer_of_floats_meets_its_tolerance, 0, 4);
    tcase_add_loop_test(slow, a_layer_of_floats_meets_its_tolerance, 4, COUNT(float_runs));
    tcase_add_test(quick, a_tight_or_long_run_keeps_doubles);
    tcase_add_loop_test(quick, a_layer_of_floats_may_restart_with_another_instruction_set, 0,
                        COUNT(float_rows));
    tcase_add_loop_test(quick, a_layer_of_floats_does_not_grow, 0, 4);
    tcase_add_loop_test(slow, a_layer_of_floats_does_not_grow, 4, 8);
}
