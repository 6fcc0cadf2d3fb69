#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/error.h"

enum { PATH_SIZE = WABC_PATH_SIZE, MOST_LINKS = 40 };

static wabc_status fail_on(const char *action, const char *path, int error) {
    char reason[128] = "unknown error";
    (void)strerror_r(error, reason, sizeof reason);
    return WABC_FAIL(WABC_FILE_ERROR, "cannot %s %s: %s", action, path, reason);
}

/* These three return 0 or an errno. */
static int write_at(int file, off_t offset, const char *bytes, size_t size) {
    for (size_t written = 0; written < size;) {
        const ssize_t done = pwrite(file, bytes + written, size - written, offset + (off_t)written);
        if (done < 0 && errno != EINTR)
            return errno;
        written += done > 0 ? (size_t)done : 0;
    }
    return 0;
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

static const char *last_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static DIR *open_folder_of(const char *path) {
    char folder[PATH_SIZE + 1];
    snprintf(folder, sizeof folder, "%.*s.", (int)(last_name(path) - path), path);
    return opendir(folder);
}

/* Makes the new name last through a power cut, where the file system can. */
static void flush_folder_of(const char *path) {
    DIR *folder = open_folder_of(path);
    if (folder) {
        fsync(dirfd(folder));
        closedir(folder);
    }
}

static bool names_a_draft_of(const char *name, const char *target) {
    int end = 0;
    const size_t length = strlen(target);
    if (strncmp(name, target, length) == 0)
        (void)sscanf(name + length, ".%*[0-9]-%*[0-9].tmp%n", &end);
    return end > 0 && name[length + (size_t)end] == 0;
}

/* A writer holds a lock on its draft, which ends with the writer. Where the file system has no
 * locks a live draft may go too, and its save then fails with the old file whole. */
static void remove_abandoned_drafts(const char *target) {
    DIR *folder = open_folder_of(target);
    if (!folder)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(folder));) {
        const int file = names_a_draft_of(entry->d_name, last_name(target))
                             ? openat(dirfd(folder), entry->d_name,
                                      O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC)
                             : -1;
        if (file < 0)
            continue;
        if (flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            unlinkat(dirfd(folder), entry->d_name, 0);
        close(file);
    }
    closedir(folder);
}

/* False if another writer has taken it for abandoned meanwhile. */
static bool claim(int file) {
    struct stat facts;
    return (flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) &&
           (fstat(file, &facts) != 0 || facts.st_nlink > 0);
}

wabc_status wabc_draft_open(const char *path, wabc_draft *draft) {
    *draft = (wabc_draft){.path = path, .file = -1};
    draft->replaces = stat(path, &draft->old) == 0;
    if (draft->replaces && !S_ISREG(draft->old.st_mode))
        return WABC_FAIL(WABC_FILE_ERROR, "cannot write %s: it is not a regular file", path);
    const int error = follow_links(path, draft->target);
    if (error)
        return fail_on("write", path, error);
    remove_abandoned_drafts(draft->target);
    for (int attempt = 0; draft->file < 0; attempt++) {
        if (snprintf(draft->name, sizeof draft->name, "%s.%ld-%d.tmp", draft->target,
                     (long)getpid(), attempt) >= PATH_SIZE)
            return fail_on("write", "the checkpoint", ENAMETOOLONG);
        const int file = open(draft->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                              draft->replaces ? 0600 : 0666);
        if (file < 0 && errno != EEXIST)
            return fail_on("write", path, errno);
        if (file >= 0 && !claim(file))
            close(file);
        else
            draft->file = file;
    }
    return WABC_OK;
}

/* On NFS the draft's lock would block those that MPI-IO takes. Some file systems cannot promise the
 * room, and only set the size. */
wabc_status wabc_draft_share(const wabc_draft *draft, int64_t size) {
    flock(draft->file, LOCK_UN);
    int error = 0;
    while ((error = posix_fallocate(draft->file, 0, (off_t)size)) == EINTR)
        continue;
    if (error == EINVAL || error == EOPNOTSUPP)
        error = ftruncate(draft->file, (off_t)size) == 0 ? 0 : errno;
    return error ? fail_on("write", draft->path, error) : WABC_OK;
}

wabc_status wabc_draft_write(const wabc_draft *draft, int64_t offset, const void *bytes,
                             size_t size) {
    const int error = write_at(draft->file, (off_t)offset, bytes, size);
    return error ? fail_on("write", draft->path, error) : WABC_OK;
}

wabc_status wabc_draft_finish(wabc_draft *draft, wabc_status so_far) {
    if (draft->file < 0)
        return so_far;
    if (draft->replaces)
        inherit(draft->file, &draft->old);
    const bool is_named =
        so_far == WABC_OK && fsync(draft->file) == 0 && rename(draft->name, draft->target) == 0;
    const int error = errno;
    if (is_named)
        flush_folder_of(draft->target);
    else
        unlink(draft->name);
    close(draft->file);
    draft->file = -1;
    return is_named || so_far != WABC_OK ? so_far : fail_on("write", draft->path, error);
}

wabc_status wabc_file_replace(const char *path, const void *bytes, size_t size) {
    wabc_draft draft;
    WABC_TRY(wabc_draft_open(path, &draft));
    return wabc_draft_finish(&draft, wabc_draft_write(&draft, 0, bytes, size));
}

int64_t wabc_file_size(const char *path, bool to_write) {
    struct stat facts;
    return access(path, to_write ? R_OK | W_OK : R_OK) == 0 && stat(path, &facts) == 0 &&
                   S_ISREG(facts.st_mode)
               ? facts.st_size
               : -1;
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
