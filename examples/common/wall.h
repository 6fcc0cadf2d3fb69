#ifndef EXAMPLES_WALL_H
#define EXAMPLES_WALL_H

/* Makes the spec "wall" known to hosts of elements and of moving domains. */
void register_wall(void);

#endif
