/* Pieces of state, as plug-ins of any release show them. */
#ifndef WABC_BASE_PIECE_H
#define WABC_BASE_PIECE_H

#include <waveabc/plugin.h>

/* With today's size. A piece of release 1.0 ends before its value_size. */
wabc_piece wabc_copy_piece(const wabc_piece *piece);

#endif
