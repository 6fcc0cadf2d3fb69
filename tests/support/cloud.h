/* Zones and patches driven without a host: a cloud of points whose fields depend only on the point
 * and the time. So any layout, set of variables or share of the points must give the same. */
#ifndef TESTS_CLOUD_H
#define TESTS_CLOUD_H

#include <stdbool.h>

#include <waveabc.h>

enum { CLOUD_SIDE = 12, CLOUD_FIELDS = 6 };
typedef enum { CLOUD_HOST, CLOUD_TABLEAU, CLOUD_LOW_STORAGE, CLOUD_TIMES, CLOUD_BDF2 } cloud_keeper;

/* The last two are fitted. A passage is open along x, and has swirl and a period along y. */
typedef enum { CLOUD_BOX, CLOUD_FITTED, CLOUD_PASSAGE } cloud_shape;

/* The whole cloud has CLOUD_SIDE points along each axis, a unit apart, and one scalar. */
typedef struct {
    int ndim;
    const char *spec, *y_spec; /* the second, if given, is for the y sides */
    bool is_patch, has_mean, has_running_mean;
    wabc_variables variables;
    cloud_keeper keeper;
    bool interleaved, single, primitive_gradients;
    bool doubled, numbered; /* each point is there twice, with fields of its own */
    double loudness;        /* of the disturbance; 0 means 0.01 */

    cloud_shape shape;
    bool gives_fluid; /* by its speeds of sound and pressures, with another gamma declared */

    /* This part has the points whose number leaves this remainder, in either order. */
    int parts, part;
    bool reversed;
    wabc_status (*share)(void *context, wabc_grid *grid);
    void *context;
} cloud_setup;

typedef struct {
    cloud_setup setup;
    wabc_scheme *scheme;
    int field_count;
    int64_t count, *numbers, state_size;
    double time, *points;
    double *fields, *gradients, *out; /* in the host's layout */
    double *state, *rate, *start, *sum;
    float *floats;
} cloud;

/* It must be destroyed even if this fails. */
wabc_status cloud_create(const cloud_setup *setup, cloud *self);
void cloud_destroy(cloud *self);

/* Writes the fields and gradients of a time, and sets `out` to 1. Then the call. */
void cloud_fill(const cloud *self, double time);
wabc_status cloud_call(const cloud *self, double time);

/* By Heun's method of second order, with the coefficients that the library was told. */
wabc_status cloud_step(cloud *self, double dt);

/* For checkpoints: the host's vector, in its own precision. After loading, call the second. */
void *cloud_state(const cloud *self);
void cloud_take_state(const cloud *self);

/* Element f of point n, in `fields` or `out`. */
int64_t cloud_place(const cloud *self, int64_t n, int f);

/* The largest difference in the last call's results, as primitive variables, over the largest
 * result. `whole` has all the points in their order. */
double cloud_difference(const cloud *part, const cloud *whole);

#endif
