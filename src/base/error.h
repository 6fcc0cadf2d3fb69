/* Failing and passing failures on. */
#ifndef WABC_BASE_ERROR_H
#define WABC_BASE_ERROR_H

#include <waveabc/plugin.h>

enum { WABC_MESSAGE_SIZE = 640 };

/* wabc_fail, in a form whose value the compiler and the analyser can see. */
#define WABC_FAIL(status, ...) (wabc_fail(status, __VA_ARGS__), (status))

#define WABC_TRY(call)                                                                             \
    do {                                                                                           \
        const wabc_status tried = (call);                                                          \
        if (tried != WABC_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

#define WABC_NOT_NULL(argument)                                                                    \
    do {                                                                                           \
        if (!(argument))                                                                           \
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s is NULL", __func__, #argument);            \
    } while (0)

/* Lengths, speeds and times must lie where their squares and products cannot overflow. */
wabc_status wabc_require_magnitude(const char *who, const char *what, double value);

#endif
