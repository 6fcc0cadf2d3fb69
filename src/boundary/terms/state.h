/* The state that conditions on modes have in common. */
#ifndef WABC_BOUNDARY_TERMS_STATE_H
#define WABC_BOUNDARY_TERMS_STATE_H

#include "numerics/time_rule.h"

/* The largest squared norms so far of the field on the surface, and of its untreated modes. */
typedef struct {
    double whole, untreated;
} wabc_coverage;

/* Keys of pieces of state, which checkpoints hold. A recursion adds its index to the last two. */
enum {
    WABC_EDGE_KEY = -21,
    WABC_LISTENER_KEYS = -20,
    WABC_WALL_KEY = -4,
    WABC_LOST_MEMORY_KEY = -3,
    WABC_COVERAGE_KEY = -2,
    WABC_TERM_KEYS = 0,
    WABC_DEGREE_KEYS = 100
};

void wabc_coverage_note(wabc_coverage *coverage, double whole, double treated);

/* The share of the field that was left to the damper, or 0 if that is too little to matter. */
double wabc_coverage_shortfall(const wabc_coverage *coverage);

void wabc_show_coverage(wabc_coverage *coverage, wabc_piece_fn visit, void *context);
void wabc_show_recursions(wabc_recursion recursions[], int count, int64_t first_key,
                          wabc_piece_fn visit, void *context);

#endif
