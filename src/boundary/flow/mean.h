/* A mean flow and axial symmetry in a flow boundary's collar. */
#ifndef WABC_BOUNDARY_FLOW_MEAN_H
#define WABC_BOUNDARY_FLOW_MEAN_H

#include "boundary/flow/engine.h"

/* Fills the engine's levels of the mean flow from the nearest of the host's nodes. */
void wabc_flow_spread_mean(const wabc_site *site, wabc_flow_engine *engine);

/* Fetches their halos from other ranks, once. Set-up cannot, since a rank may fail there alone. */
void wabc_flow_join_mean(wabc_flow_engine *engine);

/* The distance from the axis of symmetry, at a lane of a row. */
double wabc_flow_radius(const wabc_flow_engine *engine, const wabc_flow_row *row, int64_t lane);

/* What the radius adds to the divergence there: the radial velocity over it. */
double wabc_flow_spread(const wabc_flow_engine *engine, const wabc_flow_row *row, int64_t lane,
                        bool is_central);

/* Adds what a divergence does to the density and the pressure, at one lane. */
static inline void wabc_flow_expand(const wabc_flow_engine *engine, const wabc_flow_row *row,
                                    int64_t lane, double divergence, double *const rate[]) {
    const wabc_gas *gas = &engine->gas;
    const int p = gas->ndim + 1;
    const wabc_sound_flux flux = wabc_sound_flux_of(
        wabc_jacobian_at(gas->fluid, 0, gas->density + (row->local ? row->local[0][lane] : 0),
                         gas->pressure + (row->local ? row->local[p][lane] : 0)),
        divergence, 0);
    rate[0][lane] -= flux.density;
    rate[p][lane] -= flux.pressure;
}

/* These add the terms of the Euler equations that hold no derivative of the unknowns: the first
 * those of the mean flow's gradients, and the second those of the radius too. */
void wabc_flow_add_gradients(const wabc_flow_engine *engine, const wabc_flow_row *row,
                             double *const rate[]);
void wabc_flow_add_sources(const wabc_flow_engine *engine, const wabc_flow_row *row,
                           double *const rate[]);

static inline bool wabc_flow_has_sources(const wabc_flow_engine *engine) {
    return engine->mean || engine->is_axisymmetric;
}

#endif
