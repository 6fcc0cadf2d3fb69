/* How the host steps, and how far it has come. */
#ifndef WABC_CORE_COUPLING_STATE_H
#define WABC_CORE_COUPLING_STATE_H

#include "base/error.h"
#include "grid/setting.h"
#include "numerics/keeper.h"

/* See deferral.h. */
typedef struct {
    bool is_asked;
    wabc_status status; /* the first failure since the last reset or load */
    char message[WABC_MESSAGE_SIZE];
} wabc_deferral;

typedef struct {
    wabc_keeping keeping;
    bool started, running;
    bool was_reset,
        is_transposed; /* since the last reset: it has not stepped; it steps backwards */
    double *tape;      /* for the next step */
    bool lacked_tape;  /* in a step of the latest run backwards */
    int64_t steps_run, levels_filled;
    double announced_step, announced_end; /* of whole steps; the first is 0 if none was */
    bool gave_matrix;      /* the host of the impedance coupling may have assembled it */
    bool broken_somewhere; /* an assumption, on a shared grid, as last agreed */
    wabc_deferral deferral;
    wabc_zone_course course;
} wabc_progress;

#endif
