#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

enum { PATH_SIZE = 4096, MOST_LINKS = 40 };

static wabc_status fail_on(const char *action, const char *path, int error) {
    char reason[128] = "unknown error";
    (void)strerror_r(error, reason, sizeof reason);
    return WABC_FAIL(WABC_FILE_ERROR, "cannot %s %s: %s", action, path, reason);
}

/* These three return 0 or an errno. */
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
    while (*size < capacity) {
        const ssize_t done = read(file, bytes + *size, capacity - *size);
        if (done == 0)
            break;
        if (done < 0 && errno != EINTR)
            return errno;
        *size += done > 0 ? (size_t)done : 0;
    }
    return 0;
}

/* Unlike realpath, it follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_SIZE]) {
    if (snprintf(target, PATH_SIZE, "%s", path) >= PATH_SIZE)
        return ENAMETOOLONG;
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        char text[PATH_SIZE];
        const ssize_t length = readlink(target, text, sizeof text);
        if (length <= 0)
            return 0;
        const char *slash = strrchr(target, '/');
        const ptrdiff_t kept = slash && text[0] != '/' ? slash + 1 - target : 0;
        if (kept + length >= PATH_SIZE)
            return ENAMETOOLONG;
        memcpy(target + kept, text, (size_t)length);
        target[kept + length] = 0;
    }
    return ELOOP;
}

/* As far as this user and file system may: a checkpoint matters more than its attributes. */
static void inherit(int file, const struct stat *old) {
    const bool same_group =
        fchown(file, old->st_uid, old->st_gid) == 0 || fchown(file, (uid_t)-1, old->st_gid) == 0;
    (void)fchmod(file, old->st_mode & (same_group ? 0777 : 0707));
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
    char target[PATH_SIZE], draft[PATH_SIZE];
    int file = -1, error = follow_links(path, target);
    if (error)
        return fail_on("write", path, error);
    for (int attempt = 0; file < 0; attempt++) {
        if (snprintf(draft, sizeof draft, "%s.%ld-%d.tmp", target, (long)getpid(), attempt) >=
            PATH_SIZE)
            return fail_on("write", "the checkpoint", ENAMETOOLONG);
        file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
        if (file < 0 && errno != EEXIST)
            return fail_on("write", path, errno);
    }
    if (exists)
        inherit(file, &old);
    error = write_all(file, bytes, size);
    if (close(file) != 0 && !error)
        error = errno;
    if (!error && rename(draft, target) != 0)
        error = errno;
    if (error) {
        unlink(draft);
        return fail_on("write", path, error);
    }
    flush_directory(draft);
    return WABC_OK;
}

wabc_status wabc_file_read(const char *path, size_t most, void **bytes, size_t *size) {
    struct stat facts = {0};
    *size = 0;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail_on("read", path, errno);
    int error = fstat(file, &facts) == 0 ? 0 : errno;
    const size_t wanted = (size_t)facts.st_size < most ? (size_t)facts.st_size : most;
    *bytes = wabc_allocate((int64_t)wanted, 1);
    if (!error && *bytes)
        error = read_up_to(file, *bytes, wanted, size);
    close(file);
    return error ? fail_on("read", path, error) : *bytes ? WABC_OK : WABC_NO_MEMORY;
}
