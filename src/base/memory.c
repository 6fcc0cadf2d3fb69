#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for
                        // madvise
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64 };

/* One terabyte: a request beyond it is a mistake, which an overcommitting system might grant. */
static const double largest_request = 0x1p40;

/* A layer walks through many pages at once, more than the processor can keep track of. */
static void ask_for_large_pages(char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)1 << 21, before = -(uintptr_t)memory % page;
    if (bytes >= before + page)
        (void)madvise(memory + before, (bytes - before) / page * page, MADV_HUGEPAGE);
#else
    (void)memory, (void)bytes;
#endif
}

void *wabc_allocate(int64_t count, size_t item_size) {
    const double wanted = (double)count * (double)item_size;
    if (count < 0 || wanted > largest_request || wanted > (double)(SIZE_MAX / 2)) {
        wabc_fail(WABC_NO_MEMORY, "%.3g bytes of memory are needed; the limit is %.3g", wanted,
                  largest_request);
        return NULL;
    }
    const size_t bytes = ((size_t)count * item_size / ALIGNMENT + 1) * ALIGNMENT;
    void *memory = aligned_alloc(ALIGNMENT, bytes);
    if (!memory) {
        wabc_fail(WABC_NO_MEMORY, "could not allocate %zu bytes of memory", bytes);
        return NULL;
    }
    ask_for_large_pages(memory, bytes);
    /* This also maps the pages now, and not in the first step. */
    return memset(memory, 0, bytes);
}

void wabc_free(void *memory) {
    free(memory);
}

bool wabc_has_room(size_t bytes) {
    void *volatile trial = malloc(bytes); /* or the compiler would assume success */
    const bool found = trial != NULL;
    free(trial);
    return found;
}
