/* Failures. A call that fails returns a status, leaves a sentence for wabc_last_error, sets any
 * handle it was to create to NULL, and leaves every other object as it was. */
#ifndef WAVEABC_STATUS_H
#define WAVEABC_STATUS_H

#include <waveabc/api.h>

#define WABC_STATUSES(X)                                                                           \
    X(WABC_OK, 0, "success")                                                                       \
    X(WABC_BAD_ARGUMENT, 1, "an argument is missing or out of range")                              \
    X(WABC_BAD_SPEC, 2, "a boundary's name, option or value is not valid")                         \
    X(WABC_BAD_ORDER, 3, "a call came too early or too late")                                      \
    X(WABC_UNSTABLE, 4, "the computation would not be stable")                                     \
    X(WABC_UNSUPPORTED, 5, "the boundary does not fit the scheme")                                 \
    X(WABC_UNREACHABLE, 6, "the accuracy asked for cannot be reached")                             \
    X(WABC_NO_MEMORY, 7, "memory ran out")                                                         \
    X(WABC_STOPPED, 8, "a callback stopped the run")                                               \
    X(WABC_BAD_CHECKPOINT, 9, "the checkpoint is damaged or does not fit")                         \
    X(WABC_FILE_ERROR, 10, "a file could not be read or written")                                  \
    X(WABC_BROKEN_ASSUMPTION, 11, "the run has broken an assumption of its boundaries")            \
    X(WABC_DEPENDENCY_ERROR, 12, "MPI or LAPACK reported a failure")

#define WABC_STATUS_ENUMERATOR(name, code, text) name = (code),
typedef enum wabc_status { WABC_STATUSES(WABC_STATUS_ENUMERATOR) } wabc_status;
#undef WABC_STATUS_ENUMERATOR

/* This thread's last failure, in a sentence; "" if there has been none. The text is the
 * library's and lasts until the thread's next failure. */
WABC_API const char *wabc_last_error(void);

/* What a status means in general. Never NULL. */
WABC_API const char *wabc_status_text(wabc_status status);

#endif
