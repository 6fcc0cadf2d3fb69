/* Linkage of the public declarations. */
#ifndef WAVEABC_API_H
#define WAVEABC_API_H

#if defined(__GNUC__)
#define WABC_VISIBLE __attribute__((visibility("default")))
#define WABC_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define WABC_VISIBLE
#define WABC_PRINTF(text, first)
#endif

#ifdef __cplusplus
#define WABC_API extern "C" WABC_VISIBLE
#else
#define WABC_API extern WABC_VISIBLE
#endif

#endif
