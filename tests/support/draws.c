#include "support/draws.h"

#include "support/testing.h"

double draw_uniform(uint64_t *seed, double low, double high) {
    return low + (high - low) * (1 + random_value(seed)) / 2;
}

int draw_index(uint64_t *seed, int count) {
    return (int)draw_uniform(seed, 0, count);
}

uint64_t draw_stir(uint64_t seed) {
    for (int round = 0; round < 3; round++)
        seed = (seed ^ seed >> 29) * UINT64_C(0xBF58476D1CE4E5B9) + 1;
    return seed;
}

void draw_record(draw_result *result, int64_t step, int64_t steps, double size) {
    double *peak = &result->peaks[DRAW_PARTS * step / steps];
    *peak = larger(*peak, size);
}

/* Noise gives every mode more than the floor, so what stays below it is not a growing one. The norm
 * is not the energy, and may rise at first by a factor that the step and the medium set. */
bool seems_to_grow(const draw_result *result) {
    const double *peaks = result->peaks, beating = 1.1, floor = 1e-3, first_rise = 30;
    return !(peaks[3] < beating * (larger(peaks[1], peaks[2]) + floor) && peaks[3] < first_rise);
}

void assert_no_growth(draw_result result) {
    const double *peaks = result.peaks;
    ck_assert_msg(result.status == WABC_OK, "%s: %s", result.text, wabc_last_error());
    ck_assert_msg(!seems_to_grow(&result), "%s: the norm peaks at %.3g, %.3g, %.3g and %.3g",
                  result.text, peaks[0], peaks[1], peaks[2], peaks[3]);
}

void assert_refused_or_no_growth(draw_result result) {
    if (result.status == WABC_OK)
        assert_no_growth(result);
    else
        ck_assert_msg(result.status == WABC_UNSTABLE || result.status == WABC_UNSUPPORTED ||
                          result.status == WABC_BAD_ARGUMENT,
                      "%s: %s", result.text, wabc_last_error());
}

void draw_sides(uint64_t *seed, int ndim, box_side sides[6]) {
    for (int side = 1; side < 2 * ndim; side++)
        sides[side] = draw_index(seed, 3)   ? BOX_OPEN
                      : draw_index(seed, 2) ? BOX_DIRICHLET
                                            : BOX_NEUMANN;
    for (int side = 2; side < 2 * ndim; side += 2)
        if (draw_index(seed, 6) == 0)
            sides[side] = sides[side + 1] = BOX_PERIODIC;
}

const char *draw_name_sides(int ndim, const box_side sides[6], char letters[7]) {
    for (int side = 0; side < 2 * ndim; side++)
        letters[side] = "ODNP"[sides[side]];
    return letters;
}
