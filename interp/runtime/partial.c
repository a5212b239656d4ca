#include "runtime/partial.h"

const Body *body_last_called;
bool partial_must_restore;

Shape *shape_new(size_t held, size_t missing) {
    Shape *shape = NULL;
    for (size_t count = 1; count <= missing; count++)
        shape = HEAP_NEW(Shape, .held = held + missing - count, .missing = count,
                         .code = partial_code(count), .next = shape);
    return shape;
}

void shape_set_body(Shape *shape, const Body *body) {
    for (; shape != NULL; shape = shape->next)
        shape->body = body;
}

Value partial_closed(const Shape *shape) {
    return from_pointer(HEAP_NEW(Partial, .function = {shape->code}, .shape = shape));
}

ALWAYS_INLINE Value fill(Value *object, const Shape *shape, size_t count, const Partial *function) {
    Partial *extended = (Partial *)object;
    extended->function.code = shape->code;
    extended->shape = shape;
    for (size_t index = count; index < shape->held; index++)
        extended->held[index] = function->held[index - count];
    return from_pointer(extended);
}

Value partial_extend(const Partial *function, size_t count, const Value *arguments) {
    const Shape *shape = function->shape;
    for (size_t index = 0; index < count; index++)
        shape = shape->next;
    Value *object = heap_take(PARTIAL_HEADER_WORDS + shape->held);
    for (size_t index = 0; index < count; index++)
        object[PARTIAL_HEADER_WORDS + index] = arguments[index];
    return fill(object, shape, count, function);
}

NEVER_INLINE static Value hold_slowly(const Partial *function, Value argument) {
    return partial_extend(function, 1, &argument);
}

ALWAYS_INLINE Value hold(const Function *self, Value argument) {
    const Partial *function = (const Partial *)self;
    const Shape *shape = function->shape->next;
    size_t words = PARTIAL_HEADER_WORDS + shape->held;
    Value *object = words <= HEAP_SMALL_WORDS ? heap_try_take(words) : NULL;
    if (UNLIKELY(object == NULL))
        return hold_slowly(function, argument);
    object[PARTIAL_HEADER_WORDS] = argument;
    return fill(object, shape, 1, function);
}

Value partial_missing_1(const Function *self, Value argument) {
    Value *vector = stack_arguments;
    vector[0] = argument;
    if (!partial_must_restore)
        return partial_run((const Partial *)self, 1, vector);
    stack_check();
    Value result = partial_run((const Partial *)self, 1, vector);
    stack_arguments = vector;
    return result;
}

Value partial_missing_2(const Function *self, Value argument) {
    return hold(self, argument);
}

Value partial_missing_3(const Function *self, Value argument) {
    return hold(self, argument);
}

Value partial_missing_many(const Function *self, Value argument) {
    return hold(self, argument);
}

Value partial_run_wide(const Partial *function, Value *arguments) {
    const Shape *shape = function->shape;
    size_t held = shape->held;
    Value *destination = arguments + shape->missing;
    stack_check_above(destination + held);
    for (size_t index = 0; index < held; index += 2) {
        destination[index] = function->held[index];
        destination[index + 1] = function->held[index + 1];
    }
    return body_call(shape->body, arguments);
}
