/* The linearised Euler equations, as a host on a grid has discretised them. */
#ifndef WABC_GAS_OPERATOR_H
#define WABC_GAS_OPERATOR_H

#include "gas/gas.h"
#include "numerics/line_stencil.h"
#include "numerics/operator.h"

wabc_line_stencil wabc_line_stencil_of(const wabc_flow *flow, double spacing);

/* The linearised equations as terms, with a filter after each step as a damping; and from those the
 * stencil along an axis, or if `sense` is -1 against it. */
void wabc_write_euler_terms(const wabc_site *site, const double filter[], wabc_term_table *table);
wabc_line_stencil wabc_line_stencil_along(const wabc_site *site, int axis, int sense);

/* The part of that damping which stands for the host's filter. */
wabc_line_stencil wabc_site_filter(const wabc_site *site, int axis);

/* A bound on the frequencies, and on the rates of damping, of the discrete equations. */
typedef struct {
    double frequency, damping;
} wabc_flow_rates;

wabc_flow_rates wabc_flow_highest_rates(const wabc_gas *gas, const wabc_line_stencil by_axis[]);
wabc_flow_rates wabc_site_highest_rates(const wabc_site *site);

#endif
