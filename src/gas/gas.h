/* A uniform gas: the one that the host declares, or an average of its mean flow. */
#ifndef WABC_GAS_GAS_H
#define WABC_GAS_GAS_H

#include "gas/fluid.h"

typedef struct {
    int ndim, field_count; /* the pressure is the last field */
    bool nonlinear;
    wabc_fluid fluid;
    double density, velocity[3], pressure, speed;
} wabc_gas;

/* Checks the gas of a flow, but not the host's stencil. A zone's may be isothermal. */
wabc_status wabc_flow_check_gas(const wabc_flow *flow, int ndim);
wabc_status wabc_flow_check_zone_gas(const wabc_flow *flow, int ndim);

wabc_gas wabc_gas_of(const wabc_flow *flow, int ndim);

/* Its density, a component of its velocity, or its pressure. */
static inline double wabc_gas_field(const wabc_gas *gas, int f) {
    return f == 0 ? gas->density : f <= gas->ndim ? gas->velocity[f - 1] : gas->pressure;
}

/* The size against which that field's departures count. */
static inline double wabc_gas_unit(const wabc_gas *gas, int f) {
    return f % (gas->ndim + 1) ? gas->speed : wabc_gas_field(gas, f);
}

static inline wabc_jacobian wabc_gas_jacobian(const wabc_gas *gas, int axis) {
    return wabc_jacobian_at(gas->fluid, gas->velocity[axis], gas->density, gas->pressure);
}

/* Between the primitive variables and the density, momentum and total energy, in place. */
void wabc_gas_to_primitive(const wabc_gas *gas, double u[]);
void wabc_gas_to_conservative(const wabc_gas *gas, double u[]);

static inline double wabc_gas_mach(const wabc_gas *gas) {
    return hypot(hypot(gas->velocity[0], gas->velocity[1]), gas->velocity[2]) / gas->speed;
}

/* The average of the site's mean flow over one side. */
wabc_gas wabc_gas_on_side(const wabc_site *site, int side);

/* The site's gas, with the largest speeds of its mean flow if it has one. */
wabc_gas wabc_fastest_gas_of(const wabc_site *site);

#endif
