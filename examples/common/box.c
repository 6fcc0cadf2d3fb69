/* The box solver: its arrays and its interior update. */
#include "box.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

/* Written out, so that the library's computed stencils are tested against them. */
static const double central[4][5] = {
    {-2, 1},
    {-5.0 / 2, 4.0 / 3, -1.0 / 12},
    {-49.0 / 18, 3.0 / 2, -3.0 / 20, 1.0 / 90},
    {-205.0 / 72, 8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560},
};
static const double staggered[2][2] = {{1, 0}, {9.0 / 8, -1.0 / 24}};

typedef struct {
    int64_t low[3], high[3]; /* high is one past the end */
} range;

int box_ghost(const box_problem *problem) {
    return problem->staggered ? problem->order - 1 : problem->order / 2;
}

int64_t box_steps(const box_problem *problem) {
    return llround(problem->duration / problem->dt);
}

double box_step_limit(const box_problem *problem) {
    const int half = (int)clamp(problem->order / 2, 1, 4);
    double sawtooth = -central[half - 1][0], sum = 0;
    for (int k = 1; k <= half; k++)
        sawtooth += 2 * fabs(central[half - 1][k]);
    if (problem->staggered)
        sawtooth = pow(2 * (staggered[half > 1][0] - staggered[half > 1][1]), 2);
    for (int axis = 0; axis < problem->ndim; axis++)
        sum += sawtooth / pow(problem->spacing[axis], 2);
    return 2 / (problem->speed * sqrt(sum));
}

box_problem box_benchmark(const char *name, int order, bool is_staggered) {
    box_problem problem = {0};
    if (strcmp(name, "box2d") == 0)
        problem =
            (box_problem){2, .nodes = {200, 200}, .source = {20, 60}, .dt = 0.6, .duration = 1200};
    if (strcmp(name, "duct2d") == 0)
        problem = (box_problem){
            2,         .nodes = {100, 100}, .source = {20, 30},
            .dt = 0.6, .duration = 3000,    .sides = {[2] = BOX_DIRICHLET, [3] = BOX_DIRICHLET}};
    if (strcmp(name, "box3d") == 0)
        problem = (box_problem){3, .nodes = {64, 64, 64}, .source = {10, 20, 32}, .dt = 0.5,
                                .duration = 200};
    if (problem.ndim == 0)
        return problem;
    problem.spacing[0] = problem.spacing[1] = problem.spacing[2] = problem.speed = 1;
    problem.period = 20;
    problem.order = 2;
    const double second_order_limit = box_step_limit(&problem);
    problem.order = order;
    problem.staggered = is_staggered;
    problem.dt *= box_step_limit(&problem) / second_order_limit;
    return problem;
}

static int64_t index_of(const box_solver *solver, const int64_t node[3]) {
    return solver->origin + node[0] + node[1] * solver->stride[1] + node[2] * solver->stride[2];
}

/* The problem's nodes and up to `beyond` nodes of each margin. */
static range nodes_within(const box_solver *solver, const int64_t beyond[3]) {
    range nodes = {.high = {1, 1, 1}};
    for (int axis = 0; axis < solver->problem.ndim; axis++) {
        const int64_t *margin = &solver->margin[2 * (size_t)axis];
        nodes.low[axis] = -(margin[0] < beyond[axis] ? margin[0] : beyond[axis]);
        nodes.high[axis] =
            solver->problem.nodes[axis] + (margin[1] < beyond[axis] ? margin[1] : beyond[axis]);
    }
    return nodes;
}

static void fill_speeds(box_solver *solver) {
    const box_problem *problem = &solver->problem;
    const range all = nodes_within(solver, (int64_t[]){INT64_MAX, INT64_MAX, INT64_MAX});
    solver->speeds = allocate(solver->size, sizeof(double));
    int64_t node[3] = {0}, nearest[3] = {0};
    for (node[2] = all.low[2]; node[2] < all.high[2]; node[2]++) {
        for (node[1] = all.low[1]; node[1] < all.high[1]; node[1]++) {
            for (node[0] = all.low[0]; node[0] < all.high[0]; node[0]++) {
                for (int axis = 0; axis < 3; axis++)
                    nearest[axis] =
                        axis < problem->ndim ? clamp(node[axis], 0, problem->nodes[axis] - 1) : 0;
                solver->speeds[index_of(solver, node)] = problem->speed * problem->medium(nearest);
            }
        }
    }
}

/* How far a signal gets in a time: the front, and the Airy tail that dispersion puts before it.
 * With wide stencils the time step's error makes some waves faster than they should be. */
static int64_t reach_in(const box_problem *problem, int axis, double time) {
    const double courant = problem->speed * problem->dt / problem->spacing[axis];
    const double front =
        courant * time / problem->dt * (1 + courant * courant * (problem->order - 2) / 8);
    return (int64_t)(front + 5 * cbrt(front) + 8 + 2 * box_ghost(problem));
}

static box_solver create(const box_problem *problem, bool is_reference) {
    box_solver solver = {.problem = *problem, .ghost = box_ghost(problem), .size = 1};
    for (int side = 0; is_reference && side < 2 * problem->ndim; side++)
        if (problem->sides[side] == BOX_OPEN)
            solver.margin[side] = reach_in(problem, side / 2, problem->duration / 2);
    for (int axis = 0; axis < problem->ndim; axis++) {
        const int64_t *margin = &solver.margin[2 * (size_t)axis];
        solver.stride[axis] = solver.size;
        solver.origin += solver.size * (solver.ghost + margin[0]);
        solver.size *= problem->nodes[axis] + margin[0] + margin[1] + 2 * (int64_t)solver.ghost;
    }
    solver.now = allocate(solver.size, sizeof(double));
    solver.before = problem->staggered ? NULL : allocate(solver.size, sizeof(double));
    for (int axis = 0; problem->staggered && axis < problem->ndim; axis++)
        solver.velocity[axis] = allocate(solver.size, sizeof(double));
    if (problem->medium)
        fill_speeds(&solver);
    return solver;
}

box_solver box_create(const box_problem *problem) {
    return create(problem, false);
}

box_solver box_create_reference(const box_problem *problem) {
    return create(problem, true);
}

void box_destroy(box_solver *solver) {
    free(solver->now);
    free(solver->before);
    free(solver->speeds);
    for (int axis = 0; axis < 3; axis++)
        free(solver->velocity[axis]);
}

/* With constants for `ndim` and `half`, this compiles to the plain loop of the benchmarks. */
static inline __attribute__((always_inline)) void leapfrog(const box_solver *solver, range nodes,
                                                           int ndim, int half, bool varies) {
    const box_problem *problem = &solver->problem;
    const int64_t stride[3] = {1, solver->stride[1], solver->stride[2]};
    double weight[3][5], centre = 0;
    for (int axis = 0; axis < ndim; axis++) {
        const double courant = (varies ? 1 : problem->speed) * problem->dt / problem->spacing[axis];
        for (int k = 0; k <= half; k++)
            weight[axis][k] = courant * courant * central[half - 1][k];
        centre += weight[axis][0];
    }
    for (int64_t k = nodes.low[2]; k < nodes.high[2]; k++) {
        for (int64_t j = nodes.low[1]; j < nodes.high[1]; j++) {
            const int64_t row = index_of(solver, (int64_t[]){0, j, k});
            const double *restrict u = solver->now + row,
                                   *speed = varies ? solver->speeds + row : NULL;
            double *restrict next = solver->before + row;
#pragma omp simd
            for (int64_t i = nodes.low[0]; i < nodes.high[0]; i++) {
                double sum = centre * u[i];
#pragma GCC unroll 3
                for (int axis = 0; axis < ndim; axis++)
#pragma GCC unroll 4
                    for (int m = 1; m <= half; m++)
                        sum +=
                            weight[axis][m] * (u[i - m * stride[axis]] + u[i + m * stride[axis]]);
                next[i] = 2 * u[i] - next[i] + (varies ? speed[i] * speed[i] * sum : sum);
            }
        }
    }
}

static void advance_leapfrog(box_solver *solver, range nodes) {
#define CASE(ndim, half)                                                                           \
    case 8 * (ndim) + (half):                                                                      \
        solver->speeds ? leapfrog(solver, nodes, ndim, half, true)                                 \
                       : leapfrog(solver, nodes, ndim, half, false);                               \
        break;
#define CASES(ndim) CASE(ndim, 1) CASE(ndim, 2) CASE(ndim, 3) CASE(ndim, 4)
    switch (8 * solver->problem.ndim + solver->problem.order / 2) { CASES(1) CASES(2) CASES(3) }
    double *const next = solver->before;
    solver->before = solver->now;
    solver->now = next;
}

/* to -= factor speeds^2 (the difference of `from`, centred half a cell below each element). */
static void subtract_difference(const box_solver *solver, range nodes, int axis, const double *from,
                                double *to, double factor, const double *speeds) {
    const double *weight = staggered[solver->problem.order / 2 - 1];
    const int64_t near = solver->stride[axis], far = solver->problem.order > 2 ? near : 0;
    const double inner = factor * weight[0], outer = factor * weight[1];
    for (int64_t k = nodes.low[2]; k < nodes.high[2]; k++) {
        for (int64_t j = nodes.low[1]; j < nodes.high[1]; j++) {
            const int64_t row = index_of(solver, (int64_t[]){0, j, k});
#pragma omp simd
            for (int64_t i = row + nodes.low[0]; i < row + nodes.high[0]; i++)
                to[i] -= (speeds ? speeds[i] * speeds[i] : 1) *
                         (inner * (from[i] - from[i - near]) +
                          outer * (from[i + far] - from[i - near - far]));
        }
    }
}

static void advance_staggered(box_solver *solver, range nodes) {
    const box_problem *problem = &solver->problem;
    const double squared_speed = solver->speeds ? 1 : problem->speed * problem->speed;
    for (int axis = 0; axis < problem->ndim; axis++) {
        range faces = nodes;
        faces.low[axis] -= problem->order / 2 - 1;
        faces.high[axis] += problem->order / 2;
        subtract_difference(solver, faces, axis, solver->now, solver->velocity[axis],
                            problem->dt / problem->spacing[axis], NULL);
    }
    for (int axis = 0; axis < problem->ndim; axis++)
        subtract_difference(solver, nodes, axis, solver->velocity[axis] + solver->stride[axis],
                            solver->now, squared_speed * problem->dt / problem->spacing[axis],
                            solver->speeds);
}

static double ricker(double phase) {
    const double a = M_PI * phase;
    return (1 - 2 * a * a) * exp(-a * a);
}

double box_signal(const box_problem *problem, double t) {
    return (problem->signal ? problem->signal : ricker)(t / problem->period - 2);
}

void box_add_laplacian(const box_solver *solver, const double *u, double factor, double *out) {
    const box_problem *problem = &solver->problem;
    const range all = nodes_within(solver, (int64_t[]){INT64_MAX, INT64_MAX, INT64_MAX});
    for (int64_t k = all.low[2]; k < all.high[2]; k++) {
        for (int64_t j = all.low[1]; j < all.high[1]; j++) {
            const int64_t row = index_of(solver, (int64_t[]){0, j, k});
            for (int axis = 0; axis < problem->ndim; axis++) {
                for (int m = 0; m <= problem->order / 2; m++) {
                    const int64_t offset = m * solver->stride[axis];
                    const double weight = factor * central[problem->order / 2 - 1][m] /
                                          (m ? 1 : 2) / pow(problem->spacing[axis], 2);
                    for (int64_t i = row + all.low[0]; i < row + all.high[0]; i++) {
                        const double speed = solver->speeds ? solver->speeds[i] : problem->speed;
                        out[i] += weight * speed * speed * (u[i - offset] + u[i + offset]);
                    }
                }
            }
        }
    }
}

double *box_advance(box_solver *solver) {
    const box_problem *problem = &solver->problem;
    const double t = (double)solver->step++ * problem->dt;
    /* A reference skips what the wave has not reached and, with no velocities to keep up, what can
     * no longer return. */
    int64_t beyond[3] = {0};
    for (int axis = 0; axis < problem->ndim; axis++)
        beyond[axis] = reach_in(
            problem, axis, problem->staggered ? t : smaller(t, larger(0, problem->duration - t)));
    (problem->staggered ? advance_staggered : advance_leapfrog)(solver,
                                                                nodes_within(solver, beyond));

    /* A first-order system takes the running sum, which gives the same pressure. */
    const double kick = problem->dt * problem->dt * box_signal(problem, t);
    solver->source_sum += kick;
    solver->now[index_of(solver, problem->source)] +=
        problem->staggered ? solver->source_sum : kick;
    return solver->now;
}

static void apply_wall(const box_solver *solver, int side, double *u) {
    const int axis = side / 2;
    const int64_t count = solver->problem.nodes[axis],
                  outwards = (side % 2 ? 1 : -1) * solver->stride[axis];
    const box_side kind = solver->problem.sides[side];
    range face = nodes_within(solver, (int64_t[]){INT64_MAX, INT64_MAX, INT64_MAX});
    for (int earlier = 0; earlier < axis; earlier++) {
        face.low[earlier] -= solver->ghost;
        face.high[earlier] += solver->ghost;
    }
    face.low[axis] = side % 2 ? count - 1 : 0;
    face.high[axis] = face.low[axis] + 1;
    for (int64_t k = face.low[2]; k < face.high[2]; k++) {
        for (int64_t j = face.low[1]; j < face.high[1]; j++) {
            for (int64_t i = face.low[0]; i < face.high[0]; i++) {
                double *end = u + index_of(solver, (int64_t[]){i, j, k});
                for (int64_t m = 1; m <= solver->ghost; m++)
                    end[m * outwards] = kind == BOX_PERIODIC  ? end[(m - count) * outwards]
                                        : kind == BOX_NEUMANN ? end[(1 - m) * outwards]
                                        : m > 1               ? -end[(2 - m) * outwards]
                                                              : 0;
            }
        }
    }
}

void box_apply_walls(const box_solver *reference, double *u) {
    for (int side = 0; side < 2 * reference->problem.ndim; side++)
        if (reference->problem.sides[side] != BOX_OPEN)
            apply_wall(reference, side, u);
}

void box_advance_reference(box_solver *reference) {
    box_apply_walls(reference, box_advance(reference));
}

void box_compare(const box_solver *solver, const box_solver *reference, box_error *error) {
    const range nodes = nodes_within(solver, (int64_t[3]){0});
    double difference = 0, norm = 0;
    for (int64_t k = 0; k < nodes.high[2]; k++) {
        for (int64_t j = 0; j < nodes.high[1]; j++) {
            const double *u = solver->now + index_of(solver, (int64_t[]){0, j, k});
            const double *exact = reference->now + index_of(reference, (int64_t[]){0, j, k});
#pragma omp simd reduction(+ : difference, norm)
            for (int64_t i = 0; i < nodes.high[0]; i++) {
                difference += (u[i] - exact[i]) * (u[i] - exact[i]);
                norm += exact[i] * exact[i];
            }
        }
    }
    error->difference = larger(error->difference, sqrt(difference));
    error->reference = larger(error->reference, sqrt(norm));
}

double box_relative(box_error error) {
    return error.difference / error.reference;
}

lattice lattice_of_box(const box_solver *solver) {
    lattice field = {.ndim = solver->problem.ndim, .values = solver->now + solver->origin};
    for (int axis = 0; axis < field.ndim; axis++) {
        field.nodes[axis] = solver->problem.nodes[axis];
        field.stride[axis] = solver->stride[axis];
        field.spacing[axis] = solver->problem.spacing[axis];
    }
    return field;
}

double box_arrival(const box_problem *problem) {
    return problem->period + (double)problem->source[0] * problem->spacing[0] / problem->speed;
}

double box_passage(const box_problem *problem) {
    return 2 * problem->period +
           0.45 * (double)problem->nodes[0] * problem->spacing[0] / problem->speed;
}
