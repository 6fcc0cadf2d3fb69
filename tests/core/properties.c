/* Seeded properties of the Cartesian boundaries. A view shows one problem to the library with its
 * axes swapped or mirrored, in other units or in another layout; the ghosts must not care. */
#include "support/testing.h"

enum { GHOST = 2, STEPS = 10, SIZE = 14 * 13 * 12 };
static const int64_t nodes[3] = {10, 9, 8};
static const double spacing[3] = {1, 1.25, 0.875}, velocity[3] = {0.25, -0.125, 0.375};

static const struct {
    const char *spec;
    wabc_integrator integrator;
    bool euler;
} cases[] = {
    {"matched tolerance=1e-2", WABC_LEAPFROG, false},
    {"matched tolerance=1e-2", WABC_RK4, false},
    {"pml width=5 reflection=0.1", WABC_LEAPFROG, false},
    {"pml width=5 reflection=0.1", WABC_RK4, false},
    {"sponge width=5", WABC_LEAPFROG, false},
    {"higdon order=3", WABC_LEAPFROG, false},
    {"group-velocity", WABC_LEAPFROG, false},
    {"engquist-majda", WABC_LEAPFROG, false},
    {"engquist-majda", WABC_RK4, false},
    {"dirichlet", WABC_LEAPFROG, false},
    {"neumann", WABC_RK4, false},
    {"periodic", WABC_RK4, true},
    {"pml width=4 reflection=0.5", WABC_RK4, true},
    {"sponge width=4 reflection=0.5", WABC_WHOLE_STEPS, true},
    {"tam-webb", WABC_RK4, true},
    {"giles", WABC_WHOLE_STEPS, true},
    {"characteristic", WABC_RK4, true},
};

/* The problem's axis a is the library's axis[a], and runs the other way if sign[a] is -1. */
typedef struct {
    int axis[3], sign[3];
    double length, speed;
    int64_t gap;       /* between the elements of a field */
    bool reversed;     /* the library's last axis is the fastest, and runs backwards in memory */
    double weights[2]; /* of two sequences of noise */
} view;

static const view plain = {{0, 1, 2}, {1, 1, 1}, 1, 1, 1, false, {1, 0}};

static wabc_scheme *create(int which, const view *own, int64_t strides[3]) {
    int64_t counts[3];
    double steps[3];
    wabc_flow flow = {
        sizeof flow, WABC_PERTURBATIONS, 1.4, 1, .pressure = own->speed * own->speed / 1.4,
        GHOST,       .damping = 0.05};
    for (int a = 0; a < 3; a++) {
        counts[own->axis[a]] = nodes[a];
        steps[own->axis[a]] = spacing[a] * own->length;
        flow.velocity[own->axis[a]] = velocity[a] * own->sign[a] * own->speed;
    }
    for (int64_t n = 0, stride = own->gap; n < 3; n++) {
        const int64_t axis = own->reversed ? 2 - n : n;
        strides[axis] = own->reversed && n == 0 ? -stride : stride;
        stride *= counts[axis] + 2L * GHOST;
    }
    wabc_grid *grid = NULL;
    wabc_scheme *scheme = NULL;
    const double dt = 0.2 * own->length / own->speed;
    assert_ok(wabc_grid_create_cartesian(3, counts, steps, GHOST, &grid));
    assert_ok(wabc_grid_set_strides(grid, strides));
    assert_ok(cases[which].euler
                  ? wabc_scheme_create_euler(grid, &flow, dt, cases[which].integrator, &scheme)
              : cases[which].integrator == WABC_RK4
                  ? wabc_scheme_create_runge_kutta(grid, 4, own->speed, dt, WABC_RK4, &scheme)
                  : wabc_scheme_create_leapfrog(grid, 4, own->speed, dt, &scheme));
    assert_ok(attach_spec(scheme, cases[which].spec, WABC_ALL_SIDES));
    wabc_grid_destroy(grid);
    return scheme;
}

/* Value n of the problem in the library's fields, and its unit there. `outside` counts the axes
 * along which it is a ghost. */
static double *find(int which, const view *own, const int64_t strides[3], double *const fields[],
                    int64_t n, double *unit, int *outside) {
    const int f = (int)(n / SIZE);
    const bool is_velocity = cases[which].euler && f >= 1 && f <= 3;
    double *value = fields[is_velocity ? 1 + own->axis[f - 1] : f];
    *unit = is_velocity ? own->sign[f - 1] * own->speed
            : f == 4    ? own->speed * own->speed
            : f == 1    ? own->speed / own->length
                        : 1;
    *outside = 0;
    for (int a = 0; a < 3; n /= nodes[a++] + 2L * GHOST) {
        const int64_t extent = nodes[a] + 2L * GHOST, index = n % extent;
        *outside += index < GHOST || index >= GHOST + nodes[a];
        value += (own->sign[a] > 0 ? index : extent - 1 - index) * strides[own->axis[a]];
    }
    return value;
}

/* Gives the last ghosts beside the faces, as the plain view sees them. */
static double *respond(int which, view own) {
    int64_t strides[3], size = 0;
    wabc_scheme *scheme = create(which, &own, strides);
    const bool stages = cases[which].integrator == WABC_RK4;
    const int64_t count = (cases[which].euler ? 5L : 1L + stages) * SIZE;
    assert_ok(stages ? wabc_scheme_get_state_size(scheme, &size) : WABC_OK);
    double *storage = allocate(5L * SIZE * own.gap + 20 * own.gap, sizeof(double)),
           *state = allocate(2 * size + 1, sizeof(double)),
           *ghosts = allocate(5L * SIZE, sizeof(double)), *fields[5], unit = 0;
    for (int f = 0; f < 5; f++)
        fields[f] = storage + (f * SIZE + 16) * own.gap;
    uint64_t seeds[2] = {11, 12};
    for (int step = 0, outside = 0; step < STEPS; step++) {
        for (int64_t n = 0; n < count; n++) {
            double *value = find(which, &own, strides, fields, n, &unit, &outside);
            const double noise =
                own.weights[0] * random_value(&seeds[0]) + own.weights[1] * random_value(&seeds[1]);
            *value = outside ? 0 : unit * noise;
        }
        require(stages ? wabc_scheme_begin_stage(scheme, 0, fields, state, state + size)
                       : wabc_scheme_fill_field_ghosts(scheme, fields));
        for (int64_t n = 0; n < size; n++)
            state[n] += 0.1 * own.length / own.speed * state[size + n];
        for (int64_t n = 0; n < count; n++) {
            const double *value = find(which, &own, strides, fields, n, &unit, &outside);
            ghosts[n] = outside == 1 ? *value / unit : 0;
        }
    }
    wabc_scheme_destroy(scheme);
    free(storage);
    free(state);
    return ghosts;
}

static void assert_alike(double *a, double *b, double tolerance) {
    double difference = 0, norm = 0;
    for (int n = 0; n < 5 * SIZE; n++) {
        difference = hypot(difference, a[n] - b[n]);
        norm = hypot(norm, a[n]);
    }
    assert_between(difference / norm, 0, tolerance);
    free(a);
    free(b);
}

START_TEST(boundaries_are_linear)
{
    uint64_t seed = (uint64_t)_i + 1;
    view second = plain, mixed = plain;
    second.weights[0] = 0;
    second.weights[1] = 1;
    mixed.weights[0] = 5 * random_value(&seed);
    mixed.weights[1] = 5 * random_value(&seed);
    double *a = respond(_i, plain), *b = respond(_i, second);
    for (int n = 0; n < 5 * SIZE; n++)
        a[n] = mixed.weights[0] * a[n] + mixed.weights[1] * b[n];
    free(b);
    assert_alike(a, respond(_i, mixed), 1e-11);
}
END_TEST

START_TEST(axes_may_be_swapped_and_mirrored)
{
    uint64_t seed = (uint64_t)_i + 100;
    view turned = plain;
    for (int a = 0; a < 3; a++) {
        turned.axis[a] = (_i + (_i % 2 ? a : 3 - a)) % 3;
        turned.sign[a] = random_value(&seed) < 0 || a == _i % 3 ? -1 : 1;
    }
    assert_alike(respond(_i / 2, plain), respond(_i / 2, turned), 1e-11);
}
END_TEST

/* The matched layer is designed by iteration, which passes some rounding on. */
START_TEST(units_and_strides_do_not_matter)
{
    uint64_t seed = (uint64_t)_i + 200;
    view other = plain;
    other.length = exp(20 * random_value(&seed));
    other.speed = exp(20 * random_value(&seed));
    other.gap = 3;
    other.reversed = true;
    assert_alike(respond(_i, plain), respond(_i, other), _i < 2 ? 1e-6 : 1e-11);
}
END_TEST

START_TEST(random_data_do_not_grow_in_random_boxes)
{
    static const char *const specs[] = {"matched tolerance=1e-3", "pml width=8",
                                        "sponge width=8",         "higdon order=3",
                                        "group-velocity",         "engquist-majda"};
    uint64_t seed = (uint64_t)_i + 300;
    box_problem problem = small_box(2, 2 + 2 * (_i / 6 % 2), _i / 12);
    for (int axis = 0; axis < 2; axis++) {
        problem.nodes[axis] = 18 + (int64_t)(6 * random_value(&seed));
        problem.spacing[axis] = exp(random_value(&seed) / 2);
    }
    problem.sides[2 + _i % 2] = (box_side)(int)(1.5 + 1.5 * random_value(&seed));
    problem.dt = (0.65 + 0.3 * random_value(&seed)) * box_step_limit(&problem);
    double peaks[10];
    peaks_from_noise(&problem, specs[_i % 6], 4000, peaks);
    assert_between(peaks[9], 0, larger(peaks[0], peaks[1]));
}
END_TEST

void properties_tests(TCase *quick, TCase *slow) {
    (void)slow;
    add_table_test(quick, boundaries_are_linear, cases);
    tcase_add_loop_test(quick, axes_may_be_swapped_and_mirrored, 0, 2 * COUNT(cases));
    add_table_test(quick, units_and_strides_do_not_matter, cases);
    tcase_add_loop_test(quick, random_data_do_not_grow_in_random_boxes, 0, 24);
}
