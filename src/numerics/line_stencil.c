#include "numerics/line_stencil.h"

double wabc_slope_weight(int behind, int ahead, int k) {
    double weight = k ? 1.0 / k : 0;
    for (int m = -behind; m <= ahead; m++)
        if (m != 0 && m != k)
            weight = k ? weight * m / (m - k) : weight - 1.0 / m;
    return weight;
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
