/* The coefficients of the Laplacian, from the coordinates of the nodes. With r = (x, y), the
 * metric is g_ab = r_a . r_b. Since laplacian(r) = 0, the first-order coefficients solve
 * laplacian(a) r_a + laplacian(b) r_b = -(g^aa r_aa + 2 g^ab r_ab + g^bb r_bb). */

#include "base/error.h"
#include "solver/compact/laplacian.h"

/* Five planes for x and five for y, in the order of the terms. */
static wabc_status differentiate(const wabc_laplacian *self, double *planes) {
    const wabc_grid *grid = self->grid;
    wabc_compact second[2] = {0};
    wabc_status status = WABC_OK;
    for (int axis = 0; axis < 2 && status == WABC_OK; axis++)
        status = wabc_compact_derivative(
            grid->nodes[axis], 2, (wabc_line_end[]){WABC_ONE_SIDED, WABC_ONE_SIDED}, &second[axis]);
    const int64_t ni = grid->nodes[0], size = ni * grid->nodes[1];
    for (int c = 0; c < 2 && status == WABC_OK; c++) {
        double *own = planes + size * c * WABC_TERMS;
        for (int axis = 0; axis < 2; axis++) {
            const double *coordinate = c ? grid->y : grid->x;
            wabc_compact_apply(&self->one_sided[axis], axis, grid->nodes[!axis], ni, coordinate,
                               own + (WABC_A + axis) * size);
            wabc_compact_apply(&second[axis], axis, grid->nodes[!axis], ni, coordinate,
                               own + (WABC_AA + axis) * size);
        }
        wabc_compact_apply(&self->one_sided[1], 1, ni, ni, own + WABC_A * size,
                           own + WABC_AB * size);
    }
    wabc_compact_release(&second[0]);
    wabc_compact_release(&second[1]);
    return status;
}

/* Returns the Jacobian. */
static double coefficients_at(const double x[WABC_TERMS], const double y[WABC_TERMS],
                              double metric[WABC_TERMS]) {
    const double jacobian = x[WABC_A] * y[WABC_B] - x[WABC_B] * y[WABC_A],
                 square = jacobian * jacobian;
    metric[WABC_AA] = (x[WABC_B] * x[WABC_B] + y[WABC_B] * y[WABC_B]) / square;
    metric[WABC_BB] = (x[WABC_A] * x[WABC_A] + y[WABC_A] * y[WABC_A]) / square;
    metric[WABC_AB] = -2 * (x[WABC_A] * x[WABC_B] + y[WABC_A] * y[WABC_B]) / square;
    const double bend_x =
        metric[WABC_AA] * x[WABC_AA] + metric[WABC_AB] * x[WABC_AB] + metric[WABC_BB] * x[WABC_BB];
    const double bend_y =
        metric[WABC_AA] * y[WABC_AA] + metric[WABC_AB] * y[WABC_AB] + metric[WABC_BB] * y[WABC_BB];
    metric[WABC_A] = (bend_y * x[WABC_B] - bend_x * y[WABC_B]) / jacobian;
    metric[WABC_B] = (bend_x * y[WABC_A] - bend_y * x[WABC_A]) / jacobian;
    return jacobian;
}

static wabc_status store_metric(wabc_laplacian *self, const double *planes) {
    const int64_t ni = self->grid->nodes[0], size = ni * self->grid->nodes[1];
    double handedness = 0;
    for (int64_t n = 0; n < size; n++) {
        double x[WABC_TERMS], y[WABC_TERMS], metric[WABC_TERMS];
        for (int term = 0; term < WABC_TERMS; term++) {
            x[term] = planes[term * size + n];
            y[term] = planes[(WABC_TERMS + term) * size + n];
        }
        const double jacobian = coefficients_at(x, y, metric);
        handedness = n ? handedness : copysign(1, jacobian);
        if (!(jacobian * handedness > 0))
            return WABC_FAIL(
                WABC_BAD_ARGUMENT,
                "the grid is too rough for sixth-order metrics: they fold at node (%lld, %lld)",
                (long long)(n % ni), (long long)(n / ni));
        /* A term that is no more than the metric's own error, as on a polar grid, is skipped. */
        const double scale[WABC_TERMS] = {0, 0, metric[WABC_AA], metric[WABC_BB],
                                          sqrt(metric[WABC_AA] * metric[WABC_BB])};
        for (int term = 0; term < WABC_TERMS; term++) {
            self->metric[term][n % ni + n / ni * self->pitch] = metric[term];
            self->present[term] |= fabs(metric[term]) > 1e-9 * scale[term];
        }
    }
    return WABC_OK;
}

wabc_status wabc_laplacian_find_metric(wabc_laplacian *self) {
    double *planes =
        wabc_allocate(self->grid->nodes[0] * self->grid->nodes[1], sizeof(double[2][WABC_TERMS]));
    wabc_status status = planes ? differentiate(self, planes) : WABC_NO_MEMORY;
    if (status == WABC_OK)
        status = store_metric(self, planes);
    wabc_free(planes);
    return status;
}
