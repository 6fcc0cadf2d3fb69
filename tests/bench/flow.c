/* Reflection and cost of the boundaries for Euler hosts, on the convected pulse. */
#include "bench/bench.h"
#include "support/convected.h"
#include "support/gas_trial.h"

/* Per step, beyond that of a periodic run, over that of the periodic run. */
static double cost_of(const convected_problem *problem, const char *spec) {
    convected_run runs[2] = {convected_create(problem, "periodic"),
                             convected_create(problem, spec)};
    double ratios[15], times[2];
    for (int round = 0; round < COUNT(ratios); round++) {
        for (int r = 0; r < 2; r++) {
            times[r] = -seconds();
            require(wabc_solver_advance(runs[r].solver, runs[r].fields, 30));
            times[r] += seconds();
        }
        ratios[round] = times[1] / times[0] - 1;
    }
    convected_destroy(&runs[0]);
    convected_destroy(&runs[1]);
    return median(COUNT(ratios), ratios);
}

void bench_flow(void) {
    static const char *const specs[] = {"pml tolerance=1e-3",
                                        "matched tolerance=1e-3 duration=300 distance=15",
                                        "matched tolerance=1e-5 duration=300 distance=15",
                                        "pml tolerance=1e-5",
                                        "sponge",
                                        "tam-webb",
                                        "giles",
                                        "characteristic",
                                        "characteristic relaxation=0 transverse=0"};
    for (int diagonal = 0; diagonal < 2; diagonal++) {
        double errors[3][COUNT(specs)];
        convected_problem problem = convected_published(diagonal);
        for (int part = 0; part < 3; part++) {
            convected_problem alone = problem;
            alone.sound = part == 0;
            alone.vortex = part == 1;
            alone.entropy = part == 2;
            alone.dt = 0.5;
            convected_measure(&alone, part ? 150 : 300, COUNT(specs), specs, errors[part]);
        }
        printf("%-42s %-8s %-8s %-8s cost\n", diagonal ? "flow at 45 degrees" : "flow along x",
               "sound", "vortex", "entropy");
        for (int s = 0; s < COUNT(specs); s++) {
            const double cost = cost_of(&problem, specs[s]);
            printf("%-42s %.1e  %.1e  %.1e  %.2f", specs[s], errors[0][s], errors[1][s],
                   errors[2][s], cost);
            if (s == 0 && !diagonal)
                printf(" (target 1) %s", bench_verdict(cost <= 1));
            putchar('\n');
        }
    }
}

/* Of the inflow and the outflow of a strip together, as an attach makes them. */
static void time_design(double tolerance) {
    char spec[80];
    snprintf(spec, sizeof spec, "matched tolerance=%g duration=1000 distance=18", tolerance);
    gas_host host;
    const double begun = seconds();
    require(gas_host_create(&gas_strip, spec, &host));
    const double time = seconds() - begun;
    printf("%-50s two designs in %.2f s (target 2 each) %s\n", spec, time, bench_verdict(time < 4));
    gas_host_destroy(&host);
}

void bench_flow_cost(void) {
    for (int digits = 3; digits <= 5; digits++)
        time_design(pow(10, -digits));
    static const char *const specs[] = {"matched tolerance=1e-3 duration=300 distance=15",
                                        "matched tolerance=1e-3"};
    for (int n = 0; n < 2 * COUNT(specs); n++) {
        const convected_problem problem = convected_published(n % 2);
        const double cost = cost_of(&problem, specs[n / 2]);
        printf("%-48s %-10s cost %.2f", specs[n / 2], n % 2 ? "45 degrees" : "along x", cost);
        if (n < 2)
            printf(" (target 0.7) %s", bench_verdict(cost <= 0.7));
        putchar('\n');
    }
}
