/* Whatever set-up is drawn, it is refused or noise does not grow in it. A test's index is its seed.
 * They are several suites so that they run side by side. */
#include "support/draws.h"
#include "support/testing.h"

/* Two trapped waves of nearly one frequency beat slowly. A longer run tells that from growth. */
START_TEST(drawn_waves_do_not_grow)
{
    const draw_result first = draw_waves((uint64_t)_i, 1);
    assert_refused_or_no_growth(seems_to_grow(&first) ? draw_waves((uint64_t)_i, 8) : first);
}
END_TEST

START_TEST(drawn_media_do_not_grow)
{
    const draw_result first = draw_medium((uint64_t)_i, 1);
    if (first.status != WABC_OK)
        show_figures("refused: %s: %s\n", first.text, wabc_last_error());
    assert_refused_or_no_growth(seems_to_grow(&first) ? draw_medium((uint64_t)_i, 8) : first);
}
END_TEST

START_TEST(drawn_flows_do_not_grow)
{ assert_refused_or_no_growth(draw_gas((uint64_t)_i)); }
END_TEST

START_TEST(drawn_mixtures_do_not_grow)
{ assert_refused_or_no_growth(draw_any_gas((uint64_t)_i, false)); }
END_TEST

START_TEST(drawn_hard_flows_do_not_grow)
{ assert_refused_or_no_growth(draw_hard_gas((uint64_t)_i)); }
END_TEST

void wave_hunt_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, drawn_waves_do_not_grow, 0, 16);
    tcase_add_loop_test(slow, drawn_waves_do_not_grow, 16, 3000);
}

void medium_hunt_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, drawn_media_do_not_grow, 0, 1);
    tcase_add_loop_test(slow, drawn_media_do_not_grow, 1, 500);
}

void flow_hunt_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, drawn_flows_do_not_grow, 0, 5);
    tcase_add_loop_test(slow, drawn_flows_do_not_grow, 5, 1000);
    tcase_add_loop_test(slow, drawn_mixtures_do_not_grow, 0, 250);
}

void hard_flow_hunt_tests(TCase *quick, TCase *slow) {
    tcase_add_loop_test(quick, drawn_hard_flows_do_not_grow, 0, 6);
    tcase_add_loop_test(slow, drawn_hard_flows_do_not_grow, 6, 300);
}
