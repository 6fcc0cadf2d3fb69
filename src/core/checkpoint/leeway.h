/* How a restart's set-up may differ from its checkpoint's. */
#ifndef WABC_CORE_CHECKPOINT_LEEWAY_H
#define WABC_CORE_CHECKPOINT_LEEWAY_H

#include "core/checkpoint/format.h"

/* Refuses a checkpoint of another set-up. Otherwise it notes in its `restart` what has changed. */
wabc_status wabc_compare_set_ups(const wabc_scheme *scheme, const wabc_heading *now,
                                 wabc_stored *stored);

#endif
