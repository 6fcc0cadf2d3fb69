/* A coefficient of the medium, as far as a boundary needs it: in a shell under the sides of the
 * whole grid. On a shared grid the shell reaches a little way into the neighbouring blocks. */
#ifndef WABC_GRID_COEFFICIENT_H
#define WABC_GRID_COEFFICIENT_H

#include "grid/transfer.h"

typedef struct {
    bool on_faces[3]; /* below the nodes, and above the last */
    int depth[3];     /* kept under the sides of each axis; 0 stands for 1 */
    int halo[3];      /* kept of the neighbours along it */
} wabc_shell_shape;

struct wabc_coefficient {
    double uniform; /* NAN if it varies, and otherwise the rest is 0 */
    wabc_shell_shape shape;
    int64_t nodes[3], size;
    wabc_box boxes[WABC_MAX_SIDES]; /* empty unless it is a side of the whole grid */
    wabc_layout layouts[WABC_MAX_SIDES];
    double *values;
    double *shares; /* of a gradient by the logarithms of the values, whose allocation it shares */
};

/* The box of a block's own nodes or faces. */
wabc_box wabc_shell_extent(const wabc_shell_shape *shape, const int64_t nodes[3]);

/* Keeps factor * field^power, with a power of 1 or 2. The halos wait for the next call. */
wabc_status wabc_coefficient_create(const wabc_site *site, wabc_shell_shape shape,
                                    const double *field, double factor, int power,
                                    wabc_coefficient *self);

/* These three are collective. The second moves each share to the one block that has its node or
 * face. The last adds the gradient by the field that was kept with a factor of 1, and clears the
 * shares. */
void wabc_coefficient_fill_halos(const wabc_site *site, const wabc_coefficient *self);
void wabc_coefficient_settle_shares(const wabc_site *site, const wabc_coefficient *self);
void wabc_coefficient_add_gradient(const wabc_site *site, const wabc_coefficient *self, int power,
                                   double *gradient);

/* Settled shares, as a piece for each side. */
void wabc_coefficient_show_shares(const wabc_site *site, const wabc_coefficient *self,
                                  int64_t first_key, wabc_piece_fn visit, void *context);

/* Where its value is, for any node or face round the block, given the site's closures; -1 if it is
 * not kept. */
int64_t wabc_coefficient_place(const wabc_site *site, const wabc_coefficient *self,
                               const int64_t node[3]);

/* At the nearest node of the block; `uniform` if that is not kept. */
double wabc_coefficient_at(const wabc_coefficient *self, const int64_t node[3]);

#endif
