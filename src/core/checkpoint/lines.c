#include "core/checkpoint/lines.h"

#include "core/checkpoint/catalogue.h"
#include <string.h>

static void visit_part(const wabc_state_array *array, const wabc_state_part *part,
                       wabc_line_fn visit, void *context) {
    const int64_t *count = part->piece.count, length = part->places ? 1 : count[0];
    const wabc_box all = {.count = {count[0], count[1], count[2]}};
    const wabc_layout layout = wabc_dense_layout(array->count);
    int64_t node[3];
    for (int64_t n = 0; wabc_box_node(&all, n, node); n += length) {
        for (int axis = 0; axis < 3; axis++)
            node[axis] = wabc_part_index(part, axis, node[axis]) - array->first[axis];
        const int64_t room = array->count[0] - node[0];
        if (room > 0 && node[1] < array->count[1] && node[2] < array->count[2])
            visit(context, &(wabc_line){{array->start + wabc_layout_at(&layout, node),
                                         length < room ? length : room},
                                        part,
                                        n});
    }
}

void wabc_visit_lines(const wabc_catalogue *catalogue, int64_t first, int64_t end,
                      wabc_line_fn visit, void *context) {
    for (const wabc_state_part *part = catalogue->parts;
         part < catalogue->parts + catalogue->part_count; part++)
        if (part->array >= first && part->array < end)
            visit_part(&catalogue->arrays[part->array], part, visit, context);
}

static bool has_floats(const wabc_catalogue *catalogue, const wabc_piece *piece) {
    return piece->data ? piece->value_size == sizeof(float) : catalogue->single;
}

static void *find_value(const wabc_catalogue *catalogue, const wabc_piece *piece, const void *state,
                        int64_t n) {
    int64_t place = piece->data ? 0 : piece->offset;
    for (int axis = 0; axis < 3; n /= piece->count[axis++])
        place += n % piece->count[axis] * piece->stride[axis];
    return wabc_value_at(piece->data ? piece->data : state, place, has_floats(catalogue, piece));
}

void wabc_line_read(const wabc_catalogue *catalogue, const wabc_line *line, const void *state,
                    uint64_t words[]) {
    const wabc_piece *piece = &line->part->piece;
    const bool single = has_floats(catalogue, piece);
    const void *first = find_value(catalogue, piece, state, line->first);
    for (int64_t i = 0; i < line->run.count; i++) {
        const void *value = wabc_value_at(first, i * piece->stride[0], single);
        memcpy(&words[i], single ? &(double){*(const float *)value} : value, sizeof *words);
    }
}

static void write_part(const wabc_catalogue *catalogue, const wabc_piece *piece,
                       const uint64_t words[], void *state) {
    const bool single = has_floats(catalogue, piece);
    for (int64_t n = 0; n < piece->count[0] * piece->count[1] * piece->count[2];
         n += piece->count[0]) {
        void *first = find_value(catalogue, piece, state, n);
        for (int64_t i = 0; i < piece->count[0]; i++) {
            void *value = wabc_value_at(first, i * piece->stride[0], single);
            double wide = 0;
            memcpy(single ? &wide : value, &words[n + i], sizeof *words);
            if (single)
                *(float *)value = (float)wide;
        }
    }
}

void wabc_share_write(const wabc_catalogue *catalogue, const uint64_t share[], void *state) {
    for (const wabc_state_part *part = catalogue->parts;
         part < catalogue->parts + catalogue->part_count; part++)
        write_part(catalogue, &part->piece, share + part->start, state);
}
