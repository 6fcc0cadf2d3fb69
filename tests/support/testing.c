#include "support/testing.h"

#include <stdarg.h>

#include <complex.h>
#include <lapacke.h>
#include <stdio.h>
#include <unistd.h>

_Thread_local long allocation_count, failing_allocation = -1;

/* The linker's --wrap dictates these names. */
// NOLINTBEGIN(bugprone-reserved-identifier)
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return __atomic_fetch_add(&allocation_count, 1, __ATOMIC_RELAXED) == failing_allocation
               ? NULL
               : __real_aligned_alloc(alignment, size);
}
// NOLINTEND(bugprone-reserved-identifier)

void check_failure(wabc_status got, wabc_status wanted, const char *words, const char *call) {
    ck_assert_msg(got == wanted && strstr(wabc_last_error(), words),
                  "%s gave %d, \"%s\"; wanted %d, \"%s\"", call, got, wabc_last_error(), wanted,
                  words);
}

void check_between(double value, double low, double high, const char *name) {
    if (getenv("SHOW_FIGURES"))
        printf("%s: %s = %.4g\n", tcase_name(), name, value), fflush(stdout);
    ck_assert_msg(isfinite(value) && value >= low && value <= high, "%s = %.6g is not in [%g, %g]",
                  name, value, low, high);
}

void show_figures(const char *format, ...) {
    if (!getenv("SHOW_FIGURES"))
        return;
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
}

double random_value(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) * 0x1p-52 - 1;
}

box_problem small_box(int ndim, int order, bool staggered) {
    box_problem problem = {ndim, order, staggered, .spacing = {1, 1, 1}, .speed = 1, .period = 20};
    for (int axis = 0; axis < ndim; axis++) {
        problem.nodes[axis] = (ndim == 3 ? 17 : 37) + 3 * axis;
        problem.source[axis] = 6 + 2 * axis;
    }
    problem.dt = 0.85 * box_step_limit(&problem);
    problem.duration = ndim == 3 ? 76 : 240;
    return problem;
}

double error_of(const box_problem *problem, const char *spec) {
    double error = 0;
    assert_ok(box_measure(problem, 1, &spec, &error, NULL));
    return error;
}

double matched_error(const box_problem *problem, double tolerance, double distance) {
    char spec[128];
    snprintf(spec, sizeof spec, "matched tolerance=%g duration=%g distance=%g", tolerance,
             problem->duration, distance);
    return error_of(problem, spec);
}

static double silence(double phase) {
    return 0 * phase;
}

void peaks_from_noise(const box_problem *problem, const char *spec, int64_t steps,
                      double peaks[10]) {
    box_solver solver = box_create(problem);
    solver.problem.signal = silence;
    wabc_scheme *scheme = NULL;
    assert_ok(box_connect(&solver, spec, &scheme));
    uint64_t seed = 1;
    for (int64_t i = 0; i < solver.size; i++) {
        solver.now[i] = random_value(&seed);
        if (solver.before)
            solver.before[i] = solver.now[i];
    }
    memset(peaks, 0, 10 * sizeof *peaks);
    for (int64_t step = 0; step < steps; step++) {
        require(wabc_scheme_fill_ghosts(scheme, solver.now));
        box_advance(&solver);
        box_error size = {0};
        if (step % 7 == 0)
            box_compare(&solver, &solver, &size);
        peaks[10 * step / steps] =
            larger(peaks[10 * step / steps], size.reference + size.difference);
    }
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}

wabc_scheme *plain_scheme(void) {
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_grid_create_cartesian(2, (int64_t[]){12, 10}, (double[]){1, 1}, 1, &grid));
    assert_ok(wabc_scheme_create_leapfrog(grid, 2, 1, 0.5, &scheme));
    wabc_grid_destroy(grid);
    return scheme;
}

spectrum spectrum_of(int size, double *matrix, double dt) {
    double *real = allocate(size, 2 * sizeof *real), *imaginary = real + size;
    ck_assert_int_eq(LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', size, matrix, size, real, imaginary,
                                   NULL, 1, NULL, 1),
                     0);
    spectrum result = {-INFINITY, 0};
    for (int i = 0; i < size; i++) {
        const double complex z = dt * (real[i] + I * imaginary[i]);
        result.abscissa = larger(result.abscissa, real[i]);
        result.amplification =
            larger(result.amplification, cabs(1 + z * (1 + z / 2 * (1 + z / 3 * (1 + z / 4)))));
    }
    free(real);
    return result;
}

void load_fixture(const char *path, wabc_scheme *unbroken, const void *unbroken_state,
                  wabc_scheme *restarted, void *state) {
    if (getenv("NEW_FIXTURES") && access(path, F_OK) != 0)
        assert_ok(wabc_scheme_save_file(unbroken, unbroken_state, path));
    assert_ok(wabc_scheme_load_file(restarted, state, path));
}
