#include "gas/gas.h"

#include "base/error.h"

static wabc_status check(const wabc_flow *flow, int ndim, bool may_be_isothermal) {
    if (!flow || flow->size < sizeof *flow)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "flow: it must be given, with size = sizeof(wabc_flow)");
    if ((unsigned)flow->variables > WABC_CONSERVATIVE)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: variables = %d is not a wabc_variables",
                         (int)flow->variables);
    if (!(flow->gamma > 1 && flow->gamma < 1e6) && !(may_be_isothermal && flow->gamma == 1))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: gamma = %g must be above 1, or in a zone 1",
                         flow->gamma);
    WABC_TRY(wabc_require_magnitude("flow", "density", flow->density));
    WABC_TRY(wabc_require_magnitude("flow", "pressure", flow->pressure));
    for (int axis = 0; axis < ndim; axis++)
        if (!(fabs(flow->velocity[axis]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: velocity[%d] = %g is not finite", axis,
                             flow->velocity[axis]);
    return WABC_OK;
}

wabc_status wabc_flow_check_gas(const wabc_flow *flow, int ndim) {
    return check(flow, ndim, false);
}

wabc_status wabc_flow_check_zone_gas(const wabc_flow *flow, int ndim) {
    return check(flow, ndim, true);
}

wabc_gas wabc_gas_of(const wabc_flow *flow, int ndim) {
    return (wabc_gas){
        ndim,
        ndim + 2,
        flow->variables != WABC_PERTURBATIONS,
        wabc_fluid_of(flow),
        flow->density,
        {flow->velocity[0], ndim > 1 ? flow->velocity[1] : 0, ndim > 2 ? flow->velocity[2] : 0},
        flow->pressure,
        wabc_sound_speed(wabc_fluid_of(flow), flow->density, flow->pressure)};
}

void wabc_gas_to_primitive(const wabc_gas *gas, double u[]) {
    for (int f = 1; f <= gas->ndim; f++) {
        u[f] /= u[0];
        u[gas->ndim + 1] -= u[0] * u[f] * u[f] / 2;
    }
    u[gas->ndim + 1] = wabc_pressure_of(gas->fluid, u[gas->ndim + 1]);
}

void wabc_gas_to_conservative(const wabc_gas *gas, double u[]) {
    u[gas->ndim + 1] = wabc_energy_of(gas->fluid, u[gas->ndim + 1]);
    for (int f = 1; f <= gas->ndim; f++) {
        u[gas->ndim + 1] += u[0] * u[f] * u[f] / 2;
        u[f] *= u[0];
    }
}

wabc_gas wabc_gas_on_side(const wabc_site *site, int side) {
    wabc_flow flow = *site->flow;
    if (site->mean_flow) {
        const double *average = site->mean_flow->averages[side];
        flow.density += average[0];
        for (int axis = 0; axis < site->ndim; axis++)
            flow.velocity[axis] += average[1 + axis];
        flow.pressure += average[site->ndim + 1];
    }
    return wabc_gas_of(&flow, site->ndim);
}

wabc_gas wabc_fastest_gas_of(const wabc_site *site) {
    wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    for (int axis = 0; site->mean_flow && axis < gas.ndim; axis++)
        gas.velocity[axis] = fmax(fabs(gas.velocity[axis]), site->mean_flow->top_velocity[axis]);
    if (site->mean_flow)
        gas.speed = fmax(gas.speed, site->mean_flow->top_sound);
    return gas;
}
