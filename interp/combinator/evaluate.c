#include "combinator/evaluate.h"

#include "runtime/closure.h"

Value evaluate(const Pure *term) {
    stack_check();
    if (term->kind == PURE_CONST)
        return term->constant.value;
    Value function = evaluate(term->app.function);
    Value argument = evaluate(term->app.argument);
    return apply(function, argument);
}
