/* Separate objects in separate threads, from set-up on. `make check-threads` runs this under
 * ThreadSanitizer. */
#include <pthread.h>

#include "support/rig.h"
#include "support/testing.h"

static void *run_rig(void *context) {
    rig *self = context;
    *self = rig_create(self->setup, (rig_block){0});
    rig_advance(self, 4);
    size_t size = 0;
    wabc_boundary *boundary = NULL;
    require(wabc_scheme_get_checkpoint_size(self->scheme, &size));
    if (wabc_boundary_create("nonsense", &boundary) == WABC_OK ||
        !strstr(wabc_last_error(), "nonsense"))
        die("a thread lost its own error message");
    return NULL;
}

START_TEST(threads_do_not_disturb_each_other)
{
    rig rigs[3];
    pthread_t threads[3];
    for (int t = 0; t < 3; t++) {
        rigs[t].setup = &rig_cases[(_i + t / 2 * 7) % rig_case_count];
        ck_assert_int_eq(pthread_create(&threads[t], NULL, run_rig, &rigs[t]), 0);
    }
    for (int t = 0; t < 3; t++)
        pthread_join(threads[t], NULL);
    assert_between(rig_difference(&rigs[0], &rigs[1]), 0, 0);
    for (int t = 0; t < 3; t++)
        rig_destroy(&rigs[t]);
}
END_TEST

void threads_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, threads_do_not_disturb_each_other, 0, rig_case_count);
}
