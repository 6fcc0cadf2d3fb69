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

double wabc_slope_weight(int behind, int ahead, int k) {
    double weight = k ? 1.0 / k : 0;
    for (int m = -behind; m <= ahead; m++)
        if (m != 0 && m != k)
            weight = k ? weight * m / (m - k) : weight - 1.0 / m;
    return weight;
}

wabc_line_stencil wabc_line_stencil_of(const wabc_flow *flow, double spacing) {
    const int reach = flow->reach;
    wabc_line_stencil stencil = {.reach = reach};
    double binomial = (reach % 2 ? -1 : 1) * pow(0.25, reach);
    for (int k = reach; k >= 0; k--) {
        stencil.damping[k] = binomial * flow->damping * sound_speed(flow) / spacing;
        binomial *= -(double)(reach + k) / (reach - k + 1);
        if (k > 0)
            stencil.slope[k] = (flow->weights[0] != 0 ? flow->weights[k - 1]
                                                      : wabc_slope_weight(reach, reach, k)) /
                               spacing;
    }
    return stencil;
}

void wabc_write_euler_terms(const wabc_flow *flow, int ndim, const double spacing[],
                            wabc_term_table *table) {
    const wabc_line_stencil unit = wabc_line_stencil_of(flow, 1);
    const int pressure = ndim + 1;
    wabc_term_table_start(table, ndim + 2, 1);
    for (int axis = 0; axis < ndim; axis++) {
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
                .to = f, .from = f, .axis = axis, .factor = -1 / spacing[axis]};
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

double wabc_flow_highest_frequency(const wabc_flow *flow, int ndim, const double spacing[]) {
    const wabc_line_stencil stencil = wabc_line_stencil_of(flow, 1);
    double wavenumber = 0, convection = 0, stiffness = 0;
    for (int n = 1; n < 200; n++) {
        double sum = 0;
        for (int k = 1; k <= stencil.reach; k++)
            sum += 2 * stencil.slope[k] * sin(k * n * M_PI / 200);
        wavenumber = fmax(wavenumber, sum);
    }
    for (int axis = 0; axis < ndim; axis++) {
        convection += fabs(flow->velocity[axis]) / spacing[axis];
        stiffness = hypot(stiffness, 1 / spacing[axis]);
    }
    return wavenumber * (convection + sound_speed(flow) * stiffness);
}

double wabc_flow_highest_damping(const wabc_flow *flow, int ndim, const double spacing[]) {
    double sum = 0;
    for (int axis = 0; axis < ndim; axis++)
        sum += flow->damping * sound_speed(flow) / spacing[axis];
    return sum;
}
