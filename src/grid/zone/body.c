/* A convex shape within the planes of the open faces.
 *
 * In a stream the stretch across it must not vary along it, or vortices grow. So the shape is a
 * cylinder. Once its caps are placed, each face bounds its section by a line, and the nearest of
 * those become the slabs. */
#include <string.h>

#include "grid/zone/outline.h"
#include "numerics/vector.h"

/* A direction is open if some face looks within 60 degrees of it. Otherwise walls close it. */
static const double open_cosine = 0.5;

/* A face whose normal has less than this across the stream bounds a cap alone. */
static const double least_tilt = 1e-3;

/* Of the thickness: how far a curved outline may fall short of the slabs' outer planes. */
static const double shortfall = 0.07;

enum { SAMPLED_FACES = 2000, HALVINGS = 32 };

/* Coordinates are in the mesh's frame and count from the centre. Direction 2 a + 1 is along axis a,
 * and 2 a against it. */
typedef struct {
    const wabc_openings *openings;
    const wabc_mesh_extent *mesh;
    int ndim, first_axis; /* of the section */
    double centre[3];
    bool is_open[6];
    double reach[6]; /* of the mesh; for an open cap, of its outer plane */
} fitting;

/* normal . x <= offset, with a point of that line near the face. */
typedef struct {
    double normal[3], offset, foot[3];
} bound;

/* Takes out the normal's components that caps or walls bound. Returns the length of the rest. */
static double bound_of(const fitting *self, const wabc_open_face *face, bound *own) {
    for (int axis = 0; axis < 3; axis++) {
        own->normal[axis] = wabc_along(3, self->mesh->frame[axis], face->normal);
        own->foot[axis] = wabc_along(3, self->mesh->frame[axis], face->centre) - self->centre[axis];
    }
    own->offset = wabc_along(3, own->normal, own->foot);
    for (int axis = 0; self->mesh->has_stream && axis < self->ndim; axis++) {
        const int direction = 2 * axis + (own->normal[axis] > 0);
        if (axis > 0 && self->is_open[direction] && fabs(own->normal[axis]) > least_tilt)
            continue;
        own->offset -= fabs(own->normal[axis]) * self->reach[direction];
        own->normal[axis] = 0;
    }
    const double tilt = wabc_make_unit(own->normal);
    own->offset /= tilt > 0 ? tilt : 1;
    wabc_add_multiple(own->offset - wabc_along(3, own->normal, own->foot), own->normal, own->foot);
    return tilt;
}

/* The logarithm of what a zone leaves of a distance. It goes on as a line where that is nothing,
 * and so stays concave. */
static double worth_of(const fitting *self, double distance) {
    const double left = distance / self->openings->thickness - 1, least = 1e-3;
    return left > least ? log(left) : log(least) + left / least - 1;
}

static double worth_of_shape(const fitting *self) {
    double room[6];
    for (int direction = 0; direction < 6; direction++)
        room[direction] = direction < 2 ? self->reach[direction] : INFINITY;
    const int64_t stride = 1 + self->openings->count / SAMPLED_FACES;
    for (int64_t n = 0; n < self->openings->count; n += stride) {
        bound own;
        bound_of(self, &self->openings->faces[n], &own);
        for (int axis = 1; axis < self->ndim; axis++) {
            double *along = &room[2 * axis + (own.normal[axis] > 0)];
            if (own.offset < *along * fabs(own.normal[axis]) && own.normal[axis] != 0)
                *along = own.offset / fabs(own.normal[axis]);
        }
    }
    double worth = 0;
    for (int direction = 0; direction < 2 * self->ndim; direction++)
        if (self->is_open[direction] && isfinite(room[direction]))
            worth += worth_of(self, room[direction]);
    return worth;
}

/* No cap may pass a face that bounds it alone. */
static double furthest_cap(fitting self, int cap) {
    double furthest = -INFINITY, limit = INFINITY;
    self.reach[cap] = 0;
    for (int64_t n = 0; n < self.openings->count; n++) {
        const wabc_open_face *face = &self.openings->faces[n];
        const double way = cap ? 1 : -1, *along = self.mesh->frame[0],
                     cosine = way * wabc_along(3, along, face->normal);
        bound own;
        furthest = fmax(furthest, way * (wabc_along(3, along, face->centre) - self.centre[0]));
        if (cosine > open_cosine && bound_of(&self, face, &own) == 0)
            limit = fmin(limit, own.offset / cosine);
    }
    return fmin(furthest, limit);
}

typedef double (*worth_fn)(fitting *self, const double furthest[2]);

/* By the golden section, which leaves the cap at its best. */
static double place_cap(fitting *self, const double furthest[2], int cap, worth_fn worth_now) {
    const double golden = 0.6180339887498949;
    double near = 0, far = furthest[cap], *place = &self->reach[cap];
    if (!self->is_open[cap])
        return worth_now(self, furthest);
    double best = *place = golden * far, most = worth_now(self, furthest);
    for (int n = 0; n <= HALVINGS; n++) {
        *place = n == HALVINGS ? furthest[cap] : near + far - best;
        const double tried = *place, worth = worth_now(self, furthest),
                     loser = worth > most ? best : tried;
        best = worth > most ? tried : best;
        most = fmax(most, worth);
        *(loser < best ? &near : &far) = loser;
    }
    *place = best;
    return worth_now(self, furthest);
}

static double worth_as_placed(fitting *self, const double furthest[2]) {
    (void)furthest;
    return worth_of_shape(self);
}

static double worth_with_best_outlet(fitting *self, const double furthest[2]) {
    return place_cap(self, furthest, 1, worth_as_placed);
}

static void add_slab(const fitting *self, const double normal[3], double offset,
                     wabc_zone_shape *shape) {
    wabc_slab *slab = &shape->slabs[shape->slab_count++];
    *slab = (wabc_slab){.thickness = self->openings->thickness, .weight = 1};
    for (int axis = 0; axis < 3; axis++)
        wabc_add_multiple(normal[axis], self->mesh->frame[axis], slab->frame[0]);
    slab->inner = wabc_along(3, slab->frame[0], shape->centre) + offset - slab->thickness;
    shape->clear_radius = fmin(shape->clear_radius, fmax(0, offset - slab->thickness));
}

static double depth_in(const wabc_slab *slab, const double point[3]) {
    return (wabc_along(3, slab->frame[0], point) - slab->inner) / slab->thickness;
}

/* Each pass takes the nearest line whose face no slab has reached. */
static bool add_section(const fitting *self, double allowance, bound bounds[],
                        wabc_zone_shape *shape) {
    int64_t count = 0;
    for (int64_t n = 0; n < self->openings->count; n++)
        count += bound_of(self, &self->openings->faces[n], &bounds[count]) > 0;
    while (count > 0 && shape->slab_count < WABC_MAX_SLABS) {
        bound nearest = bounds[0];
        for (int64_t n = 1; n < count; n++)
            nearest = bounds[n].offset < nearest.offset ? bounds[n] : nearest;
        add_slab(self, nearest.normal, nearest.offset, shape);
        int64_t left = 0;
        for (int64_t n = 0; n < count; n++)
            if (wabc_along(3, nearest.normal, bounds[n].foot) < nearest.offset - allowance)
                bounds[left++] = bounds[n];
        count = left;
    }
    return count == 0;
}

/* So that at each outer plane the slabs together stretch as much as one would alone. */
static void share_work(wabc_zone_shape *shape) {
    wabc_slab *const first = shape->slabs + shape->cap_count, *const end =
                                                                  shape->slabs + shape->slab_count;
    for (wabc_slab *slab = first; slab < end; slab++) {
        double foot[3], sum = 0;
        memcpy(foot, shape->centre, sizeof foot);
        wabc_add_multiple((1 - depth_in(slab, foot)) * slab->thickness, slab->frame[0], foot);
        for (const wabc_slab *other = first; other < end; other++)
            sum += pow(fmin(fmax(depth_in(other, foot), 0), 1), 3) *
                   pow(wabc_along(3, slab->frame[0], other->frame[0]), 2);
        slab->weight = 1 / sum;
    }
}

wabc_status wabc_outline_body(const wabc_openings *openings, const wabc_mesh_extent *mesh,
                              wabc_zone_shape *shape) {
    fitting self = {openings, mesh, shape->ndim, .first_axis = mesh->has_stream};
    for (int direction = 0; direction < 2 * self.ndim; direction++) {
        const int axis = direction / 2, way = direction % 2 ? 1 : -1;
        self.centre[axis] = wabc_along(3, mesh->frame[axis], shape->centre);
        self.reach[direction] =
            way * ((way > 0 ? mesh->high : mesh->low)[axis] - self.centre[axis]);
        for (int64_t n = 0; n < openings->count; n++)
            self.is_open[direction] |=
                way * wabc_along(3, mesh->frame[axis], openings->faces[n].normal) > open_cosine;
    }
    shape->slab_count = 0;
    shape->clear_radius = INFINITY;
    if (mesh->has_stream)
        place_cap(&self, (double[]){furthest_cap(self, 0), furthest_cap(self, 1)}, 0,
                  worth_with_best_outlet);
    for (int cap = 0; mesh->has_stream && cap < 2; cap++)
        if (self.is_open[cap])
            add_slab(&self, (double[]){cap ? 1 : -1, 0, 0}, self.reach[cap], shape);
    shape->cap_count = shape->slab_count;
    shape->section_axes = self.ndim - self.first_axis;

    bound *bounds = wabc_allocate(openings->count, sizeof *bounds);
    if (!bounds)
        return WABC_NO_MEMORY;
    for (int times = 0;
         !add_section(&self, ldexp(shortfall, times) * openings->thickness, bounds, shape); times++)
        shape->slab_count = shape->cap_count;
    wabc_free(bounds);
    share_work(shape);
    return WABC_OK;
}
