/* Small things that every example needs. Unlike the library, an example may print and exit. */
#ifndef EXAMPLES_SUPPORT_H
#define EXAMPLES_SUPPORT_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

#include <waveabc.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* In place of fmax and fmin, which drop a NaN and so would hide a run that has failed. */
static inline double larger(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return isnan(a) || a < b ? a : b;
}

_Noreturn void die(const char *format, ...) WABC_PRINTF(1, 2);

/* Exits with the library's message unless the status is WABC_OK. */
void require(wabc_status status);

/* Zeroed, and never NULL. */
void *allocate(int64_t count, size_t item_size);

/* Only if `warns` is set, as it is for the command line. Tests break assumptions on purpose. */
extern bool warns;
void print_warning(const char *message);

/* "error 1.23e-04", unless the run ended before the waves came to where it is measured. The text
 * lasts until the next call. */
const char *error_text(double error, double until, double earliest);

int64_t clamp(int64_t value, int64_t low, int64_t high);

/* It sorts the values. */
double median(int count, double values[]);

/* DIRECTORY/NAME.EXTENSION. Both exit if writing fails. */
FILE *open_output(const char *directory, const char *name, const char *extension);
void close_output(FILE *file);

/* From a monotonic clock. */
double seconds(void);

/* Shows how far a run has got, if standard error is a terminal. */
void show_progress(int64_t done, int64_t total);

#endif
