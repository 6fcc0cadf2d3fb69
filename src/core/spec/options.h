/* Option values, checked against their boundary's table. */
#ifndef WABC_CORE_SPEC_OPTIONS_H
#define WABC_CORE_SPEC_OPTIONS_H

#include <waveabc/plugin.h>

#include "base/text.h"

typedef struct {
    int count; /* 0 until the user sets it */
    double items[WABC_MAX_LIST];
} wabc_option_value;

/* The lining is the boundary of an auxiliary box, which wabc_boundary_set_closure gives. */
struct wabc_options {
    const wabc_boundary_type *type, *lining_type;
    wabc_option_value values[WABC_MAX_OPTIONS], lining_values[WABC_MAX_OPTIONS];
};

/* Row `index` of a table whose rows may have the size of another release. */
wabc_option wabc_option_at(const wabc_boundary_type *type, int index);

wabc_status wabc_option_find(const wabc_boundary_type *type, wabc_word name, int *index);
wabc_status wabc_options_set_numbers(wabc_options *options, int index, int count,
                                     const double items[]);
wabc_status wabc_options_set_choice(wabc_options *options, int index, wabc_word choice);

/* The word at `index` in "a|b|c"; empty past the last. */
wabc_word wabc_choice_at(const char *choices, int index);

/* What an option stood for in a checkpoint of this format if it was not given; NAN if nothing. */
double wabc_usual_value(const wabc_boundary_type *type, int index, int format);

/* The index of an option `duration` that a restart may change, or -1. */
int wabc_find_free_duration(const wabc_boundary_type *type);

/* Adds a type's name, purpose and option table to a listing. */
void wabc_options_describe(const wabc_boundary_type *type, wabc_text *text);

wabc_closure wabc_closure_of(const wabc_options *options);

#endif
