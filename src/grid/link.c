#include "grid/link.h"

#include <string.h>

wabc_status wabc_link_failure(const wabc_link *link) {
    return link && link->failure ? link->failure(link->context) : WABC_OK;
}

wabc_status wabc_link_agree(const wabc_link *link, wabc_status status) {
    const wabc_status failure = wabc_link_failure(link);
    status = failure == WABC_OK ? status : failure;
    const wabc_status agreed = link ? link->agree(link->context, status) : status;
    return agreed == WABC_OK ? status : agreed;
}

void wabc_link_merge(const wabc_link *link, int64_t count, void *words) {
    if (link)
        link->merge(link->context, count, words);
}

/* Doubles that are not negative have the order of their bits. */
void wabc_link_most(const wabc_link *link, int64_t count, double values[]) {
    wabc_link_merge(link, count, values);
}

static void complement(int64_t count, double values[]) {
    for (unsigned char *byte = (unsigned char *)values; byte < (unsigned char *)(values + count);
         byte++)
        *byte = (unsigned char)~*byte;
}

void wabc_link_least(const wabc_link *link, int64_t count, double values[]) {
    complement(count, values);
    wabc_link_merge(link, count, values);
    complement(count, values);
}

wabc_status wabc_link_add_up(const wabc_link *link, double value, double *before, double *total) {
    const int64_t rank = link ? link->rank : 0;
    int64_t last = rank;
    wabc_link_merge(link, 1, &last);
    double *values = wabc_allocate(last + 1, sizeof *values);
    wabc_status status = wabc_link_agree(link, values ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && values) {
        values[rank] = value;
        wabc_link_merge(link, last + 1, values);
        *total = 0;
        for (int64_t other = 0; other <= last; *total += values[other++])
            *before = other == rank ? *total : *before;
        status = wabc_link_agree(link, WABC_OK);
    }
    wabc_free(values);
    return status;
}

wabc_status wabc_link_sum(const wabc_link *link, int64_t count, uint64_t words[]) {
    if (!link)
        return WABC_OK;
    int64_t last = link->rank;
    wabc_link_merge(link, 1, &last);
    uint64_t *all = wabc_allocate((last + 1) * count, sizeof *all);
    wabc_status status = wabc_link_agree(link, all ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && all) {
        memcpy(all + link->rank * count, words, (size_t)count * sizeof *words);
        wabc_link_merge(link, (last + 1) * count, all);
        memset(words, 0, (size_t)count * sizeof *words);
        for (int64_t n = 0; n < (last + 1) * count; n++)
            words[n % count] += all[n];
        status = wabc_link_agree(link, WABC_OK);
    }
    wabc_free(all);
    return status;
}
