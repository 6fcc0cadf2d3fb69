/* The ghost coupling backwards: the boundaries' transposes in the opposite order. */
#include "base/cpu.h"
#include "base/error.h"
#include "core/arrangement.h"
#include "core/attach/ready.h"
#include "core/host/wave_change.h"

wabc_status wabc_scheme_enable_adjoint(wabc_scheme *scheme) {
    wabc_wave_change change;
    WABC_TRY(wabc_wave_change_begin(scheme, WABC_CARTESIAN, __func__, &change));
    if (scheme->site.coupling != WABC_GHOST_COUPLING)
        return WABC_FAIL(WABC_UNSUPPORTED,
                         "%s: the %s has no transpose; leapfrog and staggered schemes do", __func__,
                         scheme->name);
    scheme->host.waves.has_adjoint = true;
    return wabc_wave_change_end(scheme, &change, WABC_OK);
}

static wabc_status require_adjoint(const wabc_scheme *scheme, const char *caller) {
    if (!scheme)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: scheme is NULL", caller);
    if (!scheme->host.waves.has_adjoint)
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: call wabc_scheme_enable_adjoint before the first step", caller);
    return wabc_scheme_require_complete(scheme, caller);
}

wabc_status wabc_scheme_get_tape_size(const wabc_scheme *scheme, int64_t *size) {
    WABC_TRY(require_adjoint(scheme, __func__));
    WABC_NOT_NULL(size);
    *size = scheme->arrangement.tape_size;
    return WABC_OK;
}

wabc_status wabc_scheme_set_tape(wabc_scheme *scheme, double *tape) {
    WABC_TRY(require_adjoint(scheme, __func__));
    scheme->progress.tape = tape;
    return WABC_OK;
}

wabc_status wabc_scheme_set_tape_fortran(wabc_scheme *scheme, double *tape, int64_t length) {
    WABC_TRY(require_adjoint(scheme, "wabc_scheme_set_tape"));
    if (length < scheme->arrangement.tape_size && scheme->arrangement.tape_size > 0)
        return WABC_FAIL(WABC_BAD_ARGUMENT,
                         "wabc_scheme_set_tape: the tape is %s; it is used in place, so pass a "
                         "column of %lld values, such as tapes(:, step)",
                         length < 0 ? "not contiguous" : "too short",
                         (long long)scheme->arrangement.tape_size);
    return wabc_scheme_set_tape(scheme, tape);
}

static wabc_status check_step(const wabc_scheme *scheme, const void *field, bool single,
                              const char *caller) {
    if (!field)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: field is NULL", caller);
    if (scheme->progress.levels_filled > 0)
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: the scheme has been stepping forwards; reset it first", caller);
    return wabc_scheme_require_precision(scheme, single, caller);
}

static wabc_status run_backwards(const wabc_scheme *scheme, void *field) {
    const wabc_arrangement *arrangement = &scheme->arrangement;
    wabc_exchange exchange = {.size = sizeof exchange, .fields = &field, .step = scheme->site.dt};
    int64_t tape_left = arrangement->tape_size;
    for (int i = arrangement->instance_count - 1; i >= 0; i--) {
        const wabc_instance *instance = &arrangement->instances[i];
        tape_left -= instance->tape_size;
        exchange.tape = scheme->progress.tape ? scheme->progress.tape + tape_left : NULL;
        if (instance->active)
            WABC_TRY(wabc_blame(instance->type,
                                instance->type->transpose_ghosts(instance->state, &exchange)));
    }
    return WABC_OK;
}

static wabc_status transpose(wabc_scheme *scheme, void *field, bool single, const char *caller) {
    WABC_TRY(require_adjoint(scheme, caller));
    WABC_TRY(wabc_scheme_require_ready(scheme, WABC_GHOST_COUPLING, caller));
    WABC_TRY(wabc_link_agree(scheme->site.link, check_step(scheme, field, single, caller)));
    const wabc_fp_mode mode = wabc_cpu_hold_traps();
    const wabc_status status = run_backwards(scheme, field);
    wabc_cpu_restore_mode(mode);
    scheme->progress.lacked_tape =
        (scheme->progress.is_transposed && scheme->progress.lacked_tape) ||
        (scheme->arrangement.tape_size > 0 && !scheme->progress.tape);
    scheme->progress.started = scheme->progress.is_transposed = true;
    scheme->progress.was_reset = false;
    scheme->progress.tape = NULL;
    return status == WABC_OK ? wabc_link_failure(scheme->site.link) : status;
}

wabc_status wabc_scheme_transpose_ghosts(wabc_scheme *scheme, double *field) {
    return transpose(scheme, field, false, __func__);
}

wabc_status wabc_scheme_transpose_ghosts_float(wabc_scheme *scheme, float *field) {
    return transpose(scheme, field, true, __func__);
}

static wabc_status check_gradients(const wabc_scheme *scheme, const double *stiffness,
                                   double *const buoyancy[], const char *caller) {
    if (!scheme->host.waves.stiffness.values)
        return WABC_FAIL(
            WABC_BAD_ORDER,
            "%s: the medium is uniform; give a speed field or a medium before the first step",
            caller);
    if (scheme->progress.lacked_tape)
        return WABC_FAIL(WABC_BAD_ORDER,
                         "%s: a step of the run backwards had no tape, so the layers' share is not "
                         "known; call wabc_scheme_set_tape before each step, both ways",
                         caller);
    if (!stiffness)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: stiffness is NULL", caller);
    for (int axis = 0; axis < scheme->site.ndim; axis++)
        if (scheme->host.waves.buoyancy[axis].values && (!buoyancy || !buoyancy[axis]))
            return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: buoyancy[%d] is NULL, but the medium has one",
                             caller, axis);
    return WABC_OK;
}

wabc_status wabc_scheme_add_gradient(wabc_scheme *scheme, double *stiffness,
                                     double *const buoyancy[]) {
    WABC_TRY(require_adjoint(scheme, __func__));
    const wabc_site *site = &scheme->site;
    const wabc_wave_host *host = &scheme->host.waves;
    WABC_TRY(wabc_link_agree(site->link, check_gradients(scheme, stiffness, buoyancy, __func__)));
    wabc_scheme_gather_gradient(scheme);
    wabc_coefficient_add_gradient(site, &host->stiffness, 1 + host->has_speed_field, stiffness);
    for (int axis = 0; axis < site->ndim; axis++)
        if (host->buoyancy[axis].values)
            wabc_coefficient_add_gradient(site, &host->buoyancy[axis], 1, buoyancy[axis]);
    return wabc_link_failure(site->link);
}
