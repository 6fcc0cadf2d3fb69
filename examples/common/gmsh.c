/* Reading Gmsh's ASCII meshes, line by line. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "support.h"
#include "triangles.h"

typedef struct {
    int64_t tag, number; /* the file's, and the mesh's: -1 until an element uses the node */
    double point[3];
} node;

typedef struct {
    const char *path;
    char *text, *rest,
        *word; /* the whole file, the lines still to come, and the place in this one */
    int64_t size, line;
    bool has_blocks; /* format 4 */
    int64_t node_count, used_count, cell_count, *cells;
    node *nodes;
    double *points;
} reader;

static _Noreturn void refuse(const reader *self, const char *reason) {
    die("%s, line %lld: %s", self->path, (long long)self->line, reason);
}

/* Skips blank lines. Lines may end in any system's way. */
static bool next_line(reader *self) {
    for (; *self->rest && strchr(" \t\r\n", *self->rest); self->rest++)
        self->line += *self->rest == '\n';
    self->word = self->rest;
    self->rest += strcspn(self->rest, "\r\n");
    return *self->word != '\0';
}

static void require_line(reader *self) {
    if (!next_line(self))
        refuse(self, "the file ends too soon");
}

static void find_section(reader *self, const char *name) {
    while (next_line(self))
        if (strncmp(self->word, name, strlen(name)) == 0 &&
            strchr(" \t\r\n", self->word[strlen(name)])) {
            require_line(self);
            return;
        }
    die("%s has no section %s, and so is not a whole Gmsh mesh", self->path, name);
}

static double read_real(reader *self) {
    char *end = NULL;
    const double value = strtod(self->word, &end);
    if (end == self->word || end > self->rest || !strchr(" \t\r\n", *end) || !isfinite(value))
        refuse(self, "a number is missing or is not written as Gmsh writes it");
    self->word = end;
    return value;
}

static int64_t read_whole(reader *self) {
    const double value = read_real(self);
    if (value != floor(value) || fabs(value) > 1e15)
        refuse(self, "a whole number belongs here");
    return (int64_t)value;
}

static int64_t read_count(reader *self, int64_t most) {
    const int64_t count = read_whole(self);
    if (count < 0 || count > most)
        refuse(self, "the count does not fit the file");
    return count;
}

/* In format 2 all items are one block. Format 4 heads each block with three numbers and its count.
 */
static int64_t open_block(reader *self, int64_t left, int64_t *type) {
    if (!self->has_blocks)
        return left;
    require_line(self);
    for (int n = 0; n < 3; n++)
        *type = read_whole(self);
    return read_count(self, left);
}

static int64_t read_total(reader *self) {
    if (self->has_blocks)
        read_whole(self);
    return read_count(self, self->size);
}

static int compare_tags(const void *a, const void *b) {
    return (((const node *)a)->tag > ((const node *)b)->tag) -
           (((const node *)a)->tag < ((const node *)b)->tag);
}

static void read_nodes(reader *self) {
    find_section(self, "$Nodes");
    self->node_count = read_total(self);
    self->nodes = allocate(self->node_count, sizeof *self->nodes);
    for (int64_t done = 0, count = 0, unused = 0; done < self->node_count; done += count) {
        count = open_block(self, self->node_count - done, &unused);
        node *const block = self->nodes + done;
        for (node *own = block; self->has_blocks && own < block + count; own++) {
            require_line(self);
            own->tag = read_whole(self);
        }
        for (node *own = block; own < block + count; own++) {
            require_line(self);
            own->tag = self->has_blocks ? own->tag : read_whole(self);
            own->number = -1;
            for (int axis = 0; axis < 3; axis++)
                own->point[axis] = read_real(self);
            if (own->point[2] != self->nodes->point[2])
                refuse(self, "the mesh does not lie in a plane of constant z");
        }
    }
    qsort(self->nodes, (size_t)self->node_count, sizeof *self->nodes, compare_tags);
}

static int64_t read_corner(reader *self) {
    node *own = bsearch(&(node){.tag = read_whole(self)}, self->nodes, (size_t)self->node_count,
                        sizeof *own, compare_tags);
    if (!own)
        refuse(self, "the element has a node that the file does not list");
    if (own->number < 0) {
        own->number = self->used_count++;
        memcpy(self->points + 2 * own->number, own->point, 2 * sizeof(double));
    }
    return own->number;
}

static void add_triangle(reader *self, int64_t a, int64_t b, int64_t c) {
    const double *p = self->points + 2 * a, *q = self->points + 2 * b, *r = self->points + 2 * c;
    const double area = (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
    if (area == 0)
        refuse(self, "the element has no area");
    memcpy(self->cells + 3 * self->cell_count++, (int64_t[]){a, area > 0 ? b : c, area > 0 ? c : b},
           3 * sizeof *self->cells);
}

/* By Gmsh's type of element, up to the third order. Points and lines have none. */
static int corners_of(const reader *self, int64_t type) {
    if (type == 2 || type == 9 || type == 20 || type == 21)
        return 3;
    if (type == 3 || type == 10 || type == 16 || type == 36)
        return 4;
    if (type != 15 && type != 1 && type != 8 && type != 26)
        refuse(self, "the element is not a point, line, triangle or quadrilateral of order 1 to 3");
    return 0;
}

static void read_elements(reader *self) {
    find_section(self, "$Elements");
    self->points = allocate(2 * self->node_count, sizeof *self->points);
    int64_t left = read_total(self), type = 0;
    self->cells = allocate(6 * left, sizeof *self->cells);
    while (left > 0) {
        for (int64_t count = open_block(self, left, &type); count > 0; count--, left--) {
            require_line(self);
            read_whole(self);
            type = self->has_blocks ? type : read_whole(self);
            for (int64_t tags = self->has_blocks ? 0 : read_whole(self); tags > 0; tags--)
                read_whole(self);
            int64_t corners[4] = {0};
            for (int k = 0; k < corners_of(self, type); k++) {
                corners[k] = read_corner(self);
                if (k >= 2)
                    add_triangle(self, corners[0], corners[k - 1], corners[k]);
            }
        }
    }
    if (!next_line(self) || strncmp(self->word, "$EndElements", strlen("$EndElements")) != 0)
        refuse(self, "the elements do not end where their count says");
    if (self->cell_count == 0)
        die("%s has no triangles; Gmsh saves only physical groups, if there are any", self->path);
}

wabc_mesh triangles_of_gmsh(const char *path) {
    FILE *file = fopen(path, "rb");
    struct stat about;
    if (!file || fstat(fileno(file), &about) != 0)
        die("cannot read %s: %s", path, strerror(errno));
    reader self = {.path = path, .text = allocate(about.st_size + 3, 1), .line = 1};
    self.size = (int64_t)fread(self.text, 1, (size_t)about.st_size, file);
    fclose(file);
    if (self.size > 1 && (memchr(self.text, '\0', 2) || memchr(self.text, '\xFF', 2)))
        die("%s is in UTF-16; save it as ASCII", path);
    self.rest = self.text + (strncmp(self.text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);

    find_section(&self, "$MeshFormat");
    const double version = read_real(&self);
    self.has_blocks = version == 4.1;
    if ((floor(version) != 2 && !self.has_blocks) || read_whole(&self) != 0)
        refuse(&self, "only the ASCII formats 2 and 4.1 are read");
    read_nodes(&self);
    read_elements(&self);
    free(self.nodes);
    free(self.text);
    return (wabc_mesh){sizeof(wabc_mesh), WABC_PLANE,  3,         self.used_count,
                       self.cell_count,   self.points, self.cells};
}
