#include "gas/operator.h"

/* A flow holds four weights. A difference of fourth order has sum(k w_k) = 1 / 2 and
 * sum(k^3 w_k) = 0, which give the other two. */
static void complete_weights(int reach, double weights[]) {
    double first = 0.5, third = 0;
    for (int k = 1; k <= 4; k++) {
        first -= k * weights[k];
        third -= k * k * k * weights[k];
    }
    const double sixth = reach == 6 ? (third - 25 * first) / 66 : 0;
    weights[5] = (first - 6 * sixth) / 5;
    weights[6] = sixth;
}

wabc_line_stencil wabc_line_stencil_of(const wabc_flow *flow, double spacing) {
    const int reach = flow->reach;
    const bool is_given = flow->weights[0] != 0;
    wabc_line_stencil stencil = {.reach = reach};
    for (int k = 1; k <= reach; k++)
        stencil.slope[k] =
            is_given && k <= 4 ? flow->weights[k - 1] : wabc_slope_weight(reach, reach, k);
    if (is_given && reach > 4)
        complete_weights(reach, stencil.slope);
    for (int k = 1; k <= reach; k++)
        stencil.slope[k] /= spacing;
    wabc_line_stencil_damp(&stencil, flow->damping * wabc_gas_of(flow, 1).speed / spacing);
    return stencil;
}

void wabc_write_euler_terms(const wabc_site *site, const double filter[], wabc_term_table *table) {
    const wabc_flow *flow = site->flow;
    const int ndim = site->ndim;
    const int pressure = ndim + 1;
    wabc_term_table_start(table, ndim + 2, 1);
    for (int axis = 0; axis < ndim; axis++) {
        wabc_line_stencil unit = wabc_line_stencil_of(flow, 1);
        for (int k = 0; k <= unit.reach; k++)
            unit.damping[k] += filter[k] * site->spacing[axis] / site->dt;
        const wabc_gas gas = wabc_gas_of(flow, ndim);
        const wabc_sound_flux of_ones = wabc_sound_flux_of(wabc_gas_jacobian(&gas, axis), 1, 1);
        const wabc_term sound[] = {{.to = 0, .from = 1 + axis, .factor = -of_ones.density},
                                   {.to = 1 + axis, .from = pressure, .factor = -of_ones.velocity},
                                   {.to = pressure, .from = 1 + axis, .factor = -of_ones.pressure}};
        for (size_t n = 0; n < sizeof sound / sizeof *sound; n++) {
            wabc_term term = sound[n];
            term.axis = axis;
            term.derivative = 1;
            wabc_term_table_add(table, term, unit.reach, unit.slope);
        }
        for (int f = 0; f <= pressure; f++) {
            const wabc_term convection = {
                .to = f, .from = f, .axis = axis, .derivative = 1, .factor = -flow->velocity[axis]};
            const wabc_term damping = {
                .to = f, .from = f, .axis = axis, .factor = -1 / site->spacing[axis]};
            wabc_term_table_add(table, convection, unit.reach, unit.slope);
            wabc_term_table_add(table, damping, unit.reach, unit.damping);
        }
    }
}

wabc_line_stencil wabc_line_stencil_along(const wabc_site *site, int axis, int sense) {
    const wabc_term *slope = wabc_find_term(site->host_operator, axis, 1),
                    *damping = wabc_find_term(site->host_operator, axis, 0);
    wabc_line_stencil stencil = {.reach = site->reach};
    for (int k = 0; k <= stencil.reach; k++) {
        stencil.slope[k] = wabc_term_outwards(slope)[k] / (sense * site->spacing[axis]);
        stencil.damping[k] = -damping->factor * wabc_term_outwards(damping)[k];
    }
    return stencil;
}

/* The terms were summed in the same steps, so without a filter this is exactly 0. */
wabc_line_stencil wabc_site_filter(const wabc_site *site, int axis) {
    const wabc_term *damping = wabc_find_term(site->host_operator, axis, 0);
    wabc_line_stencil filter = wabc_line_stencil_of(site->flow, 1);
    for (int k = 0; k <= filter.reach; k++)
        filter.damping[k] = damping->factor * (filter.damping[k] - wabc_term_outwards(damping)[k]);
    return filter;
}

wabc_flow_rates wabc_flow_highest_rates(const wabc_gas *gas, const wabc_line_stencil by_axis[]) {
    double convection = 0, wavenumber = 0, damping = 0;
    for (int axis = 0; axis < gas->ndim; axis++) {
        const wabc_line_symbol top = wabc_line_symbol_top(&by_axis[axis]);
        convection += fabs(gas->velocity[axis]) * top.wavenumber;
        wavenumber = hypot(wavenumber, top.wavenumber);
        damping += top.damping;
    }
    return (wabc_flow_rates){convection + gas->speed * wavenumber, damping};
}

wabc_flow_rates wabc_site_highest_rates(const wabc_site *site) {
    const wabc_gas gas = wabc_fastest_gas_of(site);
    wabc_line_stencil stencils[3] = {{0}};
    for (int axis = 0; axis < site->ndim; axis++)
        stencils[axis] = wabc_line_stencil_along(site, axis, 1);
    return wabc_flow_highest_rates(&gas, stencils);
}
