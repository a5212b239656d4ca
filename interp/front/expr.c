#include "front/expr.h"

#include "runtime/heap.h"

const Expr *expr_literal(Value value) {
    return HEAP_NEW(Expr, EXPR_CONST, .constant = {value, NULL});
}

const Expr *expr_builtin(const Builtin *builtin) {
    return HEAP_NEW(Expr, EXPR_CONST, .constant = {builtin->value, builtin});
}

const Expr *expr_var(const Binder *binder) {
    return HEAP_NEW(Expr, EXPR_VAR, .var = {binder->name, binder});
}

const Expr *expr_abs(const Binder *binder, const Expr *body) {
    return HEAP_NEW(Expr, EXPR_ABS, .abs = {binder->name, binder, body});
}

const Expr *expr_app(Sugar sugar, const Expr *function, const Expr *argument) {
    return HEAP_NEW(Expr, EXPR_APP, sugar, .app = {function, argument});
}

const Expr *expr_if(const Expr *condition, const Expr *then, const Expr *otherwise) {
    return HEAP_NEW(Expr, EXPR_IF, .conditional = {condition, then, otherwise});
}

const Expr *expr_get(Reference *reference) {
    return HEAP_NEW(Expr, EXPR_GET, .access = {reference, NULL});
}

const Expr *expr_set(Reference *reference, const Expr *value) {
    return HEAP_NEW(Expr, EXPR_SET, .access = {reference, value});
}
