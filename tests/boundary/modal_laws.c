/* The laws of single modes in time, as functions of frequency: right, and never giving energy. */
#include "boundary/port/duct_law.h"
#include "boundary/sphere/law.h"
#include "support/surfaces.h"
#include "support/testing.h"

static const int degrees[] = {0, 1, 2, 3, 4, 7, 20, 60};

START_TEST(a_circle_has_its_exact_map_in_time)
{
    const wabc_sphere_law law = {WABC_EXACT_LAW, .circle = true, .dome = {.radius = 2}, .speed = 3};
    const wabc_transfer_function remainder = wabc_sphere_law_remainder(&law, degrees[_i]);
    double worst = 0;
    for (int n = -400; n <= 300; n++) {
        const double k = pow(10, n / 100.0);
        const double complex map =
            0.5 - I * k + 2 * wabc_transfer_function_at(&remainder, -1.5 * I * k);
        if (k > degrees[_i] / 1000.0)
            worst = larger(worst, cabs(map - circle_map(degrees[_i], k)) / (1 + cabs(map)));
        assert_between(-cimag(map) / k, -1e-12, INFINITY);
    }
    show_figures("circle, degree %d: %.1e\n", degrees[_i], worst);
    assert_between(worst, 0, 2e-6);
}
END_TEST

/* The trace of loss moves the frequency by 1e-6 of the cut-off. */
START_TEST(a_duct_has_its_exact_map_in_time)
{
    const wabc_transfer_function remainder = wabc_duct_remainder(2, 3);
    for (int n = -3000; n <= 1200; n++) {
        for (int side = -1; side <= 1; side += 2) {
            const double k = pow(1 + pow(10, n / 300.0), side);
            const double complex map =
                                     wabc_transfer_function_at(&remainder, -6 * I * k) / 2 - I * k,
                                 exact = -I * csqrt(k * k - 1);
            assert_between(cabs(map - exact), 0, 2e-6 * (1 + 1 / (cabs(exact) + 5e-4)));
            assert_between(-cimag(map), 0, INFINITY);
        }
    }
}
END_TEST

void modal_laws_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, a_circle_has_its_exact_map_in_time, degrees);
    tcase_add_test(quick, a_duct_has_its_exact_map_in_time);
}
