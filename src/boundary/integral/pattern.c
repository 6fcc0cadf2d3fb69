#include "boundary/integral/pattern.h"

#include <math.h>

#include "base/error.h"
#include "numerics/bessel.h"
#include "numerics/quadrature.h"

enum { GAUSS = 6 };

wabc_status wabc_pattern_check(const wabc_potential_layout *layout, double distance) {
    const wabc_curves *curves = layout->curves;
    double least = 0;
    for (int v = 0; v < curves->count; v++)
        least = fmax(least, cabs(curves->points[v]) +
                                2 * curves->degree *
                                    cabs(curves->points[curves->next[v]] - curves->points[v]));
    for (int n = 0; n < layout->source_count; n++)
        least = fmax(least, cabs(layout->sources[n]));
    if (distance > least)
        return WABC_OK;
    return WABC_FAIL(WABC_BAD_ARGUMENT,
                     "the far field must be more than %g from the origin; nearer, use microphones",
                     least);
}

/* G, and its gradient in y along `normal`, times sqrt(r) exp(s r), at x = r direction. */
static void green_from_afar(double complex s, double complex direction, double nearness,
                            double complex y, double complex normal, double complex values[2]) {
    const double complex way = direction - nearness * y;
    const double length = cabs(way),
                 detour = creal(conj(y) * (nearness * y - 2 * direction)) / (1 + length);
    const double complex factor = cexp(-s * detour) / csqrt(8 * M_PI * s * length);
    wabc_bessel_scaled_k(nearness / (s * length), values);
    values[0] *= factor;
    values[1] *= factor * s * creal(conj(way) * normal) / length;
}

double complex wabc_pattern_at(const wabc_potential_layout *layout, double complex rate,
                               double complex direction, double distance,
                               const double complex *input) {
    const wabc_curves *curves = layout->curves;
    double nodes[GAUSS], weights[GAUSS], shapes[3];
    double complex sum = 0, values[2];
    wabc_gauss(GAUSS, nodes, weights);
    for (int v = 0; v < curves->count; v += curves->degree) {
        const wabc_segment segment = wabc_curves_segment(curves, v);
        for (int g = 0; g < GAUSS; g++) {
            const wabc_segment_view at = wabc_segment_seen_from(&segment, nodes[g], 0);
            green_from_afar(rate, direction, 1 / distance, at.offset, I * at.tangent, values);
            wabc_segment_shapes(curves->degree, nodes[g], shapes);
            for (int n = 0; n <= curves->degree; n++)
                sum += weights[g] * shapes[n] *
                       (cabs(at.tangent) * values[0] * input[segment.vertices[n]] -
                        values[1] * input[curves->count + segment.vertices[n]]);
        }
    }
    for (int n = 0; n < layout->source_count; n++) {
        green_from_afar(rate, direction, 1 / distance, layout->sources[n], 0, values);
        sum += values[0] * input[2 * curves->count + n];
    }
    return sum;
}
