/* Text that reads and prints the same in every locale. */
#ifndef WABC_BASE_TEXT_H
#define WABC_BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include <waveabc/api.h>

/* Part of a string, not terminated. Print it with "%.*s" and WABC_WORD_ARGS. */
typedef struct {
    const char *start;
    size_t length;
} wabc_word;

#define WABC_WORD_ARGS(word) (int)((word).length < 60 ? (word).length : 60), (word).start

/* A buffer that is filled as by snprintf: `length` keeps counting past the capacity. */
typedef struct {
    char *buffer;
    size_t capacity, length;
} wabc_text;

wabc_word wabc_word_of(const char *string);

/* Equality without regard to the case of ASCII letters, and with an underscore for a hyphen. */
bool wabc_words_match(wabc_word a, wabc_word b);

/* The nearest so far of the names that a typed one may have meant. Start it with `typed` alone. */
typedef struct {
    wabc_word typed;
    int distance;
    char advice[80]; /* to end a message with; empty if no name is near */
} wabc_guess;

void wabc_guess_offer(wabc_guess *guess, wabc_word name);

/* Reads "inf", or a decimal number with e or d before any exponent. A minus may be Unicode's or an
 * en dash. Only a Fortran kind may follow. */
bool wabc_word_to_number(wabc_word word, double *number);

void wabc_text_add(wabc_text *text, const char *format, ...) WABC_PRINTF(2, 3);
void wabc_text_add_list(wabc_text *text, const char *format, va_list arguments) WABC_PRINTF(2, 0);

#endif
