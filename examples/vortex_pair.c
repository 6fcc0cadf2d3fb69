/* The sound of two vortices that circle each other, by the sixth-order compact scheme. */
#include <math.h>

#include "common/compact_cases.h"
#include "common/support.h"

int main(int argc, char **argv) {
    static cli settings = {
        .summary = "A spinning vortex pair radiates in [-200, 200]^2, on 251 x 251 nodes.\n"
                   "Probes record the acoustic pressure p - p_inc; the first is compared with the "
                   "far field.",
        .boundary = "pml width=50",
        .until = 560,
        .probe_count = 1,
        .probes = {{0, 80}},
    };
    cli_parse(argc, argv, &settings, 0, NULL);
    vortex_errors total;
    const vortex_errors errors = vortex_measure(&settings, &total);
    const double *probe = settings.probes[0], settled = hypot(probe[0], probe[1]) + 160;
    if (settings.until < settled)
        printf("the sound at (%g, %g) is not steady before t = %.0f\n", probe[0], probe[1],
               settled);
    if (settings.until < 400 - larger(fabs(probe[0]), fabs(probe[1])))
        printf("no echo of the sides can have reached (%g, %g) yet\n", probe[0], probe[1]);
    printf("%s, at (%g, %g) over the last two periods, against the analytical far field\n",
           settings.boundary, probe[0], probe[1]);
    printf("total pressure:    amplitude ratio %.3f, phase lag %.1f degrees\n",
           total.amplitude_ratio, total.phase_lag * 180 / M_PI);
    printf("acoustic pressure: amplitude ratio %.3f, phase lag %.1f degrees, error %.2e\n",
           errors.amplitude_ratio, errors.phase_lag * 180 / M_PI, errors.error);
    return 0;
}
