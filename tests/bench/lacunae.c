/* The lacunae boundary in a box of 48^3 nodes. */
#include <stdlib.h>

#include "bench/bench.h"
#include "boundary/lacunae/state.h"
#include "core/scheme.h"

/* Seconds per step over whole cycles of subtraction, once they have begun, and the box's nodes. */
static double steady_time(const box_problem *problem, const char *spec, int64_t box[3],
                          size_t *bytes) {
    box_solver solver = box_create(problem);
    wabc_scheme *scheme = NULL;
    require(box_connect(&solver, spec, &scheme));
    const wabc_lacunae_state *state = scheme->arrangement.instances[0].state;
    const int64_t warm = state->auxiliary->lifetime, timed = 2 * state->auxiliary->stride;
    double total = 0;
    for (int64_t step = 0; step < warm + timed; step++) {
        double *field = box_advance(&solver);
        const double start = seconds();
        require(wabc_scheme_fill_ghosts(scheme, field));
        total += step < warm ? 0 : seconds() - start;
    }
    require(wabc_lacunae_get_size(state->auxiliary, box, bytes));
    wabc_scheme_destroy(scheme);
    box_destroy(&solver);
    return total / (double)timed;
}

void bench_lacunae(void) {
    box_problem problem = box_benchmark("box3d", 2, false);
    for (int axis = 0; axis < 3; axis++) {
        problem.nodes[axis] = 48;
        problem.source[axis] = 22 + axis;
    }
    problem.duration = 260;
    const char *const specs[] = {"lacunae closure=periodic", "lacunae"};
    double errors[2], times[2];
    require(box_measure(&problem, 2, specs, errors, NULL));
    box_problem plain = problem;
    for (int form = 1; form >= 0; form--) {
        size_t bytes = 0;
        times[form] = steady_time(&problem, specs[form], plain.nodes, &bytes);
        printf("%-24s E %.1e, box %d^3, %.0f MB, %.2f ms a step\n", specs[form], errors[form],
               (int)plain.nodes[0], (double)bytes / 1e6, 1e3 * times[form]);
    }
    const double marching = bench_time_box(&plain, "periodic", 60, 1).interior;
    printf("over plain marching of its box: %.2f (target 2.5) %s\n", times[0] / marching,
           bench_verdict(times[0] <= 2.5 * marching));
    printf("periodic over closed: %.1f (target 5) %s\n", times[0] / times[1],
           bench_verdict(times[0] >= 5 * times[1] && errors[1] <= 1.1 * errors[0]));
}
