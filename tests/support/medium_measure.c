/* The error of a host of medium_host.h, against its reference. */
#include <stdlib.h>

#include "common/support.h"
#include "support/medium_host.h"

/* The reference has no plane wave, which simply adds to it. */
static double difference_of(const medium_host *self, const medium_host *reference) {
    double sum = 0;
    for (int64_t n = 0, own = 0, other = 0; medium_host_locate(self, n, &own); n++) {
        medium_host_locate(reference, n, &other);
        const double exact = reference->now[other] + medium_host_incident(self, own);
        sum += pow(self->now[own] - exact, 2);
    }
    return sqrt(sum);
}

/* A front has a precursor, whose length grows as the cube root of the time. */
void medium_measure(const medium_problem *problem, double duration, int count,
                    const char *const specs[], double errors[], wabc_report reports[]) {
    medium_host reference, *hosts = allocate(count, sizeof *hosts);
    require(medium_host_create_with_margin(
        problem, "dirichlet",
        (int64_t)(0.52 * medium_top_group_speed(problem) * duration + 3 * cbrt(duration)) +
            problem->order,
        &reference));
    for (int n = 0; n < count; n++) {
        require(medium_host_create(problem, specs[n], &hosts[n]));
        errors[n] = 0;
    }
    double peak = 0;
    while ((double)(reference.step + 1) * reference.dt <= duration) {
        medium_host_step(&reference);
        peak = larger(peak, medium_host_norm(&reference));
        for (int n = 0; n < count; n++) {
            medium_host_step(&hosts[n]);
            errors[n] = larger(errors[n], difference_of(&hosts[n], &reference));
        }
    }
    for (int n = 0; n < count; n++) {
        errors[n] /= peak;
        reports[n].size = sizeof *reports;
        require(wabc_scheme_get_report(hosts[n].scheme, WABC_ALL_SIDES, &reports[n]));
        medium_host_destroy(&hosts[n]);
    }
    medium_host_destroy(&reference);
    free(hosts);
}
