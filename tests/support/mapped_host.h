/* A nonlinear host of primitive variables on a curvilinear mesh, with a fitted zone: sixth-order
 * differences with selective damping, and RK4 or implicit steps. The density and the speed of sound
 * outside are 1. A steady force holds the mean flow, of which the library is not told. */
#ifndef TESTS_MAPPED_HOST_H
#define TESTS_MAPPED_HOST_H

#include <stdbool.h>

#include "support/zone_host.h"

/* An open end has a margin of more cells. The mean flow stands in its ghosts. */
typedef enum { OPEN_END, WALL_END, JOINED_END } end_kind;

/* How an implicit step is solved: to convergence in pseudo-time, or by three iterations in which
 * the zone's terms lag, but for their diagonal. */
typedef enum { CONVERGED, SEGREGATED } implicit_solver;

typedef struct {
    int ndim, window[3];
    end_kind ends[6];
    /* From indices that count from the window's corner. NULL means unit cells, centred on 0. */
    void (*map)(const double index[3], double point[3]);
    double sector; /* the angle about the x axis between the joined ends of axis 2, if not 0 */
    double velocity[3];
    gas_fn mean, start;
    double (*heat_ratio)(const double point[3]); /* NULL for 1.4 */
    double dt, until, thickness;
    wabc_integrator integrator; /* 0 means WABC_RK4 */
    implicit_solver solver;
    bool tells_mean, hides_period;
} mapped_problem;

typedef struct {
    mapped_problem problem;
    int field_count, margin;
    int64_t cells[3], padded[3], count, size, step;
    double *points, *metrics, *ratios, *speeds, *depths;
    double *mean, *mean_slopes, *imbalance, *slopes, *work;
    double *y, *stage, *rate, *sum, *levels[2], *terms, *diagonal;
    wabc_scheme *scheme;
} mapped_host;

/* With a NULL spec the margin ends in friction, as a large domain. It must be destroyed even if
 * this fails. */
wabc_status mapped_host_create(const mapped_problem *problem, int margin, const char *spec,
                               mapped_host *self);
void mapped_host_destroy(mapped_host *self);
wabc_status mapped_host_step(mapped_host *self);

/* The host's own rates of the fields in y, and their Cartesian gradients. */
void mapped_host_find_rates(const mapped_host *self, const double *y, double *rate);
wabc_status mapped_host_add_terms(const mapped_host *self, double time, const double *y,
                                  double *rate);

/* The root mean square of the departure from the mean. */
double mapped_host_norm(const mapped_host *self);

/* E at the cells outside the zone, for each spec, against one large domain. */
void mapped_measure(const mapped_problem *problem, int margin, int count, const char *const specs[],
                    double errors[]);

#endif
