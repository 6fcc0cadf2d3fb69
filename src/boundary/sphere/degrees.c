#include "boundary/sphere/degrees.h"

#include <math.h>

#include "base/error.h"

enum { USUAL_HARMONICS = 40, USUAL_POLYNOMIAL = 4 };
static const double usual_gigabytes = 4;

/* The damper reflects a few tenths of the degrees that are left to it. */
static const double notable_share = 0.05;

static bool is_solid(const wabc_site *site) {
    return site->surface ? site->surface->space == WABC_SOLID : site->ndim == 3;
}

/* At the peak of the set-up: the harmonics twice over and their products, the recursions, and what
 * the damper keeps for each node. */
static double bytes_for(const wabc_site *site, const wabc_sphere_law *law, int harmonics) {
    const double n = harmonics, modes = is_solid(site) ? n * n : n;
    const double nodes = site->surface ? (double)site->surface->node_count
                                       : (double)(site->nodes[1] * site->nodes[2]);
    const double tables = site->surface ? modes * (2 * nodes + modes)
                                        : 2 * modes * (double)site->nodes[1] + 4 * n * n;
    const double width = law->frequency > 0 ? 2 : 2 * n + 5;
    const double recursions = n * width * width / 3 + 2 * (modes + n) * width;
    return sizeof(double) * (tables + recursions + (site->surface ? 256 : 16) * nodes);
}

static int most_within(const wabc_site *site, const wabc_sphere_law *law, int harmonics,
                       double gigabytes) {
    while (harmonics > 0 && bytes_for(site, law, harmonics) > 1e9 * gigabytes)
        harmonics--;
    return harmonics;
}

/* Degrees up to kR travel. Those beyond fade over a span of (kR)^(1/3), of which Wiscombe's rule
 * for Mie's series takes four. */
static double needed_for(const wabc_sphere_law *law, double frequency) {
    const double size = frequency * law->radius / law->speed;
    return ceil(size + 4.05 * cbrt(size) + 2);
}

/* With axial symmetry harmonics are so cheap that an unknown frequency gets all there are. */
static void choose_exact(const wabc_site *site, wabc_sphere_law *law, int most) {
    const double frequency = law->top_frequency > 0 ? law->top_frequency : law->frequency;
    law->wanted = frequency > 0 ? (int)fmin(law->resolved, needed_for(law, frequency)) : 0;
    const int usual = (int)fmin(USUAL_HARMONICS, law->resolved);
    const int asked =
        (int)fmin(most, frequency > 0 || is_solid(site) ? law->wanted : law->resolved);
    const int afforded = law->memory > 0 ? asked : most_within(site, law, asked, usual_gigabytes);
    law->harmonics = afforded > usual ? afforded : usual;
}

wabc_status wabc_choose_harmonics(const wabc_site *site, wabc_sphere_law *law) {
    const int most = law->frequency > 0 ? WABC_MAX_HARMONICS : WABC_MAX_POLES;
    if (law->harmonics > law->resolved)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "harmonics = %d is more than the %d that the grid resolves with four "
                         "nodes to a wavelength",
                         law->harmonics, law->resolved);
    if (law->harmonics > most)
        return WABC_FAIL(WABC_BAD_SPEC, "harmonics = %d, but a host that steps in time takes %d",
                         law->harmonics, most);
    if (law->harmonics == 0 && law->kind == WABC_EXACT_LAW)
        choose_exact(site, law, most);
    else if (law->harmonics == 0 && law->kind > WABC_DAMPER_LAW)
        law->harmonics =
            (int)fmin(law->resolved, law->kind == WABC_THIRD_ORDER_LAW  ? WABC_STABLE_B3_HARMONICS
                                     : law->kind == WABC_POLYNOMIAL_LAW ? USUAL_POLYNOMIAL
                                                                        : WABC_MAX_POLES);
    if (law->memory > 0 && bytes_for(site, law, law->harmonics) > 1e9 * law->memory)
        return WABC_FAIL(WABC_NO_MEMORY,
                         "%d harmonics need %.3g GB, more than memory = %g, which allows "
                         "harmonics=%d",
                         law->harmonics, bytes_for(site, law, law->harmonics) / 1e9, law->memory,
                         most_within(site, law, law->harmonics, law->memory));
    return WABC_OK;
}

void wabc_coverage_note(wabc_coverage *coverage, double whole, double treated) {
    coverage->whole = fmax(coverage->whole, whole);
    coverage->untreated = fmax(coverage->untreated, whole - treated);
}

wabc_status wabc_sphere_law_check(const wabc_sphere_law *law, const wabc_coverage *coverage) {
    if (law->harmonics < law->wanted)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "the frequency needs %d harmonics, and only %d are treated, for want of "
                         "memory or at their limit",
                         law->wanted, law->harmonics);
    if (law->kind == WABC_EXACT_LAW && law->harmonics < law->resolved &&
        coverage->untreated > notable_share * notable_share * coverage->whole)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "%.0f%% of the field on the sphere is of degree %d or more, which does "
                         "not leave exactly; give the frequency, or more harmonics",
                         100 * sqrt(coverage->untreated / coverage->whole), law->harmonics);
    return WABC_OK;
}
