#include "core/checkpoint/shared_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "core/attach/fingerprint.h"
#include "core/checkpoint/format.h"
#include "core/checkpoint/lines.h"

/* The arrays move in about this many hauls, which bounds the memory for their lists. Small
 * checkpoints take one. The last is what a rank holds at once for the checksum. All are in words.
 */
enum { HAULS = 16, LEAST_HAUL = 1 << 17, SLICE = 1 << 17 };

/* This rank's lines of some arrays. Each line's start is then its place in `words`. */
typedef struct {
    int64_t line_count, run_count, word_count;
    wabc_line *lines;
    wabc_run *runs;
    uint64_t *words;
} haul;

/* Only counts while there is no array. */
static void add_line(void *context, const wabc_line *line) {
    haul *self = context;
    if (self->lines)
        self->lines[self->line_count] = *line;
    self->line_count++;
}

static int by_start(const void *first, const void *second) {
    const wabc_line *a = first, *b = second;
    return (a->run.start > b->run.start) - (a->run.start < b->run.start);
}

/* Lines that touch or overlap make one run. */
static void join_lines(int64_t values_start, haul *self) {
    int64_t end = -1;
    for (wabc_line *line = self->lines; line < self->lines + self->line_count; line++) {
        const int64_t start = values_start + line->run.start;
        if (start > end)
            self->runs[self->run_count++] = (wabc_run){end = start, 0};
        const int64_t more = start + line->run.count > end ? start + line->run.count - end : 0;
        line->run.start = self->word_count - (end - start);
        self->runs[self->run_count - 1].count += more;
        self->word_count += more;
        end += more;
    }
}

static wabc_status plan_haul(const wabc_catalogue *catalogue, int64_t first, int64_t end,
                             int64_t values_start, haul *self) {
    wabc_visit_lines(catalogue, first, end, add_line, self);
    self->lines = wabc_allocate(self->line_count, sizeof *self->lines);
    self->runs = wabc_allocate(self->line_count, sizeof *self->runs);
    if (!self->lines || !self->runs)
        return WABC_NO_MEMORY;
    self->line_count = 0;
    wabc_visit_lines(catalogue, first, end, add_line, self);
    qsort(self->lines, (size_t)self->line_count, sizeof *self->lines, by_start);
    join_lines(values_start, self);
    self->words = wabc_allocate(self->word_count, WABC_WORD);
    return self->words ? WABC_OK : WABC_NO_MEMORY;
}

/* Open MPI 4.1 reports success for writes and reads that have failed. So all that is moved is then
 * read once more, and the two checksums of this rank's words must agree. */
typedef enum { SAVE, LOAD, REREAD } errand;

typedef struct {
    const wabc_link *link;
    const wabc_catalogue *catalogue;
    int64_t values_start;
    errand task;
    const void *state; /* to be saved */
    uint64_t *share;   /* to be loaded */
    uint64_t checksum;
} mover;

static wabc_status move_haul(mover *self, const haul *own) {
    const wabc_line *const end = own->lines + own->line_count;
    for (const wabc_line *line = own->lines; self->task == SAVE && line < end; line++)
        wabc_line_read(self->catalogue, line, self->state, own->words + line->run.start);
    if (self->task == SAVE)
        wabc_words_encode(own->word_count, own->words, own->words);
    WABC_TRY(self->link->move_words(self->link->context, own->run_count, own->runs, own->words));
    self->checksum = wabc_checksum_add(self->checksum, own->word_count, own->words);
    for (const wabc_line *line = own->lines; self->task == LOAD && line < end; line++)
        for (int64_t i = 0; i < line->run.count; i++)
            self->share[line->part->start + line->first + i] =
                wabc_word_at(own->words, line->run.start + i);
    return WABC_OK;
}

static wabc_status move_all(mover *self) {
    const wabc_catalogue *catalogue = self->catalogue;
    const int64_t enough = LEAST_HAUL + catalogue->value_count / HAULS;
    wabc_status status = WABC_OK;
    for (int64_t first = 0, end = 0; first < catalogue->array_count && status == WABC_OK;
         first = end) {
        while (end < catalogue->array_count &&
               catalogue->arrays[end].start - catalogue->arrays[first].start < enough)
            end++;
        haul own = {0};
        status =
            wabc_link_agree(self->link, plan_haul(catalogue, first, end, self->values_start, &own));
        if (status == WABC_OK && own.words)
            status = wabc_link_agree(self->link, move_haul(self, &own));
        wabc_free(own.lines);
        wabc_free(own.runs);
        wabc_free(own.words);
    }
    return status;
}

static wabc_status confirm(const mover *done) {
    mover again = {done->link, done->catalogue, done->values_start, .task = REREAD};
    WABC_TRY(move_all(&again));
    return wabc_link_agree(
        done->link, again.checksum == done->checksum
                        ? WABC_OK
                        : WABC_FAIL(WABC_FILE_ERROR,
                                    "the file differs from what was %s, though MPI reported no "
                                    "failure; is the disk full or failing?",
                                    done->task == SAVE ? "written" : "read"));
}

typedef struct {
    wabc_run run;
    void *bytes;
} slice;

static uint64_t add_slice(void *context, uint64_t checksum) {
    const slice *self = context;
    return wabc_checksum_add(checksum, self->run.count, self->bytes);
}

static wabc_status read_run(const wabc_link *link, wabc_run run, void *bytes) {
    return wabc_link_agree(link, link->move_words(link->context, run.count > 0, &run, bytes));
}

/* The checksum is a chain. So the ranks read slices side by side, and add them in turn. */
static wabc_status add_to_checksum(const wabc_link *link, int64_t start, int64_t end,
                                   uint64_t *checksum) {
    const int64_t even = (end - start) / link->ranks + 1, most = even < SLICE ? even : SLICE;
    slice own = {.bytes = wabc_allocate(most, WABC_WORD)};
    wabc_status status = wabc_link_agree(link, own.bytes ? WABC_OK : WABC_NO_MEMORY);
    for (; start < end && status == WABC_OK; start += link->ranks * most) {
        const int64_t first = start + link->rank * most, left = end > first ? end - first : 0;
        own.run = (wabc_run){first, left < most ? left : most};
        status = read_run(link, own.run, own.bytes);
        if (status == WABC_OK)
            link->relay(link->context, add_slice, &own, checksum);
    }
    wabc_free(own.bytes);
    return status == WABC_OK ? wabc_link_agree(link, WABC_OK) : status;
}

/* Whether every rank finds a file of one size by one name. Some MPIs take what comes before a colon
 * for the name of a file system. Open MPI 4.1 adds to the name in a buffer of 256 bytes. */
static bool all_reach(const wabc_link *link, const char *path, bool to_write) {
    enum { LONGEST_NAME = 220 };
    const int64_t size =
        strchr(path, ':') || strlen(path) > LONGEST_NAME ? -1 : wabc_file_size(path, to_write);
    uint64_t hash = (uint64_t)size;
    for (const char *letter = path; *letter; letter++)
        hash = wabc_hash_step(hash, (unsigned char)*letter);
    uint64_t words[3] = {size < 0, hash, ~hash};
    wabc_link_merge(link, 3, words);
    return !words[0] && words[1] == ~words[2];
}

static wabc_status open_file(wabc_shared_file *file, const char *path, bool writes) {
    WABC_TRY(wabc_link_agree(file->link, file->link->open_file(file->link->context, path, writes)));
    file->is_open = true;
    return WABC_OK;
}

wabc_status wabc_shared_close(wabc_shared_file *file, wabc_status so_far) {
    const wabc_status status =
        file->is_open ? file->link->close_file(file->link->context) : WABC_OK;
    wabc_free(file->front);
    *file = (wabc_shared_file){.link = file->link};
    return so_far == WABC_OK ? wabc_link_agree(file->link, status) : so_far;
}

/* The values are read back for the checksum, so that no rank needs another's. */
static wabc_status write_values(mover *self, const char *name, uint64_t *checksum) {
    wabc_shared_file file = {.link = self->link};
    WABC_TRY(open_file(&file, name, true));
    WABC_TRY(wabc_shared_close(&file, move_all(self)));
    WABC_TRY(open_file(&file, name, false));
    wabc_status status = confirm(self);
    if (status == WABC_OK)
        status = add_to_checksum(self->link, self->values_start,
                                 self->values_start + self->catalogue->value_count, checksum);
    return wabc_shared_close(&file, status);
}

/* Rank 0 has the draft, and writes all but the values. */
static wabc_status fill_draft(mover *self, const wabc_heading *heading, const wabc_draft *draft) {
    const int64_t count = self->values_start;
    uint64_t *front = wabc_allocate(count, WABC_WORD), checksum = 0;
    wabc_status status = wabc_link_agree(self->link, front ? WABC_OK : WABC_NO_MEMORY);
    if (status == WABC_OK && front) {
        wabc_checkpoint_write_front(heading, self->catalogue, front);
        wabc_words_encode(count, front, front);
        checksum = wabc_checksum_add(0, count, front);
        status = write_values(self, draft->name, &checksum);
    }
    wabc_words_encode(1, &checksum, &checksum);
    if (status == WABC_OK && self->link->rank == 0)
        status = wabc_draft_write(draft, 0, front, (size_t)count * WABC_WORD);
    if (status == WABC_OK && self->link->rank == 0)
        status = wabc_draft_write(draft, (count + self->catalogue->value_count) * WABC_WORD,
                                  &checksum, WABC_WORD);
    wabc_free(front);
    return status;
}

wabc_status wabc_shared_save(const wabc_link *link, const wabc_heading *heading,
                             const wabc_catalogue *catalogue, const void *state, const char *path,
                             bool *is_shared) {
    const int64_t length = wabc_checkpoint_length(heading, catalogue);
    wabc_draft draft = {.file = -1};
    wabc_status status = link->rank == 0 ? wabc_draft_open(path, &draft) : WABC_OK;
    if (status == WABC_OK && link->rank == 0)
        status = wabc_draft_share(&draft, length * WABC_WORD);
    status = wabc_link_agree(link, status);
    if (status != WABC_OK)
        return wabc_draft_finish(&draft, status);
    uint64_t name[sizeof draft.name / WABC_WORD];
    memcpy(name, draft.name, sizeof name);
    wabc_link_merge(link, sizeof name / WABC_WORD, name);
    memcpy(draft.name, name, sizeof name);
    *is_shared = all_reach(link, draft.name, true);
    if (!*is_shared) {
        wabc_draft_finish(&draft, WABC_FILE_ERROR);
        return WABC_OK;
    }
    mover self = {link, catalogue, length - 1 - catalogue->value_count, SAVE, .state = state};
    return wabc_link_agree(link, wabc_draft_finish(&draft, fill_draft(&self, heading, &draft)));
}

wabc_status wabc_shared_open(const wabc_link *link, const char *path, wabc_shared_file *file,
                             wabc_stored *stored, bool *is_shared) {
    *file = (wabc_shared_file){.link = link};
    const int64_t size = wabc_file_size(path, false);
    *is_shared = all_reach(link, size < WABC_CHECKPOINT_OPENING ? "" : path, false);
    if (!*is_shared)
        return WABC_OK;
    uint64_t opening[WABC_CHECKPOINT_OPENING / WABC_WORD], checksum = 0, expected = 0;
    int64_t length = 0, front = 0;
    WABC_TRY(open_file(file, path, false));
    WABC_TRY(read_run(link, (wabc_run){0, WABC_CHECKPOINT_OPENING / WABC_WORD}, opening));
    WABC_TRY(wabc_link_agree(
        link, wabc_checkpoint_check_opening(opening, (size_t)size, &length, &front)));
    file->front = wabc_allocate(front, WABC_WORD);
    WABC_TRY(wabc_link_agree(link, file->front ? WABC_OK : WABC_NO_MEMORY));
    WABC_TRY(read_run(link, (wabc_run){0, front}, file->front));
    WABC_TRY(read_run(link, (wabc_run){length - 1, 1}, &expected));
    WABC_TRY(add_to_checksum(link, 0, length - 1, &checksum));
    return wabc_link_agree(link, wabc_checkpoint_decode_front(
                                     file->front, checksum == wabc_word_at(&expected, 0), stored));
}

wabc_status wabc_shared_read(const wabc_shared_file *file, const wabc_stored *stored,
                             const wabc_catalogue *catalogue, uint64_t share[]) {
    mover self = {file->link, catalogue, stored->values_start, LOAD, .share = share};
    WABC_TRY(move_all(&self));
    return confirm(&self);
}
