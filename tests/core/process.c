/* What a host's process may have done: traps, forks, limits, and files with modes and links. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for feenableexcept
#include <fenv.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/rig.h"
#include "support/testing.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_set_num_threads(threads) (void)(threads)
#endif

enum { TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

START_TEST(no_boundary_sets_off_a_trap)
{
    feenableexcept(TRAPS);
    const int enabled = fegetexcept(); /* most Arm processors have no traps */
    rig self = rig_create(&rig_cases[_i], (rig_block){0});
    rig_advance(&self, 3);
    ck_assert_int_eq(fegetexcept(), enabled);
    fedisableexcept(TRAPS);
    rig_destroy(&self);
}
END_TEST

/* As a Fortran host in its debugging mode leaves them. */
START_TEST(ghosts_may_hold_signalling_nans)
{
    const uint64_t signalling = UINT64_C(0x7FF4000000000000);
    double u[PLAIN_SIZE];
    for (int n = 0; n < PLAIN_SIZE; n++) {
        u[n] = 1;
        if (n % 14 % 13 == 0 || n / 14 % 11 == 0)
            memcpy(&u[n], &signalling, sizeof signalling);
    }
    wabc_scheme *scheme = plain_scheme();
    assert_ok(
        attach_spec(scheme, (const char *[]){"periodic", "neumann", "rigid"}[_i], WABC_ALL_SIDES));
    feenableexcept(TRAPS);
    assert_ok(wabc_scheme_fill_ghosts(scheme, u));
    fedisableexcept(TRAPS);
    for (int n = 0; n < PLAIN_SIZE; n++)
        assert_between(u[n], 1, 1);
    wabc_scheme_destroy(scheme);
}
END_TEST

/* A child that hangs is ended by its alarm. */
static int exit_code_of(int (*work)(void *context), void *context) {
    const pid_t child = fork();
    if (child == 0) {
        signal(SIGALRM, SIG_DFL);
        alarm(60);
        _exit(work(context));
    }
    int how = 0;
    ck_assert_int_eq(waitpid(child, &how, 0), child);
    return WIFEXITED(how) ? WEXITSTATUS(how) : -WTERMSIG(how);
}

typedef struct {
    box_solver solver;
    wabc_scheme *scheme;
} cube;

/* It is large enough for threads. */
static cube cube_create(void) {
    box_problem problem = small_box(3, 2, false);
    problem.nodes[0] = problem.nodes[1] = problem.nodes[2] = 64;
    omp_set_num_threads(2);
    cube self = {.solver = box_create(&problem)};
    assert_ok(box_connect(&self.solver, "matched tolerance=1e-3", &self.scheme));
    return self;
}

static void cube_destroy(cube *self) {
    wabc_scheme_destroy(self->scheme);
    box_destroy(&self->solver);
}

/* Statuses are offset, to tell them from the exit of a dependency. */
enum { RETURNED = 64 };

static int step(void *context) {
    cube *self = context;
    return RETURNED + (int)wabc_scheme_fill_ghosts(self->scheme, self->solver.now);
}

START_TEST(a_child_steps_on_after_a_fork)
{
    cube self = cube_create();
    ck_assert_int_eq(step(&self), RETURNED);
    ck_assert_int_eq(exit_code_of(step, &self), RETURNED);
    cube_destroy(&self);
}
END_TEST

#ifndef __SANITIZE_ADDRESS__ /* which reserves its address space in advance */
static void leave_megabytes(long megabytes) {
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || !fgets(line, sizeof line, file))
        _exit(1);
    fclose(file);
    const rlim_t limit = (rlim_t)(strtol(line, NULL, 10) * getpagesize() + (megabytes << 20));
    setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
}

static int step_without_room_for_a_thread(void *context) {
    leave_megabytes(4);
    return step(context);
}

static int attach_without_room_for_blas(void *scheme) {
    leave_megabytes(100);
    return RETURNED + (int)attach_spec(scheme, "matched", WABC_ALL_SIDES);
}

START_TEST(every_call_returns_under_an_address_limit)
{
    wabc_scheme *scheme = plain_scheme();
    const int status = exit_code_of(attach_without_room_for_blas, scheme) - RETURNED;
    ck_assert(status == WABC_OK || status == WABC_NO_MEMORY);
    wabc_scheme_destroy(scheme);
    cube self = cube_create();
    ck_assert_int_eq(exit_code_of(step_without_room_for_a_thread, &self), RETURNED);
    cube_destroy(&self);
}
END_TEST
#endif

START_TEST(a_checkpoint_keeps_its_mode_and_its_link)
{
    char directory[] = "/tmp/waveabc-XXXXXX", target[64], link[64];
    ck_assert_ptr_nonnull(mkdtemp(directory));
    snprintf(target, sizeof target, "%s/target", directory);
    snprintf(link, sizeof link, "%s/link", directory);
    ck_assert_int_eq(symlink("target", link), 0);
    rig self = rig_create(&rig_cases[4], (rig_block){0});
    assert_ok(wabc_scheme_save_file(self.scheme, NULL, link));
    ck_assert_int_eq(chmod(target, 0640), 0);
    assert_ok(wabc_scheme_save_file(self.scheme, NULL, link));
    struct stat facts;
    ck_assert(lstat(link, &facts) == 0 && S_ISLNK(facts.st_mode));
    ck_assert(lstat(target, &facts) == 0 && (facts.st_mode & 0777) == 0640);
    assert_ok(wabc_scheme_load_file(self.scheme, NULL, target));
    ck_assert(unlink(link) == 0 && unlink(target) == 0 && rmdir(directory) == 0);
    rig_destroy(&self);
}
END_TEST

void process_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, no_boundary_sets_off_a_trap, 0, rig_case_count);
    tcase_add_loop_test(quick, ghosts_may_hold_signalling_nans, 0, 3);
    tcase_add_test(quick, a_child_steps_on_after_a_fork);
#ifndef __SANITIZE_ADDRESS__
    tcase_add_test(quick, every_call_returns_under_an_address_limit);
#endif
    tcase_add_test(quick, a_checkpoint_keeps_its_mode_and_its_link);
}
