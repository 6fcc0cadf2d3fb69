/* On a mode z^j the stencil's derivative and damping are polynomials D(z) and d(z). With
 * G = s + d + M D, sound has G^2 = D^2 - k^2 and a vortex has G = 0. Since Re s > 0, half of the
 * roots of each lie outside the unit circle. They decay inwards, and the reflection is made of them
 * alone, the spurious ones of a wide stencil included. */
#include "boundary/flow/matched/modes.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "numerics/lapack.h"
#include "numerics/roots.h"

/* The error is a mean square over about this many nodes, the length of a short pulse. */
static const double window = 12;

/* Without damping and flow a vortex has no roots. */
static const double least_damping = 1e-9;

typedef struct {
    double complex z, vector[WABC_FAMILIES];
} mode;

double complex wabc_flow_wave_decay(const wabc_flow_task *task, const wabc_flow_wave *wave) {
    const double mach = task->mach, ease = 1 - mach * mach;
    if (wave->is_vortex)
        return wave->s / mach;
    return (csqrt(wave->s * wave->s + ease * wave->tangential * wave->tangential) -
            mach * wave->s) /
           ease;
}

double wabc_flow_wave_share(const wabc_flow_task *task, const wabc_flow_wave *wave,
                            double complex decay) {
    const double along = wave->tangential / wabc_task_fineness(task);
    return exp(-creal(decay) * task->distance) *
           wabc_band_weight(task->top_wavenumber, along * along + cimag(decay) * cimag(decay));
}

/* The coefficients of z^reach G and z^reach D. */
static void write_symbols(const wabc_flow_task *task, double complex s, double complex carried[],
                          double complex slope[]) {
    wabc_line_stencil stencil = task->stencil;
    wabc_line_stencil_damp(&stencil, least_damping);
    for (int k = -stencil.reach, n = 0; k <= stencil.reach; k++, n++) {
        slope[n] = wabc_line_slope(&task->stencil, k);
        carried[n] = task->mach * slope[n] + stencil.damping[abs(k)] + (k ? 0 : s);
    }
}

static double complex symbol_at(int reach, const double complex coefficients[], double complex z) {
    double complex sum = 0, power = 1;
    for (int n = 2 * reach; n >= 0; n--) {
        sum = sum * z + coefficients[n];
        power *= n < reach ? z : 1;
    }
    return sum / power;
}

static int by_modulus(const void *a, const void *b) {
    const double complex x = *(const double complex *)a, y = *(const double complex *)b;
    const double excess = creal(x * conj(x)) - creal(y * conj(y));
    return (excess > 0) - (excess < 0);
}

static wabc_status find_roots(int reach, const double complex carried[],
                              const double complex slope[], double tangential,
                              wabc_flow_roots *roots) {
    double complex sound[4 * WABC_MAX_FLOW_REACH + 1] = {0};
    for (int i = 0; i <= 2 * reach; i++)
        for (int j = 0; j <= 2 * reach; j++)
            sound[i + j] += carried[i] * carried[j] - slope[i] * slope[j];
    sound[2L * reach] += tangential * tangential;
    if (!wabc_find_roots(4 * reach, sound, roots->sound) ||
        !wabc_find_roots(2 * reach, carried, roots->vortex))
        return WABC_FAIL(WABC_UNSUPPORTED, "the stencil's modes cannot be told apart");
    qsort(roots->sound, 4 * (size_t)reach, sizeof *roots->sound, by_modulus);
    qsort(roots->vortex, 2 * (size_t)reach, sizeof *roots->vortex, by_modulus);
    return WABC_OK;
}

/* From the equations G p + D u + k w = 0, G u + D p = 0 and G w - k p = 0, where w = i v. */
static mode mode_of(bool is_vortex, double complex z, double complex carried, double complex slope,
                    double tangential) {
    const double complex p = is_vortex ? 0 : carried, u = is_vortex ? tangential : -slope,
                         w = is_vortex ? (tangential > 0 ? -slope : 1) : tangential;
    const double norm = sqrt(creal(p * conj(p) + u * conj(u) + w * conj(w)));
    return (mode){z, {(p + u) * M_SQRT1_2 / norm, (p - u) * M_SQRT1_2 / norm, w / norm}};
}

/* Of the outgoing roots, the one that stands for the true wave. */
static double complex pick_incident(const wabc_flow_task *task, int count,
                                    const double complex roots[], wabc_flow_wave *wave) {
    const double complex exact = wabc_flow_wave_decay(task, wave);
    double complex nearest = -clog(roots[0]), best = roots[0];
    for (int n = 1; n < count; n++) {
        const double complex decay = -clog(roots[n]);
        if (cabs(decay - exact) < cabs(nearest - exact)) {
            nearest = decay;
            best = roots[n];
        }
    }
    wave->weight *= wabc_flow_wave_share(task, wave, nearest);
    return best;
}

/* Writes a mode's unknowns on the host's last nodes and then its ghosts, with z^0 at `centre`. */
static void write_values(int reach, const mode *own, int centre, double complex values[]) {
    double complex power = 1;
    for (int j = 0; j < centre; j++)
        power /= own->z;
    for (int j = 0; j < 2 * reach; j++, power *= own->z)
        for (int c = 0; c < WABC_FAMILIES; c++)
            values[WABC_FAMILIES * j + c] = power * own->vector[c];
}

/* Spurious waves return faster than true ones, by the slope of the stencil's wavenumber at pi. So
 * the same amplitude holds that much more energy. */
static double spurious_speed(const wabc_line_stencil *stencil) {
    double slope = 0;
    for (int k = 1; k <= stencil->reach; k++)
        slope += (k % 2 ? 2 : -2) * k * stencil->slope[k];
    return fmax(1, slope);
}

/* Writes rows F, with F^H F the Gram matrix of the modes over the window. Pivoting sorts them.
 *
 * A mode that dies within a node is harmless only if the host damps it all the time. What a filter
 * does to it once a step is an error too. */
static wabc_status factor_gram(const wabc_flow_task *task, const mode modes[],
                               double complex rows[]) {
    const int reach = task->stencil.reach, met = WABC_FAMILIES * reach;
    const double fading = 1 - 1 / window, haste = sqrt(spurious_speed(&task->stencil));
    double complex gram[WABC_MAX_MET * WABC_MAX_MET], at_end[WABC_MAX_MET], inward[WABC_MAX_MET],
        filtered[WABC_MAX_MET], filter[WABC_FLOW_TAPS];
    for (int k = -reach; k <= reach; k++)
        filter[reach + k] = WABC_FILTER_ECHO * task->filter[abs(k)];
    for (int m = 0; m < met; m++) {
        inward[m] = 1 / modes[m].z;
        at_end[m] = creal(modes[m].z) < 0 ? haste : 1;
        for (int j = 0; j < reach; j++)
            at_end[m] *= inward[m];
        filtered[m] = symbol_at(reach, filter, modes[m].z);
    }
    for (int b = 0; b < met; b++) {
        for (int a = 0; a <= b; a++) {
            double complex sum = 0;
            for (int c = 0; c < WABC_FAMILIES; c++)
                sum += conj(modes[a].vector[c]) * modes[b].vector[c];
            gram[a + met * b] = sum * conj(at_end[a]) * at_end[b] *
                                (1 - fading + conj(filtered[a]) * filtered[b]) /
                                (1 - fading * conj(inward[a]) * inward[b]);
        }
    }
    double work[2 * WABC_MAX_MET];
    int order[WABC_MAX_MET], rank = 0;
    const int info =
        LAPACKE_zpstrf_work(LAPACK_COL_MAJOR, 'U', met, gram, met, order, &rank, -1, work);
    for (int i = 0; i < met; i++)
        for (int b = 0; b < met; b++)
            rows[met * i + order[b] - 1] = i < rank && i <= b ? gram[i + met * b] : 0;
    return wabc_lapack_status("zpstrf", info > 0 ? 0 : info); /* a lower rank is no failure */
}

/* Turns maps of the modes' amplitudes into maps of the ghosts, less the incident wave's. */
static wabc_status write_maps(const wabc_flow_task *task, const mode modes[], const mode *incident,
                              wabc_flow_wave *wave) {
    const int reach = task->stencil.reach, met = WABC_FAMILIES * reach;
    double complex ghosts[WABC_MAX_MET * WABC_MAX_MET], rows[2 * WABC_MAX_MET * WABC_MAX_MET],
        values[2 * WABC_MAX_MET];
    for (int m = 0; m < met; m++) {
        write_values(reach, &modes[m], 2 * reach - 1, values);
        for (int i = 0; i < met; i++) {
            rows[m + met * i] = values[i];
            ghosts[m + met * i] = values[met + i];
        }
    }
    WABC_TRY(factor_gram(task, modes, rows + (ptrdiff_t)met * met));
    int pivots[WABC_MAX_MET];
    WABC_TRY(wabc_lapack_status("zgesv", LAPACKE_zgesv_work(LAPACK_COL_MAJOR, met, 2 * met, ghosts,
                                                            met, pivots, rows, met)));
    write_values(reach, incident, reach, values);
    for (int i = 0; i < 2 * met; i++) {
        double complex *row = i < met ? wave->inside + (ptrdiff_t)(met + 1) * i
                                      : wave->error + (ptrdiff_t)(met + 1) * (i - met);
        row[met] = i < met ? values[i] : 0;
        for (int m = 0; m < met; m++) {
            row[m] = rows[m + met * i] * (i < met ? 1 : wave->weight);
            row[met] -= row[m] * values[met + m];
        }
    }
    return WABC_OK;
}

wabc_status wabc_flow_wave_solve(const wabc_flow_task *task, wabc_flow_roots *roots,
                                 wabc_flow_wave *wave) {
    const int reach = task->stencil.reach;
    double complex carried[WABC_FLOW_TAPS], slope[WABC_FLOW_TAPS];
    write_symbols(task, wave->s, carried, slope);
    WABC_TRY(find_roots(reach, carried, slope, wave->tangential, roots));
    mode modes[WABC_MAX_MET + 1];
    for (int m = 0; m <= WABC_FAMILIES * reach; m++) {
        const bool is_incident = m == WABC_FAMILIES * reach,
                   is_vortex = is_incident ? wave->is_vortex : m >= 2 * reach;
        const double complex *own = is_vortex ? roots->vortex : roots->sound;
        const double complex z = is_incident
                                     ? pick_incident(task, is_vortex ? reach : 2 * reach, own, wave)
                                     : own[is_vortex ? m - reach : m + 2 * reach];
        modes[m] = mode_of(is_vortex, z, symbol_at(reach, carried, z), symbol_at(reach, slope, z),
                           wave->tangential);
    }
    return write_maps(task, modes, &modes[(ptrdiff_t)WABC_FAMILIES * reach], wave);
}
