/* By Jacobi's rotations, which leave a diagonal tensor as it is. */
#include "numerics/principal_axes.h"

#include <math.h>
#include <string.h>

enum { MOST_ROTATIONS = 30 };

static void rotate(double cosine, double sine, double *first, double *second) {
    const double held = *first;
    *first = cosine * held - sine * *second;
    *second = sine * held + cosine * *second;
}

void wabc_find_principal_axes(int count, double tensor[3][3], double values[3], double axes[3][3]) {
    const double negligible =
        1e-15 * (fabs(tensor[0][0]) + fabs(tensor[1][1]) + fabs(tensor[2][2]));
    double found[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int n = 0, idle = 0; n < MOST_ROTATIONS && idle < 3; n++) {
        const int p = n % 3 / 2, q = n % 3 ? 2 : 1;
        idle = q >= count || fabs(tensor[p][q]) <= negligible ? idle + 1 : 0;
        if (idle)
            continue;
        const double ratio = (tensor[q][q] - tensor[p][p]) / (2 * tensor[p][q]),
                     tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio)),
                     cosine = 1 / sqrt(1 + tangent * tangent), sine = tangent * cosine;
        for (int k = 0; k < 3; k++) {
            rotate(cosine, sine, &tensor[p][k], &tensor[q][k]);
            rotate(cosine, sine, &found[p][k], &found[q][k]);
        }
        for (int k = 0; k < 3; k++)
            rotate(cosine, sine, &tensor[k][p], &tensor[k][q]);
    }
    for (int k = 0; k < count; k++) {
        int place = 0;
        for (int other = 0; other < count; other++)
            place += tensor[other][other] < tensor[k][k] ||
                     (tensor[other][other] == tensor[k][k] && other < k);
        values[place] = tensor[k][k];
        memcpy(axes[place], found[k], sizeof found[k]);
    }
}
