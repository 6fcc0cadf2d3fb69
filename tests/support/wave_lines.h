/* The box problem by the method of lines with RK4: a host of the rate coupling. */
#ifndef TESTS_WAVE_LINES_H
#define TESTS_WAVE_LINES_H

#include "support/box_connect.h"

typedef struct {
    box_solver box;      /* for its layout; box.now is u */
    wabc_scheme *scheme; /* NULL in a reference */
    int64_t size;        /* of y = (u, q, the boundaries' state) */
    double *y, *work;
} wave_lines;

/* A NULL spec makes a reference. The host must be destroyed even if this fails. */
wabc_status wave_lines_create(const box_problem *problem, const char *spec, wave_lines *host);
void wave_lines_destroy(wave_lines *host);

void wave_lines_rate(const wave_lines *host, double t, double *y, double *rate);
void wave_lines_step(wave_lines *host);

/* E against a reference. */
wabc_status wave_lines_measure(const box_problem *problem, const char *spec, double *error);

#endif
