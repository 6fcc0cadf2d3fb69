#include "numerics/equation.h"

#include <lapacke.h>
#include <math.h>

#include "base/error.h"
#include "numerics/lapack.h"

wabc_equation wabc_equation_convected(int ndim, double speed, const double flow[3]) {
    wabc_equation equation = {.ndim = ndim};
    for (int i = 0; i <= ndim; i++)
        for (int j = 0; j <= ndim; j++)
            equation.a[i][j] =
                (i ? flow[i - 1] : 1) * (j ? flow[j - 1] : 1) - (i && i == j ? speed * speed : 0);
    return equation;
}

/* Whether the form has one positive square and the rest negative. Scaling the axes first makes
 * the answer independent of their units. */
static bool is_lorentzian(const wabc_equation *equation) {
    const int size = equation->ndim + 1;
    double scale[4], matrix[16], values[4], work[16];
    for (int i = 0; i < size; i++)
        scale[i] = sqrt(fabs(equation->a[i][i]));
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size && scale[i] == 0; j++)
            scale[i] = fabs(equation->a[i][j]) / (scale[j] > 0 ? scale[j] : 1);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            matrix[i + size * j] =
                equation->a[i][j] == 0 ? 0 : equation->a[i][j] / scale[i] / scale[j];
    return LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'L', size, matrix, size, values, work, 16) ==
               0 &&
           values[size - 1] > 1e-12 && values[size - 2] < -1e-12;
}

static wabc_status adopt(wabc_equation model, wabc_equation **equation) {
    WABC_TRY(wabc_prepare_lapack());
    for (int attempt = 0; attempt < 2; attempt++) {
        if (model.a[0][0] >= 0 && is_lorentzian(&model)) {
            *equation = wabc_allocate(1, sizeof model);
            if (*equation)
                **equation = model;
            return *equation ? WABC_OK : WABC_NO_MEMORY;
        }
        for (int n = 0; n < 16; n++)
            model.a[n / 4][n % 4] *= -1;
    }
    return WABC_FAIL(WABC_BAD_ARGUMENT,
                     "equation: it is not hyperbolic in time; with the coefficient of u_tt in "
                     "[0, inf), its matrix must have one positive eigenvalue and %d negative",
                     model.ndim);
}

wabc_status wabc_equation_create(int ndim, const double coefficients[], wabc_equation **equation) {
    WABC_NOT_NULL(equation);
    *equation = NULL;
    WABC_NOT_NULL(coefficients);
    if (ndim < 1 || ndim > 3)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "equation: ndim = %d must be 1, 2 or 3", ndim);
    wabc_equation model = {.ndim = ndim};
    for (int n = 0; n < (ndim + 1) * (ndim + 1); n++) {
        if (!(fabs(coefficients[n]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "equation: coefficients[%d] = %g must be finite, below 1e100", n,
                             coefficients[n]);
        model.a[n / (ndim + 1)][n % (ndim + 1)] += coefficients[n] / 2;
        model.a[n % (ndim + 1)][n / (ndim + 1)] += coefficients[n] / 2;
    }
    return adopt(model, equation);
}

wabc_status wabc_equation_create_convected(int ndim, double speed, const double flow[],
                                           wabc_equation **equation) {
    WABC_NOT_NULL(equation);
    *equation = NULL;
    WABC_TRY(wabc_require_magnitude("equation", "speed", speed));
    if (ndim < 1 || ndim > 3)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "equation: ndim = %d must be 1, 2 or 3", ndim);
    double own_flow[3] = {0};
    for (int axis = 0; flow && axis < ndim; axis++) {
        if (!(fabs(flow[axis]) < 1e100))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "equation: flow[%d] = %g is not finite", axis,
                             flow[axis]);
        own_flow[axis] = flow[axis];
    }
    return adopt(wabc_equation_convected(ndim, speed, own_flow), equation);
}

wabc_status wabc_equation_create_small_disturbance(double k, int full_frequency,
                                                   wabc_equation **equation) {
    WABC_NOT_NULL(equation);
    *equation = NULL;
    if (!(k > 0 && k < 1e100))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "equation: K = %g is not in (0, inf), where the flow is subsonic", k);
    return adopt((wabc_equation){2, {{full_frequency != 0, 1}, {1, -k}, {0, 0, -1}}}, equation);
}

void wabc_equation_destroy(wabc_equation *equation) {
    wabc_free(equation);
}

/* The extreme velocities are those of characteristic planes: a_tt V^2 - 2 a_tn V + a_nn = 0. */
static void find_extremes(const wabc_equation *equation, int side, double range[2]) {
    const int n = 1 + side / 2;
    const double tt = equation->a[0][0], tn = (side % 2 ? 1 : -1) * equation->a[0][n],
                 nn = equation->a[n][n];
    const double far = tn + copysign(sqrt(tn * tn - tt * nn), tn);
    const double outer = tt > 0 ? far / tt : copysign(INFINITY, far),
                 inner = far != 0 ? nn / far : -outer;
    range[0] = fmin(outer, inner);
    range[1] = fmax(outer, inner);
}

wabc_status wabc_ray_fan_of(const wabc_equation *equation, int side, wabc_ray_fan *fan) {
    const int n = 1 + side / 2;
    double range[2];
    find_extremes(equation, side, range);
    if (!(range[0] < 0 && range[1] > 0))
        return WABC_FAIL(
            WABC_UNSUPPORTED,
            "the flow through side %s is not subsonic: its group velocities are [%g, %g]",
            wabc_side_name(side), range[0], range[1]);
    *fan = (wabc_ray_fan){.side = side, .slowest = range[0], .fastest = range[1]};
    const double outwards = side % 2 ? 1 : -1;
    for (int k = 0; k <= equation->ndim; k++) {
        fan->normal_row[k] = equation->a[n][k] * (k == n ? 1 : outwards);
        fan->time_row[k] = equation->a[0][k] * (k == n ? outwards : 1);
        if (k > 0 && k != n && equation->a[0][k] != 0)
            fan->typical =
                sqrt(fabs(equation->a[n][n] * equation->a[k][k])) / fabs(equation->a[0][k]);
    }
    fan->m = fan->time_row[n] / fan->normal_row[n];
    fan->widest = wabc_ray_fan_reduce(fan, fan->fastest);
    return WABC_OK;
}

/* 1 / x = 1 / V - m, which also serves at infinity. */
static double shift_slowness(double velocity, double shift) {
    const double slowness = velocity == 0 ? INFINITY : 1 / velocity + shift;
    return slowness == 0 ? INFINITY : 1 / slowness;
}

double wabc_ray_fan_reduce(const wabc_ray_fan *fan, double velocity) {
    return shift_slowness(velocity, -fan->m);
}

double wabc_ray_fan_restore(const wabc_ray_fan *fan, double reduced) {
    return reduced < fan->widest ? shift_slowness(reduced, fan->m) : fan->fastest;
}

/* A velocity of an incoming wave makes that wave a generalised eigenvalue. One above the fastest
 * reflects more of every wave than the fastest does. */
wabc_status wabc_ray_fan_check(const wabc_ray_fan *fan, int order, const double velocities[]) {
    if (order < 1 || order > WABC_MAX_ORDER)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "order = %d must be from 1 to %d", order,
                         WABC_MAX_ORDER);
    for (int j = 0; j < order; j++) {
        const double v = velocities[j];
        if (!(v > 1e-100 && v <= fan->fastest * (1 + 1e-12) &&
              isfinite(wabc_ray_fan_reduce(fan, v))))
            return WABC_FAIL(WABC_UNSTABLE,
                             "velocity %g on side %s is %s; the admissible interval is (0, %.15g%c",
                             v, wabc_side_name(fan->side),
                             v > fan->fastest ? "faster than any wave" : "ill posed", fan->fastest,
                             isinf(fan->widest) ? ')' : ']');
    }
    return WABC_OK;
}

void wabc_ray_fan_factor(const wabc_ray_fan *fan, double velocity, double terms[4]) {
    const int n = 1 + fan->side / 2;
    for (int k = 0; k < 4; k++) {
        terms[k] = (fan->normal_row[k] / velocity - fan->time_row[k]) /
                   (fan->normal_row[n] / velocity - fan->time_row[n]);
        /* At a velocity equal to the flow's, the time and sideways terms vanish together. */
        if (k == n ||
            fabs(fan->normal_row[k] / velocity - fan->time_row[k]) < 1e-9 * fabs(fan->time_row[k]))
            terms[k] = 0;
    }
}

static wabc_status side_number(const wabc_equation *equation, unsigned side, int *number) {
    if (!equation)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "equation is NULL");
    for (*number = 0; *number < 2 * equation->ndim; ++*number)
        if (side == 1U << *number)
            return WABC_OK;
    return WABC_FAIL(WABC_BAD_ARGUMENT, "side = %#x must be one side of a %dD grid", side,
                     equation->ndim);
}

static wabc_status fan_for(const wabc_equation *equation, unsigned side, wabc_ray_fan *fan) {
    int number = 0;
    WABC_TRY(side_number(equation, side, &number));
    return wabc_ray_fan_of(equation, number, fan);
}

wabc_status wabc_equation_get_velocities(const wabc_equation *equation, unsigned side,
                                         double range[2]) {
    WABC_NOT_NULL(range);
    int number = 0;
    WABC_TRY(side_number(equation, side, &number));
    find_extremes(equation, number, range);
    return WABC_OK;
}

wabc_status wabc_equation_check_condition(const wabc_equation *equation, unsigned side, int order,
                                          const double velocities[]) {
    WABC_NOT_NULL(velocities);
    wabc_ray_fan fan;
    WABC_TRY(fan_for(equation, side, &fan));
    return wabc_ray_fan_check(&fan, order, velocities);
}

wabc_status wabc_equation_get_reflection(const wabc_equation *equation, unsigned side, int order,
                                         const double velocities[], double velocity,
                                         double *reflection) {
    WABC_NOT_NULL(reflection);
    wabc_ray_fan fan;
    WABC_TRY(fan_for(equation, side, &fan));
    WABC_TRY(wabc_equation_check_condition(equation, side, order, velocities));
    if (!(velocity >= 0 && velocity <= fan.fastest * (1 + 1e-12)))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "no wave leaves at velocity %g; they leave at [0, %g]",
                         velocity, fan.fastest);
    const double x = wabc_ray_fan_reduce(&fan, velocity);
    *reflection = 1;
    for (int j = 0; j < order && isfinite(x); j++)
        *reflection *= fabs(x - wabc_ray_fan_reduce(&fan, velocities[j])) /
                       (x + wabc_ray_fan_reduce(&fan, velocities[j]));
    return WABC_OK;
}

wabc_status wabc_equation_design_condition(const wabc_equation *equation, unsigned side, int order,
                                           const wabc_criterion *criterion, double velocities[],
                                           double *measure) {
    WABC_NOT_NULL(criterion);
    WABC_NOT_NULL(velocities);
    wabc_ray_fan fan;
    WABC_TRY(fan_for(equation, side, &fan));
    if (order < 1 || order > WABC_MAX_ORDER)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "order = %d must be from 1 to %d", order,
                         WABC_MAX_ORDER);
    if (criterion->size < sizeof *criterion || (unsigned)criterion->norm > WABC_L_INFINITY)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "criterion: it needs its own size and one of the three norms");
    const bool is_maximum = criterion->norm == WABC_L_INFINITY;
    const double low = criterion->low, high = criterion->high;
    if (!(low >= 0 && low < high && high <= fan.fastest * (1 + 1e-12)) ||
        (is_maximum && low == 0) || isinf(is_maximum ? wabc_ray_fan_reduce(&fan, high) : high))
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "criterion: [%g, %g] must be a bounded part of the interval %c0, %g]", low,
                         high, is_maximum ? '(' : '[', fan.fastest);
    double least = 0;
    return wabc_ray_fan_design(&fan, order, criterion, velocities, measure ? measure : &least);
}
