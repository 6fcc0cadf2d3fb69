/* Setting up finite-element boundaries: the time, and the peak of the memory that is resident. */
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "bench/bench.h"
#include "support/ring_run.h"
#include "support/surfaces.h"

static double megabytes(const char *name) {
    char line[128];
    double value = NAN;
    FILE *file = fopen("/proc/self/status", "r");
    while (file && fgets(line, sizeof line, file))
        if (strncmp(line, name, strlen(name)) == 0)
            value = strtod(line + strlen(name), NULL) * 1024 / 1e6;
    if (file)
        fclose(file);
    return value;
}

typedef struct {
    wabc_scheme *scheme;
    double seconds, peak, kept;
} set_up;

/* From the grid on. Writing 5 to that file makes the kernel forget the earlier peak. */
static set_up measure(const surface *own, wabc_stepping stepping, const char *spec) {
    set_up made = {0};
    wabc_report report = {.size = sizeof report};
    malloc_trim(0);
    FILE *file = fopen("/proc/self/clear_refs", "w");
    if (!file || fputs("5", file) < 0 || fclose(file))
        die("the peak of the memory cannot be reset");
    const double before = megabytes("VmRSS:"), start = seconds();
    require(surface_open(own, stepping, spec, &made.scheme));
    made.seconds = seconds() - start;
    made.peak = megabytes("VmHWM:") - before;
    require(wabc_scheme_get_report(made.scheme, WABC_ALL_SIDES, &report));
    made.kept = (double)report.bytes / 1e6;
    return made;
}

static double time_product(wabc_scheme *scheme) {
    int64_t count = 0;
    require(wabc_scheme_get_unknowns(scheme, &count));
    double *u = allocate(2 * count, sizeof *u), times[5];
    for (int64_t n = 0; n < count; n++)
        u[n] = sin((double)n);
    for (int run = 0; run < COUNT(times); run++) {
        const double start = seconds();
        require(wabc_scheme_add_product(scheme, u, u + count));
        times[run] = seconds() - start;
    }
    free(u);
    return median(COUNT(times), times);
}

static void bench_dtn(int cells, double most_megabytes, double most_seconds) {
    surface own = surface_create((surface_plan){SPHERE, cells, 1, .has_triangles = true});
    for (int is_harmonic = 0; is_harmonic < 2; is_harmonic++) {
        const set_up made =
            measure(&own, is_harmonic ? HARMONIC(10) : STEPPING(WABC_BDF2, 0.01), "dtn");
        printf("dtn on %lld nodes in %s: set-up %.2f s, peak %.0f MB (targets %g s, %g MB) %s; "
               "keeps %.0f MB; Z u %.0f ms\n",
               (long long)own.mesh.node_count, is_harmonic ? "frequency" : "time", made.seconds,
               made.peak, most_seconds, most_megabytes,
               bench_verdict(made.seconds <= most_seconds && made.peak <= most_megabytes),
               made.kept, 1e3 * time_product(made.scheme));
        if (is_harmonic) {
            const double start = seconds();
            require(wabc_scheme_set_frequency(made.scheme, 20, 0));
            const double share = (seconds() - start) / made.seconds;
            printf("  a further frequency: %.0e of the set-up (target 0.1) %s\n", share,
                   bench_verdict(share <= 0.1));
        }
        wabc_scheme_destroy(made.scheme);
    }
    surface_destroy(&own);
}

void bench_elements(void) {
    bench_dtn(92, 200, 3);
    bench_dtn(289, 2000, INFINITY);

    surface own = surface_create((surface_plan){CIRCLE, 32, .degree = 1});
    set_up made = measure(&own, STEPPING(WABC_BDF2, 2e-4), "integral");
    printf("integral on 32 nodes, dt = 2e-4: keeps %.0f MB, peak %.0f MB (target 5 times) %s; "
           "set-up %.0f s\n",
           made.kept, made.peak, bench_verdict(made.peak <= 5 * made.kept), made.seconds);
    wabc_scheme_destroy(made.scheme);
    surface_destroy(&own);

    own = surface_create((surface_plan){CIRCLE, 1000, .degree = 1});
    double kept[2];
    for (int is_rounded = 0; is_rounded < 2; is_rounded++) {
        for (int n = 0; n < 2000 && is_rounded; n++)
            own.points[n] = round(1e6 * own.points[n]) / 1e6;
        made = measure(&own, STEPPING(WABC_BDF2, 2 * M_PI / 1000), "integral");
        kept[is_rounded] = made.kept;
        wabc_scheme_destroy(made.scheme);
    }
    printf("integral on a circle of 1000 nodes: %.0f MB; rounded to six digits, %.0f MB %s\n",
           kept[0], kept[1], bench_verdict(kept[1] <= 1.1 * kept[0]));
    surface_destroy(&own);
}
