/* The flat ends of ducts and passages. */
#include <complex.h>
#include <string.h>

#include "grid/zone/outline.h"
#include "numerics/vector.h"

/* A face belongs to an end if it is turned by less than a degree, and lies within this share of the
 * thickness of its plane. */
static const double least_cosine = 0.9998, flatness = 0.05;

/* Of the thickness: how far a duct may widen behind an end that is bounded. */
static const double widening = 0.5;

/* Of the harmonics of a round end's area, up to this order. A square's fourth is 0.4. */
static const double most_unevenness = 0.03;
enum { HIGHEST_HARMONIC = 6 };

static double height_of(const wabc_slab *slab, const wabc_open_face *face) {
    return wabc_along(3, slab->frame[0], face->centre) - slab->inner - slab->thickness;
}

static bool lies_on(const wabc_slab *slab, const wabc_open_face *face) {
    return wabc_along(3, slab->frame[0], face->normal) > least_cosine &&
           fabs(height_of(slab, face)) < flatness * slab->thickness;
}

static wabc_slab end_through(int ndim, const wabc_open_face *face, double thickness) {
    wabc_slab slab = {.inner = wabc_along(3, face->normal, face->centre) - thickness,
                      .thickness = thickness,
                      .weight = 1,
                      .low = {-INFINITY, INFINITY, INFINITY},
                      .high = {-INFINITY, -INFINITY, -INFINITY}};
    memcpy(slab.frame[0], face->normal, sizeof face->normal);
    wabc_complete_frame(ndim, slab.frame);
    return slab;
}

static void take_in(const wabc_open_face *face, wabc_slab *slab) {
    for (int axis = 0; axis < 3; axis++) {
        const double x = wabc_along(3, slab->frame[axis], face->centre),
                     margin = (axis ? widening : flatness) * slab->thickness;
        slab->low[axis] = fmin(slab->low[axis], x - margin);
        slab->high[axis] = fmax(slab->high[axis], x + margin);
    }
}

static void find_roundness(const wabc_openings *openings, wabc_slab *slab) {
    double area = 0, sizes[HIGHEST_HARMONIC + 1] = {0};
    double complex harmonics[HIGHEST_HARMONIC + 1] = {0};
    const wabc_open_face *const end = openings->faces + openings->count;
    for (const wabc_open_face *face = openings->faces; face < end; face++) {
        if (!lies_on(slab, face))
            continue;
        area += face->area;
        double apart[3];
        wabc_subtract(face->centre, slab->centre, apart);
        wabc_add_multiple(face->area / area, apart, slab->centre);
    }
    for (const wabc_open_face *face = openings->faces; face < end; face++) {
        double arm[3];
        wabc_subtract(face->centre, slab->centre, arm);
        const double complex place =
            (wabc_along(3, arm, slab->frame[1]) + I * wabc_along(3, arm, slab->frame[2])) /
            slab->thickness;
        double complex power = face->area / area * place;
        for (int order = 2; order <= HIGHEST_HARMONIC && lies_on(slab, face); order++) {
            harmonics[order] += power *= place;
            sizes[order] += cabs(power);
        }
    }
    slab->is_round = true;
    for (int order = 2; order <= HIGHEST_HARMONIC; order++)
        slab->is_round &= cabs(harmonics[order]) < most_unevenness * sizes[order];
}

static bool meets_another_end(const wabc_openings *openings, const wabc_slab *slab) {
    for (int64_t n = 0; n < openings->count; n++) {
        const wabc_open_face *face = &openings->faces[n];
        const double height = height_of(slab, face);
        bool is_within = height < 0 && height > -slab->thickness && !lies_on(slab, face);
        for (int axis = 1; axis < 3; axis++) {
            const double x = wabc_along(3, slab->frame[axis], face->centre);
            is_within &= x > slab->low[axis] && x < slab->high[axis];
        }
        if (is_within)
            return true;
    }
    return false;
}

bool wabc_outline_ducts(const wabc_openings *openings, wabc_zone_shape *shape) {
    int count = 0;
    for (int64_t n = 0; n < openings->count; n++) {
        const wabc_open_face *face = &openings->faces[n];
        int own = 0;
        while (own < count && !lies_on(&shape->slabs[own], face))
            own++;
        if (own == WABC_MAX_CAPS)
            return false;
        if (own == count)
            shape->slabs[count++] = end_through(shape->ndim, face, openings->thickness);
        take_in(face, &shape->slabs[own]);
    }
    for (int n = 0; n < count; n++)
        if (meets_another_end(openings, &shape->slabs[n]))
            return false;
    for (int n = 0; shape->ndim == 3 && n < count; n++)
        find_roundness(openings, &shape->slabs[n]);
    shape->slab_count = shape->cap_count = count;
    return true;
}
