#include "base/text.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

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

static char plain(char letter) {
    return (char)(letter == '_' ? '-' : lower(letter));
}

wabc_word wabc_word_of(const char *string) {
    return (wabc_word){string, strlen(string)};
}

bool wabc_words_match(wabc_word a, wabc_word b) {
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (plain(a.start[i]) != plain(b.start[i]))
            return false;
    return true;
}

/* Damerau and Levenshtein's count of letters that are added, dropped, changed or swapped. */
static int edit_distance(wabc_word a, wabc_word b) {
    int table[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a.length; i++) {
        for (size_t j = 0; j <= b.length; j++) {
            int least = (int)(i + j);
            if (i && j) {
                least = table[i - 1][j - 1] + (plain(a.start[i - 1]) != plain(b.start[j - 1]));
                least = table[i - 1][j] < least ? table[i - 1][j] + 1 : least;
                least = table[i][j - 1] < least ? table[i][j - 1] + 1 : least;
            }
            if (i > 1 && j > 1 && plain(a.start[i - 1]) == plain(b.start[j - 2]) &&
                plain(a.start[i - 2]) == plain(b.start[j - 1]) && table[i - 2][j - 2] < least)
                least = table[i - 2][j - 2] + 1;
            table[i][j] = least;
        }
    }
    return table[a.length][b.length];
}

/* A name may be a third wrong, or cut short after three letters. */
void wabc_guess_offer(wabc_guess *guess, wabc_word name) {
    const wabc_word typed = guess->typed;
    if (typed.length > LONGEST_NAME || name.length > LONGEST_NAME)
        return;
    const int distance = edit_distance(typed, name);
    const bool is_start = typed.length >= 3 && typed.length < name.length &&
                          wabc_words_match(typed, (wabc_word){name.start, typed.length});
    if ((is_start || 3 * distance <= (int)name.length + 1) &&
        (!guess->advice[0] || distance < guess->distance)) {
        guess->distance = distance;
        snprintf(guess->advice, sizeof guess->advice, "; did you mean %.*s?", WABC_WORD_ARGS(name));
    }
}

/* Only the usual names of Fortran's kinds, since anything else may be a unit. */
static size_t length_without_kind(wabc_word word) {
    static const char *const kinds[] = {"dp", "sp", "wp", "rp",     "qp",     "4",
                                        "8",  "r4", "r8", "real32", "real64", "c_double"};
    const char *mark = memchr(word.start, '_', word.length);
    const size_t length = mark ? (size_t)(mark - word.start) : word.length;
    for (size_t n = 0; mark && n < sizeof kinds / sizeof *kinds; n++)
        if (wabc_words_match((wabc_word){mark + 1, word.length - length - 1},
                             wabc_word_of(kinds[n])))
            return length;
    return word.length;
}

bool wabc_word_to_number(wabc_word word, double *number) {
    if (wabc_words_match(word, wabc_word_of("inf"))) {
        *number = INFINITY;
        return true;
    }
    char digits[128] = "";
    const size_t length = length_without_kind(word);
    size_t count = 0;
    if (length == 0 || length >= sizeof digits)
        return false;
    for (size_t i = 0; i < length; i++) {
        const bool is_minus = i + 3 <= length && (memcmp(word.start + i, "\xE2\x88\x92", 3) == 0 ||
                                                  memcmp(word.start + i, "\xE2\x80\x93", 3) == 0);
        const char letter = lower(word.start[i]);
        digits[count++] = (char)(is_minus ? '-' : letter == 'd' ? 'e' : letter);
        i += is_minus ? 2 : 0;
    }
    if (strspn(digits, "0123456789+-.e") != count)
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
