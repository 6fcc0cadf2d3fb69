/* Specs, setters and the listing. */
#include <locale.h>

#include "core/spec/boundary.h"
#include "support/testing.h"

static const char *const spellings[] = {
    "matched tolerance=1e-6 duration=1200.5",
    "MATCHED Tolerance=1E-6 DURATION=1200.5",
    "  matched \t tolerance = 1e-6   duration=  1200.5      ",
    "matched, tolerance=1e-6,duration=1200.5,",
    "matched tolerance=1e-6 duration=1200.5\r\n",
    "matched tolerance=1d-6 duration=1.2005D+3\n",
    "\xEF\xBB\xBFmatched\xC2\xA0tolerance=.000001 duration=+1200.5\r",
    "\"matched tolerance='1e-6' duration=1200.5\"",
    "\u201Cmatched: tolerance: 1e\u22126; duration:1200.5\u201D",
    "# open sides\nmatched; tolerance=1e-6_dp ! distance=3\n duration=1200.5_real64# distance=4",
};

static void check_spelling(const char *spec) {
    wabc_boundary *boundary = NULL;
    assert_ok(wabc_boundary_create(spec, &boundary));
    ck_assert_double_eq(wabc_options_get(&boundary->options, "tolerance"), 1e-6);
    ck_assert_double_eq(wabc_options_get(&boundary->options, "duration"), 1200.5);
    ck_assert_double_eq(wabc_options_get(&boundary->options, "distance"), 0);
    wabc_boundary_destroy(boundary);
}

START_TEST(spellings_read_the_same)
{ check_spelling(spellings[_i]); }
END_TEST

/* Turkish has a decimal comma and a dotless i. make check builds it where localedef can. */
START_TEST(the_locale_does_not_matter)
{
    const bool found = setlocale(LC_ALL, "tr_TR.UTF-8") != NULL;
    ck_assert_msg(found || !getenv("CI"), "CI needs the Turkish locale");
    for (int i = 0; i < COUNT(spellings); i++)
        check_spelling(spellings[i]);
    wabc_boundary *boundary = NULL;
    assert_fails(wabc_boundary_create("matched tolerance=1.5", &boundary), WABC_BAD_SPEC, "1.5");
    ck_assert_str_eq(localeconv()->decimal_point, found ? "," : ".");
    setlocale(LC_ALL, "C");
}
END_TEST

static const char *const mistakes[][2] = {
    {"", "names no boundary"},
    {" \r\n", "names no boundary"},
    {"mached", "unknown boundary \"mached\"; the boundaries are matched"},
    {"matched tolerence=1e-3", "unknown option \"tolerence\"; its options are tolerance, duration"},
    {"periodic width=3", "it has none"},
    {"matched tolerance=0,001", "decimal comma"},
    {"matched duration=1,5e3 distance=2", "duration = 1,5e3 has a decimal comma"},
    {"matched tolerance", "tolerance has no value"},
    {"matched tolerance=", "tolerance has no value"},
    {"matched =3", "name is missing"},
    {"matched tolerance=nan", "\"nan\" is not a number"},
    {"matched tolerance=0x1p-3", "is not a number"},
    {"matched duration=12s", "\"12s\" is not a number"},
    {"matched duration=1e", "is not a number"},
    {"matched duration=1e999", "outside its range"},
    {"matched duration=-5", "duration = -5 is outside its range"},
    {"matched tolerance=1e-3:1e-4", "takes one number"},
    {"matched distance=1 distance=2", "distance is given twice"},
    {"neumann at=edge", "is not one of face|node"},
    {"mathced", "did you mean matched?"},
    {"matched tolerence=1e-6", "did you mean tolerance?"},
    {"matched dur=5", "did you mean duration?"},
    {"neumann at=nodes", "did you mean node?"},
    {"matched duration=1_000", "is not a number"},
    {"matched duration=12_ms", "is not a number"},
    {"matched duration=_dp", "is not a number"},
    {"\xFF\xFEm", "is in UTF-16"},
    {"\xFE\xFF", "is in UTF-16"},
    {"m", "as if it were in UTF-16"},
};

START_TEST(mistakes_are_named)
{
    wabc_boundary *boundary = (wabc_boundary *)&boundary;
    assert_fails(wabc_boundary_create(mistakes[_i][0], &boundary), WABC_BAD_SPEC, mistakes[_i][1]);
    ck_assert_ptr_null(boundary);
}
END_TEST

START_TEST(names_may_be_spelt_otherwise)
{
    wabc_boundary *boundary = NULL;
    double centre[WABC_MAX_LIST];
    assert_fails(wabc_boundary_create("zzzzzz", &boundary), WABC_BAD_SPEC, "unknown boundary");
    ck_assert_ptr_null(strstr(wabc_last_error(), "did you mean"));
    assert_ok(wabc_boundary_create("tam_webb center: 1:2", &boundary));
    ck_assert_str_eq(boundary->options.type->name, "tam-webb");
    ck_assert_int_eq(wabc_options_get_list(&boundary->options, "centre", centre), 2);
    ck_assert_double_eq(centre[1], 2);
    wabc_boundary_destroy(boundary);
}
END_TEST

START_TEST(setters_follow_the_table)
{
    wabc_boundary *layer = NULL, *wall = NULL;
    assert_ok(wabc_boundary_create("matched tolerance=1e-3", &layer));
    assert_ok(wabc_boundary_create("neumann", &wall));
    assert_ok(wabc_boundary_set_real(layer, "Tolerance", 1e-4));
    assert_ok(wabc_boundary_set_int(layer, "duration", 50));
    assert_ok(wabc_boundary_set_choice(wall, "at", "NODE"));
    assert_fails(wabc_boundary_set_real(layer, "tolerance", NAN), WABC_BAD_SPEC, "range");
    assert_fails(wabc_boundary_set_choice(layer, "tolerance", "low"), WABC_BAD_SPEC, "a number");
    assert_fails(wabc_boundary_set_int(wall, "at", 1), WABC_BAD_SPEC, "face|node");
    assert_fails(wabc_boundary_set_int(NULL, "at", 1), WABC_BAD_ARGUMENT, "boundary is NULL");
    assert_fails(wabc_boundary_set_int(wall, NULL, 1), WABC_BAD_ARGUMENT, "option is NULL");
    ck_assert_double_eq(wabc_options_get(&layer->options, "tolerance"), 1e-4);
    ck_assert_double_eq(wabc_options_get(&wall->options, "at"), 1);

    wabc_scheme *scheme = plain_scheme();
    assert_ok(wabc_scheme_attach(scheme, layer, WABC_X_LOW));
    assert_fails(wabc_boundary_set_real(layer, "tolerance", 0.1), WABC_BAD_ORDER,
                 "before attaching");
    wabc_boundary_destroy(layer);
    wabc_boundary_destroy(wall);
    wabc_scheme_destroy(scheme);
}
END_TEST

START_TEST(the_listing_is_cut_like_snprintf)
{
    char whole[1000], part[20];
    size_t length = 0;
    assert_ok(wabc_boundary_describe("matched", whole, sizeof whole, NULL));
    assert_ok(wabc_boundary_describe("matched", part, sizeof part, &length));
    ck_assert_ptr_nonnull(strstr(whole, "(0 to 1; default 1e-06)"));
    ck_assert_uint_eq(length, strlen(whole));
    ck_assert_uint_eq(strlen(part), sizeof part - 1);
    assert_fails(wabc_boundary_describe("x", NULL, 0, NULL), WABC_BAD_SPEC, "unknown boundary");
}
END_TEST

void spec_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, spellings_read_the_same, spellings);
    tcase_add_test(quick, the_locale_does_not_matter);
    add_table_test(quick, mistakes_are_named, mistakes);
    tcase_add_test(quick, names_may_be_spelt_otherwise);
    tcase_add_test(quick, setters_follow_the_table);
    tcase_add_test(quick, the_listing_is_cut_like_snprintf);
}
