#include "boundary/flow/matched/task.h"

#include <stdlib.h>

#include "base/error.h"
#include "numerics/roots.h"

/* Writes the stencil Q, for which the damping is Q (-D / 4), from its centre outwards. */
static wabc_line_stencil quotient_of(const wabc_line_stencil *stencil) {
    wabc_line_stencil quotient = {.reach = stencil->reach - 1};
    for (int k = stencil->reach; k > 0; k--)
        quotient.damping[k - 1] = 2 * quotient.damping[k] - 4 * stencil->damping[k] -
                                  (k < stencil->reach ? quotient.damping[k + 1] : 0);
    return quotient;
}

/* Fejer and Riesz: a symbol that is positive is the squared modulus of a polynomial, made of its
 * roots inside the unit circle. An optimised filter dips a little below 0, and is lifted for this.
 */
wabc_status wabc_flow_task_factor_damping(wabc_flow_task *task) {
    const int reach = task->stencil.reach, degree = 2 * (reach - 1);
    const double top = task->damping = wabc_line_symbol_top(&task->stencil).damping;
    wabc_write_difference(reach, task->difference);
    if (task->filter[0] == 0 || reach == 1)
        return WABC_OK;
    wabc_line_stencil quotient = quotient_of(&task->stencil);
    double lift = 1e-9 * top;
    for (int n = 0; n <= 1000; n++)
        lift = fmax(lift, -1.1 * wabc_line_symbol_at(&quotient, n * M_PI / 1000).damping);
    wabc_line_stencil_damp(&quotient, 1e-12 * top); /* its outer weights may be 0 */
    double complex symbol[WABC_FLOW_TAPS], roots[WABC_FLOW_TAPS] = {0},
                                           factor[WABC_MAX_FLOW_REACH + 1] = {1, -1};
    for (int n = 0; n <= degree; n++)
        symbol[n] = quotient.damping[abs(n - quotient.reach)] + (n == quotient.reach) * lift;
    int length = 2;
    const bool settled = wabc_find_roots(degree, symbol, roots);
    for (int n = 0; n < degree && length <= reach; n++) {
        if (cabs(roots[n]) >= 1)
            continue;
        for (int k = length++; k > 0; k--)
            factor[k] -= roots[n] * factor[k - 1];
    }
    if (!settled || length <= reach)
        return WABC_FAIL(WABC_UNSUPPORTED, "the filter's stencil cannot be factored");
    double norm = 0;
    for (int k = 0; k <= reach; k++)
        norm = hypot(norm, creal(factor[k]));
    const double centre = (task->stencil.damping[0] + lift / 2) / top;
    for (int k = 0; k <= reach; k++)
        task->difference[k] = creal(factor[k]) * sqrt(centre) / norm;
    return WABC_OK;
}

void wabc_flow_design_damping(const wabc_flow_task *task, const wabc_flow_design *design,
                              double rows[][WABC_FLOW_TAPS]) {
    const int reach = task->stencil.reach;
    for (int j = 0; j < design->count; j++)
        for (int k = -reach; k <= reach; k++)
            rows[j][reach + k] = task->stencil.damping[abs(k)];
    for (int j = 0; j < design->count; j++) {
        const double excess = design->nodes[j][WABC_GAMMA] - task->damping;
        for (int a = 0; a <= reach && j + a < design->count; a++)
            for (int b = 0; b <= reach; b++)
                rows[j + a][reach + b - a] += excess * task->difference[a] * task->difference[b];
    }
}
