/* Plug-ins. */
#include "support/testing.h"

static const wabc_option options[] = {
    {"terms", WABC_LIST, -10, 10, NAN, .help = "to add up"},
    {"times", WABC_INT, 1, 5, 1, .help = "a factor"},
};

static wabc_status setup(const wabc_site *site, void **state) {
    double terms[WABC_MAX_LIST], *sum = *state = wabc_allocate(1, sizeof *sum);
    for (int i = wabc_options_get_list(site->options[0], "terms", terms); i > 0; i--)
        *sum += terms[i - 1] * wabc_options_get(site->options[0], "times");
    return *sum < 0 ? wabc_fail(WABC_BAD_ARGUMENT, "the sum is negative") : WABC_OK;
}

static wabc_status fill_ghosts(void *state, const wabc_exchange *exchange) {
    *(double *)exchange->fields[0] = *(double *)state;
    return WABC_OK;
}

static const wabc_boundary_type adder = {
    sizeof adder, sizeof *options, "adder",        "writes a sum",
    options,      COUNT(options),  .setup = setup, .fill_ghosts = fill_ghosts,
};

START_TEST(a_plugin_gets_its_options)
{
    double field[PLAIN_SIZE] = {0};
    wabc_scheme *scheme = plain_scheme();
    assert_ok(wabc_boundary_register(&adder));
    assert_ok(attach_spec(scheme, "Adder terms=1:2 : 4, times=3", WABC_ALL_SIDES));
    assert_fails(attach_spec(scheme, "adder terms=-1", WABC_ALL_SIDES), WABC_BAD_ARGUMENT,
                 "adder: the sum is negative");
    assert_fails(attach_spec(scheme, "adder terms=1,2", 1), WABC_BAD_SPEC, "with colons");
    assert_fails(attach_spec(scheme, "adder terms=1:1:1:1:1:1:1:1:1:1", 1), WABC_BAD_SPEC,
                 "1 to 8");
    assert_fails(attach_spec(scheme, "adder times=1.5", 1), WABC_BAD_SPEC, "whole number");
    assert_fails(attach_spec(scheme, "matched", WABC_Y_LOW), WABC_UNSUPPORTED,
                 "these boundaries fit: ");
    ck_assert_ptr_nonnull(strstr(wabc_last_error(), "dirichlet, neumann"));
    assert_ok(wabc_scheme_fill_ghosts(scheme, field));
    ck_assert_double_eq(field[0], 21);

    wabc_report report = {.size = sizeof report};
    assert_ok(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
    ck_assert(isinf(report.error_bound));
    wabc_scheme_destroy(scheme);
}
END_TEST

START_TEST(a_faulty_table_is_refused)
{
    wabc_boundary_type type = adder;
    assert_fails(wabc_boundary_register(NULL), WABC_BAD_ARGUMENT, "type is NULL");
    type.name = "matched";
    assert_fails(wabc_boundary_register(&type), WABC_BAD_ARGUMENT, "exists already");
    type.name = "My Boundary";
    assert_fails(wabc_boundary_register(&type), WABC_BAD_ARGUMENT, "lower-case");
    type.name = "mine";
    type.option_size = 0;
    assert_fails(wabc_boundary_register(&type), WABC_BAD_ARGUMENT, "option_size");
    type.fill_ghosts = NULL;
    assert_fails(wabc_boundary_register(&type), WABC_BAD_ARGUMENT, "a coupling");
    type.size = 0;
    assert_fails(wabc_boundary_register(&type), WABC_BAD_ARGUMENT, "size = 0");
}
END_TEST

void registry_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_test(quick, a_plugin_gets_its_options);
    tcase_add_test(quick, a_faulty_table_is_refused);
}
