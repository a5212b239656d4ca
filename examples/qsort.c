/*
 * Sorts with C's qsort and an interpreted comparator, calling across the border both ways: the
 * program calls the C function `qsort`, which calls the program's λ.
 *
 *     cc qsort.c $(pkg-config --cflags --libs varelim) -o qsort
 *     ./qsort 'qsort (\a b. b - a) [3, 1, 2]'
 */
#include <varelim.h>

#include <stdlib.h>
#include <string.h>

/* qsort passes no context to its comparator. */
typedef struct {
    Varelim *vm;
    VarelimValue comparator;
    VarelimStatus status;
} Sorting;

static Sorting *sorting;

/* An error is a value, so qsort is never left half-way: it finishes, and the error is reported. */
static int compare(const void *a, const void *b) {
    VarelimValue pair[] = {*(const VarelimValue *)a, *(const VarelimValue *)b};
    VarelimValue answer;
    int64_t order = 0;
    if (sorting->status == VARELIM_OK)
        sorting->status = varelim_call(sorting->vm, sorting->comparator, 2, pair, &answer);
    if (sorting->status == VARELIM_OK && !varelim_as_int(answer, &order))
        sorting->status = varelim_fail(sorting->vm, "qsort: the comparator must return an integer");
    return (order > 0) - (order < 0);
}

/* qsort comparator list */
static VarelimStatus sort(Varelim *vm, const VarelimValue *arguments, void *data,
                          VarelimValue *result) {
    (void)data;
    if (varelim_type(arguments[1]) != VARELIM_LIST)
        return varelim_fail(vm, "qsort: expected a list");
    size_t count = 0;
    VarelimValue head;
    for (VarelimValue rest = arguments[1]; varelim_as_pair(rest, &head, &rest);)
        count++;
    /* The list in `arguments` keeps the elements alive, so they need no varelim_keep. */
    VarelimValue *elements = calloc(count + 1, sizeof *elements);
    if (elements == NULL)
        return varelim_fail(vm, "qsort: out of memory");
    VarelimValue rest = arguments[1];
    for (size_t index = 0; index < count; index++)
        varelim_as_pair(rest, &elements[index], &rest);

    Sorting this = {vm, arguments[0], VARELIM_OK};
    Sorting *outer = sorting; /* a comparator may itself sort */
    sorting = &this;
    qsort(elements, count, sizeof *elements, compare);
    sorting = outer;

    *result = varelim_nil();
    while (count > 0 && this.status == VARELIM_OK)
        this.status = varelim_cons(vm, elements[--count], *result, result);
    free(elements);
    return this.status;
}

int main(int count, char **words) {
    const char *text = count > 1 ? words[1] : "qsort (\\a b. a % 10 - b % 10) [19, 32, 7, 41, 25]";
    Varelim *vm = varelim_new();
    if (vm == NULL)
        return VARELIM_LIMIT;
    VarelimValue sorted;
    VarelimStatus status = varelim_register(vm, "qsort", 2, sort, NULL);
    if (status == VARELIM_OK)
        status = varelim_eval(vm, "<argument>", text, strlen(text), &sorted);
    if (status == VARELIM_OK)
        status = varelim_print(vm, sorted, stdout);
    if (status != VARELIM_OK)
        fprintf(stderr, "%s\n", varelim_error(vm));
    varelim_free(vm);
    return (int)status;
}
