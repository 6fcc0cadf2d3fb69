/* The local conditions that serve only spheres, and the plane-wave damper. law.c has their laws. */
#include <math.h>

#include "boundary/builtin.h"
#include "boundary/sphere/sphere.h"

static const wabc_sphere_law sommerfeld_law = {.kind = WABC_PLANE_WAVE_LAW};

static wabc_status check_sommerfeld(const wabc_site *site) {
    return wabc_sphere_check(site, sommerfeld_law);
}

static wabc_status setup_sommerfeld(const wabc_site *site, void **state) {
    return wabc_sphere_setup(site, sommerfeld_law, state);
}

const wabc_boundary_type wabc_sommerfeld = {
    .size = sizeof(wabc_boundary_type),
    .name = "sommerfeld",
    .help = "the plane-wave damper S0, on a surface of any shape",
    .check = check_sommerfeld,
    .setup = setup_sommerfeld,
    .retune = wabc_delegate_retune,
    WABC_SPHERE_METHODS,
};

static const wabc_option b3_options[] = {
    {"harmonics", WABC_INT, 1, WABC_STABLE_B3_HARMONICS, NAN,
     .help = "degrees to which it is applied; from degree 4 on it can be unstable"},
};

static wabc_sphere_law b3_law(const wabc_site *site) {
    const double harmonics = wabc_options_get_or(wabc_sphere_options(site), "harmonics", 0);
    return (wabc_sphere_law){.kind = WABC_THIRD_ORDER_LAW, .harmonics = (int)harmonics};
}

static wabc_status check_b3(const wabc_site *site) {
    return wabc_sphere_check(site, b3_law(site));
}

static wabc_status setup_b3(const wabc_site *site, void **state) {
    return wabc_sphere_setup(site, b3_law(site), state);
}

const wabc_boundary_type wabc_b3 = {
    WABC_TYPE_WITH_OPTIONS(b3_options),
    .name = "b3",
    .help = "Thompson and Pinsky's third-order condition on a sphere's low harmonics",
    .check = check_b3,
    .setup = setup_b3,
    .check_assumptions = wabc_delegate_check_assumptions,
    .retune = wabc_delegate_retune,
    WABC_SPHERE_METHODS,
};

static const wabc_option sequence_options[] = {
    {"order", WABC_INT, 1, 16, 4, .help = "auxiliary fields; degrees up to this one leave exactly"},
    WABC_MASS_OPTION,
};

static wabc_sphere_law sequence_law(const wabc_site *site) {
    const double order = wabc_options_get(wabc_sphere_options(site), "order");
    return (wabc_sphere_law){.kind = WABC_SEQUENCE_LAW,
                             .order = (int)order,
                             .is_lumped = wabc_has_lumped_mass(site, true)};
}

static wabc_status check_sequence(const wabc_site *site) {
    return wabc_sphere_check(site, sequence_law(site));
}

static wabc_status setup_sequence(const wabc_site *site, void **state) {
    return wabc_sphere_setup(site, sequence_law(site), state);
}

const wabc_boundary_type wabc_hagstrom_hariharan = {
    WABC_TYPE_WITH_OPTIONS(sequence_options),
    .name = "hagstrom-hariharan",
    .help = "a stable local condition of any order on a sphere",
    .check = check_sequence,
    .setup = setup_sequence,
    .usual_value = wabc_sphere_usual_value,
    .check_assumptions = wabc_delegate_check_assumptions,
    .retune = wabc_delegate_retune,
    WABC_SPHERE_METHODS,
};
