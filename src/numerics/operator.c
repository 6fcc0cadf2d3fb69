#include "numerics/operator.h"

void wabc_term_table_start(wabc_term_table *table, int field_count, int time_order) {
    table->view =
        (wabc_operator){sizeof table->view, field_count, table->time_orders, table->terms};
    table->count = 0;
    for (int f = 0; f < field_count; f++)
        table->time_orders[f] = time_order;
}

void wabc_term_table_add(wabc_term_table *table, wabc_term term, int reach,
                         const double outwards[]) {
    term.size = sizeof term;
    term.first = -reach;
    term.count = 2 * reach + 1;
    for (int k = 0; k <= reach; k++) {
        term.weights[reach - k] = term.derivative == 1 ? -outwards[k] : outwards[k];
        term.weights[reach + k] = outwards[k];
    }
    wabc_term *added = &table->terms[table->count++];
    *added = term;
    if (added > table->terms)
        added[-1].next = added;
}

const wabc_term *wabc_find_term(const wabc_operator *host, int axis, int derivative) {
    const wabc_term *term = host->terms;
    while (term && (term->to != 0 || term->axis != axis || term->derivative != derivative))
        term = term->next;
    return term;
}
