/* Checkpoint files that ranks share. */
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "mpi/team.h"

void expect_file_like_buffer(wabc_scheme *scheme, const void *state, const char *path) {
    size_t size = 0;
    require(wabc_scheme_get_checkpoint_size(scheme, &size));
    char *bytes = allocate(2 * (int64_t)size + 1, 1);
    FILE *file = fopen(path, "rb");
    expect(file && fread(bytes + size, 1, size + 1, file) == size && fclose(file) == 0, path,
           "its size is wrong");
    require(wabc_scheme_save(scheme, state, bytes, size));
    expect(memcmp(bytes, bytes + size, size) == 0, path, "it differs from a buffer");
    free(bytes);
}

static void spoil(const char *path, bool truncates) {
    FILE *file = world_rank == 0 ? fopen(path, "r+b") : NULL;
    if (file) {
        const bool is_done = truncates
                                 ? ftruncate(fileno(file), 100000) == 0
                                 : fseek(file, -999, SEEK_END) == 0 && fputs("noise", file) >= 0;
        expect(fclose(file) == 0 && is_done, path, "it cannot be spoilt");
    }
    require(wabc_mpi_agree(teams[8], WABC_OK));
}

static void fail_to_write(const rig *part, const char *path) {
    writing_fails = world_rank == 3;
    expect_failure(wabc_scheme_save_file(part->scheme, NULL, path), WABC_FILE_ERROR,
                   "rank 3: MPI failed");
    writing_fails = false;

    writing_lies = world_rank == 3; /* as Open MPI 4.1 does when the system refuses a write */
    expect_failure(wabc_scheme_save_file(part->scheme, NULL, path), WABC_FILE_ERROR, "");
    writing_lies = false;

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, usual.rlim_max});
    const wabc_status status = wabc_scheme_save_file(part->scheme, NULL, path);
    setrlimit(RLIMIT_FSIZE, &usual);
    expect_failure(status, WABC_FILE_ERROR, "cannot write");

    char pattern[512];
    snprintf(pattern, sizeof pattern, "%s.*.tmp", path);
    expect(world_rank > 0 || glob(pattern, 0, NULL, &(glob_t){0}) == GLOB_NOMATCH, path,
           "a draft is left");
}

/* The checkpoint is large enough to move in several hauls. */
void check_files(const char *path) {
    const rig_case setup = {NULL, RIG_LEAPFROG, 3, 2,
                            .spec = "matched tolerance=1e-3 duration=100"};
    rig serial = rig_create(&setup, (rig_block){0}), part = join(&setup, (int[]){2, 2, 2}, false);
    follow(&part, &serial, 5);
    require(wabc_scheme_save_file(part.scheme, NULL, path));
    expect_file_like_buffer(part.scheme, NULL, path);
    rig_advance(&part, 2);
    fail_to_write(&part, path);
    require(wabc_scheme_load_file(part.scheme, NULL, path));
    part.step = serial.step;

    spoil(path, false);
    expect_failure(wabc_scheme_load_file(part.scheme, NULL, path), WABC_BAD_CHECKPOINT,
                   "corrupted");
    spoil(path, true);
    expect_failure(wabc_scheme_load_file(part.scheme, NULL, path), WABC_BAD_CHECKPOINT,
                   "truncated");
    expect_failure(wabc_scheme_load_file(part.scheme, NULL, "/no/such/file"), WABC_FILE_ERROR,
                   "cannot read");

    /* MPI would take the first for a file system's name, and abort on the second. */
    for (int is_long = 0; is_long < 2; is_long++) {
        char name[512];
        const int padding = 240 - (int)strlen(path);
        snprintf(name, sizeof name, is_long ? "%s%0*d" : "%s-12:%0*d", path, is_long ? padding : 2,
                 30);
        require(wabc_scheme_save_file(part.scheme, NULL, name));
        require(wabc_scheme_load_file(part.scheme, NULL, name));
        expect(world_rank > 0 || unlink(name) == 0, name, "it is missing");
    }
    expect(follow(&part, &serial, 3) <= 1e-13, path, "a failure has changed the file or the state");
    rig_destroy(&serial);
    rig_destroy(&part);
}
