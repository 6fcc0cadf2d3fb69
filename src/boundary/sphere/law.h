/* The conditions for a sphere or a circle, as operators in time on each surface harmonic. */
#ifndef WABC_BOUNDARY_SPHERE_LAW_H
#define WABC_BOUNDARY_SPHERE_LAW_H

#include "numerics/time_rule.h"

enum { WABC_MAX_HARMONICS = WABC_MAX_POLES, WABC_STABLE_B3_HARMONICS = 4 };

typedef enum {
    WABC_PLANE_WAVE_LAW,   /* S0 */
    WABC_DAMPER_LAW,       /* S1 */
    WABC_SECOND_ORDER_LAW, /* S2 */
    WABC_THIRD_ORDER_LAW,  /* B3 */
    WABC_SEQUENCE_LAW,     /* Hagstrom and Hariharan's */
    WABC_EXACT_LAW,        /* the Dirichlet-to-Neumann map */
    WABC_POLYNOMIAL_LAW    /* its interpolant in the Laplace-Beltrami operator */
} wabc_law_kind;

typedef struct {
    wabc_law_kind kind;
    int order;     /* of the sequence */
    int harmonics; /* degrees that get more than the damper; 0 until chosen */
    bool direct, without_jumps, without_spread;

    /* From the site. */
    bool circle;
    double centre[3], radius, speed;
} wabc_sphere_law;

/* Fills in the site's part and the default number of harmonics, or refuses the site. */
wabc_status wabc_sphere_law_complete(const wabc_site *site, wabc_sphere_law *law);

/* -du/dn over u: the part that all harmonics share, and the rest for one degree. */
wabc_transfer_function wabc_sphere_law_damper(const wabc_sphere_law *law);
wabc_transfer_function wabc_sphere_law_remainder(const wabc_sphere_law *law, int degree);

#endif
