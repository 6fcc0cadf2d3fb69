/* Restarts, resets, and checkpoints that must be refused. */
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/rig.h"
#include "support/testing.h"

static unsigned char *save(const rig *self, size_t *size) {
    assert_ok(wabc_scheme_get_checkpoint_size(self->scheme, size));
    unsigned char *bytes = allocate((int64_t)*size, 1);
    assert_ok(wabc_scheme_save(self->scheme, rig_state(self), bytes, *size));
    return bytes;
}

static void assert_same_from_now(rig *a, rig *b, int steps, double tolerance) {
    a->step = b->step;
    for (int step = 0; step < steps; step++) {
        rig_advance(a, 1);
        rig_advance(b, 1);
        ck_assert_msg(rig_difference(a, b) <= tolerance, "%s differs by %g at step %d",
                      a->setup->spec, rig_difference(a, b), step);
    }
}

/* The second scheme has run on for a while, so that nothing of its own may survive the load. */
START_TEST(a_restart_and_a_reset_give_the_same_bits)
{
    const rig_case *setup = &rig_cases[_i / 2];
    const rig_block block = {.single = _i % 2 && setup->kind < RIG_IMPLICIT};
    rig unbroken = rig_create(setup, block), restarted = rig_create(setup, block),
        fresh = rig_create(setup, block);
    rig_advance(&unbroken, _i % 2 ? 8 : 111);
    rig_advance(&restarted, 14);
    size_t size = 0;
    unsigned char *bytes = save(&unbroken, &size);
    assert_ok(wabc_scheme_load(restarted.scheme, rig_state(&restarted), bytes, size));
    assert_same_from_now(&restarted, &unbroken, 40, 0);

    assert_ok(wabc_scheme_reset(restarted.scheme));
    memset(rig_state(&restarted), 0,
           (size_t)restarted.state_size * (block.single ? sizeof(float) : sizeof(double)));
    assert_same_from_now(&restarted, &fresh, 10, 0);
    free(bytes);
    rig_destroy(&unbroken);
    rig_destroy(&restarted);
    rig_destroy(&fresh);
}
END_TEST

START_TEST(a_bad_checkpoint_is_refused_and_changes_nothing)
{
    rig source = rig_create(&rig_cases[6], (rig_block){0}),
        target = rig_create(&rig_cases[6], (rig_block){0}),
        twin = rig_create(&rig_cases[6], (rig_block){0});
    rig_advance(&source, 9);
    rig_advance(&target, 4);
    rig_advance(&twin, 4);
    size_t size = 0;
    unsigned char *bytes = save(&source, &size);
    for (size_t n = 0; n < size; n++) {
        assert_fails(wabc_scheme_load(target.scheme, rig_state(&target), bytes, n),
                     WABC_BAD_CHECKPOINT, "truncated");
        bytes[n] ^= 1 << n % 8;
        assert_fails(wabc_scheme_load(target.scheme, rig_state(&target), bytes, size),
                     WABC_BAD_CHECKPOINT,
                     n < 8    ? "not a checkpoint"
                     : n == 8 ? "corrupted" /* it names format 2 */
                     : n < 16 ? "format version"
                     : n < 24 ? "checkpoint is"
                              : "corrupted");
        bytes[n] ^= 1 << n % 8;
    }
    assert_fails(wabc_scheme_load(target.scheme, NULL, bytes, size), WABC_BAD_ARGUMENT,
                 "state is NULL");
    assert_fails(wabc_scheme_save(target.scheme, rig_state(&target), bytes, size - 1),
                 WABC_BAD_ARGUMENT, "needs");
    free(bytes);

    const struct {
        rig_case setup;
        const char *words;
    } others[] = {{{NULL, RIG_STAGES, 3, 2, .spec = "engquist-majda"}, "the grid differs"},
                  {{NULL, RIG_STAGES, 2, 4, .spec = "engquist-majda"},
                   "the scheme, its step or its medium differs"},
                  {{NULL, RIG_STAGES, 2, 2, .spec = "engquist-majda", "engquist-majda order=1"},
                   "side y-low differs"}};
    for (int n = 0; n < COUNT(others); n++) {
        rig other = rig_create(&others[n].setup, (rig_block){0});
        bytes = save(&other, &size);
        assert_fails(wabc_scheme_load(target.scheme, rig_state(&target), bytes, size),
                     WABC_BAD_CHECKPOINT, others[n].words);
        free(bytes);
        rig_destroy(&other);
    }
    assert_same_from_now(&target, &twin, 3, 0);
    rig_destroy(&source);
    rig_destroy(&target);
    rig_destroy(&twin);
}
END_TEST

START_TEST(a_failed_write_leaves_the_last_file_whole)
{
    char directory[] = "/tmp/waveabc-XXXXXX", path[64];
    ck_assert_ptr_nonnull(mkdtemp(directory));
    snprintf(path, sizeof path, "%s/state", directory);
    rig self = rig_create(&rig_cases[0], (rig_block){0}),
        twin = rig_create(&rig_cases[0], (rig_block){0});
    rig_advance(&self, 5);
    rig_advance(&twin, 5);
    assert_fails(wabc_scheme_load_file(self.scheme, NULL, path), WABC_FILE_ERROR, path);
    assert_fails(wabc_scheme_save_file(self.scheme, NULL, directory), WABC_FILE_ERROR,
                 "not a regular file");
    assert_ok(wabc_scheme_save_file(self.scheme, NULL, path));
    rig_advance(&self, 5);

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    const wabc_status status = wabc_scheme_save_file(self.scheme, NULL, path);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_fails(status, WABC_FILE_ERROR, "cannot write");

    assert_ok(wabc_scheme_load_file(self.scheme, NULL, path));
    assert_same_from_now(&self, &twin, 3, 0);
    ck_assert_int_eq(unlink(path), 0);
    ck_assert_int_eq(rmdir(directory), 0); /* no draft is left */
    rig_destroy(&self);
    rig_destroy(&twin);
}
END_TEST

void checkpoint_tests(TCase *quick, TCase *slow) {
    for (int n = 0; n < 2 * rig_case_count; n++) /* the even ones take many more steps */
        tcase_add_loop_test(n % 2 == 0 && rig_cases[n / 2].ndim == 3 ? slow : quick,
                            a_restart_and_a_reset_give_the_same_bits, n, n + 1);
    tcase_add_test(quick, a_bad_checkpoint_is_refused_and_changes_nothing);
    tcase_add_test(quick, a_failed_write_leaves_the_last_file_whole);
}
