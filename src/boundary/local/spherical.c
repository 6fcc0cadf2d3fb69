/* The conditions that serve only spheres, and the plane-wave damper. sphere/law.c has their laws.
 */
#include <math.h>

#include "boundary/builtin.h"
#include "boundary/local/local.h"
#include "base/error.h"

static const wabc_option dtn_options[] = {
    {"harmonics", WABC_INT, 1, WABC_MAX_HARMONICS, NAN,
     .help = "degrees that leave exactly; if not given, what the frequency needs"},
    {"form", WABC_CHOICE, .choices = "integral|local",
     .help = "the local form, of up to 8 harmonics, is for time-harmonic hosts"},
    {"frequency", WABC_REAL, 1e-100, 1e100, NAN,
     .help = "the highest angular frequency that matters; a time-harmonic host's own if not given"},
    {"memory", WABC_REAL, 1e-6, 1e6, NAN,
     .help = "the most to use, in GB; if not given, the frequency may ask for 4"},
};

static const wabc_option sequence_options[] = {
    {"order", WABC_INT, 1, 16, 4, .help = "auxiliary fields; degrees up to this one leave exactly"},
};

static const wabc_option b3_options[] = {
    {"harmonics", WABC_INT, 1, WABC_STABLE_B3_HARMONICS, NAN,
     .help = "degrees to which it is applied; from degree 4 on it can be unstable"},
};

static int harmonics_of(const wabc_options *options) {
    return (int)wabc_options_get_or(options, "harmonics", 0);
}

static wabc_status describe_sommerfeld(const wabc_site *site, int side, bool first_order,
                                       wabc_local_plan *plan) {
    (void)site, (void)side, (void)first_order;
    plan->sphere.kind = WABC_PLANE_WAVE_LAW;
    return WABC_OK;
}

static wabc_status describe_b3(const wabc_site *site, int side, bool first_order,
                               wabc_local_plan *plan) {
    (void)first_order;
    plan->sphere =
        (wabc_sphere_law){WABC_THIRD_ORDER_LAW, .harmonics = harmonics_of(site->all_options[side])};
    return WABC_OK;
}

static wabc_status describe_sequence(const wabc_site *site, int side, bool first_order,
                                     wabc_local_plan *plan) {
    (void)first_order;
    plan->sphere = (wabc_sphere_law){
        WABC_SEQUENCE_LAW, .order = (int)wabc_options_get(site->all_options[side], "order")};
    return WABC_OK;
}

static wabc_status describe_dtn(const wabc_site *site, int side, bool first_order,
                                wabc_local_plan *plan) {
    (void)first_order;
    const wabc_options *own = site->all_options[side];
    const bool local = wabc_options_get(own, "form") == 1;
    plan->sphere = (wabc_sphere_law){local ? WABC_POLYNOMIAL_LAW : WABC_EXACT_LAW,
                                     .harmonics = harmonics_of(own),
                                     .top_frequency = wabc_options_get_or(own, "frequency", 0),
                                     .memory = wabc_options_get_or(own, "memory", 0)};
    if (local && plan->sphere.harmonics > 8)
        return WABC_FAIL(WABC_BAD_SPEC, "the local form takes at most 8 harmonics");
    return WABC_OK;
}

WABC_LOCAL_CONDITION(describe_sommerfeld)
WABC_LOCAL_CONDITION(describe_b3)
WABC_LOCAL_CONDITION(describe_sequence)
WABC_LOCAL_CONDITION(describe_dtn)

#define ON_SPHERES(describe)                                                                       \
    .geometries = WABC_SPHERICAL | WABC_SURFACE, WABC_LOCAL_METHODS(describe),                     \
    WABC_LOCAL_IMPEDANCE, .fill_ghosts = wabc_local_fill_ghosts

const wabc_boundary_type wabc_sommerfeld = {
    .size = sizeof(wabc_boundary_type),
    .name = "sommerfeld",
    .help = "the plane-wave damper S0, on a surface of any shape",
    ON_SPHERES(describe_sommerfeld),
};

const wabc_boundary_type wabc_b3 = {
    WABC_TYPE_WITH_OPTIONS(b3_options),
    .name = "b3",
    .help = "Thompson and Pinsky's third-order condition on a sphere's low harmonics",
    ON_SPHERES(describe_b3),
};

const wabc_boundary_type wabc_hagstrom_hariharan = {
    WABC_TYPE_WITH_OPTIONS(sequence_options),
    .name = "hagstrom-hariharan",
    .help = "a stable local condition of any order on a sphere",
    ON_SPHERES(describe_sequence),
};

const wabc_boundary_type wabc_dtn = {
    WABC_TYPE_WITH_OPTIONS(dtn_options),
    .name = "dtn",
    .help = "the exact Dirichlet-to-Neumann map on a sphere",
    ON_SPHERES(describe_dtn),
};
