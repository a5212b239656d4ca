#include "runtime/heap.h"

#include "runtime/error.h"
#include "runtime/size.h"

#include <gc.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

/* The stress build collects at every allocation, so that a missing root fails at once. */
#ifndef VARELIM_STRESS
#define VARELIM_STRESS 0
#endif

/* Allocation between two collections, at least. Less collects too often; more leaves the cache. */
#define MIN_BYTES_PER_COLLECTION (4 * MIB)
#define RESERVE_SIZE (128 * KIB)
#define MAX_DEFAULT_LIMIT (2 * GIB)

void *heap_free_lists[HEAP_SMALL_WORDS / 2 + 1];
static size_t limit; /* 0 if the host's */
static void *reserve;
static size_t bytes_reserved;
static size_t collections_at_start; /* libgc collects once as it starts */

static size_t default_limit(void) {
    size_t memory = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t quarter = memory / 4 / MIB * MIB;
    return quarter < MAX_DEFAULT_LIMIT ? quarter : MAX_DEFAULT_LIMIT;
}

void heap_init(void) {
    /* A host that set libgc up itself keeps its settings. */
    if (!GC_is_init_called()) {
        GC_set_all_interior_pointers(0);
        GC_set_warn_proc(GC_ignore_warn_proc);
        GC_INIT();
        collections_at_start = GC_get_gc_no();
        GC_set_min_bytes_allocd(MIN_BYTES_PER_COLLECTION);
        heap_set_limit(default_limit());
    }
    GC_register_displacement(TAG_PAIR);
    heap_keep_reserve();
}

void heap_keep_reserve(void) {
    if (reserve == NULL && (reserve = GC_malloc_atomic(RESERVE_SIZE)) != NULL)
        bytes_reserved += RESERVE_SIZE;
}

size_t heap_size(void) {
    return GC_get_heap_size() + GC_get_unmapped_bytes();
}

void heap_set_limit(size_t bytes) {
    limit = bytes;
    GC_set_max_heap_size(bytes);
    /* Without a retry, libgc gives up at the limit without a last collection. */
    GC_set_max_retries(1);
}

size_t heap_bytes_allocated(void) {
    return GC_get_total_bytes() - bytes_reserved;
}

size_t heap_collections(void) {
    return GC_get_gc_no() - collections_at_start;
}

static void *allocate_with(void *(*allocator)(size_t), size_t bytes) {
    if (VARELIM_STRESS)
        GC_gcollect();
    void *object = allocator(bytes);
    if (object == NULL) {
        GC_free(reserve);
        reserve = NULL;
        error_raise(VARELIM_LIMIT, "out of memory: the heap limit is %s; --max-heap raises it",
                    size_text(limit != 0 ? limit : heap_size()).text);
    }
    return object;
}

void *heap_allocate(size_t bytes) {
    return allocate_with(GC_malloc, bytes);
}

void *heap_allocate_bytes(size_t bytes) {
    return allocate_with(GC_malloc_atomic, bytes);
}

void heap_refill(size_t words) {
    size_t granules = (words + 1) / 2;
    heap_free_lists[granules] =
        allocate_with(VARELIM_STRESS ? GC_malloc : GC_malloc_many, granules * 2 * sizeof(Value));
}

void *heap_copy(const void *object, size_t bytes) {
    return memcpy(heap_take((bytes + sizeof(Value) - 1) / sizeof(Value)), object, bytes);
}

char *heap_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = heap_allocate_bytes(size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

/* The capacity is the count rounded up to a power of two, so it needs no field. */
void *heap_grow(void *items, size_t count, size_t item_size) {
    if (count == 0)
        return heap_allocate(item_size);
    if ((count & (count - 1)) != 0)
        return items;
    return memcpy(heap_allocate(2 * count * item_size), items, count * item_size);
}
