/* The Dirichlet-to-Neumann map on a sphere or a circle. Each harmonic up to some degree leaves by
 * its own exact law, which sphere/law.c has, and the higher ones by the damper. */
#include <math.h>

#include "base/error.h"
#include "boundary/builtin.h"
#include "boundary/dtn/harmonics.h"
#include "boundary/sphere/listeners.h"
#include "boundary/sphere/sphere.h"

enum { MOST_LOCAL_HARMONICS = 8 };

static const wabc_option options[] = {
    {"harmonics", WABC_INT, 1, WABC_MAX_HARMONICS, NAN,
     .help = "degrees that leave exactly; if not given, what the frequency needs"},
    {"form", WABC_CHOICE, .choices = "integral|local",
     .help = "the local form, of up to 8 harmonics, is for time-harmonic hosts"},
    {"frequency", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "the highest angular frequency that matters; a time-harmonic host's own if not given"},
    {"memory", WABC_REAL, 1e-6, 1e6, NAN,
     .help = "the most to use, in GB; if not given, the frequency may ask for 4"},
    {"walls", WABC_CHOICE, .choices = "rigid|soft",
     .help = "the planes on which a half, a quarter or an eighth of a sphere stands"},
    {"soft", WABC_LIST, -1e100, 1e100, NAN,
     .help = "the normals of the soft walls, if some are rigid"},
};

static wabc_dtn_request request_of(const wabc_site *site) {
    const wabc_options *own = wabc_sphere_options(site);
    return (wabc_dtn_request){.harmonics = (int)wabc_options_get_or(own, "harmonics", 0),
                              .frequency = wabc_options_get_or(own, "frequency", 0),
                              .memory = wabc_options_get_or(own, "memory", 0)};
}

static wabc_status find_law(const wabc_site *site, wabc_sphere_law *law) {
    const wabc_options *own = wabc_sphere_options(site);
    const bool is_local = wabc_options_get(own, "form") == 1;
    *law = (wabc_sphere_law){.kind = is_local ? WABC_POLYNOMIAL_LAW : WABC_EXACT_LAW,
                             .harmonics = request_of(site).harmonics,
                             .soft = {.are_all = wabc_options_get(own, "walls") == 1}};
    law->soft.count = wabc_options_get_list(own, "soft", law->soft.normals);
    if (is_local && law->harmonics > MOST_LOCAL_HARMONICS)
        return WABC_FAIL(WABC_BAD_SPEC, "the local form takes at most %d harmonics",
                         MOST_LOCAL_HARMONICS);
    WABC_TRY(wabc_sphere_law_complete(site, law));
    WABC_TRY(wabc_listeners_check(site, law));
    return wabc_choose_harmonics(site, request_of(site), law);
}

static wabc_status check(const wabc_site *site) {
    wabc_sphere_law law;
    return find_law(site, &law);
}

static wabc_status setup(const wabc_site *site, void **state) {
    wabc_sphere_law law;
    WABC_TRY(find_law(site, &law));
    return wabc_sphere_create(site, &law, state);
}

/* It keeps its harmonics unless a new set-up would take more. */
static bool retune(void *state, const wabc_site *site) {
    wabc_sphere_law *law = &wabc_sphere_of(state)->law, fresh = *law;
    fresh.frequency = site->stepping->frequency;
    fresh.harmonics = request_of(site).harmonics;
    if (wabc_choose_harmonics(site, request_of(site), &fresh) != WABC_OK ||
        fresh.harmonics > law->harmonics || !wabc_delegate_retune(state, site))
        return false;
    law->wanted = fresh.wanted;
    return true;
}

static wabc_status check_assumptions(const void *state) {
    const wabc_sphere_law *law = &wabc_sphere_of(state)->law;
    const double shortfall = wabc_coverage_shortfall(&wabc_sphere_of(state)->coverage);
    WABC_TRY(wabc_delegate_check_assumptions(state));
    if (law->harmonics < law->wanted)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "the frequency needs %d harmonics, and only %d are treated, for want of "
                         "memory or at their limit",
                         law->wanted, law->harmonics);
    if (law->kind == WABC_EXACT_LAW && (law->harmonics < law->resolved || law->is_graded) &&
        shortfall > 0)
        return WABC_FAIL(WABC_BROKEN_ASSUMPTION,
                         "%.0f%% of the field on the sphere is of degree %d or more, which does "
                         "not leave exactly; give the frequency, or more harmonics",
                         100 * shortfall, law->harmonics);
    return WABC_OK;
}

const wabc_boundary_type wabc_dtn = {
    WABC_TYPE_WITH_OPTIONS(options),
    .name = "dtn",
    .help = "the exact Dirichlet-to-Neumann map on a sphere or a circle",
    .check = check,
    .setup = setup,
    .check_assumptions = check_assumptions,
    .get_microphones = wabc_delegate_get_microphones,
    .get_far_field = wabc_delegate_get_far_field,
    .retune = retune,
    WABC_SPHERE_METHODS,
};
