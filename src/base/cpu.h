/* What the inner loops need to know of the processor. */
#ifndef WABC_BASE_CPU_H
#define WABC_BASE_CPU_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "libwaveabc needs NaN and infinity: compile it with -fno-fast-math"
#endif

/* Rows are padded to a whole number of the widest vectors, so that loops have no remainders. */
enum { WABC_LANES = 8 };

/* Of a register of AVX2, or elsewhere of NEON and its like. gcc keeps a wider vector in memory. */
#ifdef __x86_64__
enum { WABC_VECTOR_BYTES = 32 };
#else
enum { WABC_VECTOR_BYTES = 16 };
#endif

/* A kernel may take this many planes at once, so tiles are cut at multiples of it. */
enum { WABC_PLANES_TOGETHER = 4 };

enum { WABC_CACHE_LINE = 64 }; /* bytes */

static inline int64_t wabc_pad_to_lanes(int64_t count) {
    return (count + WABC_LANES - 1) & -(int64_t)WABC_LANES;
}

#define WABC_INLINE static inline __attribute__((always_inline))

/* Calls an inline function with the number of axes as a constant before its other arguments. */
#define WABC_FOR_NDIM(ndim, function, ...)                                                         \
    ((ndim) == 1   ? function(1, __VA_ARGS__)                                                      \
     : (ndim) == 2 ? function(2, __VA_ARGS__)                                                      \
                   : function(3, __VA_ARGS__))

/* Precedes a loop whose count is a small constant once inlined, so that the loop round it can be
 * vectorised. clang needs no telling, and if told it unrolls too late. */
#ifdef __clang__
#define WABC_UNROLL(most)
#else
#define WABC_PRAGMA(text) _Pragma(#text)
#define WABC_UNROLL(most) WABC_PRAGMA(GCC unroll most)
#endif

/* Four elements out of two vectors of four. gcc wants their places in integers of the same size. */
#ifdef __clang__
#define WABC_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef int32_t wabc_float_places __attribute__((vector_size(4 * sizeof(float))));
typedef int64_t wabc_double_places __attribute__((vector_size(4 * sizeof(double))));
#define WABC_SHUFFLE(a, b, ...)                                                                    \
    __builtin_shuffle(a, b,                                                                        \
                      __builtin_choose_expr(sizeof(a) == sizeof(wabc_float_places),                \
                                            (wabc_float_places){__VA_ARGS__},                      \
                                            (wabc_double_places){__VA_ARGS__}))
#endif

/* Transposes an array of four vectors of four. */
#define WABC_TURN_SQUARE(v)                                                                        \
    do {                                                                                           \
        const __typeof__(*(v)) even_01 = WABC_SHUFFLE((v)[0], (v)[1], 0, 4, 2, 6),                 \
                               odd_01 = WABC_SHUFFLE((v)[0], (v)[1], 1, 5, 3, 7),                  \
                               even_23 = WABC_SHUFFLE((v)[2], (v)[3], 0, 4, 2, 6),                 \
                               odd_23 = WABC_SHUFFLE((v)[2], (v)[3], 1, 5, 3, 7);                  \
        (v)[0] = WABC_SHUFFLE(even_01, even_23, 0, 1, 4, 5);                                       \
        (v)[1] = WABC_SHUFFLE(odd_01, odd_23, 0, 1, 4, 5);                                         \
        (v)[2] = WABC_SHUFFLE(even_01, even_23, 2, 3, 6, 7);                                       \
        (v)[3] = WABC_SHUFFLE(odd_01, odd_23, 2, 3, 6, 7);                                         \
    } while (0)

typedef enum { WABC_BASELINE, WABC_AVX2, WABC_AVX512, WABC_ISA_COUNT } wabc_isa;

/* The widest set that this processor has, or a narrower one named by the environment variable
 * WABC_ISA ("baseline" or "avx2"). */
wabc_isa wabc_cpu_isa(void);

#if defined(__x86_64__) && defined(__clang__)
#define WABC_FOR_AVX2 __attribute__((target("avx2,fma")))
#define WABC_FOR_AVX512 __attribute__((target("avx512f,fma"), min_vector_width(512)))
#elif defined(__x86_64__)
#define WABC_FOR_AVX2 __attribute__((target("avx2,fma")))
#define WABC_FOR_AVX512 __attribute__((target("avx512f,fma,prefer-vector-width=512")))
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments bring their own
#define WABC_ISA_VERSION(target, suffix, name, parameters, arguments)                              \
    target static void name##suffix parameters {                                                   \
        name arguments;                                                                            \
    }
#define WABC_ISA_TABLE(name, parameters, baseline, avx2, avx512)                                   \
    static void(*const name##_for[WABC_ISA_COUNT])                                                 \
        parameters = {name##baseline, name##avx2, name##avx512}

/* Compiles the WABC_INLINE function `name` once for each instruction set, into the table
 * name_for[wabc_isa]. With WABC_ONE_ISA, which is quicker, and on other processors, it is compiled
 * once, as the flags say. The other two share that job, where AVX-512 has code of its own. */
#if defined(WABC_ONE_ISA) || !defined(__x86_64__)
#define WABC_COMPILE_FOR_EACH_ISA(name, parameters, arguments)                                     \
    WABC_ISA_VERSION(, _once, name, parameters, arguments)                                         \
    WABC_ISA_TABLE(name, parameters, _once, _once, _once)
#define WABC_COMPILE_UP_TO_AVX2 WABC_COMPILE_FOR_EACH_ISA
#else
#define WABC_COMPILE_FOR_EACH_ISA(name, parameters, arguments)                                     \
    WABC_ISA_VERSION(, _baseline, name, parameters, arguments)                                     \
    WABC_ISA_VERSION(WABC_FOR_AVX2, _avx2, name, parameters, arguments)                            \
    WABC_ISA_VERSION(WABC_FOR_AVX512, _avx512, name, parameters, arguments)                        \
    WABC_ISA_TABLE(name, parameters, _baseline, _avx2, _avx512)
#define WABC_COMPILE_UP_TO_AVX2(name, parameters, arguments)                                       \
    WABC_ISA_VERSION(, _baseline, name, parameters, arguments)                                     \
    WABC_ISA_VERSION(WABC_FOR_AVX2, _avx2, name, parameters, arguments)                            \
    WABC_ISA_TABLE(name, parameters, _baseline, _avx2, _avx2)
#endif
#define WABC_COMPILE_FOR_AVX512(name, parameters, arguments)                                       \
    WABC_ISA_VERSION(WABC_FOR_AVX512, _avx512, name, parameters, arguments)                        \
    WABC_ISA_TABLE(name, parameters, _avx512, _avx512, _avx512)
// NOLINTEND(bugprone-macro-parentheses)

/* <fenv.h> cannot flush denormal numbers, so where the processor is known its register is used. */
#if defined(__x86_64__) || defined(__aarch64__)
typedef uint64_t wabc_fp_mode;
#else
#include <fenv.h>
typedef fenv_t wabc_fp_mode;
#endif

/* The first keeps floating-point exceptions from trapping in this thread. The second also has it
 * treat denormal numbers as zero, since they can be a hundred times slower than others. The last
 * gives the host its own mode and flags back. */
wabc_fp_mode wabc_cpu_hold_traps(void);
wabc_fp_mode wabc_cpu_flush_denormals(void);
void wabc_cpu_restore_mode(wabc_fp_mode mode);

/* The host computes in its own mode. Ghosts that ignore what is below this floor stop absorbing
 * there, so that a decaying field levels off well before it turns denormal. */
WABC_INLINE double wabc_drop_negligible(double value) {
    return fabs(value) < 1e-250 ? 0 : value;
}

#endif
