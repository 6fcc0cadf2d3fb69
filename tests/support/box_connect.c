#include "support/box_connect.h"

#include <stdlib.h>

#include "common/support.h"

wabc_status box_attach(const box_problem *problem, const char *spec, wabc_scheme *scheme) {
    const char *const specs[] = {spec, "dirichlet", "neumann", "periodic"};
    wabc_status status = WABC_OK;
    for (int kind = BOX_OPEN; kind <= BOX_PERIODIC && !status; kind++) {
        unsigned sides = 0;
        for (int side = 0; side < 2 * problem->ndim; side++)
            sides |= (unsigned)(problem->sides[side] == (box_side)kind) << side;
        if (sides)
            status = attach_spec(scheme, specs[kind], sides);
    }
    return status;
}

wabc_status box_connect(const box_solver *solver, const char *spec, wabc_scheme **scheme) {
    const box_problem *problem = &solver->problem;
    wabc_grid *grid = NULL;
    *scheme = NULL;
    wabc_status status = wabc_grid_create_cartesian(problem->ndim, problem->nodes, problem->spacing,
                                                    solver->ghost, &grid);
    if (!status)
        status = (problem->staggered ? wabc_scheme_create_staggered : wabc_scheme_create_leapfrog)(
            grid, problem->order, problem->speed, problem->dt, scheme);
    if (!status && solver->speeds)
        status = wabc_scheme_set_speed_field(*scheme, solver->speeds);
    if (!status)
        status = box_attach(problem, spec, *scheme);
    wabc_grid_destroy(grid);
    return status;
}

typedef struct {
    box_solver solver;
    wabc_scheme *scheme;
    box_error error;
} trial;

wabc_status box_measure(const box_problem *problem, int count, const char *const specs[],
                        double errors[], wabc_report reports[]) {
    trial *trials = allocate(count, sizeof *trials);
    box_solver reference = box_create_reference(problem);
    wabc_status status = WABC_OK;
    for (int i = 0; i < count && !status; i++) {
        trials[i].solver = box_create(problem);
        status = box_connect(&trials[i].solver, specs[i], &trials[i].scheme);
        if (!status && reports) {
            reports[i].size = sizeof *reports;
            status = wabc_scheme_get_report(trials[i].scheme, WABC_ALL_SIDES, &reports[i]);
        }
    }
    for (int64_t step = 0; step < box_steps(problem) && !status; step++) {
        box_advance_reference(&reference);
        for (int i = 0; i < count && !status; i++) {
            status = wabc_scheme_fill_ghosts(trials[i].scheme, box_advance(&trials[i].solver));
            box_compare(&trials[i].solver, &reference, &trials[i].error);
        }
    }
    for (int i = 0; i < count; i++) {
        errors[i] = box_relative(trials[i].error);
        wabc_scheme_destroy(trials[i].scheme);
        box_destroy(&trials[i].solver);
    }
    box_destroy(&reference);
    free(trials);
    return status;
}

box_timing box_time(const box_problem *problem, const char *spec, int64_t steps, int runs) {
    double interior[BOX_MAX_RUNS] = {0}, boundary[BOX_MAX_RUNS] = {0}, setup[BOX_MAX_RUNS] = {0};
    wabc_report report = {.size = sizeof report};
    for (int run = 0; run < runs; run++) {
        box_solver solver = box_create(problem);
        wabc_scheme *scheme = NULL;
        double start = seconds();
        require(box_connect(&solver, spec, &scheme));
        setup[run] = seconds() - start;
        start = seconds();
        for (int64_t step = 0; step < steps; step++) {
            double *field = box_advance(&solver);
            const double middle = seconds();
            require(wabc_scheme_fill_ghosts(scheme, field));
            const double end = seconds();
            interior[run] += (middle - start) / (double)steps;
            boundary[run] += (end - middle) / (double)steps;
            start = end;
        }
        require(wabc_scheme_get_report(scheme, WABC_ALL_SIDES, &report));
        wabc_scheme_destroy(scheme);
        box_destroy(&solver);
    }
    return (box_timing){median(runs, interior), median(runs, boundary), median(runs, setup),
                        report};
}
