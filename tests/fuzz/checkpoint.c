/* Any bytes are a checkpoint or a named mistake. They are also tried with their checksum put right,
 * so that what lies behind it is reached, and the scheme then takes a step. */
#include <stdlib.h>
#include <string.h>

#include "core/attach/fingerprint.h"
#include "fuzz/fuzz.h"
#include "support/rig.h"

static void offer(rig *host, const uint64_t *words, size_t size) {
    const wabc_status status = wabc_scheme_load(host->scheme, rig_state(host), words, size);
    if (status != WABC_OK && status != WABC_BAD_CHECKPOINT)
        abort();
    if (status == WABC_OK)
        rig_advance(host, 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static rig hosts[64];
    uint64_t *words = memcpy(allocate((int64_t)size / 8 + 1, 8), data, size), checksum = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int n = 0; rig_cases[n].name; n++) {
            if (!hosts[n].scheme)
                hosts[n] = rig_create(&rig_cases[n], (rig_block){0});
            offer(&hosts[n], words, size);
        }
        for (size_t n = 0; pass == 0 && n < size / 8; n++) {
            words[n] = n + 1 < size / 8 ? words[n] : checksum;
            checksum = wabc_hash_step(checksum, words[n]);
        }
    }
    free(words);
    return 0;
}
