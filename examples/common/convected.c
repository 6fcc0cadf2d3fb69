#include "convected.h"

#include <math.h>
#include <stdlib.h>

#include "support.h"

convected_problem convected_published(bool diagonal) {
    return (convected_problem){0.5, diagonal, 1, 1, 1, 100, 0.25, WABC_DRP};
}

wabc_flow convected_flow(const convected_problem *problem) {
    const double share = problem->diagonal ? M_SQRT1_2 : 1;
    return (wabc_flow){sizeof(wabc_flow),
                       WABC_PERTURBATIONS,
                       1.4,
                       1,
                       {problem->mach * share, problem->diagonal * problem->mach * share},
                       1 / 1.4,
                       .damping = 0.02};
}

static void start(const convected_run *run) {
    const convected_problem *problem = &run->problem;
    const double centre = problem->half_width - 33;
    for (int64_t n = 0; n < run->nodes[0] * run->nodes[1]; n++) {
        const int64_t i = run->first[0] + n % run->nodes[0], j = run->first[1] + n / run->nodes[0];
        const double dx = (double)i - centre, dy = (double)j - problem->diagonal * centre;
        const double pulse = problem->sound * exp2(-smaller(200, (double)(i * i + j * j) / 9)),
                     spot = exp2(-smaller(200, (dx * dx + dy * dy) / 25));
        run->fields[0][n] = pulse + 0.1 * problem->entropy * spot;
        run->fields[1][n] = 0.04 * problem->vortex * dy * spot;
        run->fields[2][n] = -0.04 * problem->vortex * dx * spot;
        run->fields[3][n] = pulse;
    }
}

/* The margin is shared between the two ends of each axis. */
static convected_run create(const convected_problem *problem, const char *spec,
                            const int64_t margin[2]) {
    convected_run run = {.problem = *problem};
    for (int axis = 0; axis < 2; axis++) {
        run.first[axis] = -problem->half_width - margin[axis] / 2;
        run.nodes[axis] = 2 * (int64_t)problem->half_width + 1 + margin[axis];
    }
    const wabc_flow flow = convected_flow(problem);
    wabc_grid *grid = NULL;
    require(wabc_grid_create_cartesian(2, run.nodes, (double[]){1, 1}, 0, &grid));
    require(wabc_solver_create_euler(grid, &flow, problem->differences, problem->dt, WABC_RK4,
                                     &run.solver));
    wabc_grid_destroy(grid);
    require(attach_spec(wabc_solver_get_scheme(run.solver), spec, WABC_ALL_SIDES));
    for (int f = 0; f < 4; f++)
        run.fields[f] = allocate(run.nodes[0] * run.nodes[1], sizeof(double));
    start(&run);
    return run;
}

convected_run convected_create(const convected_problem *problem, const char *spec) {
    return create(problem, spec, (int64_t[]){0, 0});
}

/* On a periodic grid, sound from the middle must not come round to the problem's other side. */
convected_run convected_create_reference(const convected_problem *problem, double until) {
    const wabc_flow flow = convected_flow(problem);
    int64_t margin[2];
    for (int axis = 0; axis < 2; axis++)
        margin[axis] =
            60 + (int64_t)larger(flow.velocity[axis] * until,
                                 (1 + flow.velocity[axis]) * until - problem->half_width);
    return create(problem, "periodic", margin);
}

void convected_destroy(convected_run *run) {
    warn_of_broken_assumption(wabc_solver_get_scheme(run->solver));
    wabc_solver_destroy(run->solver);
    for (int f = 0; f < 4; f++)
        free(run->fields[f]);
}

lattice convected_pressure(const convected_run *run) {
    return (lattice){2,
                     {run->nodes[0], run->nodes[1]},
                     {1, run->nodes[0]},
                     {(double)run->first[0], (double)run->first[1]},
                     {1, 1},
                     run->fields[3]};
}

/* A Hankel transform, by the midpoint rule, in the frame of the flow. */
double convected_exact_pressure(const convected_problem *problem, const double point[2], double t) {
    const wabc_flow flow = convected_flow(problem);
    const double r = hypot(point[0] - flow.velocity[0] * t, point[1] - flow.velocity[1] * t),
                 b = M_LN2 / 9;
    const int terms = 500 + (int)(2 * (r + t));
    double sum = 0;
    for (int n = 0; n < terms; n++) {
        const double k = 2.5 * (n + 0.5) / terms;
        sum += exp(-k * k / (4 * b)) * cos(k * t) * j0(k * r) * k;
    }
    return problem->sound * (sum - 2.5 / terms / 24) * 2.5 / terms / (2 * b);
}

static void compare(const convected_run *run, const convected_run *reference, box_error *error) {
    double difference = 0, size = 0;
    for (int f = 0; f < 4; f++) {
        for (int64_t j = 0; j < run->nodes[1]; j++) {
            const double *own = run->fields[f] + j * run->nodes[0],
                         *other = reference->fields[f] + run->first[0] - reference->first[0] +
                                  (j + run->first[1] - reference->first[1]) * reference->nodes[0];
            for (int64_t i = 0; i < run->nodes[0]; i++) {
                difference += (own[i] - other[i]) * (own[i] - other[i]);
                size += other[i] * other[i];
            }
        }
    }
    error->difference = larger(error->difference, difference);
    error->reference = larger(error->reference, size);
}

void convected_measure(const convected_problem *problem, double until, int count,
                       const char *const specs[], double errors[]) {
    const int64_t steps = llround(2 / problem->dt);
    convected_run reference = convected_create_reference(problem, until),
                  *runs = allocate(count, sizeof *runs);
    box_error *sizes = allocate(count, sizeof *sizes);
    for (int64_t done = 0; (double)done * problem->dt <= until; done += steps) {
        require(wabc_solver_advance(reference.solver, reference.fields, done ? steps : 0));
        for (int n = 0; n < count; n++) {
            if (!done)
                runs[n] = convected_create(problem, specs[n]);
            require(wabc_solver_advance(runs[n].solver, runs[n].fields, done ? steps : 0));
            compare(&runs[n], &reference, &sizes[n]);
        }
    }
    for (int n = 0; n < count; n++) {
        errors[n] = sqrt(sizes[n].difference / sizes[n].reference);
        convected_destroy(&runs[n]);
    }
    convected_destroy(&reference);
    free(runs);
    free(sizes);
}
