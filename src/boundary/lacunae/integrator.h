/* Lacunae-based integration: what its two forms share. The auxiliary box is periodic, or is lined
 * with another boundary. The API calls that lining the closure. */
#ifndef WABC_BOUNDARY_LACUNAE_INTEGRATOR_H
#define WABC_BOUNDARY_LACUNAE_INTEGRATOR_H

#include "base/cpu.h"
#include "grid/transfer.h"
#include "numerics/fft.h"

/* A box on which leapfrog steps are taken. It wraps round, except along a radius. */
typedef struct {
    int64_t nodes[3], size;
    double weight[3];      /* (speed dt / spacing)^2 */
    double *inner, *outer; /* along a radius, the weights of a node's two neighbours */
    wabc_isa isa;
} wabc_torus;

/* Overwrites `before` with the next level, on the nodes of `active`, which may wrap round. */
void wabc_torus_step(const wabc_torus *torus, const wabc_box *active, const double *now,
                     double *before);

/* The periodic form: one box for the whole source, from which each part's wave is subtracted. */
typedef struct {
    double *part[2], *modes, *powers;
    wabc_fft fft;
    /* The last `lifetime` steps' sources: each step has their number and the frame's corner, then
     * their places, two to a word, then their values. */
    uint64_t *history;
    int64_t record_size;
} wabc_subtractor;

/* The lined form: a box for each part that is still alive. */
typedef struct {
    wabc_scheme *scheme;
    double *levels[2];
    int64_t corner[3];
} wabc_part;

/* Part j is driven from step j stride - ramp to step (j + 1) stride, rising and falling over a ramp
 * at each end, and is forgotten `lifetime` steps after it starts. */
struct wabc_lacunae {
    wabc_lacunae_plan plan;
    int64_t stride, ramp, lifetime;
    int64_t clock[7]; /* the step, then the frame's corner now and at the last checked step */
    wabc_torus torus;
    double *levels[2], *storage;
    wabc_subtractor subtractor;
    wabc_part *parts;
    int part_count;
    int64_t *offsets; /* of the frame's nodes in a part's box */
    size_t bytes;
};

/* wabc_lacunae_create, with the lining's choices from a checkpoint unless `restart` is NULL. */
wabc_status wabc_lacunae_create_again(const wabc_lacunae_plan *plan, const wabc_restart *restart,
                                      wabc_lacunae **lacunae);

/* Rises from 0 at x = 0 to 1 at x = 1, with four continuous derivatives. */
double wabc_smooth_step(double x);

/* The share of a part in the source, `age` steps after its start. */
double wabc_lacunae_share(const wabc_lacunae *self, int64_t age);

/* Where a node of the frame is in the torus. */
int64_t wabc_lacunae_place(const wabc_lacunae *self, const int64_t corner[3], int64_t node);

/* Allocates `count` doubles, if the plan's memory allows that and `also` more. */
wabc_status wabc_lacunae_reserve(wabc_lacunae *self, double count, double also);

wabc_status wabc_periodic_create(wabc_lacunae *self);
void wabc_periodic_step(wabc_lacunae *self, const int64_t corner[3], int64_t count,
                        const int64_t nodes[], const double f[]);

wabc_status wabc_lined_create(wabc_lacunae *self, const wabc_restart *restart);
wabc_status wabc_lined_step(wabc_lacunae *self, const int64_t corner[3], int64_t count,
                            const int64_t nodes[], const double f[]);
void wabc_lined_read(const wabc_lacunae *self, const int64_t corner[3], int64_t count,
                     const int64_t nodes[], int level, double values[]);

/* Keys are from 0 up. */
void wabc_lacunae_visit_state(wabc_lacunae *self, wabc_piece_fn visit, void *context);

#endif
