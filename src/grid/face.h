/* A side of a structured grid, as a dense two-dimensional array. Local conditions gather planes
 * parallel to the side, compute on them in vector lanes, and scatter the ghosts back. */
#ifndef WABC_GRID_FACE_H
#define WABC_GRID_FACE_H

#include <waveabc/plugin.h>

#include "grid/transfer.h"

typedef struct {
    int side, normal;
    int along[2]; /* the other axes; along[0] is the faster in the face's arrays */
    int64_t first[2], count[2], size;
    int64_t end; /* the index of the host's last node along the normal */
    const wabc_link *link;
    bool joined[2][2]; /* it continues on another rank, at each end of each direction */
} wabc_face;

/* With `corners`, the face takes in the ghosts of those lower axes whose sides are the site's own,
 * so that filling the sides in order fills their edges too. */
wabc_face wabc_face_of(const wabc_site *site, int side, bool corners);

/* The host's indices of the face's node `index`, in the plane `height` nodes beyond the end. */
void wabc_face_node(const wabc_face *face, int64_t index, int64_t height, int64_t node[3]);

/* Shows one array over the face as a piece of state: `data`, or if that is NULL the host's vector
 * from `offset` on. The key is made from the side and `array`. */
void wabc_face_show(const wabc_face *face, int64_t array, double *data, int64_t offset,
                    wabc_piece_fn visit, void *context);

/* Plans to copy the planes from `height` outwards, from a field into consecutive arrays, or back.
 */
wabc_transfer wabc_face_gather(const wabc_site *site, const wabc_face *face, int64_t height,
                               int planes);
wabc_transfer wabc_face_scatter(const wabc_site *site, const wabc_face *face, int64_t height,
                                int planes);

/* Fetches the node beyond each joined end of every line along direction d, in consecutive arrays
 * over the face. `ends` has four values a line: those beyond the low ends, then the high, then
 * scratch. */
void wabc_face_swap(const wabc_face *face, int d, int64_t planes, const double *data, double *ends);

#endif
