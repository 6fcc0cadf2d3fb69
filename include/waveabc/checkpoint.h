/* Checkpoints of the boundaries' state. To restart, set the scheme up as before and load one; the
 * run then has the same bits as an unbroken one. The layout of the fields may differ, and so may
 * the decomposition. docs/restart.md says how the duration, the step and the options may. A
 * patch's targets are restored too.
 *
 * `state` is the vector of the rate coupling, of doubles or floats as the grid says, and NULL for
 * the other couplings. */
#ifndef WAVEABC_CHECKPOINT_H
#define WAVEABC_CHECKPOINT_H

#include <waveabc/scheme.h>

/* In bytes. */
WABC_API wabc_status wabc_scheme_get_checkpoint_size(wabc_scheme *scheme, size_t *size);

/* The buffer needs no alignment. */
WABC_API wabc_status wabc_scheme_save(wabc_scheme *scheme, const void *state, void *buffer,
                                      size_t capacity);

/* A checkpoint that is cut short, damaged, of a later format or of another set-up is
 * WABC_BAD_CHECKPOINT, and nothing changes. Bytes after its end are ignored. */
WABC_API wabc_status wabc_scheme_load(wabc_scheme *scheme, void *state, const void *buffer,
                                      size_t size);

/* The file is replaced whole or not at all. */
WABC_API wabc_status wabc_scheme_save_file(wabc_scheme *scheme, const void *state,
                                           const char *path);
WABC_API wabc_status wabc_scheme_load_file(wabc_scheme *scheme, void *state, const char *path);

#endif
