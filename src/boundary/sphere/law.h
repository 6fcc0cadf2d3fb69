/* The conditions for a sphere or a circle, as operators in time on each surface harmonic. */
#ifndef WABC_BOUNDARY_SPHERE_LAW_H
#define WABC_BOUNDARY_SPHERE_LAW_H

#include "boundary/sphere/dome.h"
#include "boundary/terms/state.h"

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
    bool direct, without_jumps, without_spread, is_lumped;
    bool alternates; /* the sequence's form for fine meshes: see weak_form.c */
    wabc_soft_walls soft;

    /* From the site. */
    bool circle;
    wabc_dome dome; /* its radius is infinite for a flat surface */
    double speed;
    double frequency, attenuation; /* of a time-harmonic host, or 0 */
    int wanted;              /* the harmonics that the frequency needs and the grid resolves */
    int resolved;            /* the harmonics that the grid carries, in its fine parts at least */
    int resolved_everywhere; /* those with four nodes to a wavelength in every cell */
    bool is_graded;          /* a quadrature whose fine part carries more than it can be given */
} wabc_sphere_law;

/* What the two engines for spheres share. */
typedef struct {
    wabc_sphere_law law;
    wabc_coverage coverage;
} wabc_sphere;

static inline bool wabc_law_is_modal(const wabc_sphere_law *law) {
    return law->kind == WABC_THIRD_ORDER_LAW || law->kind == WABC_EXACT_LAW;
}

/* Fills in the site's part and what its checkpoint chose, or refuses the site. The harmonics of the
 * exact and the polynomial law stay 0 unless they were given. */
wabc_status wabc_sphere_law_complete(const wabc_site *site, wabc_sphere_law *law);

/* Writes what was chosen, for a checkpoint, and returns how many numbers that takes. */
int wabc_sphere_law_to_choices(const wabc_sphere_law *law, double choices[WABC_MAX_CHOICES]);

static inline int wabc_most_harmonics(const wabc_sphere_law *law) {
    return law->frequency > 0 ? WABC_MAX_HARMONICS : WABC_MAX_POLES;
}

/* A surface has the side 0, and a spherical grid its outer one. */
static inline int wabc_sphere_side(const wabc_site *site) {
    return site->surface ? 0 : 1;
}

/* -du/dn over u: the part that all harmonics share, and the rest for one degree. */
wabc_transfer_function wabc_sphere_law_damper(const wabc_sphere_law *law);
wabc_transfer_function wabc_sphere_law_remainder(const wabc_sphere_law *law, int degree);

#endif
