#include "core/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/error.h"

enum { PATH_SIZE = 4096 };

static wabc_status fail_on(const char *action, const char *path, int error) {
    char reason[128] = "unknown error";
    (void)strerror_r(error, reason, sizeof reason);
    return WABC_FAIL(WABC_FILE_ERROR, "cannot %s %s: %s", action, path, reason);
}

/* These two return 0 or an errno. */
static int write_all(int file, const char *bytes, size_t size) {
    while (size > 0) {
        const ssize_t done = write(file, bytes, size);
        if (done < 0 && errno != EINTR)
            return errno;
        bytes += done > 0 ? done : 0;
        size -= done > 0 ? (size_t)done : 0;
    }
    return fsync(file) == 0 ? 0 : errno;
}

static int read_up_to(int file, char *bytes, size_t capacity, size_t *size) {
    for (ssize_t done = -1; done != 0 && *size<capacity; *size += done> 0 ? (size_t)done : 0) {
        done = read(file, bytes + *size, capacity - *size);
        if (done < 0 && errno != EINTR)
            return errno;
    }
    return 0;
}

/* Makes the new name last through a power cut, where the file system can. */
static void flush_directory(char *path) {
    char *slash = strrchr(path, '/');
    if (slash)
        slash[1] = 0;
    const int directory = open(slash ? path : ".", O_RDONLY | O_CLOEXEC);
    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
}

wabc_status wabc_file_replace(const char *path, const void *bytes, size_t size) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return WABC_FAIL(WABC_FILE_ERROR, "cannot write %s: it is not a regular file", path);
    char draft[PATH_SIZE];
    int file = -1;
    for (int attempt = 0; file < 0; attempt++) {
        if (snprintf(draft, sizeof draft, "%s.%ld-%d.tmp", path, (long)getpid(), attempt) >=
            PATH_SIZE)
            return fail_on("write", "the checkpoint", ENAMETOOLONG);
        file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                    exists ? old.st_mode & 0777 : 0666);
        if (file < 0 && errno != EEXIST)
            return fail_on("write", path, errno);
    }
    int error = write_all(file, bytes, size);
    if (close(file) != 0 && !error)
        error = errno;
    if (!error && rename(draft, path) != 0)
        error = errno;
    if (error) {
        unlink(draft);
        return fail_on("write", path, error);
    }
    flush_directory(draft);
    return WABC_OK;
}

wabc_status wabc_file_read(const char *path, void **bytes, size_t *size) {
    struct stat facts = {0};
    *size = 0;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail_on("read", path, errno);
    int error = fstat(file, &facts) == 0 ? 0 : errno;
    *bytes = wabc_allocate(facts.st_size + 1, 1);
    if (!error && *bytes)
        error = read_up_to(file, *bytes, (size_t)facts.st_size, size);
    close(file);
    return error ? fail_on("read", path, error) : *bytes ? WABC_OK : WABC_NO_MEMORY;
}
