/* A Gaussian pulse leaves a square, by the sixth-order compact scheme. */
#include "common/compact_cases.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "The pulse exp(-0.4 r^2) leaves [10, 60]^2 from its centre, on 101 x 101 nodes.",
        .boundary = "pml",
        .until = 100,
        .probe_count = 1,
        .probes = {{60, 35}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    const pulse_errors errors = pulse_measure(&settings);
    printf("%s, against a large domain\n", settings.boundary);
    if (settings.until >= 30)
        printf("reflection at t = 30: %.2g%% of the incident wave\n", 100 * errors.reflection);
    printf("energy of the error: %.2e of the initial energy\n", errors.energy);
    printf("L2 error %.2e of the initial norm\n", errors.l2);
    return 0;
}
