#include "base/cpu.h"

#include <stdlib.h>
#include <string.h>

#if defined(__x86_64__)
#include <xmmintrin.h>

wabc_isa wabc_cpu_isa(void) {
    const char *limit = getenv("WABC_ISA");
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        (limit && strcmp(limit, "baseline") == 0))
        return WABC_BASELINE;
    if (!__builtin_cpu_supports("avx512f") || (limit && strcmp(limit, "avx2") == 0))
        return WABC_AVX2;
    return WABC_AVX512;
}

static uint64_t add_to_mode(unsigned bits) {
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | bits);
    return mode;
}

wabc_fp_mode wabc_cpu_hold_traps(void) {
    return add_to_mode(_MM_MASK_MASK);
}

wabc_fp_mode wabc_cpu_flush_denormals(void) {
    enum { DENORMALS_ARE_ZERO = 0x40 };
    return add_to_mode(_MM_MASK_MASK | _MM_FLUSH_ZERO_ON | DENORMALS_ARE_ZERO);
}

void wabc_cpu_restore_mode(wabc_fp_mode mode) {
    _mm_setcsr((unsigned)mode);
}

#elif defined(__aarch64__)

/* Every such processor has the vectors that the compiler uses. */
wabc_isa wabc_cpu_isa(void) {
    return WABC_BASELINE;
}

/* The mode is the control register, with the flags of the status register above it. */
static uint64_t change_mode(uint64_t added) {
    enum { TRAPS = 0x9f00 };
    uint64_t control = 0, flags = 0;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(control), "=r"(flags) : : "memory");
    const uint64_t wanted = (control & ~(uint64_t)TRAPS) | added;
    if (wanted != control)
        __asm__ volatile("msr fpcr, %0" : : "r"(wanted) : "memory");
    return control | flags << 32;
}

wabc_fp_mode wabc_cpu_hold_traps(void) {
    return change_mode(0);
}

wabc_fp_mode wabc_cpu_flush_denormals(void) {
    enum { FLUSH_TO_ZERO = 1 << 24 };
    return change_mode(FLUSH_TO_ZERO);
}

void wabc_cpu_restore_mode(wabc_fp_mode mode) {
    __asm__ volatile("msr fpcr, %0\n\tmsr fpsr, %1"
                     :
                     : "r"(mode & UINT32_MAX), "r"(mode >> 32)
                     : "memory");
}

#else /* Elsewhere: the compiler's own vectors, and denormal numbers as they are. */

wabc_isa wabc_cpu_isa(void) {
    return WABC_BASELINE;
}

wabc_fp_mode wabc_cpu_hold_traps(void) {
    fenv_t mode;
    feholdexcept(&mode);
    return mode;
}

wabc_fp_mode wabc_cpu_flush_denormals(void) {
    return wabc_cpu_hold_traps();
}

void wabc_cpu_restore_mode(wabc_fp_mode mode) {
    fesetenv(&mode);
}

#endif
