#include "view/view.h"

#include "runtime/heap.h"
#include "runtime/print.h"
#include "runtime/stack.h"

View *view_new(ViewKind kind, const char *text) {
    return HEAP_NEW(View, .kind = kind, .text = text);
}

View *view_add(View *parent, const View *child) {
    HEAP_APPEND(parent->children, parent->count, child);
    return parent;
}

/* Not inline: the excerpt would enlarge the frame of every recursive caller. */
NEVER_INLINE View *view_constant(Value value, const Builtin *builtin) {
    if (builtin != NULL)
        return view_new(VIEW_BUILTIN, builtin->name);
    if (value == VALUE_DUMMY)
        return view_new(VIEW_DUMMY, VIEW_DUMMY_TEXT);
    ViewKind kind = is_integer(value) ? VIEW_INT : is_boolean(value) ? VIEW_BOOL : VIEW_NIL;
    return view_new(kind, heap_format("%s", print_excerpt(value).text));
}

View *view_expr(const Expr *expr) {
    stack_check();
    View *view = NULL;
    switch (expr->kind) {
    case EXPR_CONST:
        return view_constant(expr->constant.value, expr->constant.builtin);
    case EXPR_VAR:
        return view_new(VIEW_VAR, expr->var.name->text);
    case EXPR_ABS:
        return view_add(view_new(VIEW_ABS, expr->abs.name->text), view_expr(expr->abs.body));
    case EXPR_APP:
        view = view_add(view_new(VIEW_APP, ""), view_expr(expr->app.function));
        view->sugar = expr->sugar;
        return view_add(view, view_expr(expr->app.argument));
    case EXPR_IF:
        view = view_add(view_new(VIEW_IF, ""), view_expr(expr->conditional.condition));
        view_add(view, view_expr(expr->conditional.then));
        return view_add(view, view_expr(expr->conditional.otherwise));
    case EXPR_GET:
        return view_new(VIEW_GET, expr->access.reference->name);
    case EXPR_SET:
        view = view_new(VIEW_SET, expr->access.reference->name);
        return view_add(view, view_expr(expr->access.value));
    }
    __builtin_unreachable();
}
