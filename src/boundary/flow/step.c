#include "boundary/flow/step.h"

#include "base/error.h"
#include "numerics/runge_kutta.h"

enum { WAVES = 100 };

/* The rates of the fastest sound, along the diagonal of wavenumbers that runs with the flow. */
static void list_waves(const wabc_site *site, const wabc_gas *gas, double complex rates[WAVES]) {
    for (int n = 0; n < WAVES; n++) {
        double convection = 0, wavenumber = 0, damping = 0;
        for (int axis = 0; axis < site->ndim; axis++) {
            const wabc_line_stencil stencil = wabc_line_stencil_along(site, axis, 1);
            const wabc_line_symbol symbol = wabc_line_symbol_at(&stencil, (n + 1) * M_PI / WAVES);
            convection += fabs(gas->velocity[axis]) * symbol.wavenumber;
            wavenumber = hypot(wavenumber, symbol.wavenumber);
            damping += fmax(symbol.damping, 0);
        }
        rates[n] = I * (convection + gas->speed * wavenumber) - damping;
    }
}

/* Shortens a step until it follows those waves, with a further decay. */
static double shorten(wabc_integrator integrator, const double complex rates[WAVES], double decay,
                      double dt) {
    for (int n = 0; n < WAVES; n++)
        while (!wabc_runge_kutta_follows(integrator, dt * (rates[n] - decay)))
            dt *= 0.995;
    return dt;
}

wabc_status wabc_flow_check_step(const wabc_site *site) {
    if (site->coupling != WABC_RATE_COUPLING)
        return WABC_OK;
    const wabc_gas gas = wabc_gas_of(site->flow, site->ndim);
    double complex rates[WAVES];
    list_waves(site, &gas, rates);
    const double limit = shorten(site->integrator, rates, 0, site->dt);
    if (limit == site->dt)
        return WABC_OK;
    return WABC_FAIL(WABC_UNSTABLE,
                     "at dt = %g the shortest waves of the declared stencil and integrator grow; "
                     "take dt = %.3g%s",
                     site->dt, 0.99 * limit,
                     site->integrator == WABC_LDDRK6
                         ? ""
                         : ", or name WABC_LDDRK6 if your method has six stages");
}

/* Each entry is safe for the next one's decay, and so is all between them. */
wabc_pacing wabc_flow_find_pacing(const wabc_site *site, double most_decay) {
    wabc_pacing self = {.entries_per_decay = most_decay > 0 ? WABC_PACES / most_decay : 0};
    const wabc_gas gas = wabc_fastest_gas_of(site);
    double complex rates[WAVES];
    list_waves(site, &gas, rates);
    double dt = site->dt;
    for (int n = 0; n <= WABC_PACES; n++) {
        if (site->coupling == WABC_RATE_COUPLING)
            dt = shorten(site->integrator, rates, (n + 1) * most_decay / WABC_PACES, dt);
        self.paces[n] = dt / site->dt;
    }
    return self;
}
