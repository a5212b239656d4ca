/* The paper's `elim`, from the top of the term down, over whichever rules are enabled. */
#include "combinator/eliminate.h"

#include "combinator/combinators.h"
#include "combinator/rules.h"
#include "runtime/stack.h"

typedef struct {
    Rules *rules;
    size_t order[ENGINE_MAX_RULES]; /* the enabled rewriting rules, highest priority first */
    size_t count;
    size_t pre_eval; /* that rule's index */
} Eliminator;

static const Pure *elim(Eliminator *eliminator, const Pure *term);
static const Pure *abstract(Eliminator *eliminator, const Binder *x, const Pure *body);

static const Pure *eliminate_branch(Eliminator *eliminator, const Abstraction *under,
                                    Branch branch) {
    switch (branch.takes) {
    case USES_X:
        return abstract(eliminator, under->x, branch.term);
    case USES_Y:
        return abstract(eliminator, under->y, branch.term);
    case USES_X | USES_Y:
        return abstract(eliminator, under->x, pure_abs(under->y, branch.term));
    default:
        return elim(eliminator, branch.term);
    }
}

/*
 * Applies the combinator to its branches. It still misses an argument afterwards, so these
 * applications have no effect, and those whose operands are constants may be done now.
 */
static const Pure *introduce(Eliminator *eliminator, const Abstraction *under,
                             const Rewrite *rewrite) {
    rules_spend(eliminator->rules, 1 + rewrite->count);
    const Pure *term = combinator(rewrite->combinator);
    for (size_t index = 0; index < rewrite->count; index++) {
        const Pure *argument = eliminate_branch(eliminator, under, rewrite->branches[index]);
        bool are_constants = term->kind == PURE_CONST && argument->kind == PURE_CONST;
        term = are_constants && rules_fire(eliminator->rules, eliminator->pre_eval)
                   ? pure_pre_evaluate(term, argument)
                   : pure_app(term, argument);
    }
    return term;
}

/* The result of the first rule that fits, or NULL. */
static const Pure *try_rules(Eliminator *eliminator, Abstraction under) {
    for (size_t position = 0; position < eliminator->count; position++) {
        size_t index = eliminator->order[position];
        const Rule *rule = &combinator_rules[index];
        Rewrite rewrite;
        rewrite.count = 0;
        if (rule->lambdas == (under.y == NULL ? 1 : 2) && rule->match(&under, &rewrite)) {
            rules_fire(eliminator->rules, index);
            return introduce(eliminator, &under, &rewrite);
        }
    }
    return NULL;
}

/* Eliminates `\x. body`. S, K and I cannot be disabled, and one of them fits any single λ. */
static const Pure *abstract(Eliminator *eliminator, const Binder *x, const Pure *body) {
    stack_check();
    if (body->kind != PURE_ABS)
        return try_rules(eliminator, (Abstraction){x, NULL, body});
    const Pure *both = NULL;
    if (body->abs.body->kind != PURE_ABS)
        both = try_rules(eliminator, (Abstraction){x, body->abs.parameter, body->abs.body});
    return both != NULL ? both : abstract(eliminator, x, elim(eliminator, body));
}

static const Pure *elim(Eliminator *eliminator, const Pure *term) {
    stack_check();
    if (term->kind == PURE_ABS)
        return abstract(eliminator, term->abs.parameter, term->abs.body);
    if (term->kind == PURE_APP)
        return pure_app(elim(eliminator, term->app.function), elim(eliminator, term->app.argument));
    return term;
}

const Pure *eliminate(const Pure *term, Rules *rules) {
    Eliminator eliminator = {.rules = rules};
    for (size_t index = 0; index < combinator_rule_count; index++) {
        if (combinator_rules[index].lambdas == 0) {
            eliminator.pre_eval = index;
        } else if (rules->enabled[index]) {
            size_t position = eliminator.count++;
            for (; position > 0 && combinator_rules[eliminator.order[position - 1]].priority <
                                       combinator_rules[index].priority;
                 position--)
                eliminator.order[position] = eliminator.order[position - 1];
            eliminator.order[position] = index;
        }
    }
    return elim(&eliminator, term);
}
