/* How the PML finds a steady flow of which it has not been told.
 *
 * Its G must not follow the flow all the time. It would take in a pulse and give it back, and in a
 * swirl it would grow. And to a slow change the layer is 1 + sigma / alpha times as long as it
 * seems, so a poor start would linger. Each point therefore notes for how long its term has kept
 * one sign. That is a steady force, which no passing wave exerts. While the average note is high
 * the whole zone *settles*: G follows, the other memories forget fast, and nothing drifts.
 *
 * It is the whole zone or none of it, since a stretch that varies along a side can grow. */
#ifndef WABC_BOUNDARY_ZONE_SETTLING_H
#define WABC_BOUNDARY_ZONE_SETTLING_H

#include "boundary/zone/zone.h"

typedef struct {
    double fading_per_sigma;             /* beyond the usual fading */
    double following, backing_following; /* of G, and of n */
} wabc_forgetting;

wabc_forgetting wabc_forgetting_of(const wabc_zone *zone, const wabc_batch *batch);

/* Writes the rate of the note, which is the batch's first row, from its terms. */
void wabc_note_force(const wabc_zone *zone, const wabc_batch *batch);

#endif
