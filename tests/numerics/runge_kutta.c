/* Runge-Kutta methods. */
#include <complex.h>

#include "numerics/runge_kutta.h"
#include "support/testing.h"

static wabc_status times_lambda(void *lambda, double time, double *y, double *rate) {
    const double complex product = *(double complex *)lambda * (y[0] + I * y[1]) + 0 * time;
    rate[0] = creal(product);
    rate[1] = cimag(product);
    return WABC_OK;
}

static double complex amplification(wabc_integrator integrator, double complex z) {
    double y[2] = {1, 0}, work[6];
    wabc_runge_kutta_step(wabc_runge_kutta_of(integrator), times_lambda, &z, 0, 1, 2, y, work);
    return y[0] + I * y[1];
}

START_TEST(lddrk4_has_its_published_limits)
{
    double accurate = 0, stable = 0;
    for (double complex ratio = 1; fabs(cabs(ratio) - 1) < 1e-3 && fabs(carg(ratio)) < 1e-3;) {
        accurate += 1e-3;
        ratio = amplification(WABC_LDDRK4, I * accurate) / cexp(I * accurate);
    }
    while (cabs(amplification(WABC_LDDRK4, I * stable)) < 1 + 1e-3)
        stable += 1e-3;
    assert_between(accurate, 0.84, 0.86);
    assert_between(stable, 2.84, 2.86);
}
END_TEST

START_TEST(the_tabulated_limits_are_sharp)
{
    const wabc_runge_kutta *method = wabc_runge_kutta_of(_i);
    assert_between(cabs(amplification(_i, I * method->imaginary_limit)), 0.98, 1.0001);
    assert_between(cabs(amplification(_i, -method->real_limit)), 0.97, 1);
}
END_TEST

/* The limits are those of Berland's method of fourth order, whose region is the smaller. */
START_TEST(lddrk6_is_within_its_limits)
{
    const wabc_runge_kutta *method = wabc_runge_kutta_of(WABC_LDDRK6);
    const double complex ends[] = {I * method->imaginary_limit, -method->real_limit};
    for (int n = 0; n < 2; n++) {
        double complex berland = 0;
        for (int k = 6; k >= 0; k--)
            berland = berland * ends[n] +
                      (double[]){1, 1, 0.5, 1.0 / 6, 1.0 / 24, 0.007856772044, 0.000959998595}[k];
        assert_between(cabs(berland), 0.97, 1);
        assert_between(cabs(amplification(WABC_LDDRK6, ends[n])), 0, 1);
    }
}
END_TEST

static wabc_status forced(void *context, double time, double *y, double *rate) {
    (void)context;
    rate[0] = cos(time) * y[0];
    return WABC_OK;
}

START_TEST(each_method_has_its_order)
{
    static const int orders[] = {
        [WABC_RK3] = 3, [WABC_RK4] = 4, [WABC_LDDRK4] = 2, [WABC_LDDRK6] = 2};
    double errors[2], work[3];
    for (int level = 0; level < 2; level++) {
        const int steps = 200 << level;
        double y = 1;
        for (int n = 0; n < steps; n++)
            wabc_runge_kutta_step(wabc_runge_kutta_of(_i), forced, NULL, 2.0 * n / steps,
                                  2.0 / steps, 1, &y, work);
        errors[level] = y - exp(sin(2));
    }
    assert_between(log2(errors[0] / errors[1]), orders[_i] - 0.1, orders[_i] + 0.1);
}
END_TEST

void runge_kutta_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_test(quick, lddrk4_has_its_published_limits);
    tcase_add_loop_test(quick, the_tabulated_limits_are_sharp, WABC_RK3, WABC_LDDRK4 + 1);
    tcase_add_test(quick, lddrk6_is_within_its_limits);
    tcase_add_loop_test(quick, each_method_has_its_order, WABC_LDDRK6, WABC_LDDRK6 + 1);
    tcase_add_loop_test(quick, each_method_has_its_order, WABC_RK3, WABC_LDDRK4 + 1);
}
