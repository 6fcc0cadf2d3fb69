#include "boundary/terms/state.h"

#include <math.h>

/* The damper reflects a few tenths of the modes that are left to it. */
static const double notable_share = 0.05;

void wabc_coverage_note(wabc_coverage *coverage, double whole, double treated) {
    coverage->whole = fmax(coverage->whole, whole);
    coverage->untreated = fmax(coverage->untreated, whole - treated);
}

double wabc_coverage_shortfall(const wabc_coverage *coverage) {
    return coverage->untreated > notable_share * notable_share * coverage->whole
               ? sqrt(coverage->untreated / coverage->whole)
               : 0;
}

void wabc_show_coverage(wabc_coverage *coverage, wabc_piece_fn visit, void *context) {
    wabc_show_array(WABC_COVERAGE_KEY, coverage, sizeof *coverage / sizeof(double), visit, context);
}

void wabc_show_recursions(wabc_recursion recursions[], int count, int64_t first_key,
                          wabc_piece_fn visit, void *context) {
    for (int n = 0; n < count; n++) {
        const wabc_recursion *own = &recursions[n];
        if (own->count)
            wabc_show_array(first_key + n, own->now + own->stages * own->count,
                            (own->size - own->stages) * own->count, visit, context);
    }
}
