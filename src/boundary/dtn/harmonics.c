#include "boundary/dtn/harmonics.h"

#include <math.h>

#include "base/error.h"
#include "boundary/sphere/basis.h"

enum { USUAL_HARMONICS = 40, USUAL_POLYNOMIAL = 4 };
static const double usual_gigabytes = 4;

static bool is_solid(const wabc_site *site) {
    return site->surface ? site->surface->space == WABC_SOLID : site->ndim == 3;
}

/* A table holds the harmonics twice over and their products. The transform holds the products'
 * factor, and the Legendre functions on 25 n rings. The factor counts three times over: stored runs
 * that were limited by memory must get the same degrees again. */
static double values_for(const wabc_surface *surface, double n, double modes) {
    return wabc_needs_transform(surface, modes)
               ? 1.5 * modes * modes + 13 * n * n * n
               : modes * (2 * (double)wabc_outline_count(surface) + modes);
}

/* At the peak of the set-up: the projection, the recursions, and what the damper keeps for each
 * node. Each wall leaves half the harmonics. */
static double bytes_for(const wabc_site *site, const wabc_sphere_law *law, int harmonics) {
    const double n = harmonics;
    double modes = is_solid(site) ? n * n : law->circle ? 2 * n : n;
    for (int axis = 0; axis < 3; axis++)
        modes /= law->dome.parity[axis] ? 2 : 1;
    const double nodes =
        site->surface ? (double)site->shape->used_count : (double)(site->nodes[1] * site->nodes[2]);
    const double tables = site->surface ? values_for(site->shape, n, modes)
                                        : 2 * modes * (double)site->nodes[1] + 4 * n * n;
    const double width = law->frequency > 0 ? 2 : law->circle ? 2 * WABC_MAX_POLES : 2 * n + 5;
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
    const double size = frequency * law->dome.radius / law->speed;
    return ceil(size + 4.05 * cbrt(size) + 2);
}

/* An unknown frequency gets all that the grid resolves. */
static void choose_exact(const wabc_site *site, wabc_dtn_request request, wabc_sphere_law *law) {
    const double frequency = request.frequency > 0 ? request.frequency : law->frequency;
    law->wanted = frequency > 0 ? (int)fmin(law->resolved, needed_for(law, frequency)) : 0;
    const int usual = (int)fmin(USUAL_HARMONICS, law->resolved);
    const int asked =
        (int)fmin(wabc_most_harmonics(law), frequency > 0 ? law->wanted : law->resolved);
    const int afforded =
        request.memory > 0 ? asked : most_within(site, law, asked, usual_gigabytes);
    law->harmonics = afforded > usual ? afforded : usual;
}

wabc_status wabc_choose_harmonics(const wabc_site *site, wabc_dtn_request request,
                                  wabc_sphere_law *law) {
    if (law->harmonics == 0 && law->kind == WABC_EXACT_LAW)
        choose_exact(site, request, law);
    else if (law->harmonics == 0)
        law->harmonics = (int)fmin(law->resolved, USUAL_POLYNOMIAL);
    if (request.memory > 0 && bytes_for(site, law, law->harmonics) > 1e9 * request.memory)
        return WABC_FAIL(WABC_NO_MEMORY,
                         "%d harmonics need %.3g GB, more than memory = %g, which allows "
                         "harmonics=%d",
                         law->harmonics, bytes_for(site, law, law->harmonics) / 1e9, request.memory,
                         most_within(site, law, law->harmonics, request.memory));
    return WABC_OK;
}
