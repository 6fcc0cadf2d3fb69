#include "boundary/sphere/state.h"

#include <math.h>

void wabc_coverage_note(wabc_coverage *coverage, double whole, double treated) {
    coverage->whole = fmax(coverage->whole, whole);
    coverage->untreated = fmax(coverage->untreated, whole - treated);
}

void wabc_show_coverage(wabc_sphere *sphere, wabc_piece_fn visit, void *context) {
    if (sphere->law.kind == WABC_EXACT_LAW)
        wabc_show_array(WABC_COVERAGE_KEY, &sphere->coverage,
                        sizeof(wabc_coverage) / sizeof(double), visit, context);
}

void wabc_show_recursions(wabc_recursion recursions[], int count, int64_t first_key,
                          wabc_piece_fn visit, void *context) {
    for (int n = 0; n < count; n++) {
        const wabc_recursion *own = &recursions[n];
        wabc_show_array(first_key + n, own->now + own->stages * own->count,
                        (own->size - own->stages) * own->count, visit, context);
    }
}

int wabc_sphere_get_choices(const void *state, int side, double choices[WABC_MAX_CHOICES]) {
    (void)side;
    return wabc_sphere_law_to_choices(&((const wabc_sphere *)state)->law, choices);
}
