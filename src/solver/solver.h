/* The solver object, as each built-in solver sees it. */
#ifndef WABC_SOLVER_SOLVER_H
#define WABC_SOLVER_SOLVER_H

#include <waveabc/plugin.h>

typedef struct {
    wabc_source_fn function;
    void *context;
} wabc_callback;

typedef struct {
    const char *name;
    size_t size; /* of the solver's own struct, whose first member is a wabc_solver */
    bool takes_filter, takes_source, takes_wall_data;

    /* Called before each run until it has once succeeded. The boundaries are attached by then. */
    wabc_status (*prepare)(wabc_solver *solver);

    /* Counts each completed step in solver->step. */
    wabc_status (*advance)(wabc_solver *solver, double *const fields[], int64_t steps);

    /* Frees what the solver's own struct points to, however little was set up. */
    void (*release)(wabc_solver *solver);
} wabc_solver_type;

struct wabc_solver {
    const wabc_solver_type *type;
    wabc_grid *grid; /* retained */
    wabc_scheme *scheme;
    int field_count;
    double dt;
    int64_t step;
    bool prepared;

    wabc_callback source, wall_data;
    int filter_order, filter_period; /* 0 for no filter */
    double filter_alpha;
};

/* Checks the two arguments that every constructor has, and allocates. */
wabc_status wabc_solver_create(const wabc_solver_type *type, const wabc_grid *grid, double dt,
                               wabc_solver **solver);

/* Ends a constructor: on failure it destroys the solver and clears the handle. */
wabc_status wabc_solver_finish(wabc_status status, wabc_solver **solver);

/* Zeroes `count` values and calls the callback, if there is one. */
wabc_status wabc_solver_evaluate(const wabc_solver *solver, wabc_callback callback, double time,
                                 int64_t count, double *values);

#endif
