/* What the two engines for spheres share. The state of each starts with a wabc_sphere. */
#ifndef WABC_BOUNDARY_SPHERE_STATE_H
#define WABC_BOUNDARY_SPHERE_STATE_H

#include "boundary/sphere/law.h"

/* The largest squared norms so far of the field on the sphere, and of its untreated degrees. */
typedef struct {
    double whole, untreated;
} wabc_coverage;

typedef struct {
    wabc_sphere_law law;
    wabc_coverage coverage;
} wabc_sphere;

/* Keys of pieces of state, which checkpoints hold. A recursion adds its index to the last two. */
enum {
    WABC_LOST_MEMORY_KEY = -3,
    WABC_COVERAGE_KEY = -2,
    WABC_TERM_KEYS = 0,
    WABC_DEGREE_KEYS = 100
};

void wabc_coverage_note(wabc_coverage *coverage, double whole, double treated);
void wabc_show_coverage(wabc_sphere *sphere, wabc_piece_fn visit, void *context);
void wabc_show_recursions(wabc_recursion recursions[], int count, int64_t first_key,
                          wabc_piece_fn visit, void *context);

int wabc_sphere_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]);

#endif
