#include "numerics/follower.h"

#include <string.h>

#include "base/cpu.h"

wabc_status wabc_follower_create(int64_t size, wabc_follower *self) {
    *self = (wabc_follower){
        size, .state = wabc_allocate((1 + WABC_FOLLOWER_SLOTS) * size, sizeof(double))};
    return self->state ? WABC_OK : WABC_NO_MEMORY;
}

void wabc_follower_reset(wabc_follower *self) {
    if (self->state)
        memset(self->state, 0, (size_t)self->size * sizeof *self->state);
    *self = (wabc_follower){self->size, .state = self->state};
}

/* Each round has the other sign, so that the slots stay small and keep their digits. */
static double sign_of(int64_t call) {
    return call / WABC_FOLLOWER_SLOTS % 2 ? -1 : 1;
}

static double *rate_of(const wabc_follower *self, int64_t call) {
    return self->state + (1 + call % WABC_FOLLOWER_SLOTS) * self->size;
}

void wabc_follower_catch_up(wabc_follower *self, const double slots[WABC_FOLLOWER_SLOTS]) {
    for (int64_t call = self->calls - 1; call >= 0 && call >= self->calls - WABC_FOLLOWER_SLOTS;
         call--) {
        const int64_t slot = call % WABC_FOLLOWER_SLOTS;
        const double weight = sign_of(call) * (slots[slot] - self->seen[slot]),
                     *rate = rate_of(self, call);
        for (int64_t n = 0; weight != 0 && n < self->size; n++)
            self->state[n] = wabc_drop_negligible(self->state[n] + weight * rate[n]);
        self->seen[slot] = slots[slot];
    }
}

double *wabc_follower_rate(const wabc_follower *self) {
    return rate_of(self, self->calls);
}

void wabc_follower_mark(wabc_follower *self, double rates[WABC_FOLLOWER_SLOTS]) {
    memset(rates, 0, WABC_FOLLOWER_SLOTS * sizeof *rates);
    rates[self->calls % WABC_FOLLOWER_SLOTS] = sign_of(self->calls);
    self->calls++;
}
