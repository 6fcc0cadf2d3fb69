#include "grid/link.h"

#include <string.h>

#include "base/error.h"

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

/* Negative doubles are complemented, and the others put above them. */
void wabc_link_greatest(const wabc_link *link, int64_t count, double values[]) {
    const uint64_t sign = UINT64_C(1) << 63;
    for (int is_back = 0; link && is_back < 2; is_back++) {
        for (int64_t n = 0; n < count; n++) {
            uint64_t bits = 0;
            memcpy(&bits, values + n, sizeof bits);
            bits = (bits >= sign) != is_back ? ~bits : bits ^ sign;
            memcpy(values + n, &bits, sizeof bits);
        }
        if (!is_back)
            wabc_link_merge(link, count, values);
    }
}

wabc_status wabc_link_add_up(const wabc_link *link, double value, double *before, double *total) {
    const int64_t rank = link ? link->rank : 0;
    const int64_t last = wabc_link_count_ranks(link) - 1;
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

int64_t wabc_link_count_ranks(const wabc_link *link) {
    int64_t last = link ? link->rank : 0;
    wabc_link_merge(link, 1, &last);
    return last + 1;
}

void wabc_link_sum_in(const wabc_link *link, int64_t ranks, uint64_t room[], int64_t count,
                      uint64_t words[]) {
    if (!link)
        return;
    memset(room, 0, (size_t)(ranks * count) * sizeof *room);
    memcpy(room + link->rank * count, words, (size_t)count * sizeof *words);
    wabc_link_merge(link, ranks * count, room);
    memset(words, 0, (size_t)count * sizeof *words);
    for (int64_t n = 0; n < ranks * count; n++)
        words[n % count] += room[n];
}

wabc_status wabc_link_sum(const wabc_link *link, int64_t count, uint64_t words[]) {
    if (!link)
        return WABC_OK;
    const int64_t ranks = wabc_link_count_ranks(link);
    uint64_t *room = wabc_allocate(ranks * count, sizeof *room);
    wabc_status status = wabc_link_agree(link, room ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && room) {
        wabc_link_sum_in(link, ranks, room, count, words);
        status = wabc_link_agree(link, WABC_OK);
    }
    wabc_free(room);
    return status;
}

wabc_status wabc_link_show_all(const wabc_link *link, int64_t count, size_t size, const void *own,
                               wabc_records_fn visit, void *context) {
    enum { MOST_AT_ONCE = 1 << 16 };
    double before = 0, total = 0;
    WABC_TRY(wabc_link_add_up(link, (double)count, &before, &total));
    char *part = wabc_allocate(total < MOST_AT_ONCE ? (int64_t)total : MOST_AT_ONCE, size);
    wabc_status status = wabc_link_agree(link, part ? WABC_OK : WABC_NO_MEMORY);
    for (int64_t first = 0, end = 0; status == WABC_OK && part && first < (int64_t)total;
         first = end) {
        end = first + MOST_AT_ONCE < (int64_t)total ? first + MOST_AT_ONCE : (int64_t)total;
        memset(part, 0, (size_t)(end - first) * size);
        for (int64_t n = first; n < end; n++)
            if (n >= (int64_t)before && n < (int64_t)before + count)
                memcpy(part + (size_t)(n - first) * size,
                       (const char *)own + (size_t)(n - (int64_t)before) * size, size);
        wabc_link_merge(link, (end - first) * (int64_t)(size / sizeof(uint64_t)), part);
        status = wabc_link_agree(link, visit(context, first, end - first, part));
    }
    wabc_free(part);
    return status;
}

wabc_status wabc_link_gather(const wabc_link *link, int64_t count, size_t size, const void *own,
                             int64_t *total, void **all) {
    double before = 0, sum = 0;
    WABC_TRY(wabc_link_add_up(link, (double)count, &before, &sum));
    *total = (int64_t)sum;
    char *records = *all = wabc_allocate(*total, size);
    WABC_TRY(wabc_link_agree(link, records ? WABC_OK : WABC_NO_MEMORY));
    if (records && count > 0)
        memcpy(records + (size_t)before * size, own, (size_t)count * size);
    wabc_link_merge(link, *total * (int64_t)(size / sizeof(uint64_t)), records);
    return wabc_link_agree(link, WABC_OK);
}
