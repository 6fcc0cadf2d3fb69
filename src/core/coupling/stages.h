/* The state of the rate, zone and face couplings: in the host's vector, or kept by the library. */
#ifndef WABC_CORE_COUPLING_STAGES_H
#define WABC_CORE_COUPLING_STAGES_H

#include "core/scheme.h"

/* The two halves of a call at a stage. The host's vectors are of floats if its fields are. */
wabc_status wabc_scheme_check_stage(const wabc_scheme *scheme, wabc_coupling coupling, double time,
                                    const void *state, const void *rate, bool single,
                                    const char *caller);
wabc_status wabc_scheme_run_stage(wabc_scheme *scheme, double time, const void *state, void *rate,
                                  wabc_stage_fn evaluate, void *context);

/* Brings a state that is longer than the host's vector to the stage that this shows. */
void wabc_scheme_follow_host(wabc_scheme *scheme, const void *state);

#endif
