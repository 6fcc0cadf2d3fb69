/* The conditions for a sphere or a circle, as operators in time on each surface harmonic. */
#ifndef WABC_BOUNDARY_SPHERE_LAW_H
#define WABC_BOUNDARY_SPHERE_LAW_H

#include "numerics/time_rule.h"

/* In time a degree has as many poles, and so there are at most WABC_MAX_POLES. */
enum { WABC_MAX_HARMONICS = 1024, WABC_STABLE_B3_HARMONICS = 4 };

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
    bool alternates;              /* the sequence's form for fine meshes: see weak_form.c */
    double top_frequency, memory; /* as the options of dtn; 0 if not given */

    /* From the site. */
    bool circle;
    double centre[3], radius, speed;
    double frequency; /* of a time-harmonic host, or 0 */
    int wanted;       /* the harmonics that the frequency needs and the grid resolves */
    int resolved;
} wabc_sphere_law;

/* Fills in the site's part and the default number of harmonics, or refuses the site. */
wabc_status wabc_sphere_law_complete(const wabc_site *site, wabc_sphere_law *law);

/* The largest squared norms so far of the field on the sphere, and of its untreated degrees. */
typedef struct {
    double whole, untreated;
} wabc_coverage;

void wabc_coverage_note(wabc_coverage *coverage, double whole, double treated);

/* WABC_BROKEN_ASSUMPTION if the exact law has fewer harmonics than the waves need. */
wabc_status wabc_sphere_law_check(const wabc_sphere_law *law, const wabc_coverage *coverage);

/* -du/dn over u: the part that all harmonics share, and the rest for one degree. */
wabc_transfer_function wabc_sphere_law_damper(const wabc_sphere_law *law);
wabc_transfer_function wabc_sphere_law_remainder(const wabc_sphere_law *law, int degree);

#endif
