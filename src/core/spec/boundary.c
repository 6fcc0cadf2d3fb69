#include "core/spec/boundary.h"

#include <string.h>

#include "base/error.h"
#include "core/spec/registry.h"
#include "core/spec/spec.h"

wabc_status wabc_boundary_create(const char *spec, wabc_boundary **boundary) {
    WABC_NOT_NULL(boundary);
    *boundary = NULL;
    WABC_NOT_NULL(spec);
    wabc_options options;
    WABC_TRY(wabc_spec_parse(spec, &options));
    *boundary = wabc_allocate(1, sizeof **boundary);
    if (!*boundary)
        return WABC_NO_MEMORY;
    (*boundary)->options = options;
    return WABC_OK;
}

void wabc_boundary_destroy(wabc_boundary *boundary) {
    wabc_free(boundary);
}

static wabc_status find_settable(const wabc_boundary *boundary, const char *option, int *index) {
    if (!boundary || !option)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "setting an option: %s is NULL",
                         boundary ? "option" : "boundary");
    if (boundary->attached)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: set %s before attaching the boundary",
                         boundary->options.type->name, option);
    return wabc_option_find(boundary->options.type, wabc_word_of(option), index);
}

wabc_status wabc_boundary_set_list(wabc_boundary *boundary, const char *option, int count,
                                   const double values[]) {
    WABC_NOT_NULL(values);
    int index = 0;
    WABC_TRY(find_settable(boundary, option, &index));
    return wabc_options_set_numbers(&boundary->options, index, count, values);
}

wabc_status wabc_boundary_set_real(wabc_boundary *boundary, const char *option, double value) {
    return wabc_boundary_set_list(boundary, option, 1, &value);
}

wabc_status wabc_boundary_set_int(wabc_boundary *boundary, const char *option, int value) {
    return wabc_boundary_set_real(boundary, option, value);
}

wabc_status wabc_boundary_set_choice(wabc_boundary *boundary, const char *option,
                                     const char *value) {
    WABC_NOT_NULL(value);
    int index = 0;
    WABC_TRY(find_settable(boundary, option, &index));
    return wabc_options_set_choice(&boundary->options, index, wabc_word_of(value));
}

wabc_status wabc_boundary_set_closure(wabc_boundary *boundary, const wabc_boundary *closure) {
    WABC_NOT_NULL(boundary);
    WABC_NOT_NULL(closure);
    wabc_options *options = &boundary->options;
    if (!(options->type->abilities & WABC_TAKES_CLOSURE) ||
        closure->options.type->abilities & WABC_TAKES_CLOSURE)
        return WABC_FAIL(WABC_UNSUPPORTED, "%s: it cannot be closed by %s", options->type->name,
                         closure->options.type->name);
    if (boundary->attached)
        return WABC_FAIL(WABC_BAD_ORDER, "%s: set the closure before attaching the boundary",
                         options->type->name);
    options->lining_type = closure->options.type;
    memcpy(options->lining_values, closure->options.values, sizeof options->lining_values);
    return WABC_OK;
}

wabc_status wabc_options_create_closure(const wabc_options *options, wabc_boundary **closure) {
    WABC_NOT_NULL(closure);
    *closure = NULL;
    WABC_NOT_NULL(options);
    if (!options->lining_type)
        return WABC_OK;
    WABC_TRY(wabc_boundary_create(options->lining_type->name, closure));
    memcpy((*closure)->options.values, options->lining_values, sizeof options->lining_values);
    return WABC_OK;
}

wabc_status wabc_boundary_describe(const char *name, char *text, size_t capacity, size_t *length) {
    if (capacity > 0)
        WABC_NOT_NULL(text);
    const wabc_boundary_type *only = NULL;
    if (name)
        WABC_TRY(wabc_registry_find(wabc_word_of(name), &only));
    wabc_text listing = {.capacity = capacity};
    listing.buffer = text;
    for (int i = 0; wabc_registry_at(i); i++)
        if (!only || only == wabc_registry_at(i))
            wabc_options_describe(wabc_registry_at(i), &listing);
    if (length)
        *length = listing.length;
    return WABC_OK;
}
