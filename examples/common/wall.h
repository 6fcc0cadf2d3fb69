#ifndef EXAMPLES_WALL_H
#define EXAMPLES_WALL_H

/* Makes the spec "wall" known to finite-element hosts. */
void register_wall(void);

#endif
