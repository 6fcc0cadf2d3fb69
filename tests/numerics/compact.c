/* Compact operators: their coefficients, orders and solver. */
#include "numerics/compact.h"
#include "support/testing.h"

/* The rows as published, with their misprints corrected. */
static const struct {
    int derivative, end, node;
    double below, above, weights[7];
} printed[] = {
    {1, WABC_ONE_SIDED, 4, 1.0 / 3, 1.0 / 3, {-1.0 / 36, -7.0 / 9, 0, 7.0 / 9, 1.0 / 36}},
    {2,
     WABC_ONE_SIDED,
     4,
     2.0 / 11,
     2.0 / 11,
     {3.0 / 44, 12.0 / 11, -51.0 / 22, 12.0 / 11, 3.0 / 44}},
    {1, WABC_ONE_SIDED, 0, 0, 5, {-197.0 / 60, -5.0 / 12, 5, -5.0 / 3, 5.0 / 12, -1.0 / 20}},
    {1, WABC_ONE_SIDED, 1, 1.0 / 8, 0.75, {-43.0 / 96, -5.0 / 6, 9.0 / 8, 1.0 / 6, -1.0 / 96}},
    {2,
     WABC_ONE_SIDED,
     0,
     0,
     126.0 / 11,
     {13097.0 / 990, -2943.0 / 110, 573.0 / 44, 167.0 / 99, -18.0 / 11, 57.0 / 110, -131.0 / 1980}},
    {2,
     WABC_ONE_SIDED,
     1,
     2.0 / 11,
     -131.0 / 22,
     {177.0 / 88, -507.0 / 44, 783.0 / 44, -201.0 / 22, 81.0 / 88, -3.0 / 44}},
    {2, WABC_FROM_SLOPE, 0, 0, 0.5, {3, -3, 3}},
    {1, WABC_FROM_SLOPE, 1, 0.25, 0.25, {-0.75, 0, 0.75}},
    {2, WABC_FROM_SLOPE, 1, 0.1, 0.1, {1.2, -2.4, 1.2}},
};

START_TEST(taylor_matching_gives_the_published_rows)
{
    wabc_compact op;
    assert_ok(wabc_compact_derivative(20, printed[_i].derivative,
                                      (wabc_line_end[]){printed[_i].end, WABC_ONE_SIDED}, &op));
    const wabc_compact_row *row = wabc_compact_row_at(&op, printed[_i].node);
    ck_assert_double_eq_tol(row->below, printed[_i].below, 1e-11);
    ck_assert_double_eq_tol(row->above, printed[_i].above, 1e-11);
    for (int k = 0; k < row->taps; k++)
        ck_assert_double_eq_tol(row->weights[k], printed[_i].weights[k], 1e-10);
    wabc_compact_release(&op);
}
END_TEST

START_TEST(the_filter_has_the_published_weights)
{
    const double f = 0.41;
    const double a[4][5] = {
        {0.5 + f, 0.5 + f},
        {(5 + 6 * f) / 8, (1 + 2 * f) / 2, (2 * f - 1) / 8},
        {(11 + 10 * f) / 16, (15 + 34 * f) / 32, (6 * f - 3) / 16, (1 - 2 * f) / 32},
        {(93 + 70 * f) / 128, (7 + 18 * f) / 16, (14 * f - 7) / 32, (1 - 2 * f) / 16,
         (2 * f - 1) / 128}};
    wabc_compact op;
    assert_ok(wabc_compact_filter(20, 8, f, &op));
    for (int half = 1; half <= 4; half++)
        for (int k = -half; k <= half; k++)
            ck_assert_double_eq_tol(wabc_compact_row_at(&op, 19 - half)->weights[half + k],
                                    a[half - 1][abs(k)] / (k ? 2 : 1), 1e-15);
    wabc_compact_release(&op);
}
END_TEST

enum { GHOST = WABC_COMPACT_GHOST, LINES = 37, PITCH = 140 };

/* The largest error at the ends and in the middle, for exp on [0, 4]. Derivative 0 is the filter.
 */
static void errors_of(wabc_compact *op, int derivative, wabc_line_end end, int axis,
                      double errors[2]) {
    static double in[PITCH * PITCH], out[PITCH * PITCH];
    const int64_t n = op->nodes, along = axis ? PITCH : 1, across = axis ? 1 : PITCH,
                  origin = (int64_t)GHOST * (PITCH + 1);
    const double h = 4 / (double)(n - 1);
    for (int l = 0; l < LINES; l++) {
        double *line = in + origin + l * across;
        for (int64_t i = -GHOST; i < n + GHOST; i++)
            line[i * along] = (l + 1) * exp(h * (double)i);
        if (end == WABC_FROM_SLOPE) {
            line[-along] = -h * line[0];
            line[n * along] = h * line[(n - 1) * along];
        }
    }
    wabc_compact_apply(op, axis, LINES, PITCH, in + origin, out + origin);
    errors[0] = errors[1] = 0;
    for (int l = 0; l < LINES; l++) {
        for (int64_t i = 0; i < n; i++) {
            const int64_t at = origin + l * across + i * along;
            errors[i == n / 2] =
                larger(errors[i == n / 2], fabs(out[at] / pow(h, derivative) / in[at] - 1));
        }
    }
    wabc_compact_release(op);
}

/* Derivative, closure, and the order at the ends. */
static const int closures[][3] = {{1, WABC_ONE_SIDED, 6},   {2, WABC_ONE_SIDED, 6},
                                  {1, WABC_FROM_SLOPE, 4},  {2, WABC_FROM_SLOPE, 2},
                                  {1, WABC_FROM_GHOSTS, 6}, {2, WABC_FROM_GHOSTS, 6}};

START_TEST(each_derivative_and_closure_has_its_order)
{
    const int *kind = closures[_i / 2];
    double errors[2][2];
    for (int level = 0; level < 2; level++) {
        wabc_compact op;
        assert_ok(wabc_compact_derivative(level ? 61 : 31, kind[0],
                                          (wabc_line_end[]){kind[1], kind[1]}, &op));
        errors_of(&op, kind[0], kind[1], _i % 2, errors[level]);
    }
    assert_between(log2(errors[0][0] / errors[1][0]), kind[2] - 0.3, kind[2] + 0.6);
    assert_between(log2(errors[0][1] / errors[1][1]), 5.5, 6.5);
}
END_TEST

START_TEST(each_filter_has_its_order)
{
    double errors[2][2];
    for (int level = 0; level < 2; level++) {
        wabc_compact op;
        assert_ok(wabc_compact_filter(level ? 41 : 21, 2 * _i, 0.01, &op));
        errors_of(&op, 0, WABC_ONE_SIDED, _i % 2, errors[level]);
    }
    assert_between(log2(errors[0][0] / errors[1][0]), 1.9, 2.1);
    assert_between(log2(errors[0][1] / errors[1][1]), 2 * _i - 0.1, 2 * _i + 0.1);
}
END_TEST

void compact_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, taylor_matching_gives_the_published_rows, printed);
    tcase_add_test(quick, the_filter_has_the_published_weights);
    tcase_add_loop_test(quick, each_derivative_and_closure_has_its_order, 0, 2 * COUNT(closures));
    tcase_add_loop_test(quick, each_filter_has_its_order, 1, 5);
}
