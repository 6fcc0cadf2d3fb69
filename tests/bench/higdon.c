/* Higdon's condition on box2d. */
#include "bench/bench.h"

void bench_higdon(void) {
    const box_problem problem = box_benchmark("box2d", 2, false);
    const char *const specs[] = {"higdon order=1", "higdon order=2", "higdon order=3",
                                 "higdon order=4", "higdon order=6", "higdon order=8"};
    double errors[COUNT(specs)];
    require(box_measure(&problem, COUNT(specs), specs, errors, NULL));
    for (int i = 0; i < COUNT(specs); i++) {
        const box_timing t = bench_time_box(&problem, specs[i], box_steps(&problem), 1);
        printf("box2d %s: E %.1e, cost %.2f %s\n", specs[i], errors[i], t.boundary / t.interior,
               i == 2 ? bench_verdict(t.boundary <= 0.3 * t.interior) : "");
    }
}
