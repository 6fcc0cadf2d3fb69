#include "core/spec/options.h"

#include <math.h>
#include <string.h>

#include "base/error.h"

wabc_option wabc_option_at(const wabc_boundary_type *type, int index) {
    wabc_option option = {0};
    memcpy(&option, (const char *)type->options + (size_t)index * type->option_size,
           type->option_size < sizeof option ? type->option_size : sizeof option);
    return option;
}

static int index_of(const wabc_boundary_type *type, wabc_word name) {
    for (int i = 0; i < type->option_count; i++)
        if (wabc_words_match(name, wabc_word_of(wabc_option_at(type, i).name)))
            return i;
    return -1;
}

wabc_status wabc_option_find(const wabc_boundary_type *type, wabc_word name, int *index) {
    *index = index_of(type, name);
    if (*index < 0 && wabc_words_match(name, wabc_word_of("center")))
        *index = index_of(type, wabc_word_of("centre"));
    if (*index >= 0)
        return WABC_OK;
    wabc_guess guess = {.typed = name};
    char known[WABC_MESSAGE_SIZE] = "it has none";
    wabc_text text = {known, sizeof known, 0};
    for (int i = 0; i < type->option_count; i++) {
        wabc_text_add(&text, "%s%s", i ? ", " : "its options are ", wabc_option_at(type, i).name);
        wabc_guess_offer(&guess, wabc_word_of(wabc_option_at(type, i).name));
    }
    return WABC_FAIL(WABC_BAD_SPEC, "%s: unknown option \"%.*s\"; %s%s", type->name,
                     WABC_WORD_ARGS(name), known, guess.advice);
}

static wabc_status check_item(const char *owner, const wabc_option *option, double item) {
    if (!(item >= option->min && item <= option->max))
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s = %g is outside its range, %g to %g", owner,
                         option->name, item, option->min, option->max);
    if (option->kind == WABC_INT && item != floor(item))
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s = %g is not a whole number", owner, option->name,
                         item);
    return WABC_OK;
}

wabc_status wabc_options_set_numbers(wabc_options *options, int index, int count,
                                     const double items[]) {
    const char *owner = options->type->name;
    const wabc_option option = wabc_option_at(options->type, index);
    if (option.kind == WABC_CHOICE)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s takes one of %s, not a number", owner, option.name,
                         option.choices);
    if (option.kind != WABC_LIST && count != 1)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s takes one number, not a list", owner, option.name);
    if (count < 1 || count > WABC_MAX_LIST)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s takes from 1 to %d numbers", owner, option.name,
                         WABC_MAX_LIST);
    for (int i = 0; i < count; i++)
        WABC_TRY(check_item(owner, &option, items[i]));
    options->values[index].count = count;
    memcpy(options->values[index].items, items, (size_t)count * sizeof *items);
    return WABC_OK;
}

wabc_word wabc_choice_at(const char *choices, int index) {
    for (; index > 0 && *choices; choices++)
        index -= *choices == '|';
    return (wabc_word){choices, strcspn(choices, "|")};
}

wabc_status wabc_options_set_choice(wabc_options *options, int index, wabc_word choice) {
    const char *owner = options->type->name;
    const wabc_option option = wabc_option_at(options->type, index);
    if (option.kind != WABC_CHOICE)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s takes a number, not \"%.*s\"", owner, option.name,
                         WABC_WORD_ARGS(choice));
    wabc_guess guess = {.typed = choice};
    for (int i = 0; wabc_choice_at(option.choices, i).length; i++) {
        wabc_guess_offer(&guess, wabc_choice_at(option.choices, i));
        if (wabc_words_match(choice, wabc_choice_at(option.choices, i))) {
            options->values[index].count = 1;
            options->values[index].items[0] = i;
            return WABC_OK;
        }
    }
    return WABC_FAIL(WABC_BAD_SPEC, "%s: %s = \"%.*s\" is not one of %s%s", owner, option.name,
                     WABC_WORD_ARGS(choice), option.choices, guess.advice);
}

double wabc_options_get(const wabc_options *options, const char *name) {
    const int index = options && name ? index_of(options->type, wabc_word_of(name)) : -1;
    if (index < 0)
        return NAN;
    return options->values[index].count ? options->values[index].items[0]
                                        : wabc_option_at(options->type, index).fallback;
}

int wabc_options_get_list(const wabc_options *options, const char *name,
                          double items[WABC_MAX_LIST]) {
    const int index = options && name ? index_of(options->type, wabc_word_of(name)) : -1;
    if (index < 0 || !items)
        return 0;
    memcpy(items, options->values[index].items, sizeof options->values[index].items);
    return options->values[index].count;
}

static void describe_values(const wabc_option *option, wabc_text *text) {
    if (option->kind == WABC_CHOICE) {
        const wabc_word fallback = wabc_choice_at(option->choices, (int)option->fallback);
        wabc_text_add(text, "%s; default %.*s", option->choices, WABC_WORD_ARGS(fallback));
        return;
    }
    wabc_text_add(text, "%s%g to %g; ", option->kind == WABC_LIST ? "list a:b:c, each " : "",
                  option->min, option->max);
    if (isnan(option->fallback))
        wabc_text_add(text, "automatic by default");
    else
        wabc_text_add(text, "default %g", option->fallback);
}

void wabc_options_describe(const wabc_boundary_type *type, wabc_text *text) {
    wabc_text_add(text, "%s: %s\n", type->name, type->help);
    for (int i = 0; i < type->option_count; i++) {
        const wabc_option option = wabc_option_at(type, i);
        wabc_text_add(text, "  %-11s %s (", option.name, option.help);
        describe_values(&option, text);
        wabc_text_add(text, ")\n");
    }
}

double wabc_options_get_or(const wabc_options *options, const char *name, double otherwise) {
    const double value = wabc_options_get(options, name);
    return isnan(value) ? otherwise : value;
}

double wabc_usual_value(const wabc_boundary_type *type, int index, int format) {
    const wabc_option option = wabc_option_at(type, index);
    if (option.kind == WABC_LIST)
        return NAN;
    const double own = type->usual_value ? type->usual_value(option.name, format) : NAN;
    return isnan(own) ? option.fallback : own;
}

int wabc_find_free_duration(const wabc_boundary_type *type) {
    return type && type->abilities & WABC_TAKES_NEW_DURATION
               ? index_of(type, wabc_word_of("duration"))
               : -1;
}

wabc_closure wabc_closure_of(const wabc_options *options) {
    if (!options->type)
        return WABC_UNSET;
    return options->type->closure ? options->type->closure(options) : WABC_OPEN;
}
