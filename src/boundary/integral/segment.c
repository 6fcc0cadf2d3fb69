#include "boundary/integral/segment.h"

#include <math.h>

void wabc_segment_shapes(int degree, double place, double values[3]) {
    values[0] = degree == 1 ? 1 - place : (1 - place) * (1 - 2 * place);
    values[1] = degree == 1 ? place : 4 * place * (1 - place);
    values[2] = degree == 1 ? 0 : place * (2 * place - 1);
}

wabc_segment_view wabc_segment_seen_from(const wabc_segment *self, double place,
                                         double complex point) {
    const double complex *points = self->points;
    wabc_segment_view view = {
        .bend = self->degree == 1 ? 0 : 2 * (points[0] - points[1] + (points[2] - points[1]))};
    view.tangent = points[self->degree] - points[0] + (2 * place - 1) * view.bend;
    double shapes[3];
    wabc_segment_shapes(self->degree, place, shapes);
    for (int n = 0; n <= self->degree; n++)
        view.offset += shapes[n] * (points[n] - point);
    return view;
}

/* By projecting on the tangent again and again. That settles fast near the segment, where it
 * matters. */
double wabc_segment_nearest(const wabc_segment *self, double complex point) {
    double place = 0.5;
    for (int n = 0; n <= self->degree; n++)
        if (point == self->points[n])
            return (double)n / self->degree;
    for (int pass = 0; pass < (self->degree == 1 ? 1 : 8); pass++) {
        const wabc_segment_view view = wabc_segment_seen_from(self, place, point);
        place = fmax(0, fmin(1, place - creal(view.offset / view.tangent)));
    }
    return place;
}
