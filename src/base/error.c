#include "base/error.h"

#include <string.h>

#include "base/text.h"

static _Thread_local char last_error[WABC_MESSAGE_SIZE];

const char *wabc_last_error(void) {
    return last_error;
}

const char *wabc_status_text(wabc_status status) {
#define STATUS_CASE(name, code, text)                                                              \
    case name:                                                                                     \
        return text;
    switch (status) { WABC_STATUSES(STATUS_CASE) }
    return "unknown status";
}

const char *wabc_side_name(int side) {
    static const char *const names[] = {"x-low", "x-high", "y-low", "y-high", "z-low", "z-high"};
    return side >= 0 && side < WABC_MAX_SIDES ? names[side] : "unknown";
}

wabc_status wabc_fail(wabc_status status, const char *format, ...) {
    /* Built aside, because the old message is often one of the arguments. */
    char message[WABC_MESSAGE_SIZE] = "";
    wabc_text text = {message, sizeof message, 0};
    va_list arguments;
    va_start(arguments, format);
    wabc_text_add_list(&text, format, arguments);
    va_end(arguments);
    memcpy(last_error, message, sizeof message);
    return status;
}

wabc_status wabc_require_magnitude(const char *who, const char *what, double value) {
    if (value >= 1e-100 && value <= 1e100)
        return WABC_OK;
    return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: %s = %g must be positive, from 1e-100 to 1e100", who,
                     what, value);
}
