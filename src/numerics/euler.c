#include "numerics/euler.h"

#include "base/error.h"

static double sound_speed(const wabc_flow *flow) {
    return sqrt(flow->gamma * flow->pressure / flow->density);
}

wabc_status wabc_flow_check_gas(const wabc_flow *flow, int ndim) {
    if (!flow || flow->size < sizeof *flow)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "flow: it must be given, with size = sizeof(wabc_flow)");
    if ((unsigned)flow->variables > WABC_CONSERVATIVE)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: variables = %d is not a wabc_variables",
                         (int)flow->variables);
    if (!(flow->gamma > 1 && flow->gamma < 1e6))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: gamma = %g must be above 1", flow->gamma);
    WABC_TRY(wabc_require_magnitude("flow", "density", flow->density));
    WABC_TRY(wabc_require_magnitude("flow", "pressure", flow->pressure));
    for (int axis = 0; axis < ndim; axis++)
        if (!(fabs(flow->velocity[axis]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "flow: velocity[%d] = %g is not finite", axis,
                             flow->velocity[axis]);
    return WABC_OK;
}

wabc_gas wabc_gas_of(const wabc_flow *flow, int ndim) {
    return (wabc_gas){
        ndim,
        ndim + 2,
        flow->variables != WABC_PERTURBATIONS,
        flow->gamma,
        flow->density,
        {flow->velocity[0], ndim > 1 ? flow->velocity[1] : 0, ndim > 2 ? flow->velocity[2] : 0},
        flow->pressure,
        sound_speed(flow)};
}

void wabc_gas_to_primitive(const wabc_gas *gas, double u[]) {
    for (int f = 1; f <= gas->ndim; f++) {
        u[f] /= u[0];
        u[gas->ndim + 1] -= u[0] * u[f] * u[f] / 2;
    }
    u[gas->ndim + 1] *= gas->gamma - 1;
}

void wabc_gas_to_conservative(const wabc_gas *gas, double u[]) {
    u[gas->ndim + 1] /= gas->gamma - 1;
    for (int f = 1; f <= gas->ndim; f++) {
        u[gas->ndim + 1] += u[0] * u[f] * u[f] / 2;
        u[f] *= u[0];
    }
}

double wabc_slope_weight(int behind, int ahead, int k) {
    double weight = k ? 1.0 / k : 0;
    for (int m = -behind; m <= ahead; m++)
        if (m != 0 && m != k)
            weight = k ? weight * m / (m - k) : weight - 1.0 / m;
    return weight;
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

void wabc_line_stencil_damp(wabc_line_stencil *stencil, double strength) {
    const int reach = stencil->reach;
    double binomial = (reach % 2 ? -1 : 1) * pow(0.25, reach);
    for (int k = reach; k >= 0; k--) {
        stencil->damping[k] += binomial * strength;
        binomial *= -(double)(reach + k) / (reach - k + 1);
    }
}

void wabc_write_difference(int order, double weights[]) {
    weights[0] = pow(0.5, order);
    for (int k = 1; k <= order; k++)
        weights[k] = -weights[k - 1] * (order - k + 1) / k;
}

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
    wabc_line_stencil_damp(&stencil, flow->damping * sound_speed(flow) / spacing);
    return stencil;
}

wabc_line_symbol wabc_line_symbol_at(const wabc_line_stencil *stencil, double angle) {
    wabc_line_symbol symbol = {0, stencil->damping[0]};
    for (int k = 1; k <= stencil->reach; k++) {
        symbol.wavenumber += 2 * stencil->slope[k] * sin(k * angle);
        symbol.damping += 2 * stencil->damping[k] * cos(k * angle);
    }
    return symbol;
}

wabc_line_symbol wabc_line_symbol_top(const wabc_line_stencil *stencil) {
    wabc_line_symbol top = {0};
    for (int n = 1; n <= 200; n++) {
        const wabc_line_symbol symbol = wabc_line_symbol_at(stencil, n * M_PI / 200);
        top.wavenumber = fmax(top.wavenumber, symbol.wavenumber);
        top.damping = fmax(top.damping, symbol.damping);
    }
    return top;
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
        const wabc_term sound[] = {
            {.to = 0, .from = 1 + axis, .factor = -flow->density},
            {.to = 1 + axis, .from = pressure, .factor = -1 / flow->density},
            {.to = pressure, .from = 1 + axis, .factor = -flow->gamma * flow->pressure}};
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
