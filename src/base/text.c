#include "base/text.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* uselocale affects this thread alone, and a null locale leaves it as it is. */
typedef struct {
    locale_t plain, hosts;
} locale_swap;

static locale_swap enter_c_locale(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return (locale_swap){plain, uselocale(plain)};
}

static void leave_c_locale(locale_swap swap) {
    uselocale(swap.hosts);
    if (swap.plain)
        freelocale(swap.plain);
}

/* Not tolower, which maps I to a dotless i in Turkish locales. */
static char lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

wabc_word wabc_word_of(const char *string) {
    return (wabc_word){string, strlen(string)};
}

bool wabc_words_match(wabc_word a, wabc_word b) {
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (lower(a.start[i]) != lower(b.start[i]))
            return false;
    return true;
}

bool wabc_word_to_number(wabc_word word, double *number) {
    if (wabc_words_match(word, wabc_word_of("inf"))) {
        *number = INFINITY;
        return true;
    }
    char digits[128] = "";
    if (word.length == 0 || word.length >= sizeof digits)
        return false;
    for (size_t i = 0; i < word.length; i++) {
        const char letter = lower(word.start[i]);
        digits[i] = (char)(letter == 'd' ? 'e' : letter);
    }
    if (strspn(digits, "0123456789+-.e") != word.length)
        return false;

    char *end = NULL;
    const int hosts_errno = errno;
    const locale_swap swap = enter_c_locale();
    *number = strtod(digits, &end);
    leave_c_locale(swap);
    errno = hosts_errno;
    return *end == '\0';
}

void wabc_text_add_list(wabc_text *text, const char *format, va_list arguments) {
    const size_t room = text->length < text->capacity ? text->capacity - text->length : 0;
    const locale_swap swap = enter_c_locale();
    const int added = vsnprintf(room ? text->buffer + text->length : NULL, room, format, arguments);
    leave_c_locale(swap);
    if (added > 0)
        text->length += (size_t)added;
}

void wabc_text_add(wabc_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    wabc_text_add_list(text, format, arguments);
    va_end(arguments);
}
