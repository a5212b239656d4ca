/* A view's size and its count of each combinator, for `--stats`. */
#include "view/view.h"

#include "runtime/heap.h"
#include "runtime/stack.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    size_t count;
} Tally;

typedef struct {
    Table by_name;
    Tally **tallies;
    size_t count;
} Census;

/* Returns the size: every node but the applications, so that pre-evaluation hides nothing. */
static size_t take_census(const View *view, Census *census) {
    stack_check();
    if (view->kind == VIEW_COMBINATOR) {
        Tally *tally = table_get(&census->by_name, view->text);
        if (tally == NULL) {
            tally = HEAP_NEW(Tally, .name = view->text);
            table_set(&census->by_name, view->text, tally);
            HEAP_APPEND(census->tallies, census->count, tally);
        }
        tally->count++;
    }
    size_t size = view->kind != VIEW_APP && view->kind != VIEW_SHARED;
    for (size_t index = 0; index < view->count; index++)
        size += take_census(view->children[index], census);
    return size;
}

static int by_name(const void *a, const void *b) {
    return strcmp((*(Tally *const *)a)->name, (*(Tally *const *)b)->name);
}

void view_write_census(const View *view, FILE *stream) {
    Census census = {0};
    size_t size = take_census(view, &census);
    if (census.count > 0)
        qsort(census.tallies, census.count, sizeof(Tally *), by_name);
    fprintf(stream, "\"term_size\":%zu,\"combinators\":{", size);
    for (size_t index = 0; index < census.count; index++)
        fprintf(stream, "%s\"%s\":%zu", index > 0 ? "," : "", census.tallies[index]->name,
                census.tallies[index]->count);
    fputc('}', stream);
}
