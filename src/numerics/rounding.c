#include "numerics/rounding.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum { FEWEST_DIGITS = 6, MOST_DIGITS = 14 };

static double last_place(double value, int digits, bool is_fixed) {
    return pow(10, (is_fixed ? 0 : floor(log10(value)) + 1) - digits);
}

/* The slack lets through six digits that were read into a float. */
static bool are_decimals(int64_t count, const double values[], int digits, bool is_fixed) {
    for (int64_t n = 0; n < count; n++) {
        const double size = fabs(values[n]);
        if (size > 1e-200 && fabs(remainder(size / last_place(size, digits, is_fixed), 1)) > 0.1)
            return false;
    }
    return true;
}

double wabc_rounding_of(int64_t count, const double values[]) {
    double largest = 1e-200;
    bool are_floats = true;
    for (int64_t n = 0; n < count; n++) {
        largest = fmax(largest, fabs(values[n]));
        are_floats = are_floats && largest <= FLT_MAX && (float)values[n] == values[n];
    }
    double rounding = (are_floats ? FLT_EPSILON / 2 : 4 * DBL_EPSILON) * largest;
    for (int digits = FEWEST_DIGITS; digits <= MOST_DIGITS; digits++) {
        for (int is_fixed = 0; is_fixed < 2; is_fixed++) {
            const double place = last_place(largest, digits, is_fixed);
            if (place / 2 > rounding && place < largest / 100 &&
                are_decimals(count, values, digits, is_fixed))
                rounding = place / 2;
        }
    }
    return rounding;
}
