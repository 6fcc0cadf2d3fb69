/* The host's operator as a plug-in sees it, against hosts and equations that were written by hand.
 */
#include "support/testing.h"

/* A plug-in that evaluates every term on `field`, at each node of the side x-low. */
static double (*field)(int f, const int64_t node[3]);
static double rates[WABC_MAX_FIELDS][7][6];
static int time_order;

static double term_at(const wabc_site *site, const wabc_term *term, const int64_t node[3]) {
    double sum = 0;
    for (int k = 0; k < term->count; k++) {
        int64_t other[3] = {node[0], node[1], node[2]};
        other[term->axis] += term->first + k;
        sum += term->weights[k] * field(term->from, other);
    }
    return wabc_term_coefficient(term, node) * sum /
           pow(site->spacing[term->axis], term->derivative);
}

static wabc_status evaluate(const wabc_site *site, void **state) {
    const wabc_operator *host = site->host_operator;
    time_order = host->time_orders[host->field_count - 1];
    for (const wabc_term *term = host->terms; term; term = term->next)
        for (int64_t j = 0; j < site->nodes[1]; j++)
            for (int64_t k = 0; k < site->nodes[2]; k++)
                rates[term->to][j][k] += term_at(site, term, (int64_t[]){0, j, k});
    *state = wabc_allocate(1, 1);
    return WABC_OK;
}

static wabc_status do_nothing(void *state, const wabc_exchange *exchange) {
    (void)state, (void)exchange;
    return WABC_OK;
}

static const wabc_boundary_type spy = {.size = sizeof spy,
                                       .name = "spy",
                                       .help = "reads the operator",
                                       .physics = WABC_WAVE | WABC_EULER,
                                       .setup = evaluate,
                                       .fill_ghosts = do_nothing};

static double wiggle(int f, const int64_t node[3]) {
    return sin(
        (double)(f + node[0] * node[0] + 3 * node[1] * node[1] + 5 * node[2] * node[0] + node[2]));
}

static double medium(const int64_t node[3]) {
    return 0.8 + 0.2 * wiggle(1, node);
}

static const int stencils[][2] = {{2, 0}, {4, 0}, {6, 0}, {8, 0}, {2, 1}, {4, 1}};

/* From rest, either kind of host adds dt^2 u_tt in its first step. */
START_TEST(the_terms_are_the_step_of_a_wave_host)
{
    box_problem problem = small_box(3, stencils[_i / 2][0], stencils[_i / 2][1]);
    memcpy(problem.nodes, (int64_t[]){8, 7, 6}, sizeof problem.nodes);
    memcpy(problem.source, (int64_t[]){7, 0, 0}, sizeof problem.source);
    memcpy(problem.spacing, (double[]){1.5, 1.7, 1.9}, sizeof problem.spacing);
    problem.speed = 1.3;
    problem.medium = _i % 2 ? medium : NULL;
    box_solver solver = box_create(&problem);
    const int64_t *stride = solver.stride, ghost = solver.ghost;
    for (int64_t n = 0; n < solver.size; n++) {
        solver.now[n] =
            wiggle(0, (int64_t[]){n % stride[1] - ghost, n % stride[2] / stride[1] - ghost,
                                  n / stride[2] - ghost});
        if (solver.before)
            solver.before[n] = solver.now[n];
    }
    field = wiggle;
    wabc_scheme *scheme = NULL;
    assert_ok(wabc_boundary_register(&spy));
    assert_ok(box_connect(&solver, "spy", &scheme));
    const double *next = box_advance(&solver) + solver.origin;
    for (int64_t j = 0; j < 7; j++) {
        for (int64_t k = 0; k < 6; k++) {
            const double change =
                next[j * stride[1] + k * stride[2]] - wiggle(0, (int64_t[]){0, j, k});
            assert_between(change - problem.dt * problem.dt * rates[0][j][k], -1e-14, 1e-14);
        }
    }
    ck_assert_int_eq(time_order, 2);
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
}
END_TEST

static const double spacing[3] = {0.5, 0.7, 0.9};

static double slope_of(int f, int axis) {
    return cos(1 + f + 7 * axis);
}

/* The differences see only the slopes, and the damping only the sawtooth. */
static double ramp_and_sawtooth(int f, const int64_t node[3]) {
    double value = (node[0] + node[1] + node[2]) % 2 ? -1 - f : 1 + f;
    for (int axis = 0; axis < 3; axis++)
        value += slope_of(f, axis) * spacing[axis] * (double)node[axis];
    return value;
}

START_TEST(the_terms_are_the_linearised_euler_equations)
{
    const int ndim = 2 + _i % 2, p = ndim + 1;
    const wabc_flow flow = {.size = sizeof flow,
                            .variables = WABC_CONSERVATIVE,
                            .gamma = 1.4,
                            .density = 1.2,
                            .velocity = {0.3, -0.2, 0.1},
                            .pressure = 2,
                            .reach = 1 + _i / 2,
                            .damping = 0.1};
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    field = ramp_and_sawtooth;
    assert_ok(wabc_boundary_register(&spy));
    assert_ok(wabc_grid_create_cartesian(ndim, (int64_t[]){8, 7, 6}, spacing, flow.reach, &grid));
    assert_ok(wabc_scheme_create_euler(grid, &flow, 0.01, WABC_WHOLE_STEPS, &scheme));
    assert_ok(attach_spec(scheme, "spy", WABC_ALL_SIDES));

    double exact[WABC_MAX_FIELDS] = {0};
    for (int axis = 0; axis < ndim; axis++) {
        for (int f = 0; f <= p; f++)
            exact[f] -= flow.velocity[axis] * slope_of(f, axis) +
                        (1 + f) * flow.damping * sqrt(1.4 * 2 / 1.2) / spacing[axis];
        exact[0] -= flow.density * slope_of(1 + axis, axis);
        exact[1 + axis] -= slope_of(p, axis) / flow.density;
        exact[p] -= flow.gamma * flow.pressure * slope_of(1 + axis, axis);
    }
    for (int f = 0; f <= p; f++)
        assert_between(rates[f][2][0] - exact[f], -1e-13, 1e-13);
    ck_assert_int_eq(time_order, 1);
    wabc_scheme_destroy(scheme);
    wabc_grid_destroy(grid);
}
END_TEST

void operator_tests(TCase *quick, TCase *slow) {
    (void)slow;
    tcase_add_loop_test(quick, the_terms_are_the_step_of_a_wave_host, 0, 2 * COUNT(stencils));
    tcase_add_loop_test(quick, the_terms_are_the_linearised_euler_equations, 0, 2 * WABC_MAX_REACH);
}
