/* The elimination rules. A rule only says what to rewrite to; eliminate.c does the rewriting. */
#ifndef COMBINATOR_RULES_H
#define COMBINATOR_RULES_H

#include "combinator/pure.h"

/* The λs that a rule is offered: `\x. body`, or `\x. \y. body`. The body is not a λ. */
typedef struct {
    const Binder *x;
    const Binder *y; /* NULL when there is one λ */
    const Pure *body;
} Abstraction;

/* An argument of the combinator: `term`, under the λs of the parameters that it `takes`. */
typedef struct {
    const Pure *term;
    unsigned takes; /* USES_X, USES_Y, both, or 0 for an atom */
} Branch;

enum { RULE_MAX_BRANCHES = 4 };

typedef struct {
    char combinator[16];
    size_t count;
    Branch branches[RULE_MAX_BRANCHES];
} Rewrite;

typedef enum { LEVEL_SKI, LEVEL_C1, LEVEL_C2, LEVEL_NONE } Level;

typedef struct {
    const char *name;
    const char *equation;
    Level level;  /* the first engine that has it; LEVEL_NONE leaves it to --enable */
    int lambdas;  /* 1 or 2; 0 for pre_eval, which is not a rewriting */
    int priority; /* the highest that fits wins, but any rule of two λs goes first */
    bool (*match)(const Abstraction *abstraction, Rewrite *rewrite);
} Rule;

/* In the paper's order. */
extern const Rule combinator_rules[];
extern const size_t combinator_rule_count;

#endif
