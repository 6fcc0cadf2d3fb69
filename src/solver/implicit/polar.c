/* Finite differences on a polar grid, as a balance over the cell round each node. */
#include <math.h>

#include "base/error.h"
#include "solver/implicit/implicit.h"

static void circle(void *radius, int curve, double parameter, double point[2]) {
    (void)curve;
    point[0] = *(double *)radius * cos(2 * M_PI * parameter);
    point[1] = *(double *)radius * sin(2 * M_PI * parameter);
}

static wabc_status assemble(const int64_t nodes[2], const double radii[2], wabc_mark obstacle,
                            wabc_implicit *self) {
    const int64_t rays = self->rays = self->scheme_node_count = nodes[0], last = nodes[1] - 1;
    const double dr = (radii[1] - radii[0]) / (double)last, angle = 2 * M_PI / (double)rays;
    for (int64_t n = 0; n < self->nodes; n++) {
        const int64_t ring = n / rays, ray = n % rays;
        const double r = radii[0] + (double)ring * dr, from = ring ? r - dr / 2 : r,
                     to = ring < last ? r + dr / 2 : r;
        const double around = (to - from) / (r * angle), inwards = ring ? from * angle / dr : 0,
                     outwards = ring < last ? to * angle / dr : 0;
        wabc_sparse_add(&self->mass, n, n, (to * to - from * from) / 2 * angle);
        wabc_sparse_add(&self->stiffness, n, n, 2 * around + inwards + outwards);
        wabc_sparse_add(&self->stiffness, n, n - rays, -inwards);
        wabc_sparse_add(&self->stiffness, n, n + rays, -outwards);
        wabc_sparse_add(&self->stiffness, n, n - ray + (ray + 1) % rays, -around);
        wabc_sparse_add(&self->stiffness, n, n - ray + (ray + rays - 1) % rays, -around);
        wabc_sparse_add(&self->wall_mass, n, n,
                        ring == 0 && obstacle == WABC_NEUMANN_NODE ? r * angle : 0);
        self->marks[n] = ring ? WABC_FREE_NODE : obstacle;
        self->scheme_nodes[ray] = n;
    }
    return self->mass.failed || self->stiffness.failed || self->wall_mass.failed
               ? WABC_NO_MEMORY
               : WABC_OK; /* the rows are in order */
}

wabc_status wabc_solver_create_polar(const int64_t nodes[2], const double radii[2],
                                     wabc_mark obstacle, double speed,
                                     const wabc_stepping *stepping, wabc_solver **solver) {
    WABC_NOT_NULL(solver);
    *solver = NULL;
    WABC_NOT_NULL(nodes);
    WABC_NOT_NULL(radii);
    WABC_NOT_NULL(stepping);
    if (nodes[0] < 4 || nodes[1] < 4 || (double)nodes[0] * (double)nodes[1] > 1 << 27 ||
        !(radii[0] > 0 && radii[0] < radii[1]))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "polar solver: it needs 4 nodes each way, at most 2^27 "
                                            "in all, and 0 < radii[0] < radii[1]");
    if ((obstacle != WABC_DIRICHLET_NODE && obstacle != WABC_NEUMANN_NODE) ||
        stepping->integrator == WABC_TIME_DG)
        return WABC_FAIL(WABC_UNSUPPORTED, "polar solver: it needs a Dirichlet or Neumann "
                                           "obstacle, and has no time-discontinuous form");
    wabc_grid *surface = NULL;
    WABC_TRY(wabc_grid_create_curves(1, nodes, circle, &(double){radii[1]}, &surface));
    wabc_status status =
        wabc_implicit_create(surface, nodes[0] * nodes[1], speed, stepping, solver);
    wabc_grid_destroy(surface);
    if (status == WABC_OK)
        status = assemble(nodes, radii, obstacle, (wabc_implicit *)*solver);
    return wabc_solver_finish(status, solver);
}
