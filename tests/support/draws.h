/* Set-ups drawn at random from a seed, and run from noise. */
#ifndef TESTS_DRAWS_H
#define TESTS_DRAWS_H

#include "support/gas_host.h"
#include "support/medium_host.h"

enum { DRAW_PARTS = 4, STEPS_BETWEEN_NORMS = 7 };

typedef struct {
    char text[400];           /* the set-up, for messages */
    wabc_status status;       /* of the attach; if it is not WABC_OK nothing was run */
    double peaks[DRAW_PARTS]; /* the largest norm in each part of the run, over the first norm */
} draw_result;

/* Medium or flow, stencil, step, sides and boundary all come from the seed. `stretch` multiplies
 * the length of the run. */
draw_result draw_waves(uint64_t seed, int stretch);
draw_result draw_gas(uint64_t seed);

/* The same for the hosts of <waveabc/waves.h>, with `matched`. */
draw_result draw_medium(uint64_t seed, int stretch);

/* The same with 1D, axial symmetry, wide stencils, filters, six stages, varying steps and declared
 * jets. The open sides are all `matched`, or each has a boundary of its own. */
draw_result draw_any_gas(uint64_t seed, bool is_matched);

/* Cascades, flows that are nearly sonic, round jets, whole steps in a duct, and six stages at their
 * limit. */
draw_result draw_hard_gas(uint64_t seed);

/* The same runs for given set-ups. The first takes RK4 in place of leapfrog if `stages` is set. */
draw_result waves_from_noise(const box_problem *problem, bool stages, const char *spec,
                             int64_t steps);
draw_result medium_from_noise(medium_problem problem, const char *spec, int64_t steps);
draw_result gas_from_noise(const gas_problem *problem, const char *spec, int64_t steps);

/* Whether the last part peaks higher than the two before it, by more than waves usually beat. */
bool seems_to_grow(const draw_result *result);

/* The run was accepted, and does not seem to grow. */
void assert_no_growth(draw_result result);
void assert_refused_or_no_growth(draw_result result);

/* For those who draw. Neighbouring seeds must be stirred, or they give like sequences. */
uint64_t draw_stir(uint64_t seed);
double draw_uniform(uint64_t *seed, double low, double high);
int draw_index(uint64_t *seed, int count);
void draw_record(draw_result *result, int64_t step, int64_t steps, double size);

/* Axis 0 keeps an open side. */
void draw_sides(uint64_t *seed, int ndim, box_side sides[6]);
const char *draw_name_sides(int ndim, const box_side sides[6], char letters[7]);

#endif
