#include "grid/face.h"

wabc_face wabc_face_of(const wabc_site *site, int side, bool corners) {
    const int normal = side / 2;
    wabc_face face = {
        side, normal, {normal == 0, normal == 2 ? 1 : 2}, .size = 1, .link = site->link};
    face.end = side % 2 ? site->nodes[normal] - 1 : 0;
    for (int d = 0; d < 2; d++) {
        const int axis = face.along[d], low = 2 * axis;
        const bool widen = corners && axis < normal;
        face.first[d] = widen && site->options[low] ? -site->reach : 0;
        face.count[d] =
            site->nodes[axis] - face.first[d] + (widen && site->options[low + 1] ? site->reach : 0);
        face.size *= face.count[d];
        for (int end = 0; end < 2; end++)
            face.joined[d][end] = site->closure[low + end] == WABC_NEIGHBOUR;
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
    const wabc_layout dense = {0, .stride = {1, face->count[0], face->size}};
    const wabc_layout whole = wabc_host_layout(site);
    int64_t corner[3];
    wabc_face_node(face, 0, height, corner);
    const wabc_layout host = {wabc_layout_at(&whole, corner),
                              {site->stride[face->along[0]], site->stride[face->along[1]],
                               (face->side % 2 ? 1 : -1) * site->stride[face->normal]},
                              site->single};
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

void wabc_face_swap(const wabc_face *face, int d, int64_t planes, const double *data,
                    double *ends) {
    const int64_t count = face->count[d], stride = d ? face->count[0] : 1,
                  lines = planes * face->size / count;
    wabc_parcel parcels[WABC_MAX_SIDES] = {0};
    for (int end = 0; end < 2; end++) {
        if (!face->joined[d][end])
            continue;
        double *out = ends + (2 + end) * lines;
        for (int64_t l = 0; l < lines; l++)
            out[l] = data[l % stride + l / stride * stride * count + end * (count - 1) * stride];
        parcels[2 * face->along[d] + end] = (wabc_parcel){lines, out, ends + end * lines};
    }
    if (face->joined[d][0] || face->joined[d][1])
        face->link->swap(face->link->context, parcels);
}
