/* Central stencils. */
#include "numerics/stencil.h"
#include "support/testing.h"

START_TEST(each_stencil_has_its_order)
{
    const int order = 2 * (_i % 4 + 1);
    double polynomial[WABC_MAX_REACH], weights[WABC_MAX_REACH + 1], error[2];
    const int reach = (_i < 4 ? wabc_stencil_central : wabc_stencil_staggered)(order, polynomial);
    wabc_stencil_weights(reach, polynomial, weights);
    for (int level = 0; level < 2; level++) {
        const double h = level ? 0.15 : 0.3;
        double sum = weights[0];
        for (int k = 1; k <= reach; k++)
            sum += 2 * weights[k] * cos(k * h);
        error[level] = sum / (h * h) + 1;
    }
    assert_between(log2(error[0] / error[1]), order - 0.05, order + 0.05);
}
END_TEST

START_TEST(all_roots_are_found)
{
    double polynomial[WABC_MAX_REACH];
    double complex roots[WABC_MAX_REACH] = {0}, product = 1;
    const double complex value = -1.3 + 0.01 * I;
    wabc_stencil_central(8, polynomial);
    wabc_stencil_solve(4, polynomial, value, roots);
    for (int i = 0; i < 4; i++) {
        assert_between(cabs(wabc_stencil_symbol(4, polynomial, roots[i]) - value), 0, 1e-11);
        product *= roots[i];
    }
    assert_between(cabs(product - 560 * value), 0, 1e-8); /* Vieta: so none is found twice */
}
END_TEST

void stencil_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, each_stencil_has_its_order, 0, 6);
    tcase_add_test(quick, all_roots_are_found);
}
