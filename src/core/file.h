/* Whole files. */
#ifndef WABC_CORE_FILE_H
#define WABC_CORE_FILE_H

#include <waveabc/plugin.h>

/* Writes a new file beside `path`, flushes it to the disk, and only then gives it that name. */
wabc_status wabc_file_replace(const char *path, const void *bytes, size_t size);

/* The caller frees *bytes, even after a failure. */
wabc_status wabc_file_read(const char *path, void **bytes, size_t *size);

#endif
