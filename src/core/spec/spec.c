/* spec = name { separator option ("=" | ":") value },  value = word | number { ":" number }. */
#include "core/spec/spec.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "core/spec/registry.h"

/* Quotation marks count as blanks, and so does a comment, to the end of its line. Editors and word
 * processors add the rest: a byte-order mark, a no-break space, and curly quotation marks. */
static size_t blank_length(const char *at) {
    static const char *const others[] = {"\xEF\xBB\xBF", "\xC2\xA0",     "\xE2\x80\x98",
                                         "\xE2\x80\x99", "\xE2\x80\x9C", "\xE2\x80\x9D"};
    if (*at == '#' || *at == '!')
        return strcspn(at, "\r\n");
    if (*at && strchr(" \t\r\n\v\f\"'", *at))
        return 1;
    for (size_t n = 0; n < sizeof others / sizeof *others; n++)
        if (strncmp(at, others[n], strlen(others[n])) == 0)
            return strlen(others[n]);
    return 0;
}

static void skip_blanks(const char **at) {
    while (blank_length(*at))
        *at += blank_length(*at);
}

static void skip_separators(const char **at) {
    for (skip_blanks(at); **at == ',' || **at == ';'; skip_blanks(at))
        ++*at;
}

/* Takes the mark, and the blanks around it, if it comes next. */
static bool take_mark(const char **at, char mark) {
    const char *next = *at;
    skip_blanks(&next);
    if (*next != mark)
        return false;
    *at = next + 1;
    skip_blanks(at);
    return true;
}

static wabc_word take_word(const char **at) {
    const char *start = *at;
    while (**at && !strchr(",;=:", **at) && !blank_length(*at))
        ++*at;
    return (wabc_word){start, (size_t)(*at - start)};
}

static wabc_status take_number(const char **at, const char *owner, const wabc_option *option,
                               double *number) {
    wabc_word word = take_word(at);
    if ((*at)[0] == ',' && (*at)[1] >= '0' && (*at)[1] <= '9') {
        word.length = strcspn(word.start, " \t\r\n");
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s = %.*s has a decimal comma; write a point%s", owner,
                         option->name, WABC_WORD_ARGS(word),
                         option->kind == WABC_LIST ? ", and join a list's items with colons" : "");
    }
    if (word.length == 0)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s has no value", owner, option->name);
    if (!wabc_word_to_number(word, number))
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s = \"%.*s\" is not a number", owner, option->name,
                         WABC_WORD_ARGS(word));
    return WABC_OK;
}

static wabc_status take_option(const char **at, wabc_options *options) {
    const char *owner = options->type->name;
    const wabc_word name = take_word(at);
    if (name.length == 0)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: an option's name is missing before \"%.40s\"", owner,
                         *at);
    int index = 0;
    WABC_TRY(wabc_option_find(options->type, name, &index));
    const wabc_option option = wabc_option_at(options->type, index);
    if (options->values[index].count)
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s is given twice", owner, option.name);
    if (!take_mark(at, '=') && !take_mark(at, ':'))
        return WABC_FAIL(WABC_BAD_SPEC, "%s: %s has no value; write %s=VALUE", owner, option.name,
                         option.name);
    if (option.kind == WABC_CHOICE)
        return wabc_options_set_choice(options, index, take_word(at));

    double items[WABC_MAX_LIST + 1]; /* one to spare, so that too long a list is noticed */
    int count = 0;
    do
        WABC_TRY(take_number(at, owner, &option, &items[count++]));
    while (count <= WABC_MAX_LIST && take_mark(at, ':'));
    return wabc_options_set_numbers(options, index, count, items);
}

wabc_status wabc_spec_parse(const char *spec, wabc_options *options) {
    *options = (wabc_options){0};
    /* Without its mark, UTF-16 ends after one letter. */
    const bool has_mark = strncmp(spec, "\xFF\xFE", 2) == 0 || strncmp(spec, "\xFE\xFF", 2) == 0,
               is_one_letter = strlen(spec) == 1 && !blank_length(spec);
    skip_separators(&spec);
    const wabc_status status = wabc_registry_find(take_word(&spec), &options->type);
    if (status != WABC_OK && (has_mark || is_one_letter))
        return WABC_FAIL(WABC_BAD_SPEC, "the spec %s UTF-16; save its file as UTF-8 or ASCII",
                         has_mark ? "is in" : "has only one letter, as if it were in");
    WABC_TRY(status);
    take_mark(&spec, ':');
    for (skip_separators(&spec); *spec; skip_separators(&spec))
        WABC_TRY(take_option(&spec, options));
    return WABC_OK;
}

/* With as few digits as give the same number back. */
static void write_number(double number, wabc_text *text) {
    char digits[32];
    double again = NAN;
    for (int count = 15; count <= 17 && again != number; count++) {
        wabc_text_add(&(wabc_text){digits, sizeof digits, 0}, "%.*g", count, number);
        wabc_word_to_number(wabc_word_of(digits), &again);
    }
    wabc_text_add(text, "%s", digits);
}

void wabc_spec_write(const wabc_boundary_type *type, const wabc_option_value values[],
                     wabc_text *text) {
    wabc_text_add(text, "%s", type ? type->name : "");
    for (int index = 0; type && index < type->option_count; index++) {
        const wabc_option option = wabc_option_at(type, index);
        for (int n = 0; n < values[index].count; n++) {
            wabc_text_add(text, n ? ":" : " %s=", option.name);
            if (option.kind != WABC_CHOICE) {
                write_number(values[index].items[n], text);
                continue;
            }
            const wabc_word choice = wabc_choice_at(option.choices, (int)values[index].items[n]);
            wabc_text_add(text, "%.*s", (int)choice.length, choice.start);
        }
    }
}
