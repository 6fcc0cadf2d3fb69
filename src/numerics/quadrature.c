#include "numerics/quadrature.h"

#include <math.h>

/* Newton's method on the Legendre polynomial, from its zeros' asymptotic places. */
void wabc_gauss(int count, double nodes[], double weights[]) {
    for (int i = 0; i < count; i++) {
        double x = -cos(M_PI * (i + 0.75) / (count + 0.5)), slope = 1;
        for (int pass = 0; pass < 6; pass++) {
            double value = 1, before = 0;
            for (int n = 1; n <= count; n++) {
                const double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
                before = value;
                value = next;
            }
            slope = count * (before - x * value) / (1 - x * x);
            x -= value / slope;
        }
        nodes[i] = (1 + x) / 2;
        weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}
