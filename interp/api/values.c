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
    return interpreter_deliver(VARELIM_OK, from_integer(integer), result);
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
    interpreter_check_value(pair->head);
    if (!primitive_accepts(PRIMITIVE_CONS, pair->head, pair->tail))
        primitive_fail(PRIMITIVE_CONS, pair->head, pair->tail);
    pair->tail = pair_new(pair->head, pair->tail);
}

VarelimStatus varelim_cons(Varelim *vm, VarelimValue head, VarelimValue tail,
                           VarelimValue *result) {
    Pair pair = {head.bits, tail.bits};
    VarelimStatus status = interpreter_run(vm, make_pair, &pair);
    return interpreter_deliver(status, pair.tail, result);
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
