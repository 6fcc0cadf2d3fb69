/* The wave layers on box2d, duct2d and box3d. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "bench/bench.h"

/* The most that each set of options below may cost at 1e-6; 0 stands for no limit. Each is the cost
 * in docs/performance.md, and half as much again for the machine's other load. */
static const struct {
    const char *name;
    double costs[3];
    int digits; /* of the tightest tolerance */
} cases[] = {{"box2d", {1, 1.6, 2.9}, 10}, {"duct2d", {1}, 10}, {"box3d", {4, 6.7, 19}, 8}};

static const char *const given[] = {"duration, distance, resolution=4", "duration, distance",
                                    "the tolerance alone"};

typedef struct {
    char text[96];
} spec;

/* The source has 20 nodes to its wavelength. */
static spec spec_for(const box_problem *problem, double tolerance) {
    spec result;
    snprintf(result.text, sizeof result.text,
             "matched tolerance=%g duration=%g distance=%d resolution=4", tolerance,
             problem->duration, (int)problem->source[0]);
    return result;
}

void bench_matched_cost(void) {
    puts("case    width        E interior_us boundary_us  cost target     MB one_pass_us setup_ms "
         "given");
    for (int c = 0; c < COUNT(cases); c++) {
        const box_problem problem = box_benchmark(cases[c].name, 2, false);
        spec specs[] = {
            spec_for(&problem, 1e-6), spec_for(&problem, 1e-6), {"matched tolerance=1e-6"}};
        *strrchr(specs[1].text, ' ') = 0;
        double errors[COUNT(specs)];
        require(box_measure(&problem, COUNT(specs),
                            (const char *[]){specs[0].text, specs[1].text, specs[2].text}, errors,
                            NULL));
        for (int i = 0; i < COUNT(specs); i++) {
            const box_timing t = bench_time_box(&problem, specs[i].text, box_steps(&problem), 1);
            const double cost = t.boundary / t.interior, megabytes = (double)t.report.bytes / 1e6,
                         target = cases[c].costs[i];
            printf("%-7s %5d %8.1e %11.2f %11.2f %5.2f %6g %6.2f %11.1f %8.1f %s %s\n",
                   cases[c].name, t.report.width, errors[i], 1e6 * t.interior, 1e6 * t.boundary,
                   cost, target, megabytes, 1e6 * bench_time_one_pass(t.report.bytes, 1),
                   1e3 * t.setup, given[i],
                   target > 0 ? bench_verdict(cost <= target && (i > 0 || megabytes <= 16)) : "");
        }
    }
    const box_problem problem = box_benchmark("box3d", 2, false);
    const spec box3d = spec_for(&problem, 1e-6);
    const double speedup = bench_time_box(&problem, box3d.text, 400, 1).boundary /
                           bench_time_box(&problem, box3d.text, 400, 2).boundary;
    printf("box3d on two threads: %.2fx\n", speedup);
}

void bench_graded(void) {
    static const char *const specs[] = {"pml width=20", "sponge width=20", "sponge width=40"};
    for (int c = 0; c < COUNT(cases); c++) {
        const box_problem problem = box_benchmark(cases[c].name, 2, false);
        for (int i = 0; i < COUNT(specs); i++) {
            const box_timing t = bench_time_box(&problem, specs[i], box_steps(&problem) / 4, 1);
            const double cost = t.boundary / t.interior;
            printf("%-7s %-16s cost %5.2f %s\n", cases[c].name, specs[i], cost,
                   c + i == 0 ? bench_verdict(cost <= 2) : "");
        }
    }
}

static double surface(const box_problem *problem) {
    double nodes = 0;
    for (int side = 0; side < 2 * problem->ndim; side++)
        if (problem->sides[side] == BOX_OPEN)
            nodes += pow((double)problem->nodes[0], problem->ndim - 1);
    return nodes;
}

static void scaling_row(const char *name, int size_factor, int64_t steps) {
    box_problem problem = box_benchmark(name, 2, false);
    for (int axis = 0; axis < problem.ndim; axis++)
        problem.nodes[axis] *= size_factor;
    const box_timing t = bench_time_box(&problem, spec_for(&problem, 1e-6).text, steps, 1);
    printf("%-7s %5d %7d %19.1f %22.0f %6.2f\n", name, (int)problem.nodes[0], (int)steps,
           1e9 * t.boundary / surface(&problem), (double)t.report.bytes / surface(&problem),
           t.boundary / t.interior);
}

void bench_matched_scaling(void) {
    puts("case     side   steps ns_per_surface_node bytes_per_surface_node   cost");
    for (int c = 0; c < COUNT(cases); c++) {
        const box_problem problem = box_benchmark(cases[c].name, 2, false);
        scaling_row(cases[c].name, 1, box_steps(&problem));
        scaling_row(cases[c].name, 1, 10 * box_steps(&problem));
        scaling_row(cases[c].name, 3, problem.ndim == 3 ? 20 : 400);
        scaling_row(cases[c].name, 10, problem.ndim == 3 ? 6 : 200);
    }

    /* In 1D the field decays until it would turn denormal. */
    box_problem line = box_benchmark("box2d", 2, false);
    line.ndim = 1;
    line.nodes[0] = 40;
    line.source[1] = 0;
    const char *quiet = "matched duration=20 resolution=2.1";
    const box_timing early = bench_time_box(&line, quiet, 20000, 1);
    const box_timing late = bench_time_box(&line, quiet, 4000000, 1);
    const double slowdown = (late.boundary + late.interior) / (early.boundary + early.interior);
    printf("time per step over 4,000,000 quiet steps, against the first 20,000: %.2f %s\n",
           slowdown, bench_verdict(slowdown < 1.2));
}

static void accuracy_row(int c, int order, bool staggered) {
    const box_problem problem = box_benchmark(cases[c].name, order, staggered);
    const int count = cases[c].digits - 1;
    spec specs[9];
    const char *texts[9];
    double errors[9];
    wabc_report reports[9];
    for (int i = 0; i < count; i++) {
        specs[i] = spec_for(&problem, pow(10, -2 - i));
        texts[i] = specs[i].text;
    }
    require(box_measure(&problem, count, texts, errors, reports));
    bool met = true;
    printf("%-7s %-9s %d", cases[c].name, staggered ? "staggered" : "leapfrog", order);
    for (int i = 0; i < count; i++) {
        const double ratio = errors[i] * pow(10, 2 + i);
        printf("  %5.3f/%-2d", ratio, reports[i].width);
        met &= ratio <= 1 && ratio >= 0.01;
    }
    printf("  %s\n", bench_verdict(met));
}

void bench_matched_accuracy(void) {
    puts("E / tolerance (target 0.01 to 1) and width, for tolerances 1e-2, 1e-3, ...");
    for (int c = 0; c < COUNT(cases); c++) {
        for (int order = 2; order <= 8; order += 2)
            accuracy_row(c, order, false);
        for (int order = 2; order <= 4; order += 2)
            accuracy_row(c, order, true);
    }
}
