#include "support/radiator_run.h"

#include <math.h>

#include "support/ring_run.h"

static double motion(const void *context, const double point[2], double t) {
    const radiator_case *problem = context;
    return radiator_shape(&problem->body, point) * (problem->dt > 0 ? sin(t) : 1 - t);
}

steady_errors radiator_measure(const radiator_case *problem, const char *spec, double until) {
    const radiator *body = &problem->body;
    const double dt = problem->dt;
    const ring_mesh grid =
        ring_mesh_create(body->space, 2, problem->around, problem->outwards, between_circles,
                         &(two_circles){body->space, .inner = 1, .outer = 2});
    ring_run *run =
        ring_run_elements(grid, 1 / body->ka, dt > 0 ? STEPPING(WABC_TIME_DG, dt) : HARMONIC(1),
                          spec, motion, problem);
    steady_state exact = steady_state_create(body, &run->grid);
    do {
        ring_run_advance(run, 1);
        if (dt == 0)
            steady_state_compare_parts(&exact, run->fields[0], run->fields[1]);
        else if ((double)run->step * dt >= until - 2 * M_PI)
            steady_state_compare(&exact, (double)run->step * dt, run->fields[0]);
    } while (dt > 0 && run->step < llround(until / dt));
    ring_run_destroy(run);
    return steady_state_finish(&exact);
}
