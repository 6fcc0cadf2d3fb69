#include "boundary/dtn/harmonics.h"

#include <math.h>

#include "base/error.h"

enum { USUAL_HARMONICS = 40, USUAL_POLYNOMIAL = 4 };
static const double usual_gigabytes = 4;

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
static void choose_exact(const wabc_site *site, wabc_dtn_request request, wabc_sphere_law *law) {
    const double frequency = request.frequency > 0 ? request.frequency : law->frequency;
    law->wanted = frequency > 0 ? (int)fmin(law->resolved, needed_for(law, frequency)) : 0;
    const int usual = (int)fmin(USUAL_HARMONICS, law->resolved);
    const int asked = (int)fmin(wabc_most_harmonics(law),
                                frequency > 0 || is_solid(site) ? law->wanted : law->resolved);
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
