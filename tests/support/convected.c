#include "support/convected.h"

#include <stdlib.h>

#include "common/box.h"
#include "common/support.h"

/* On a periodic grid, sound from the middle must not come round to the problem's other side. */
static convected_run create_reference(const convected_problem *problem, double until) {
    const wabc_flow flow = convected_flow(problem);
    int64_t margin[2];
    for (int axis = 0; axis < 2; axis++)
        margin[axis] =
            60 + (int64_t)larger(flow.velocity[axis] * until,
                                 (1 + flow.velocity[axis]) * until - problem->half_width);
    return convected_create_within(problem, "periodic", margin);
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
    convected_run reference = create_reference(problem, until),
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
