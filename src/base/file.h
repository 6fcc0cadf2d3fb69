/* Whole files. */
#ifndef WABC_BASE_FILE_H
#define WABC_BASE_FILE_H

#include <waveabc/plugin.h>

/* Writes a new file beside `path`, flushes it to the disk, and only then gives it that name.
 * A symbolic link is written through, and a file that is replaced passes on its mode and group. */
wabc_status wabc_file_replace(const char *path, const void *bytes, size_t size);

/* Reads the first `most` bytes, or all if there are fewer. The caller frees *bytes, even after a
 * failure. */
wabc_status wabc_file_read(const char *path, size_t most, void **bytes, size_t *size);

#endif
