/* The strength of a zone, from its thickness, spacing, flow and step. */
#ifndef WABC_BOUNDARY_ZONE_SIZING_H
#define WABC_BOUNDARY_ZONE_SIZING_H

#include "grid/setting.h"

typedef enum { WABC_ZONE_PML, WABC_ZONE_SPONGE } wabc_zone_kind;

/* Below the fading rate the PML only delays a wave, and the host's own boundary would return it. In
 * a shear layer, which amplifies on the way out, that loop grows. So the PML ends in a sponge,
 * which starts at this depth and reaches this share of its strength. */
#define WABC_BACKING_DEPTH 0.85
#define WABC_BACKING_SHARE 0.3

/* Of sigma: what the fading gains while the flow settles. See settling.h. */
#define WABC_SETTLING_FADING 0.15

/* sigma = strength depth^power, where the power is 3 for the PML and 2 for the sponge. */
typedef struct {
    double strength;     /* 0 if the slab is another boundary's */
    double ceiling;      /* at which the PML's sigma levels off */
    bool is_steep;       /* it rises more steeply, as in a duct */
    double slow_share;   /* of the sponge's strength, for all but sound along the normal */
    double vortex_decay; /* strong vortices that leave decay as exp(-this depth^4); or 0 */
    double advised;      /* thickness for the user's tolerance; 0 if there is none */
} wabc_slab_size;

/* What checkpoints store, since a later run may not find the same. */
typedef struct {
    double steepens;
    double sound, top_sound, counter_wave; /* 0 for those of the declared gas */
} wabc_zone_choices;

typedef struct {
    wabc_zone_choices choices;
    wabc_slab_size *slabs;

    bool follows;     /* a running mean, */
    bool captures;    /* which starts from the first fields, */
    double following; /* and forgets at this rate; for a PML, see settling.h */

    double direction[3]; /* of the declared stream, as far as the zone lies along it */
    wabc_stream stream;
    bool is_duct; /* no slabs meet */

    double fading,
        least_fading;    /* of the PML's memory; the second until strong vortices have gone */
    double usual_fading; /* as an explicit host would have it */
    double most_decay;   /* that the host's step can follow */
    double upwind_limit; /* the same times dt, with the host's own, if that may be upwind */
    double push;         /* beta (|U| + c) of the declared stream */
    double easy_step;    /* at any longer one, the zone weakens in proportion */
} wabc_zone_size;

/* Refuses a shape or a step for which the zone would hardly absorb. The caller frees the slabs. */
wabc_status wabc_zone_choose_size(const wabc_site *site, wabc_zone_kind kind, wabc_zone_size *size);

/* Hu's beta for a stream, or NAN if that is too near the speed of sound for any PML. */
double wabc_zone_time_shift(const wabc_stream *own);

#endif
