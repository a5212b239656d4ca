#include "runtime/stack.h"

#include <gc.h>
#include <gc/gc_mark.h>
#include <sys/mman.h>
#include <ucontext.h>

/* Defined only in a build with AddressSanitizer, which must be told of a change of stack. */
// NOLINTBEGIN(bugprone-reserved-identifier)
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **, const void *, size_t);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *, const void **, size_t *);
// NOLINTEND(bugprone-reserved-identifier)

/*
 * Four times what a simple recursion a million deep takes. With more, the closures that an endless
 * recursion holds on to under c1 and c2 would fill the heap first, and slowly.
 */
#define DEFAULT_LIMIT (256 * MIB)
#define SMALLEST_DEFAULT (16 * MIB)

Value *stack_arguments;

static struct {
    size_t limit;
    bool limit_was_chosen;
    char *low; /* NULL until it is mapped */
    size_t size;
} region = {.limit = DEFAULT_LIMIT};

/* One stay on the region. It lives on the host's stack, below every frame of the host. */
typedef struct {
    Task task;
    void *context;
    volatile bool started;
    VarelimStatus status;
    ucontext_t host_registers;
    struct GC_stack_base host_base;
} Visit;

static Visit *visit;
static GC_push_other_roots_proc push_libgc_roots;

/* libgc scans the C frames on the region. The arguments and the host's frames are left to us. */
static void push_roots(void) {
    if (push_libgc_roots != NULL)
        push_libgc_roots();
    if (visit != NULL) {
        GC_push_all_eager(region.low, stack_arguments);
        GC_push_all_eager(visit, visit->host_base.mem_base);
    }
}

static void map_region(void *unused) {
    (void)unused;
    for (;;) {
        region.size = region.limit + STACK_MARGIN;
        void *low = mmap(NULL, region.size, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (low != MAP_FAILED) {
            region.low = low;
            break;
        }
        /* Under a cap on address space, a smaller default is better than none. */
        if (region.limit_was_chosen || region.limit <= SMALLEST_DEFAULT)
            error_raise(VARELIM_LIMIT, "the system refuses a stack of %s; lower --max-stack",
                        size_text(region.limit).text);
        region.limit /= 4;
    }
    static bool roots_are_pushed;
    if (!roots_are_pushed) {
        push_libgc_roots = GC_get_push_other_roots();
        GC_set_push_other_roots(push_roots);
        roots_are_pushed = true;
    }
}

static void *set_collector_base(void *base) {
    GC_set_stackbottom(NULL, base);
    return NULL;
}

static void run_visit(void) {
    const void *host_low = NULL;
    size_t host_size = 0;
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(NULL, &host_low, &host_size);
    GC_call_with_alloc_lock(set_collector_base,
                            &(struct GC_stack_base){.mem_base = region.low + region.size});
    stack_arguments = (Value *)(void *)region.low;

    visit->status = error_protect(visit->task, visit->context);

    GC_call_with_alloc_lock(set_collector_base, &visit->host_base);
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(NULL, host_low, host_size);
}

/* A second thread would be simpler, but it makes libgc lock and send signals. */
static VarelimStatus visit_region(Task task, void *context) {
    Visit here = {.task = task, .context = context};
    GC_get_my_stackbottom(&here.host_base);
    visit = &here;
    getcontext(&here.host_registers); /* returns again when run_visit ends */
    if (!here.started) {
        here.started = true;
        static ucontext_t entry;
        entry = (ucontext_t){0};
        getcontext(&entry);
        entry.uc_stack = (stack_t){.ss_sp = region.low, .ss_size = region.size};
        entry.uc_link = &here.host_registers;
        makecontext(&entry, run_visit, 0);
        if (__sanitizer_start_switch_fiber)
            __sanitizer_start_switch_fiber(NULL, region.low, region.size);
        setcontext(&entry);
    }
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(NULL, NULL, NULL);
    VarelimStatus status = visit->status;
    visit = NULL;
    return status;
}

VarelimStatus stack_run(Task task, void *context) {
    if (stack_is_running()) {
        Value *arguments = stack_arguments;
        VarelimStatus status = error_protect(task, context);
        stack_arguments = arguments;
        return status;
    }
    VarelimStatus status = region.low == NULL ? error_protect(map_region, NULL) : VARELIM_OK;
    if (status == VARELIM_OK)
        status = visit_region(task, context);
    /* A runaway recursion has touched every page; give them back. */
    if (status == VARELIM_LIMIT && region.low != NULL)
        madvise(region.low, region.size, MADV_DONTNEED);
    return status;
}

bool stack_is_running(void) {
    return visit != NULL;
}

void stack_set_limit(size_t bytes) {
    if (region.low != NULL)
        munmap(region.low, region.size);
    region.low = NULL;
    region.limit = bytes / KIB * KIB;
    region.limit_was_chosen = true;
}

void stack_overflow(void) {
    error_raise(VARELIM_LIMIT,
                "stack overflow: recursion or nesting is too deep for the stack limit of %s; "
                "--max-stack raises it",
                size_text(region.limit).text);
}
