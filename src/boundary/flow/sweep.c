#include "boundary/flow/sweep.h"

#include "gas/stretch.h"

/* Each of these is a constant where the loops are inlined. */
typedef struct {
    int reach;
    bool varies, damps;
} shape;

/* With no slope to keep, the damping and the convection are one stencil. */
WABC_INLINE void convolve(shape is, const wabc_flow_sweep *sweep) {
    const int64_t stride = sweep->stride, lanes = sweep->lanes;
    const wabc_taps *taps = sweep->damping;
    double weights[WABC_FLOW_TAPS];
    WABC_UNROLL(13)
    for (int k = -is.reach; k <= is.reach; k++)
        weights[is.reach + k] = sweep->velocity * wabc_line_slope(sweep->stencil, k) +
                                (is.damps && !is.varies ? (*taps)[is.reach + k][sweep->depth] : 0);
    for (int n = 0; n < sweep->count; n++) {
        const double *u = sweep->fields[n].u, *in = sweep->fields[n].in;
        double *out = sweep->fields[n].out;
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++) {
            double sum = in[i];
            WABC_UNROLL(13)
            for (int k = -is.reach; k <= is.reach; k++)
                if (is.damps || k != 0)
                    sum -=
                        (is.varies && is.damps ? (*taps)[is.reach + k][i] : weights[is.reach + k]) *
                        u[i + k * stride];
            out[i] = sum;
        }
    }
}

WABC_INLINE void stretch(shape is, const wabc_flow_sweep *sweep) {
    const wabc_flow_profile *own = sweep->profile;
    const wabc_taps *taps = sweep->damping;
    const int64_t stride = sweep->stride, lanes = sweep->lanes,
                  depth = is.varies ? 0 : sweep->depth;
    const double velocity = sweep->velocity, beta = own->beta, sigma = own->sigma[depth];
    double odd[WABC_MAX_FLOW_REACH + 1], even[WABC_FLOW_TAPS];
    WABC_UNROLL(13)
    for (int k = -is.reach; k <= is.reach; k++) {
        even[is.reach + k] = is.damps ? (*taps)[is.reach + k][depth] : 0;
        if (k > 0)
            odd[k] = sweep->stencil->slope[k] * (is.varies ? 1 : own->scale[depth]);
    }
    for (int n = 0; n < sweep->count; n++) {
        const double *u = sweep->fields[n].u, *q = sweep->fields[n].q, *in = sweep->fields[n].in;
        double *y = sweep->fields[n].y, *out = sweep->fields[n].out;
#pragma omp simd
        for (int64_t i = 0; i < lanes; i++) {
            const double absorbed = wabc_stretch_correction(is.varies ? own->sigma[i] : sigma,
                                                            wabc_stretch_lag(beta, u[i], q[i]));
            double slope = is.varies ? 0 : absorbed, sum = in[i];
            WABC_UNROLL(13)
            for (int k = -is.reach; k <= is.reach; k++) {
                if (is.damps)
                    sum -= (is.varies ? (*taps)[is.reach + k][i] : even[is.reach + k]) *
                           u[i + k * stride];
                if (k > 0)
                    slope += odd[k] * (u[i + k * stride] - u[i - k * stride]);
            }
            slope = is.varies ? own->scale[i] * slope + absorbed : slope;
            y[i] = slope;
            out[i] = sum - velocity * slope;
        }
    }
}

WABC_INLINE void sweep_as(shape is, const wabc_flow_sweep *sweep) {
    if (sweep->slopes)
        stretch(is, sweep);
    else
        convolve(is, sweep);
}

WABC_INLINE void sweep_at_reach(int reach, const wabc_flow_sweep *sweep) {
    if (sweep->depth < 0 && sweep->damping)
        sweep_as((shape){reach, true, true}, sweep);
    else if (sweep->depth < 0)
        sweep_as((shape){reach, true, false}, sweep);
    else if (sweep->damping)
        sweep_as((shape){reach, false, true}, sweep);
    else
        sweep_as((shape){reach, false, false}, sweep);
}

WABC_INLINE void run(const wabc_flow_sweep *sweep) {
    const int reach = sweep->stencil->reach;
    if (reach == 1)
        sweep_at_reach(1, sweep);
    else if (reach == 2)
        sweep_at_reach(2, sweep);
    else if (reach == 3)
        sweep_at_reach(3, sweep);
    else if (reach == 4)
        sweep_at_reach(4, sweep);
    else if (reach == 5)
        sweep_at_reach(5, sweep);
    else
        sweep_at_reach(6, sweep);
}

WABC_COMPILE_FOR_EACH_ISA(run, (const wabc_flow_sweep *sweep), (sweep));

wabc_flow_sweep_fn wabc_flow_sweeper(void) {
    return run_for[wabc_cpu_isa()];
}
