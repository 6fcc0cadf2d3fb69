/* The layer for each kind of wave host, against that for the plainest. */
#include <stdio.h>

#include "bench/bench.h"
#include "support/media.h"

enum { RUNS = 5, STEPS = 40 };

/* The host stands still, with the field of its first steps. */
static double time_step(const medium_host *host, bool backwards) {
    double times[RUNS];
    require(wabc_scheme_reset(host->scheme));
    for (int run = 0; run < RUNS; run++) {
        const double begun = seconds();
        for (int step = 0; step < STEPS; step++)
            require((backwards ? wabc_scheme_transpose_ghosts
                               : wabc_scheme_fill_ghosts)(host->scheme, host->now));
        times[run] = (seconds() - begun) / STEPS;
    }
    return median(RUNS, times);
}

void bench_wave_hosts(void) {
    double plain = 0;
    puts("200 x 200 nodes        width  time over the first row's   design_s");
    for (int n = 0; n <= medium_count; n++) {
        medium_problem problem = medium_on_box(n % medium_count, 2);
        if (problem.method == BY_STAGES)
            continue;
        problem.nodes[0] = problem.nodes[1] = 200;
        problem.has_adjoint = n == medium_count;
        problem.has_plane_wave = false;
        medium_host host;
        const double begun = seconds();
        require(medium_host_create(&problem, "matched tolerance=1e-6 duration=1200 distance=20",
                                   &host));
        const double setup = seconds() - begun;
        wabc_report report = {.size = sizeof report};
        require(wabc_scheme_get_report(host.scheme, WABC_ALL_SIDES, &report));
        for (int step = 0; step < 10; step++)
            medium_host_step(&host);
        for (int backwards = 0; backwards <= problem.has_adjoint; backwards++) {
            const double time = time_step(&host, backwards);
            plain = n == 0 ? time : plain;
            printf("%-22s %5d %26.1f %10.2f\n",
                   backwards                 ? "its transpose"
                   : problem.has_adjoint     ? "with an adjoint"
                   : media[n].has_plane_wave ? "order 4"
                                             : problem.name,
                   report.width, time / plain, setup);
        }
        medium_host_destroy(&host);
    }
}
