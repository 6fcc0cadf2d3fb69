#include "boundary/matched/choices.h"

#include "base/error.h"

/* The choices are the bound, and then the slope and offset of each cell and guard. A layer with a
 * transition or of floats ends them with twice the transition's nodes, plus 1 for floats. */
int wabc_design_to_choices(const wabc_layer_design *design, double choices[WABC_MAX_CHOICES]) {
    _Static_assert(2 + 2 * (WABC_MAX_CELLS + WABC_MAX_GUARDS) <= WABC_MAX_CHOICES, "they fit");
    int count = 0;
    choices[count++] = design->bound;
    for (int j = 0; j < design->count + design->guard_count; j++) {
        const wabc_cell cell =
            j < design->count ? design->cells[j] : design->guards[j - design->count];
        choices[count++] = cell.slope;
        choices[count++] = cell.offset;
    }
    if (design->transition_nodes || design->single)
        choices[count++] = 2 * design->transition_nodes + design->single;
    return count;
}

wabc_status wabc_design_from_choices(const wabc_restart *restart, int side,
                                     wabc_layer_design *design) {
    const double *choices = restart->choices[side];
    const int count = restart->count[side];
    *design = (wabc_layer_design){.bound = choices[0]};
    const double form = count > 0 && count % 2 == 0 ? choices[count - 1] : 0;
    bool valid = count > 2 && design->bound > 0 && form >= 0 && form < 2 * WABC_MAX_TRANSITION + 2;
    design->transition_nodes = valid ? (int)form / 2 : 0;
    design->single = valid && (int)form % 2;
    for (int n = 1; n + 1 < count && valid; n += 2) {
        const wabc_cell cell = {choices[n], choices[n + 1]};
        valid = cell.slope >= 0 && cell.offset > 0 && cell.slope + cell.offset < 1e100 &&
                (cell.slope > 0 ? design->count < WABC_MAX_CELLS && design->guard_count == 0
                                : design->guard_count < WABC_MAX_GUARDS);
        if (valid)
            *(cell.slope > 0 ? &design->cells[design->count++]
                             : &design->guards[design->guard_count++]) = cell;
    }
    return valid ? WABC_OK
                 : WABC_FAIL(WABC_BAD_CHECKPOINT, "the checkpoint has no valid layer for side %s",
                             wabc_side_name(side));
}
