#include "runtime/primitive.h"

#include "runtime/closure.h"
#include "runtime/print.h"

static Value cons(const Function *self, Value head, Value tail) {
    if (UNLIKELY(!primitive_accepts(PRIMITIVE_CONS, head, tail)))
        primitive_fail(PRIMITIVE_CONS, head, tail);
    Value *pair = heap_try_take(2);
    return LIKELY(pair) ? pair_init(pair, head, tail) : closure_refill_and_retry(self, tail, 2);
}

#define UNARY(name) CURRY_1(curried_##name, primitive_apply(PRIMITIVE_##name, last, last))
#define BINARY(name) CURRY_2(curried_##name, primitive_apply(PRIMITIVE_##name, HELD(0), last))

BINARY(ADD);
BINARY(SUBTRACT);
BINARY(MULTIPLY);
BINARY(DIVIDE);
BINARY(REMAINDER);
BINARY(LESS);
BINARY(LESS_EQUAL);
BINARY(GREATER);
BINARY(GREATER_EQUAL);
BINARY(EQUAL);
BINARY(NOT_EQUAL);
CURRY_2(curried_CONS, cons(self, HELD(0), last));
UNARY(NOT);
UNARY(IS_NULL);
UNARY(HEAD);
UNARY(TAIL);

static const struct {
    const char *name;
    const Function *function;
} primitives[PRIMITIVE_COUNT] = {
    [PRIMITIVE_ADD] = {"+", &curried_ADD},
    [PRIMITIVE_SUBTRACT] = {"-", &curried_SUBTRACT},
    [PRIMITIVE_MULTIPLY] = {"*", &curried_MULTIPLY},
    [PRIMITIVE_DIVIDE] = {"/", &curried_DIVIDE},
    [PRIMITIVE_REMAINDER] = {"%", &curried_REMAINDER},
    [PRIMITIVE_LESS] = {"<", &curried_LESS},
    [PRIMITIVE_LESS_EQUAL] = {"<=", &curried_LESS_EQUAL},
    [PRIMITIVE_GREATER] = {">", &curried_GREATER},
    [PRIMITIVE_GREATER_EQUAL] = {">=", &curried_GREATER_EQUAL},
    [PRIMITIVE_EQUAL] = {"==", &curried_EQUAL},
    [PRIMITIVE_NOT_EQUAL] = {"!=", &curried_NOT_EQUAL},
    [PRIMITIVE_CONS] = {"cons", &curried_CONS},
    [PRIMITIVE_NOT] = {"not", &curried_NOT},
    [PRIMITIVE_IS_NULL] = {"null", &curried_IS_NULL},
    [PRIMITIVE_HEAD] = {"head", &curried_HEAD},
    [PRIMITIVE_TAIL] = {"tail", &curried_TAIL},
};

const char *primitive_name(Primitive primitive) {
    return primitives[primitive].name;
}

Value primitive_function(Primitive primitive) {
    return from_pointer(primitives[primitive].function);
}

void primitive_fail(Primitive primitive, Value a, Value b) {
    const char *name = primitive_name(primitive);
    switch (primitive) {
    case PRIMITIVE_EQUAL:
    case PRIMITIVE_NOT_EQUAL:
        error_raise(VARELIM_RUN_ERROR, "%s: expected two integers or two booleans, got %s and %s",
                    name, print_excerpt(a).text, print_excerpt(b).text);
    case PRIMITIVE_CONS:
        print_type_error(name, "a list", b);
    case PRIMITIVE_NOT:
        print_type_error(name, "a boolean", a);
    case PRIMITIVE_IS_NULL:
        print_type_error(name, "a list", a);
    case PRIMITIVE_HEAD:
    case PRIMITIVE_TAIL:
        print_type_error(name, "a non-empty list", a);
    default:
        if (!is_integer(a & b))
            print_type_error(name, "an integer", is_integer(a) ? b : a);
        error_raise(VARELIM_RUN_ERROR, "%s: %s in %s %s %s", name,
                    as_integer(b) == 0 ? "division by zero" : "integer overflow",
                    print_excerpt(a).text, name, print_excerpt(b).text);
    }
}

void primitive_bad_condition(Value condition) {
    print_type_error("condition of if, && or ||", "a boolean", condition);
}
