/* The release. A program built against one runs with any later one of the same major number. */
#ifndef WAVEABC_VERSION_H
#define WAVEABC_VERSION_H

#include <waveabc/api.h>

/* Of these headers. */
#define WABC_VERSION_MAJOR 1
#define WABC_VERSION_MINOR 2
#define WABC_VERSION_PATCH 0

/* Of the library that is running, as in "1.2.0". */
WABC_API const char *wabc_version_text(void);

#endif
