/* From the radius R to r, with the journey taken out, degree n of r u is multiplied by
 *
 *     the product of (s - p R / r) / (s - p),
 *
 * over the poles p of its outgoing wave. In time that is a chain of filters, after Greengard,
 * Hagstrom and Jiang. Its partial fractions, or a series in 1 / r, would lose a digit to every
 * few degrees. */
#include "boundary/sphere/listeners.h"

#include <cblas.h>
#include <string.h>

#include "base/error.h"
#include "numerics/bessel.h"
#include "numerics/hankel_zeros.h"
#include "numerics/vector.h"

enum { LONGEST_DELAY = 1 << 22 };

static int64_t microphone_count(const wabc_site *site) {
    return site->exterior ? site->exterior->microphone_count : 0;
}

static int64_t listener_count(const wabc_site *site) {
    return microphone_count(site) + (site->far_field ? site->far_field->count : 0);
}

/* Returns the distance, and leaves a unit vector in the dome's frame. */
static double place_of(const wabc_site *site, const wabc_dome *dome, int64_t index,
                       double direction[3]) {
    if (index >= microphone_count(site)) {
        wabc_dome_turn(dome, site->far_field->units + 3 * (index - microphone_count(site)),
                       direction);
        return site->far_field->distance;
    }
    double point[3] = {0};
    memcpy(point, site->exterior->microphones + site->ndim * index,
           (size_t)site->ndim * sizeof *point);
    wabc_dome_locate(dome, point, direction);
    return wabc_make_unit(direction);
}

static double delay_of(const wabc_site *site, const wabc_sphere_law *law, double distance) {
    return law->frequency > 0 ? 0 : fmax(0, distance - law->dome.radius) / (law->speed * site->dt);
}

wabc_status wabc_listeners_check(const wabc_site *site, const wabc_sphere_law *law) {
    const wabc_dome *dome = &law->dome;
    if (site->exterior && (site->exterior->source_count || site->exterior->initial))
        return WABC_FAIL(WABC_UNSUPPORTED, "it takes no sources or initial data outside");
    if (listener_count(site) &&
        (law->kind != WABC_EXACT_LAW || (law->circle && law->frequency == 0)))
        return WABC_FAIL(WABC_UNSUPPORTED, "%s has no microphones and no far field",
                         law->circle ? "a circle in time" : "the local form");
    for (int64_t n = 0; n < listener_count(site); n++) {
        const bool is_microphone = n < microphone_count(site);
        const char *name = is_microphone ? "microphone" : "the far field in direction";
        const long long index = is_microphone ? n : n - microphone_count(site);
        double direction[3];
        const double distance = place_of(site, dome, n, direction);
        if (distance < dome->radius - dome->tolerance)
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s %lld lies inside the %s", name, index,
                             wabc_dome_name(dome));
        for (int axis = 0; axis < 3; axis++)
            if (dome->parity[axis] && direction[axis] < -3 * dome->tolerance / dome->radius)
                return WABC_FAIL(WABC_BAD_ARGUMENT, "%s %lld lies behind a wall", name, index);
        if (is_microphone && delay_of(site, law, distance) > LONGEST_DELAY)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "microphone %lld would hear nothing for %.3g steps; "
                             "wabc_scheme_set_far_field takes the journey out",
                             index, delay_of(site, law, distance));
    }
    return WABC_OK;
}

/* By the cubic through the four nearest steps, none of which is to come. */
static void plan_delay(double delay, wabc_listener *listener) {
    const double newest = fmax(0, floor(delay) - 1);
    listener->length = (int64_t)newest + 4;
    for (int i = 0; i < 4; i++) {
        listener->weights[3 - i] = 1;
        for (int j = 0; j < 4; j++)
            listener->weights[3 - i] *= j == i ? 1 : (delay - newest - j) / (i - j);
    }
}

/* Poles that are neighbours on their arc would swell a signal together, and its rounding with it.
 * So each chain strides along the arc by about the golden section. */
static wabc_status find_poles(wabc_listeners *self) {
    const double rate = self->law->speed / self->law->dome.radius;
    double complex zeros[WABC_MAX_POLES];
    for (int n = 1, section = 0; n < self->basis->degrees; n++) {
        WABC_TRY(wabc_hankel_zeros(n, zeros));
        for (int j = 0; j < n; j++, section++) {
            int rank = 0;
            for (int other = 0; other < n; other++)
                rank += fmod(other * 0.6180339887, 1) < fmod(j * 0.6180339887, 1);
            self->poles[section][0] = rate * zeros[rank];
            self->poles[section][1] = 1 / (2 / self->dt - rate * zeros[rank]);
        }
    }
    return WABC_OK;
}

wabc_status wabc_listeners_create(const wabc_site *site, const wabc_sphere_law *law,
                                  const wabc_basis *basis, wabc_listeners *self) {
    const int64_t count = listener_count(site), modes = basis->modes;
    const bool is_harmonic = law->frequency > 0;
    if (count == 0)
        return WABC_OK;
    *self =
        (wabc_listeners){law,
                         basis,
                         wabc_stepping_stages(site->stepping),
                         is_harmonic ? 2 : 1,
                         count,
                         microphone_count(site),
                         wabc_allocate(count, sizeof(wabc_listener)),
                         wabc_allocate((count + 2) * modes, sizeof(double)),
                         .dt = site->dt,
                         .sections = is_harmonic ? 0 : basis->degrees * (basis->degrees - 1) / 2};
    if (!self->list || !self->harmonics)
        return WABC_NO_MEMORY;
    self->coefficients = self->harmonics + count * modes;
    int64_t delays = 0;
    for (int64_t n = 0; n < count; n++) {
        wabc_listener *listener = &self->list[n];
        double direction[3];
        listener->distance = fmax(law->dome.radius, place_of(site, &law->dome, n, direction));
        wabc_basis_evaluate(basis, direction, self->harmonics + n * modes, 1);
        if (n < self->microphones && !is_harmonic)
            plan_delay(delay_of(site, law, listener->distance), listener);
        listener->first = delays;
        delays += listener->length;
    }
    self->state_size = count * (self->parts + 2L * self->sections) + delays;
    self->heard = wabc_allocate(self->state_size, sizeof(double));
    self->poles = wabc_allocate(self->sections, sizeof *self->poles);
    if (!self->heard || !self->poles)
        return WABC_NO_MEMORY;
    self->delays = self->heard + count * self->parts;
    self->memory = (double complex *)(self->delays + delays);
    self->bytes = (size_t)(self->state_size + count * modes) * sizeof(double);
    return is_harmonic ? WABC_OK : find_poles(self);
}

void wabc_listeners_release(wabc_listeners *self) {
    wabc_free(self->list);
    wabc_free(self->harmonics);
    wabc_free(self->heard);
    wabc_free(self->poles);
}

/* What one part of a degree, whose modes start at `first`, comes to in a listener's direction. */
static double degree_towards(const wabc_listeners *self, int64_t listener, int degree, int first,
                             int part) {
    return cblas_ddot(self->basis->sizes[degree],
                      self->harmonics + listener * self->basis->modes + first, 1,
                      self->coefficients + (ptrdiff_t)first * self->parts + part, self->parts);
}

/* Degree n goes as K(n + 1/2) on a sphere and K(n) on a circle, whose ratios have a recurrence. */
static double complex hear_tone(const wabc_listeners *self, int64_t index) {
    const wabc_sphere_law *law = self->law;
    const double radius = law->dome.radius, distance = self->list[index].distance,
                 power = law->circle ? 0.5 : 1;
    const double complex s = (law->attenuation - I * law->frequency) / law->speed,
                         inverses[2] = {1 / (s * radius), 1 / s * (1 / distance)};
    double complex k[2][2] = {{1, 1 + inverses[0]}, {1, 1 + inverses[1]}}, ratios[2], sum = 0;
    for (int end = 0; end < 2; end++) {
        if (law->circle)
            wabc_bessel_scaled_k(inverses[end], k[end]);
        ratios[end] = k[end][1] / k[end][0];
    }
    double complex gain = k[1][0] / k[0][0];
    for (int n = 0, first = 0; n < self->basis->degrees; first += self->basis->sizes[n++]) {
        sum += gain * (degree_towards(self, index, n, first, 0) +
                       I * degree_towards(self, index, n, first, 1));
        gain *= ratios[1] / ratios[0];
        for (int end = 0; end < 2; end++)
            ratios[end] = 1 / ratios[end] + (2 * (n + power) + 1) * inverses[end];
    }
    return sum * (index < self->microphones
                      ? pow(radius / distance, power) * cexp(s * (radius - distance))
                      : pow(radius, power) * cexp(s * radius));
}

/* Each filter is stepped by the trapezoidal rule. */
static double hear_step(wabc_listeners *self, int64_t index) {
    const wabc_listener *listener = &self->list[index];
    const double radius = self->law->dome.radius, reach = 1 - radius / listener->distance;
    double complex *memory = self->memory + index * self->sections;
    double sum = 0;
    for (int n = 0, first = 0, section = 0; n < self->basis->degrees;
         first += self->basis->sizes[n++]) {
        double complex signal = degree_towards(self, index, n, first, 0);
        for (const int end = section + n; section < end; section++) {
            const double complex state = (memory[section] + signal) * self->poles[section][1];
            memory[section] = 4 / self->dt * state - memory[section];
            signal += reach * self->poles[section][0] * state;
        }
        sum += radius * creal(signal);
    }
    if (index >= self->microphones)
        return sum;
    const uint64_t step = (uint64_t)self->step, length = (uint64_t)listener->length;
    double *line = self->delays + listener->first, heard = 0;
    line[step % length] = sum / listener->distance;
    for (unsigned i = 0; i < 4; i++)
        heard += listener->weights[i] * line[(step + 1 + i) % length];
    return heard;
}

void wabc_listeners_commit(wabc_listeners *self, const double *modes) {
    if (self->count == 0)
        return;
    for (int a = 0; a < self->parts; a++)
        cblas_dcopy(self->basis->modes, modes + self->stages - self->parts + a, self->stages,
                    self->coefficients + a, self->parts);
    wabc_basis_to_harmonics(self->basis, self->parts, self->coefficients);
    for (int64_t n = 0; n < self->count; n++) {
        if (self->parts == 2)
            ((double complex *)self->heard)[n] = hear_tone(self, n);
        else
            self->heard[n] = hear_step(self, n);
    }
    self->step++;
}

void wabc_listeners_visit_state(wabc_listeners *self, wabc_piece_fn visit, void *context) {
    wabc_show_array(WABC_LISTENER_KEYS, &self->step, self->count > 0, visit, context);
    wabc_show_array(WABC_LISTENER_KEYS + 1, self->heard, self->state_size, visit, context);
}
