/*
 * The operators and the constant-time library functions. Each is defined once, inline, so that
 * the curried library and c3's fused combinators cannot disagree.
 */
#ifndef RUNTIME_PRIMITIVE_H
#define RUNTIME_PRIMITIVE_H

#include "runtime/value.h"

typedef enum {
    PRIMITIVE_NONE,
    PRIMITIVE_ADD,
    PRIMITIVE_SUBTRACT,
    PRIMITIVE_MULTIPLY,
    PRIMITIVE_DIVIDE,
    PRIMITIVE_REMAINDER,
    PRIMITIVE_LESS,
    PRIMITIVE_LESS_EQUAL,
    PRIMITIVE_GREATER,
    PRIMITIVE_GREATER_EQUAL,
    PRIMITIVE_EQUAL,
    PRIMITIVE_NOT_EQUAL,
    PRIMITIVE_CONS,
    PRIMITIVE_NOT,
    PRIMITIVE_IS_NULL,
    PRIMITIVE_HEAD,
    PRIMITIVE_TAIL,
    PRIMITIVE_COUNT
} Primitive;

const char *primitive_name(Primitive primitive);

/* The primitive as a curried function. */
Value primitive_function(Primitive primitive);

/* Works out why the operands do not do, and raises that error. A unary primitive ignores b. */
COLD _Noreturn void primitive_fail(Primitive primitive, Value a, Value b);

COLD _Noreturn void primitive_bad_condition(Value condition);

ALWAYS_INLINE size_t primitive_arity(Primitive primitive) {
    return primitive <= PRIMITIVE_CONS ? 2 : 1;
}

ALWAYS_INLINE bool primitive_is_comparison(Primitive primitive) {
    return primitive >= PRIMITIVE_LESS && primitive <= PRIMITIVE_NOT_EQUAL;
}

/* Whether the operands have the right types. */
ALWAYS_INLINE bool primitive_accepts(Primitive primitive, Value a, Value b) {
    switch (primitive) {
    case PRIMITIVE_EQUAL:
    case PRIMITIVE_NOT_EQUAL:
        return LIKELY(is_integer(a & b)) || (is_boolean(a) && is_boolean(b));
    case PRIMITIVE_CONS:
        return is_list(b);
    case PRIMITIVE_NOT:
        return is_boolean(a);
    case PRIMITIVE_IS_NULL:
        return a == VALUE_NIL || is_pair(a);
    case PRIMITIVE_HEAD:
    case PRIMITIVE_TAIL:
        return is_pair(a);
    default:
        return is_integer(a & b);
    }
}

/* A primitive with a boolean result, on operands that it accepts. Tags keep integers in order. */
ALWAYS_INLINE bool primitive_holds(Primitive primitive, Value a, Value b) {
    switch (primitive) {
    case PRIMITIVE_LESS:
        return (int64_t)a < (int64_t)b;
    case PRIMITIVE_LESS_EQUAL:
        return (int64_t)a <= (int64_t)b;
    case PRIMITIVE_GREATER:
        return (int64_t)a > (int64_t)b;
    case PRIMITIVE_GREATER_EQUAL:
        return (int64_t)a >= (int64_t)b;
    case PRIMITIVE_EQUAL:
        return a == b;
    case PRIMITIVE_NOT_EQUAL:
        return a != b;
    case PRIMITIVE_IS_NULL:
        return a == VALUE_NIL;
    default:
        return a == VALUE_FALSE;
    }
}

/*
 * Any primitive but cons, which allocates, on operands that it accepts. Arithmetic works on the
 * tagged words, which overflow 64 bits exactly when the integers overflow 63.
 */
ALWAYS_INLINE Value primitive_compute(Primitive primitive, Value a, Value b) {
    int64_t word = 0;
    switch (primitive) {
    case PRIMITIVE_ADD:
        if (!__builtin_add_overflow((int64_t)a, (int64_t)(b - 1), &word))
            return (Value)word;
        break;
    case PRIMITIVE_SUBTRACT:
        if (!__builtin_sub_overflow((int64_t)a, (int64_t)(b - 1), &word))
            return (Value)word;
        break;
    case PRIMITIVE_MULTIPLY:
        if (!__builtin_mul_overflow((int64_t)(a - 1), as_integer(b), &word))
            return (Value)word + 1;
        break;
    case PRIMITIVE_DIVIDE:
        if (as_integer(b) != 0 && as_integer(a) / as_integer(b) <= INTEGER_MAX)
            return from_integer(as_integer(a) / as_integer(b));
        break;
    case PRIMITIVE_REMAINDER:
        if (as_integer(b) != 0)
            return from_integer(as_integer(a) % as_integer(b));
        break;
    case PRIMITIVE_HEAD:
        return as_pair(a)->head;
    case PRIMITIVE_TAIL:
        return as_pair(a)->tail;
    default:
        return from_boolean(primitive_holds(primitive, a, b));
    }
    primitive_fail(primitive, a, b);
}

ALWAYS_INLINE Value primitive_apply(Primitive primitive, Value a, Value b) {
    if (UNLIKELY(!primitive_accepts(primitive, a, b)))
        primitive_fail(primitive, a, b);
    return primitive_compute(primitive, a, b);
}

/* Which branch a condition takes. */
ALWAYS_INLINE bool primitive_condition(Value condition) {
    if (condition == VALUE_TRUE)
        return true;
    if (UNLIKELY(condition != VALUE_FALSE))
        primitive_bad_condition(condition);
    return false;
}

#endif
