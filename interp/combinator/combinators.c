/*
 * A branch (f, g, h) is an eliminated λ, so it is a function and `enter` need not check. An
 * application that the program wrote may fail, and uses `apply`. Each step is its own statement,
 * which keeps the order left to right.
 */
#include "combinator/combinators.h"

#include "runtime/closure.h"

/* How a branch takes part, by its letter in the name of a selective combinator. */
typedef enum {
    TAKES_c, /* nothing: it is an atom */
    TAKES_x,
    TAKES_y,
    TAKES_b, /* both x and y */
} Takes;

ALWAYS_INLINE Value branch(Takes takes, Value f, Value x, Value y) {
    if (takes == TAKES_c)
        return f;
    stack_check();
    return takes == TAKES_b ? enter(enter(f, x), y) : enter(f, takes == TAKES_x ? x : y);
}

/* (f ..) (g ..) */
ALWAYS_INLINE Value two_branches(Takes first, Takes second, const Function *self, Value x,
                                 Value y) {
    Value function = branch(first, HELD(0), x, y);
    Value argument = branch(second, HELD(1), x, y);
    return apply(function, argument);
}

/* (f ..) (g ..) (h ..): the first application comes before h runs. */
ALWAYS_INLINE Value three_branches(Takes first, Takes second, Takes third, const Function *self,
                                   Value x, Value y) {
    stack_check();
    Value function = two_branches(first, second, self, x, y);
    Value argument = branch(third, HELD(2), x, y);
    return apply(function, argument);
}

/* if f .. then g .. else h .. */
ALWAYS_INLINE Value conditional(Takes takes, const Function *self, Value x, Value y) {
    Value chosen = primitive_condition(branch(takes, HELD(0), x, y)) ? HELD(1) : HELD(2);
    return takes == TAKES_b ? enter(enter_nested(chosen, x), y) : enter(chosen, x);
}

/* I x = x */
CURRY_1(I, last);

/* K c x = c */
CURRY_2(K, ((void)last, HELD(0)));

/* K^2 c x y = c */
CURRY_3(K2, ((void)last, HELD(0)));

/* S f g x = f x (g x) */
CURRY_3(S, two_branches(TAKES_x, TAKES_x, self, last, 0));

/* B a g x = a (g x) */
CURRY_3(B, two_branches(TAKES_c, TAKES_x, self, last, 0));

/* C f b x = f x b */
CURRY_3(C, two_branches(TAKES_x, TAKES_c, self, last, 0));

/* N a b x = a b */
CURRY_3(N, two_branches(TAKES_c, TAKES_c, self, last, 0));

/* S_IF f g h x = if f x then g x else h x */
CURRY_4(S_IF, conditional(TAKES_x, self, last, 0));

/* S_IF^2 f g h x y = if f x y then g x y else h x y */
CURRY_5(S_IF2, conditional(TAKES_b, self, HELD(3), last));

/* S_2^2 f g h x y = f x y (g x y) (h x y) */
CURRY_5(S_22, three_branches(TAKES_b, TAKES_b, TAKES_b, self, HELD(3), last));

/* S_2 f g h x = f x (g x) (h x), and its selective forms: S_2:cxc a g b x = a (g x) b */
#define DEFINE_S_2(f, g, h) \
    CURRY_4(S_2_##f##g##h, three_branches(TAKES_##f, TAKES_##g, TAKES_##h, self, last, 0))
#define SELECTIVE_S_2(X) \
    X(c, c, c) X(c, c, x) X(c, x, c) X(c, x, x) X(x, c, c) X(x, c, x) X(x, x, c)

/* S^2 f g x y = f x y (g x y), and its selective forms: S^2:xy f g x y = f x (g y) */
#define DEFINE_S2(f, g) CURRY_4(S2_##f##g, two_branches(TAKES_##f, TAKES_##g, self, HELD(2), last))
#define SELECTIVE_S2(X) \
    X(c, c)             \
    X(c, x)             \
    X(c, y)             \
    X(c, b) X(x, c) X(x, x) X(x, y) X(x, b) X(y, c) X(y, x) X(y, y) X(y, b) X(b, c) X(b, x) X(b, y)

#define DECLARE_S_2(f, g, h) DEFINE_S_2(f, g, h);
#define DECLARE_S2(f, g) DEFINE_S2(f, g);
DEFINE_S_2(x, x, x);
SELECTIVE_S_2(DECLARE_S_2)
DEFINE_S2(b, b);
SELECTIVE_S2(DECLARE_S2)

#define LIST_S_2(f, g, h) {"S_2:" #f #g #h, &S_2_##f##g##h},
#define LIST_S2(f, g) {"S^2:" #f #g, &S2_##f##g},

static const struct {
    const char *name;
    const Function *function;
} combinators[] = {
    // clang-format off
    {"S", &S}, {"K", &K}, {"I", &I},
    {"B", &B}, {"C", &C}, {"N", &N},
    {"S_IF", &S_IF}, {"S_IF^2", &S_IF2},
    {"S_2", &S_2_xxx}, SELECTIVE_S_2(LIST_S_2)
    {"S^2", &S2_bb}, SELECTIVE_S2(LIST_S2)
    {"S_2^2", &S_22},
    {"K^2", &K2},
    // clang-format on
};

const Pure *combinator(const char *name) {
    static Table terms;
    for (size_t index = terms.count; index < COUNT_OF(combinators); index++) {
        const View *view = view_new(VIEW_COMBINATOR, combinators[index].name);
        const Pure *term = pure_constant(from_pointer(combinators[index].function), view);
        table_set(&terms, combinators[index].name, (void *)term);
    }
    const Pure *term = table_get(&terms, name);
    if (term == NULL)
        error_raise(VARELIM_INPUT_ERROR, "a rule asks for the undefined combinator %s", name);
    return term;
}
