#include "core/spec/registry.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/error.h"
#include "core/spec/options.h"

enum { MAX_PLUGINS = 64 };

/* Writers take the lock. Readers need none, because an entry is complete before it is counted. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static wabc_boundary_type plugins[MAX_PLUGINS], variants[MAX_PLUGINS];
static atomic_int plugin_count;

const wabc_boundary_type *wabc_registry_at(int index) {
    if (index < wabc_builtin_count)
        return wabc_builtin_types[index];
    index -= wabc_builtin_count;
    return index < plugin_count ? &plugins[index] : NULL;
}

static const wabc_boundary_type *look_up(wabc_word name) {
    for (int i = 0; wabc_registry_at(i); i++)
        if (wabc_words_match(name, wabc_word_of(wabc_registry_at(i)->name)))
            return wabc_registry_at(i);
    return NULL;
}

wabc_status wabc_registry_find(wabc_word name, const wabc_boundary_type **type) {
    *type = look_up(name);
    if (*type)
        return WABC_OK;
    char known[WABC_MESSAGE_SIZE] = "";
    wabc_text text = {known, sizeof known, 0};
    wabc_guess guess = {.typed = name};
    for (int i = 0; wabc_registry_at(i); i++) {
        wabc_text_add(&text, "%s%s", i ? ", " : "", wabc_registry_at(i)->name);
        wabc_guess_offer(&guess, wabc_word_of(wabc_registry_at(i)->name));
    }
    if (name.length == 0)
        return WABC_FAIL(WABC_BAD_SPEC, "the spec names no boundary; the boundaries are %s", known);
    return WABC_FAIL(WABC_BAD_SPEC, "unknown boundary \"%.*s\"; the boundaries are %s%s",
                     WABC_WORD_ARGS(name), known, guess.advice);
}

static bool is_name(const char *name) {
    return name && *name >= 'a' && *name <= 'z' &&
           strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-") == strlen(name);
}

static wabc_status check_options(const wabc_boundary_type *type) {
    if (type->option_count < 0 || type->option_count > WABC_MAX_OPTIONS)
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: option_count = %d is outside 0 to %d", type->name,
                         type->option_count, WABC_MAX_OPTIONS);
    if (type->option_count &&
        (!type->options || type->option_size < offsetof(wabc_option, choices)))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: set options, and option_size to its row's size",
                         type->name);
    for (int i = 0; i < type->option_count; i++) {
        const wabc_option option = wabc_option_at(type, i);
        const bool has_values = option.kind == WABC_CHOICE ? option.choices && option.fallback >= 0
                                                           : option.min <= option.max;
        if (!is_name(option.name) || !option.help || !has_values)
            return WABC_FAIL(WABC_BAD_ARGUMENT,
                             "%s: option %d needs a lower-case name, help, and a range or choices",
                             type->name, i);
    }
    return WABC_OK;
}

static wabc_status check_type(const wabc_boundary_type *type) {
    if (!is_name(type->name))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a boundary's name must be a lower-case letter "
                                            "followed by such letters, digits and hyphens");
    if (!type->help || !type->setup ||
        !(type->fill_ghosts || type->begin_stage || type->visit_matrix || type->find_terms ||
          type->find_outside))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: a boundary needs help, setup and a coupling",
                         type->name);
    return check_options(type);
}

/* Slots that an older plug-in does not know stay NULL. */
static wabc_boundary_type copy_of(const wabc_boundary_type *type, size_t size) {
    wabc_boundary_type copy = {0};
    memcpy(&copy, type, size < sizeof copy ? size : sizeof copy);
    return copy;
}

static wabc_status append(const wabc_boundary_type *type) {
    if (look_up(wabc_word_of(type->name)))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "a boundary named \"%s\" exists already", type->name);
    if (plugin_count == MAX_PLUGINS)
        return WABC_FAIL(WABC_NO_MEMORY, "%s: the limit of %d plug-ins is reached", type->name,
                         MAX_PLUGINS);
    plugins[plugin_count] = *type;
    if (type->variant) { /* it has the size of the table that names it, whether it says so or not */
        variants[plugin_count] = copy_of(type->variant, type->size);
        variants[plugin_count].variant = NULL; /* only built-in tables have a chain of them */
        plugins[plugin_count].variant = &variants[plugin_count];
    }
    plugin_count++;
    return WABC_OK;
}

wabc_status wabc_boundary_register(const wabc_boundary_type *type) {
    WABC_NOT_NULL(type);
    if (type->size <= offsetof(wabc_boundary_type, fill_ghosts))
        return WABC_FAIL(WABC_BAD_ARGUMENT, "%s: size = %zu must be sizeof(wabc_boundary_type)",
                         __func__, type->size);
    const wabc_boundary_type copy = copy_of(type, type->size);
    WABC_TRY(check_type(&copy));

    pthread_mutex_lock(&lock);
    const wabc_status status = append(&copy);
    pthread_mutex_unlock(&lock);
    return status;
}
