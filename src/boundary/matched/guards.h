/* Keeping a matched layer from feeding the waves that are trapped beside it. */
#ifndef WABC_BOUNDARY_MATCHED_GUARDS_H
#define WABC_BOUNDARY_MATCHED_GUARDS_H

#include "boundary/matched/design.h"

/* Adds the fewest guards with which no trapped wave grows noticeably in the task's guarded time. */
wabc_status wabc_layer_guard(const wabc_layer_task *task, wabc_layer_design *design);

#endif
