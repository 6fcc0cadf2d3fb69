#include "sphere_cases.h"

#include <math.h>
#include <stdlib.h>

#include "exact.h"
#include "support.h"

static const double piston_angle = 13.5 * M_PI / 180;

/* The steady state is the imaginary part of -amplitude exp(-i t). */
static double complex amplitude(const radiator *problem, const double point[2]) {
    const double r = hypot(point[0], point[1]), ka = problem->ka;
    if (problem->space == WABC_PLANE)
        return hankel(problem->degree, ka * r) / hankel(problem->degree, ka) *
               cos(problem->degree * atan2(point[1], point[0]));
    double complex sum = 0;
    for (int n = problem->degree == PISTON ? 0 : problem->degree;
         n <= (problem->degree == PISTON ? 70 : problem->degree); n++) {
        const double share =
            problem->degree == PISTON
                ? (legendre(n - 1, cos(piston_angle)) - legendre(n + 1, cos(piston_angle))) / 2
                : 1;
        sum += share * spherical_hankel(n, ka * r) / spherical_hankel(n, ka) *
               legendre(n, point[1] / r);
    }
    return sum;
}

static double radiator_wall(const void *context, const double point[2], double t) {
    const radiator *problem = context;
    const double beyond_rim = atan2(point[0], point[1]) - piston_angle;
    const double shape = problem->degree != PISTON ? creal(amplitude(problem, point))
                         : fabs(beyond_rim) < 1e-9 ? 0.5
                                                   : beyond_rim < 0;
    return shape * (problem->dt > 0 ? sin(t) : 1 - t);
}

ring_run *radiator_create(const radiator *problem, const char *spec) {
    const ring_mesh grid =
        ring_mesh_create(problem->space, 2, problem->around, problem->outwards, between_circles,
                         &(two_circles){problem->space, .inner = 1, .outer = 2});
    return ring_run_elements(grid, 1 / problem->ka,
                             problem->dt > 0 ? STEPPING(WABC_TIME_DG, problem->dt) : HARMONIC(1),
                             spec, radiator_wall, problem);
}

typedef struct {
    const radiator *problem;
    double from, error[2], peak[2];
    double complex *exact;
} tally;

static void compare_steady(void *context, const ring_run *run) {
    tally *self = context;
    const double t = (double)run->step * run->dt;
    for (int64_t n = 0; n < run->grid.mesh.node_count && t >= self->from; n++) {
        const double error = run->dt > 0
                                 ? fabs(run->fields[0][n] + cimag(self->exact[n] * cexp(-I * t)))
                                 : cabs(run->fields[0][n] + I * run->fields[1][n] - self->exact[n]);
        if (self->problem->degree == PISTON &&
            hypot(run->grid.points[2 * n], run->grid.points[2 * n + 1]) < 1.2)
            continue;
        for (int where = 0; where <= (run->grid.marks[n] == WABC_OPEN_NODE); where++) {
            self->error[where] = larger(self->error[where], error);
            self->peak[where] = larger(self->peak[where], cabs(self->exact[n]));
        }
    }
}

steady_errors radiator_measure(const radiator *problem, const cli *settings) {
    ring_run *run = radiator_create(problem, settings->boundary);
    tally sums = {problem, problem->dt > 0 ? settings->until - 2 * M_PI : 0,
                  .exact = allocate(run->grid.mesh.node_count, sizeof(double complex))};
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++)
        sums.exact[n] = amplitude(problem, run->grid.points + 2 * n);
    if (problem->dt > 0) {
        ring_run_record(run, settings, compare_steady, &sums);
    } else {
        ring_run_advance(run, 1);
        compare_steady(&sums, run);
    }
    free(sums.exact);
    ring_run_destroy(run);
    return (steady_errors){sums.error[0] / sums.peak[0], sums.error[1] / sums.peak[1]};
}

static double offset_pulse(const void *context, const double point[2], double t) {
    (void)context;
    const double r = hypot(point[0], point[1] - 1), age = t - (r - 1);
    return age > 0 && age < 1 ? sin(M_PI * age) / r : 0;
}

ring_run *offset_create(int64_t around, const char *spec) {
    const ring_mesh grid =
        ring_mesh_create(WABC_AXISYMMETRIC, 2, around, around * 22 / 69, between_circles,
                         &(two_circles){WABC_AXISYMMETRIC, 1, 3, .inner_centre = {0, 1}});
    return ring_run_elements(grid, 1, STEPPING(WABC_TIME_DG, 0.05), spec, offset_pulse, NULL);
}

static void compare_pulse(void *worst, const ring_run *run) {
    for (int64_t n = 0; n < run->grid.mesh.node_count; n++)
        *(double *)worst = larger(
            *(double *)worst, fabs(run->fields[0][n] - offset_pulse(NULL, run->grid.points + 2 * n,
                                                                    (double)run->step * run->dt)));
}

double offset_measure(int64_t around, const cli *settings) {
    ring_run *run = offset_create(around, settings->boundary);
    double worst = 0;
    ring_run_record(run, settings, compare_pulse, &worst);
    ring_run_destroy(run);
    return worst;
}

void boundary_shares(const radiator *problem, int64_t around, double until, int count,
                     const char *const specs[], double shares[]) {
    char best[48];
    snprintf(best, sizeof best, "dtn harmonics=%d", (int)clamp(around, 1, 128));
    double *record = NULL;
    for (int which = -1; which < count; which++) {
        const char *spec = which < 0 ? best : specs[which];
        ring_run *run = problem ? radiator_create(problem, spec) : offset_create(around, spec);
        const int64_t steps = llround(until / run->dt), nodes = run->grid.mesh.node_count;
        record = record ? record : allocate(steps * nodes, sizeof *record);
        double worst = 0;
        for (int64_t step = 0; step < steps; step++) {
            ring_run_advance(run, 1);
            for (int64_t n = 0; n < nodes; n++) {
                record[step * nodes + n] = which < 0 ? run->fields[0][n] : record[step * nodes + n];
                worst = larger(worst, fabs(run->fields[0][n] - record[step * nodes + n]));
            }
        }
        if (which >= 0)
            shares[which] = worst;
        ring_run_destroy(run);
    }
    free(record);
}

void print_shares(const radiator *problem, int64_t around, const cli *settings) {
    const char *const specs[] = {"bayliss-turkel order=1", "bayliss-turkel", settings->boundary};
    double shares[COUNT(specs)];
    boundary_shares(problem, around, settings->until, COUNT(specs), specs, shares);
    for (int i = 0; i < COUNT(specs); i++)
        printf("share of %s: %.1e\n", specs[i], shares[i]);
}
