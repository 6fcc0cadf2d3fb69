/* The transpose of filling the ghosts, and the medium's gradient. The host's values are noise, and
 * the result is the product of all its levels, ghosts included, with other noise. */
#include "core/host/inner.h"
#include "support/media.h"
#include "support/testing.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_set_num_threads(threads) (void)(threads)
#endif

enum { STEPS = 40 };

typedef struct {
    medium_host host;
    int64_t tape_size;
    double *tape;
} trial;

static void begin(medium_problem problem, int mix, trial *self) {
    static const box_side mixes[3][6] = {{BOX_OPEN},
                                         {BOX_OPEN, BOX_NEUMANN, BOX_DIRICHLET},
                                         {BOX_DIRICHLET, BOX_OPEN, BOX_PERIODIC, BOX_PERIODIC}};
    memcpy(problem.sides, mixes[mix], sizeof problem.sides);
    problem.has_adjoint = true;
    problem.has_plane_wave = false;
    assert_ok(medium_host_create(&problem, "matched tolerance=0.03 duration=40", &self->host));
    assert_ok(wabc_scheme_get_tape_size(self->host.scheme, &self->tape_size));
    self->tape = allocate(STEPS * self->tape_size, sizeof *self->tape);
}

static void end(trial *self) {
    medium_host_destroy(&self->host);
    free(self->tape);
}

/* One way it gives <fill(u), w>, and the other <u, transpose(w)>. `scale` is |fill(u)| |w|. */
static double run(trial *self, bool backwards, double *scale) {
    const medium_host *host = &self->host;
    double product = 0, squares[2] = {0};
    assert_ok(wabc_scheme_reset(host->scheme));
    for (int n = 0; n < STEPS; n++) {
        const int step = backwards ? STEPS - 1 - n : n;
        uint64_t seed = 1000003 * (uint64_t)step + 1;
        double *u = host->work[0], *w = host->work[1];
        for (int64_t i = 0; i < host->size; i++) {
            u[i] = random_value(&seed);
            w[i] = random_value(&seed);
        }
        require(wabc_scheme_set_tape(host->scheme, self->tape + step * self->tape_size));
        require(backwards ? wabc_scheme_transpose_ghosts(host->scheme, w)
                          : wabc_scheme_fill_ghosts(host->scheme, u));
        for (int64_t i = 0; i < host->size; i++) {
            product += u[i] * w[i];
            squares[0] += u[i] * u[i];
            squares[1] += w[i] * w[i];
        }
    }
    *scale = sqrt(squares[0] * squares[1] / (double)(STEPS * host->size));
    return product;
}

/* The scale is that of a product of random signs, and so of the result itself. */
static void check_transpose(medium_problem problem, int mix) {
    trial self;
    begin(problem, mix, &self);
    double scale = 0, unused = 0;
    const double forwards = run(&self, false, &scale),
                 mismatch = fabs(run(&self, true, &unused) - forwards) / scale;
    show_figures("%-20s %dD: the products differ by %.1e\n", problem.name, problem.ndim, mismatch);
    assert_between(mismatch, 0, 1e-12);
    end(&self);
}

START_TEST(the_transpose_passes_the_dot_product_test)
{
    const medium_problem problem =
        medium_on_box(_i % medium_count, (int[]){2, 1, 3, 2, 3, 2, 3}[_i / medium_count]);
    if (problem.method != BY_STAGES)
        check_transpose(problem, (_i + (_i / medium_count + 1) / 2) % 3);
}
END_TEST

START_TEST(threads_share_the_transpose)
{
    medium_problem problem = medium_named(_i ? "isotropic" : "varying loss", 3);
    memcpy(problem.nodes, (int64_t[]){132, 4, 36}, sizeof problem.nodes);
    omp_set_num_threads(3);
    check_transpose(problem, 1);
}
END_TEST

static double shifted_result(trial *self, double *medium, const double *direction, double step) {
    const medium_host *host = &self->host;
    double *old = memcpy(host->work[2], medium, (size_t)host->size * sizeof *old), unused = 0;
    for (int64_t i = 0; i < host->size; i++)
        medium[i] += step * direction[i];
    assert_ok(wabc_scheme_reset(host->scheme));
    assert_ok(medium_host_declare(host));
    memcpy(medium, old, (size_t)host->size * sizeof *old);
    return run(self, false, &unused);
}

/* Along a random direction for each array. A new design would show as an error of the tolerance. */
START_TEST(the_gradient_agrees_with_differences)
{
    static const char *const names[] = {"staggered density", "modified in a medium",
                                        "varying loss",      "staggered spacing",
                                        "isotropic",         "order 12"};
    trial self;
    begin(medium_named(names[_i % COUNT(names)], _i < 3 * COUNT(names) ? 2 : 3),
          (_i + _i / COUNT(names)) % 3, &self);
    medium_host *host = &self.host;
    double unused = 0, *block = allocate(5 * host->size, sizeof *block), *gradients[4],
           *direction = block + 4 * host->size;
    for (int n = 0; n < 4; n++)
        gradients[n] = block + n * host->size;
    run(&self, false, &unused);
    run(&self, true, &unused);
    assert_ok(wabc_scheme_add_gradient(host->scheme, gradients[0], gradients + 1));
    const bool has_density = host->problem.weighting > 0;
    for (int n = 0; n <= has_density * host->problem.ndim; n++) {
        double *medium = n ? host->buoyancy[n - 1] : has_density ? host->stiffness : host->speed;
        double slope = 0, size = 0;
        uint64_t seed = 7;
        for (int64_t i = 0; i < host->size; i++) {
            slope += gradients[n][i] * (direction[i] = random_value(&seed));
            size = hypot(size, gradients[n][i]);
        }
        const double step = 1e-6, difference = (shifted_result(&self, medium, direction, step) -
                                                shifted_result(&self, medium, direction, -step)) /
                                               (2 * step);
        assert_between(fabs(slope - difference) / size, 0, 1e-6);
    }
    free(block);
    end(&self);
}
END_TEST

START_TEST(a_new_medium_is_designed_for_only_if_it_must_be)
{
    const medium_problem problem = medium_named("density", 2);
    medium_host host;
    double choices[3][WABC_MAX_CHOICES]; /* the bound, and each cell's slope and offset */
    assert_ok(medium_host_create(&problem, "matched tolerance=1e-5 duration=300", &host));
    for (int n = 0; n < 3; n++) {
        wabc_scheme_get_choices(host.scheme, 0, choices[n]);
        assert_between(choices[n][0], 0, 1e-5);
        medium_host_step(&host);
        assert_fails(medium_host_declare(&host), WABC_BAD_ORDER, "wabc_scheme_reset");
        for (int64_t i = 0; i < host.size; i++)
            host.stiffness[i] *= n == 0 ? 0.9999 : i < host.size / 2 ? 0.1 : 1;
        assert_ok(wabc_scheme_reset(host.scheme));
        assert_ok(medium_host_declare(&host));
    }
    ck_assert_double_eq(choices[1][2], choices[0][2]);
    ck_assert_double_ne(choices[2][2], choices[0][2]);
    medium_host_destroy(&host);
}
END_TEST

START_TEST(calls_out_of_order_are_refused)
{
    wabc_scheme *scheme = plain_scheme();
    double field[PLAIN_SIZE] = {0};
    assert_ok(attach_spec(scheme, "pml", WABC_ALL_SIDES));
    assert_fails(wabc_scheme_transpose_ghosts(scheme, field), WABC_BAD_ORDER,
                 "wabc_scheme_enable_adjoint");
    assert_fails(wabc_scheme_enable_adjoint(scheme), WABC_UNSUPPORTED, "pml: it has no transpose");
    assert_ok(attach_spec(scheme, "matched tolerance=0.1 duration=10", WABC_ALL_SIDES));
    assert_ok(wabc_scheme_enable_adjoint(scheme));
    assert_fails(wabc_scheme_add_gradient(scheme, field, NULL), WABC_BAD_ORDER, "uniform");
    assert_fails(wabc_scheme_transpose_ghosts(scheme, NULL), WABC_BAD_ARGUMENT, "field is NULL");
    assert_fails(wabc_scheme_transpose_ghosts_float(scheme, (float[PLAIN_SIZE]){0}),
                 WABC_BAD_ARGUMENT, "doubles");
    assert_ok(wabc_scheme_transpose_ghosts(scheme, field));
    assert_fails(wabc_scheme_fill_ghosts(scheme, field), WABC_BAD_ORDER, "backwards");
    assert_ok(wabc_scheme_reset(scheme));
    assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    assert_fails(wabc_scheme_transpose_ghosts(scheme, field), WABC_BAD_ORDER, "forwards");
    wabc_scheme_destroy(scheme);

    medium_problem problem = medium_named("stages", 1);
    medium_host host;
    problem.has_adjoint = true;
    assert_fails(medium_host_create(&problem, "matched", &host), WABC_UNSUPPORTED, "leapfrog");
    medium_host_destroy(&host);
}
END_TEST

void adjoint_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, the_transpose_passes_the_dot_product_test, 0, medium_count);
    tcase_add_loop_test(slow, the_transpose_passes_the_dot_product_test, medium_count,
                        7 * medium_count);
    tcase_add_loop_test(slow, threads_share_the_transpose, 0, 2);
    tcase_add_loop_test(quick, the_gradient_agrees_with_differences, 0, 2);
    tcase_add_loop_test(slow, the_gradient_agrees_with_differences, 2, 24);
    tcase_add_test(quick, a_new_medium_is_designed_for_only_if_it_must_be);
    tcase_add_test(quick, calls_out_of_order_are_refused);
}
