/* Values, between the host and the runtime. */
#include "api/interpreter.h"

#include "runtime/heap.h"
#include "runtime/print.h"

#include <inttypes.h>

VarelimType varelim_type(VarelimValue value) {
    return is_integer(value.bits)   ? VARELIM_INT
           : is_boolean(value.bits) ? VARELIM_BOOL
           : is_list(value.bits)    ? VARELIM_LIST
                                    : VARELIM_FUNCTION;
}

VarelimStatus varelim_int(Varelim *vm, int64_t integer, VarelimValue *result) {
    if (integer < VARELIM_INT_MIN || integer > VARELIM_INT_MAX)
        return varelim_fail(vm, "integer overflow: %" PRId64 " needs more than 63 bits", integer);
    result->bits = from_integer(integer);
    return VARELIM_OK;
}

VarelimValue varelim_bool(bool boolean) {
    return (VarelimValue){from_boolean(boolean)};
}

VarelimValue varelim_nil(void) {
    return (VarelimValue){VALUE_NIL};
}

/* Leaves the new list in the tail. */
static void make_pair(void *context) {
    Pair *pair = context;
    if (!primitive_accepts(PRIMITIVE_CONS, pair->head, pair->tail))
        primitive_fail(PRIMITIVE_CONS, pair->head, pair->tail);
    pair->tail = pair_new(pair->head, pair->tail);
}

VarelimStatus varelim_cons(Varelim *vm, VarelimValue head, VarelimValue tail,
                           VarelimValue *result) {
    Pair pair = {head.bits, tail.bits};
    VarelimStatus status = interpreter_run(vm, make_pair, &pair);
    if (status == VARELIM_OK)
        result->bits = pair.tail;
    return status;
}

bool varelim_as_int(VarelimValue value, int64_t *integer) {
    if (is_integer(value.bits))
        *integer = as_integer(value.bits);
    return is_integer(value.bits);
}

bool varelim_as_bool(VarelimValue value, bool *boolean) {
    if (is_boolean(value.bits))
        *boolean = value.bits == VALUE_TRUE;
    return is_boolean(value.bits);
}

bool varelim_as_pair(VarelimValue value, VarelimValue *head, VarelimValue *tail) {
    if (is_pair(value.bits)) {
        head->bits = as_pair(value.bits)->head;
        tail->bits = as_pair(value.bits)->tail;
    }
    return is_pair(value.bits);
}

typedef struct {
    Value value;
    FILE *stream;
} Printing;

static void print_value(void *context) {
    const Printing *printing = context;
    print_line(printing->value, printing->stream);
}

VarelimStatus varelim_print(Varelim *vm, VarelimValue value, FILE *stream) {
    return interpreter_run(vm, print_value, &(Printing){value.bits, stream});
}

typedef struct {
    Varelim *vm;
    Value value;
} Keeping;

static void keep_value(void *context) {
    const Keeping *keeping = context;
    HEAP_APPEND(keeping->vm->kept, keeping->vm->kept_count, keeping->value);
}

VarelimStatus varelim_keep(Varelim *vm, VarelimValue value) {
    return interpreter_run(vm, keep_value, &(Keeping){vm, value.bits});
}

/* From the newest, so that releasing in reverse order takes constant time. */
void varelim_release(Varelim *vm, VarelimValue value) {
    for (size_t index = vm->kept_count; index-- > 0;) {
        if (vm->kept[index] == value.bits) {
            vm->kept[index] = vm->kept[--vm->kept_count];
            vm->kept[vm->kept_count] = VALUE_NIL;
            return;
        }
    }
}
