/* Runs the suites, each test in a process of its own. With any argument it lists them. */
#include "support/testing.h"

static Suite *make_suite(const char *name, void (*add_tests)(TCase *quick, TCase *slow)) {
    Suite *suite = suite_create(name);
    TCase *quick = tcase_create("quick"), *slow = tcase_create("long");
    tcase_set_timeout(quick, 300);
    tcase_set_timeout(slow, 2100); /* Check counts microseconds in an int */
    tcase_set_tags(slow, "long");
    add_tests(quick, slow);
    suite_add_tcase(suite, quick);
    suite_add_tcase(suite, slow);
    return suite;
}

#define LIST_SUITE(name) #name "\n"

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1)
        return fputs(SUITES(LIST_SUITE), stdout) < 0;
    SRunner *runner = srunner_create(NULL);
#define ADD_SUITE(name) srunner_add_suite(runner, make_suite(#name, name##_tests));
    SUITES(ADD_SUITE)
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
