#include "boundary/flow/layer_sizing.h"

#include "base/error.h"
#include "gas/stretch.h"
#include "numerics/runge_kutta.h"

/* Of the profile's depth. */
static const double pml_power = 4, sponge_power = 3;

/* A wave at normal incidence is weakened by half as many digits again, for oblique ones. */
static const double digits_to_spare = 1.5;

/* The fewest nodes for each digit of the tolerance, with which the profile itself reflects less. */
static const double least_nodes_per_digit = 4;

/* Below this Mach number no flow carries a steady vortex off, and it makes the layer grow unless
 * the memory fades, by this much in the crossing of a cell. */
static const double lingering_mach = 0.01, fading_per_cell = 1e-3;

/* Likewise for the noise that lingers in a shear layer. Zones have the same. */
static const double fading_in_shear = 0.02;

/* The memory may skip a selective damping of up to this many times the tolerance. */
static const double negligible_damping = 100;

/* sigma = strength (depth / width)^power */
typedef struct {
    double width, strength, power;
} grading;

static double tolerance_of(const wabc_options *options) {
    return wabc_options_get_or(options, "tolerance", WABC_FLOW_TOLERANCE);
}

/* The PML's fastest wave decays at sigma / (1 - M). */
static double stiffening_of(wabc_flow_layer_kind kind, double mach) {
    return kind == WABC_FLOW_PML ? 1 / (1 - mach) : 1;
}

static double normal_mach(const wabc_site *site, int side) {
    const double declared = fabs(site->flow->velocity[side / 2]) / site->fastest[side];
    const wabc_mean_flow *mean = site->mean_flow;
    if (!mean)
        return declared;
    return fmax(declared, fmin(mean->top_mach, mean->top_velocity[side / 2] / site->fastest[side]));
}

/* In a corner the rates of the axes add, and RK4 must keep up with their sum. Where the host's
 * method cannot, the layer's pacing makes up for it. */
static double strength_limit(const wabc_site *site, wabc_flow_layer_kind kind, double mach) {
    return wabc_decay_per_step(WABC_RK4) / site->ndim / site->dt *
           (kind == WABC_FLOW_PML ? 1 - mach : 1);
}

/* A wave at normal incidence comes back weakened by exp(-2 integral(sigma) / (c (1 - M^2))). */
static grading grade(const wabc_site *site, int side, wabc_flow_layer_kind kind) {
    const wabc_options *options = site->all_options[side];
    const bool is_pml = kind == WABC_FLOW_PML;
    const double h = site->spacing[side / 2], c = site->fastest[side],
                 mach = normal_mach(site, side);
    const double digits = is_pml ? -log10(tolerance_of(options)) : 0;
    const double exponent =
        -log(wabc_options_get_or(options, "reflection", pow(10, -digits_to_spare * digits)));
    const double power = is_pml ? pml_power : sponge_power;
    const double strength_times_width =
        exponent / 2 * c * (mach < 1 ? 1 - mach * mach : mach) * (power + 1) / h;
    const double resolved_strength =
        is_pml ? WABC_MOST_DECAY_PER_CELL * (1 - mach) * c / h : INFINITY;
    const double strongest = fmin(strength_limit(site, kind, mach), resolved_strength);
    const double smooth_width = digits * fmax(least_nodes_per_digit, digits + 1);
    const double width = wabc_options_get_or(
        options, "width", ceil(fmax(smooth_width, strength_times_width / strongest)));
    return (grading){.width = width,
                     .strength =
                         wabc_options_get_or(options, "strength", strength_times_width / width),
                     .power = power};
}

wabc_status wabc_flow_layer_check_size(const wabc_site *site, wabc_flow_layer_kind kind) {
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->options[side])
            continue;
        const grading own = grade(site, side, kind);
        const double limit = strength_limit(site, kind, normal_mach(site, side));
        if (own.width > WABC_TILE_LANES)
            return WABC_FAIL(
                WABC_UNREACHABLE,
                "side %s would need %g nodes, and the most is %d; allow a larger tolerance",
                wabc_side_name(side), own.width, WABC_TILE_LANES);
        if (own.strength > limit * (1 + 1e-12))
            return WABC_FAIL(WABC_UNSTABLE,
                             "a strength of %g on side %s exceeds the limit %g for dt = %g; widen "
                             "the layer or shorten the step",
                             own.strength, wabc_side_name(side), limit, site->dt);
    }
    return WABC_OK;
}

/* In the crossing of a cell. */
static double damping_of(const wabc_site *site) {
    const wabc_line_stencil filter = wabc_site_filter(site, 0);
    return site->flow->damping +
           wabc_line_symbol_top(&filter).damping * site->spacing[0] / site->fastest[0];
}

static bool damps_memory(const wabc_site *site) {
    for (int side = 0; side < 2 * site->ndim; side++)
        if (site->all_options[side] &&
            damping_of(site) > negligible_damping * tolerance_of(site->all_options[side]))
            return true;
    return false;
}

/* A flow V along a layer that does not drift feeds vortices at up to V / h, which the fading must
 * outdo. */
unsigned wabc_flow_layer_drift(const wabc_site *site) {
    const wabc_gas declared = wabc_gas_of(site->flow, site->ndim);
    unsigned flowing = wabc_flowing_axes(&declared);
    for (int side = 0; side < 2 * site->ndim; side++) {
        const wabc_gas gas = wabc_gas_on_side(site, side);
        for (int axis = 0; site->all_options[side] && axis < site->ndim; axis++)
            flowing |= (unsigned)(fabs(gas.velocity[axis]) > fading_in_shear * gas.speed) << axis;
    }
    return wabc_set_has_several(flowing) ? flowing : 0;
}

/* Without drift, the groups of single axes are enough, and only damping gives them halos. */
static void plan_groups(const wabc_site *site, const wabc_gas *gas, wabc_flow_layer *layer) {
    for (unsigned set = 1; set < 1U << gas->ndim; set++)
        if (layer->drifting || !wabc_set_has_several(set))
            layer->engine.groups |= 1U << set;
    layer->engine.levelled = layer->drifting || damps_memory(site) ? layer->engine.groups : 0;
}

static double fading_of(const wabc_site *site, const wabc_gas *gas, unsigned drifting) {
    const double crossing = fmax(site->spacing[0], site->spacing[site->ndim > 1]) / gas->speed;
    return site->mean_flow                                    ? fading_in_shear / crossing
           : !drifting && wabc_gas_mach(gas) < lingering_mach ? fading_per_cell / crossing
                                                              : 0;
}

void wabc_flow_layer_size(const wabc_site *site, wabc_flow_layer_kind kind,
                          wabc_flow_layer *layer) {
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    wabc_flow_engine *engine = &layer->engine;
    if (kind == WABC_FLOW_PML)
        plan_groups(site, &gas, layer);
    layer->has_friction = kind == WABC_FLOW_SPONGE;
    for (int side = 0; side < 2 * site->ndim; side++) {
        if (!site->all_options[side])
            continue;
        const grading own = grade(site, side, kind);
        const double stiffening = stiffening_of(kind, normal_mach(site, side));
        wabc_flow_profile *profile = &layer->profiles[side];
        layer->stiffening[side / 2] = stiffening;
        engine->width[side] = (int)own.width;
        engine->stiffness = fmax(engine->stiffness, site->ndim * own.strength * stiffening);
        for (int j = 0; j < engine->width[side]; j++) {
            (layer->has_friction ? profile->friction : profile->sigma)[j] =
                own.strength * pow((j + 1) / own.width, own.power);
            profile->alpha[j] = fading_of(site, &gas, layer->drifting);
            profile->absorbed[j] = INFINITY; /* an edge has its whole sponge */
        }
    }
    const double *radial = layer->profiles[1].sigma;
    double integral = 0;
    for (int j = 0; j < engine->width[1]; j++) {
        layer->radial_integral[j] = integral + site->spacing[0] * radial[j] / 2;
        integral += site->spacing[0] * radial[j];
    }
    layer->pacing = wabc_flow_find_pacing(site, engine->stiffness);
    if (layer->pacing.paces[WABC_PACES] == 1)
        layer->pacing = (wabc_pacing){0};
}
