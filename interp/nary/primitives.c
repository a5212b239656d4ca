/* {+ a b} xs = a xs + b xs, and so for each primitive. {let+ #i a b c} is {let #i {+ a b} c}. */
#include "nary/families.h"

NEVER_INLINE static Value cons_after_refill(Value *top, Value head, Value tail) {
    stack_arguments = top;
    return pair_new(head, tail);
}

ALWAYS_INLINE Value unary(Primitive primitive, Form a, const Node *node, Value *arguments) {
    check_stack_for(a, a, a, arguments);
    Value x = OPERAND(0, a);
    return primitive_apply(primitive, x, x);
}

ALWAYS_INLINE Value binary(Primitive primitive, bool then_let, Form a, Form b, const Node *node,
                           Value *arguments) {
    check_stack_for(a, b, b, arguments);
    Value x = OPERAND(0, a);
    Value y = OPERAND(1, b);
    Value result = 0;
    if (UNLIKELY(!operands_fit(primitive, a, x, b, y)) ||
        (primitive != PRIMITIVE_CONS && UNLIKELY(!primitive_compute(primitive, x, y, &result))))
        primitive_fail(primitive, x, y);
    if (primitive != PRIMITIVE_CONS)
        return deliver(then_let, result, node, arguments);
    Value *pair = heap_try_take(2);
    return LIKELY(pair) ? pair_init(pair, x, y) : cons_after_refill(arguments + node->top, x, y);
}

#define ARITHMETIC(X) X(ADD) X(SUBTRACT) X(MULTIPLY) X(DIVIDE) X(REMAINDER)
#define BINARIES(X) \
    ARITHMETIC(X) X(LESS) X(LESS_EQUAL) X(GREATER) X(GREATER_EQUAL) X(EQUAL) X(NOT_EQUAL) X(CONS)
#define UNARIES(X) X(NOT) X(IS_NULL) X(HEAD) X(TAIL)

#define DEFINE_1(name, a) COMBINATOR(name##_##a, unary(PRIMITIVE_##name, FORM_##a, node, arguments))
#define DEFINE_2(name, then_let, a, b)  \
    COMBINATOR(name##_##then_let##a##b, \
               binary(PRIMITIVE_##name, then_let, FORM_##a, FORM_##b, node, arguments))
#define DEFINE_UNARY(name) FORMS_1(DEFINE_1, name)
#define DEFINE_BINARY(name) FORMS_2(DEFINE_2, name, 0)
#define DEFINE_LET(name) FORMS_2(DEFINE_2, name, 1)
UNARIES(DEFINE_UNARY)
BINARIES(DEFINE_BINARY)
ARITHMETIC(DEFINE_LET)

#define LIST_1(name, a) name##_##a,
#define LIST_2(name, then_let, a, b) name##_##then_let##a##b,
#define LIST_UNARY(name) [PRIMITIVE_##name] = {FORMS_1(LIST_1, name)},
#define LIST_BINARY(name) [PRIMITIVE_##name] = {FORMS_2(LIST_2, name, 0)},
#define LIST_LET(name) [PRIMITIVE_##name] = {FORMS_2(LIST_2, name, 1)},

Run family_primitive(Primitive primitive, bool then_let, size_t forms) {
    static const Run plain[][FORMS_OF_2] = {UNARIES(LIST_UNARY) BINARIES(LIST_BINARY)};
    static const Run lets[][FORMS_OF_2] = {ARITHMETIC(LIST_LET)};
    return then_let ? lets[primitive][forms] : plain[primitive][forms];
}

/*
 * Division by an invariant integer (Granlund and Montgomery, 1994). With 2^s < d <= 2^(s+1) and
 * m = 2^(64+s) / d rounded up, n / d is (n * m) >> (64 + s) for every 0 <= n < 2^63. The node
 * keeps m as its multiplier, and s in the divisor's `slot`.
 */
typedef unsigned __int128 Wide;

ALWAYS_INLINE Value reciprocal(Primitive primitive, bool then_let, Form a, const Node *node,
                               Value *arguments) {
    check_stack_for(a, a, a, arguments);
    Value x = OPERAND(0, a);
    Value divisor = OPERAND(1, FORM_c);
    if (UNLIKELY(!is_integer(x)))
        primitive_fail(primitive, x, divisor);
    if (UNLIKELY((int64_t)x < 0))
        return deliver(then_let, primitive_apply(primitive, x, divisor), node, arguments);
    uint64_t quotient =
        (uint64_t)((Wide)(x >> 1) * node->multiplier >> 64) >> node->operands[1].slot;
    Value result = primitive == PRIMITIVE_DIVIDE ? from_integer((int64_t)quotient)
                                                 : x - quotient * (divisor - 1);
    return deliver(then_let, result, node, arguments);
}

#define RECIPROCALS(X) \
    FORMS_1(X, DIVIDE, 0) FORMS_1(X, DIVIDE, 1) FORMS_1(X, REMAINDER, 0) FORMS_1(X, REMAINDER, 1)
#define DEFINE_RECIPROCAL(name, then_let, a)   \
    COMBINATOR(reciprocal_##name##then_let##a, \
               reciprocal(PRIMITIVE_##name, then_let, FORM_##a, node, arguments))
#define LIST_RECIPROCAL(name, then_let, a) \
    [PRIMITIVE_##name == PRIMITIVE_REMAINDER][then_let][FORM_##a] = reciprocal_##name##then_let##a,
RECIPROCALS(DEFINE_RECIPROCAL)

Run family_reciprocal(Node *node, bool then_let, size_t forms) {
    static const Run runs[2][2][FORM_COUNT] = {RECIPROCALS(LIST_RECIPROCAL)};
    uint64_t divisor = (uint64_t)as_integer(node->operands[1].constant);
    size_t shift = 63 - (size_t)__builtin_clzll(divisor - 1);
    node->operands[1].slot = shift;
    node->multiplier = (uint64_t)((((Wide)1 << (64 + shift)) + divisor - 1) / divisor);
    return runs[node->primitive == PRIMITIVE_REMAINDER][then_let][forms];
}
