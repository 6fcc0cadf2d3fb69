/* Moving values between scattered points on a sphere and Fourier coefficients on rings of latitude.
 *
 * The sphere is cut into bands, so narrow that on each a harmonic below the given degree is, to
 * rounding, the polynomial in latitude through its values on the band's rings. Work for a point
 * then grows with the degree, and not with the number of harmonics. */
#ifndef WABC_NUMERICS_RINGS_H
#define WABC_NUMERICS_RINGS_H

#include <waveabc/plugin.h>

#include "base/cpu.h"

enum { WABC_RINGS_PER_BAND = 16 };

typedef struct {
    int64_t index;
    double height, cosine, sine; /* within its band, from -1 to 1; of its longitude */
} wabc_ring_point;

/* Wave 2 m is cos(m longitude), and wave 2 m + 1 the sine. Spectra go by part, wave and ring. */
typedef struct {
    int degrees, bands, rings;
    int64_t *band_start;
    wabc_ring_point *points; /* band after band */
    double *scratch;
    double to_rings[WABC_RINGS_PER_BAND][WABC_RINGS_PER_BAND];
    wabc_isa isa;
    size_t bytes;
} wabc_rings;

typedef void (*wabc_direction_fn)(const void *context, int64_t index, double direction[3]);

wabc_status wabc_rings_create(int degrees, int64_t count, wabc_direction_fn direction,
                              const void *context, wabc_rings *self);
void wabc_rings_release(wabc_rings *self);

/* Of the angle from the pole. */
double wabc_ring_cosine(const wabc_rings *self, int ring);

/* Each point has up to 3 `parts` together. After the first, the sum over the rings of the spectrum
 * of a harmonic's wave, times its Legendre function, is the sum over the points of the values
 * times that harmonic. The second is the transpose. Both overwrite. */
void wabc_rings_gather(const wabc_rings *self, int parts, const double *values, double *spectra);
void wabc_rings_scatter(const wabc_rings *self, int parts, const double *spectra, double *values);

#endif
