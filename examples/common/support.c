#include "support.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void die(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void require(wabc_status status) {
    if (status != WABC_OK)
        die("%s", wabc_last_error());
}

void *allocate(int64_t count, size_t item_size) {
    void *memory = count >= 0 ? calloc((size_t)count + 1, item_size) : NULL;
    if (!memory)
        die("out of memory: %.3g bytes were needed", (double)count * (double)item_size);
    return memory;
}

bool warns;

void print_warning(const char *message) {
    if (warns)
        printf("warning: %s\n", message);
}

const char *error_text(double error, double until, double earliest) {
    static char text[64];
    if (until < earliest)
        snprintf(text, sizeof text, "nothing to measure before t = %.3g", earliest);
    else
        snprintf(text, sizeof text, "error %.2e", error);
    return text;
}

int64_t clamp(int64_t value, int64_t low, int64_t high) {
    return value < low ? low : value > high ? high : value;
}

FILE *open_output(const char *directory, const char *name, const char *extension) {
    char path[4200];
    snprintf(path, sizeof path, "%s/%s.%s", directory, name, extension);
    FILE *file = fopen(path, "wb");
    if (!file)
        die("cannot write %s: %s", path, strerror(errno));
    return file;
}

void close_output(FILE *file) {
    if (ferror(file) || fclose(file) != 0)
        die("writing the output failed: %s", strerror(errno));
}

double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void show_progress(int64_t done, int64_t total) {
    if (total < 1 || 100 * done / total == 100 * (done - 1) / total || !isatty(STDERR_FILENO))
        return;
    if (done < total)
        fprintf(stderr, "\r%3d%%", (int)(100 * done / total));
    else
        fputs("\r    \r", stderr);
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(int count, double values[]) {
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[count / 2];
}
