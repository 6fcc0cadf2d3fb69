#include "grid/face.h"

wabc_face wabc_face_of(const wabc_site *site, int side, bool corners) {
    const int normal = side / 2;
    wabc_face face = {side, normal, {normal == 0, normal == 2 ? 1 : 2}, .size = 1};
    face.end = side % 2 ? site->nodes[normal] - 1 : 0;
    for (int d = 0; d < 2; d++) {
        const int axis = face.along[d], low = 2 * axis;
        const bool widen = corners && axis < normal;
        face.first[d] = widen && site->options[low] ? -site->reach : 0;
        face.count[d] =
            site->nodes[axis] - face.first[d] + (widen && site->options[low + 1] ? site->reach : 0);
        face.size *= face.count[d];
    }
    return face;
}

void wabc_face_node(const wabc_face *face, int64_t index, int64_t height, int64_t node[3]) {
    node[face->normal] = face->end + (face->side % 2 ? height : -height);
    node[face->along[0]] = face->first[0] + index % face->count[0];
    node[face->along[1]] = face->first[1] + index / face->count[0];
}

static wabc_transfer plan(const wabc_site *site, const wabc_face *face, int64_t height, int planes,
                          bool gathers) {
    const wabc_box box = {.count = {face->count[0], face->count[1], planes}};
    const wabc_layout dense = {0, {1, face->count[0], face->size}};
    const wabc_layout whole = {site->origin, {site->stride[0], site->stride[1], site->stride[2]}};
    int64_t corner[3];
    wabc_face_node(face, 0, height, corner);
    const wabc_layout host = {wabc_layout_at(&whole, corner),
                              {site->stride[face->along[0]], site->stride[face->along[1]],
                               (face->side % 2 ? 1 : -1) * site->stride[face->normal]}};
    return gathers ? wabc_transfer_plan(&box, &host, &dense, 1)
                   : wabc_transfer_plan(&box, &dense, &host, 1);
}

wabc_transfer wabc_face_gather(const wabc_site *site, const wabc_face *face, int64_t height,
                               int planes) {
    return plan(site, face, height, planes, true);
}

wabc_transfer wabc_face_scatter(const wabc_site *site, const wabc_face *face, int64_t height,
                                int planes) {
    return plan(site, face, height, planes, false);
}

void wabc_face_show(const wabc_face *face, int64_t array, double *data, int64_t offset,
                    wabc_piece_fn visit, void *context) {
    wabc_piece piece = {sizeof piece, 10 * array + face->side, .offset = offset, .count = {1, 1, 1},
                        .grid_axes = 7 - (1U << face->normal)};
    piece.data = data;
    for (int d = 0; d < 2; d++) {
        piece.first[face->along[d]] = face->first[d];
        piece.count[face->along[d]] = face->count[d];
        piece.stride[face->along[d]] = d ? face->count[0] : 1;
    }
    visit(context, &piece);
}
