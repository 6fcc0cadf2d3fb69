/* Zolotarev's problem. */
#include "numerics/zolotarev.h"
#include "support/testing.h"

/* Gauss's transformation gives the exact optimum for 2^n zeros: doubling their number maps the
 * ratio k of the interval's ends to 2 sqrt(k) / (1 + k), and one zero leaves (1 - sqrt k) / (1 +
 * sqrt k). */
START_TEST(the_optimum_is_reached)
{
    double zeros[WABC_MAX_ZEROS], k = 1e-5;
    const double found =
        wabc_zolotarev_solve(&(wabc_zolotarev){.low = 3 * k, .high = 3}, 1 << _i, zeros);
    for (int n = 0; n < _i; n++)
        k = 2 * sqrt(k) / (1 + k);
    assert_between(found - log((1 - sqrt(k)) / (1 + sqrt(k))), -1e-4, 1e-4);
    assert_between(zeros[0] * zeros[(1 << _i) - 1], 8.99e-5, 9.01e-5);
}
END_TEST

void zolotarev_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, the_optimum_is_reached, 0, 6);
}
