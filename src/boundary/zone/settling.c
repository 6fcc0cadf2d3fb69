#include "boundary/zone/settling.h"

#include "numerics/vector.h"

/* Rates, over the PML's usual fading. The note follows the force at the first, and n is no slower.
 * While the zone settles, G averages over many periods of any sound, and n keeps up with the flow.
 */
static const double noting = 0.05, settling_following = 0.1, settling_backing = 0.5;

/* Likewise: a force that changes the gas more slowly than this does not count. */
static const double faintest = 5e-6;

/* An implicit step follows any rate, so only an explicit one slows these. */
static double patience_of(const wabc_zone *zone, const wabc_batch *batch) {
    return batch->span > 0 ? 1 : wabc_zone_scale(zone, batch);
}

wabc_forgetting wabc_forgetting_of(const wabc_zone *zone, const wabc_batch *batch) {
    const double unit = zone->size.usual_fading, patience = patience_of(zone, batch),
                 settles = batch->setting->course->is_settling;
    return (wabc_forgetting){
        settles * WABC_SETTLING_FADING, patience * settles * settling_following * unit,
        patience * fmax(zone->size.following, (settles != 0 ? settling_backing : noting) * unit)};
}

/* One mixture of the fields, in no direction that a flow prefers, stands for the force. */
WABC_INLINE void note_in(int ndim, const wabc_zone *zone, const wabc_batch *batch) {
    const int count = batch->count;
    const double rate = patience_of(zone, batch) * noting * zone->size.usual_fading,
                 gain = rate / (1 + batch->span * rate), faint = faintest * zone->size.usual_fading,
                 sound = zone->size.stream.sound, *note = batch->memory, *terms[WABC_MAX_FIELDS];
    double weights[WABC_MAX_FIELDS] = {0.5 / zone->density}, *note_rate = batch->memory_rate;
    for (int k = 0; k < ndim; k++)
        weights[1 + k] = WABC_ODD_DIRECTION[k] / sound;
    weights[ndim + 1] = 1 / (zone->density * sound * sound);
    for (int f = 0; f < ndim + 2; f++)
        terms[f] = batch->out[f];
#pragma omp simd
    for (int i = 0; i < count; i++) {
        double force = 0;
        WABC_UNROLL(5)
        for (int f = 0; f < ndim + 2; f++)
            force += weights[f] * terms[f][i];
        note_rate[i] = gain * (force / (fabs(force) + faint) - note[i]);
    }
}

WABC_INLINE void note(const wabc_zone *zone, const wabc_batch *batch) {
    WABC_FOR_NDIM(zone->ndim, note_in, zone, batch);
}

WABC_COMPILE_FOR_EACH_ISA(note, (const wabc_zone *zone, const wabc_batch *batch), (zone, batch));

void wabc_note_force(const wabc_zone *zone, const wabc_batch *batch) {
    note_for[zone->isa](zone, batch);
}
