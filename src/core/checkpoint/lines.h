/* This rank's state as lines of values that follow each other in a checkpoint. */
#ifndef WABC_CORE_CHECKPOINT_LINES_H
#define WABC_CORE_CHECKPOINT_LINES_H

#include "core/checkpoint/catalogue.h"

typedef struct {
    wabc_run run; /* among the values of all arrays */
    const wabc_state_part *part;
    int64_t first; /* among the part's own values */
} wabc_line;

typedef void (*wabc_line_fn)(void *context, const wabc_line *line);

/* Those of the arrays from `first` up to `end`. It leaves out what lies beyond an array's counts,
 * which an old checkpoint may have lowered. */
void wabc_visit_lines(const wabc_catalogue *catalogue, int64_t first, int64_t end,
                      wabc_line_fn visit, void *context);

/* `state` is the host's vector. */
void wabc_line_read(const wabc_catalogue *catalogue, const wabc_line *line, const void *state,
                    uint64_t words[]);

/* Sets this rank's whole state from its share, in which each part is dense. */
void wabc_share_write(const wabc_catalogue *catalogue, const uint64_t share[], void *state);

#endif
