#include "combinator/rules.h"

#include "combinator/purify.h"
#include "engine/engine.h"

#include <string.h>

/*
 * Only an atom may be left out of an abstraction. The paper's rules (a), (d) and (e) leave out
 * any term without x, which under call-by-value runs its effects too early.
 */
static bool is_atom(const Pure *term, const Abstraction *under) {
    return term->kind == PURE_CONST ||
           (term->kind == PURE_VAR && term->var != under->x && term->var != under->y);
}

static unsigned every_parameter(const Abstraction *under) {
    return under->y == NULL ? USES_X : USES_X | USES_Y;
}

static bool rewrite_to(Rewrite *rewrite, const char *combinator) {
    snprintf(rewrite->combinator, sizeof rewrite->combinator, "%s", combinator);
    return true;
}

/* Matches `e1 ... ecount`, and gives every parameter to each branch. */
static bool split(const Abstraction *under, size_t count, Rewrite *rewrite) {
    const Pure *term = under->body;
    for (size_t index = count - 1; index > 0; index--, term = term->app.function) {
        if (term->kind != PURE_APP)
            return false;
        rewrite->branches[index] = (Branch){term->app.argument, every_parameter(under)};
    }
    rewrite->branches[0] = (Branch){term, every_parameter(under)};
    rewrite->count = count;
    return true;
}

/* Matches if that branch is an atom, which then takes no parameter. */
static bool leave_out(const Abstraction *under, size_t index, Rewrite *rewrite) {
    if (!is_atom(rewrite->branches[index].term, under))
        return false;
    rewrite->branches[index].takes = 0;
    return true;
}

/* Matches a conditional, and drops the dummy λs of its branches. */
static bool split_conditional(const Abstraction *under, Rewrite *rewrite) {
    const Pure *parts[3];
    if (!purify_is_conditional(under->body, parts))
        return false;
    for (rewrite->count = 0; rewrite->count < 3; rewrite->count++)
        rewrite->branches[rewrite->count] = (Branch){parts[rewrite->count], every_parameter(under)};
    return true;
}

/* Gives each branch only the parameters that it needs. Matches if one needs fewer than all. */
static bool select_parameters(const Abstraction *under, const char *family, Rewrite *rewrite) {
    rewrite_to(rewrite, family);
    char *letters = rewrite->combinator + strlen(family);
    bool is_selective = false;
    for (size_t index = 0; index < rewrite->count; index++) {
        Branch *branch = &rewrite->branches[index];
        if (!leave_out(under, index, rewrite) && under->y != NULL) {
            unsigned uses = pure_uses(branch->term, under->x, under->y);
            /* A branch that is not an atom must wait under a λ, even one that it does not use. */
            branch->takes = uses != 0 ? uses : USES_Y;
        }
        letters[index] = "cxyb"[branch->takes];
        is_selective |= branch->takes != every_parameter(under);
    }
    letters[rewrite->count] = '\0';
    return is_selective;
}

static bool is_first_parameter(const Abstraction *under) {
    return under->body->kind == PURE_VAR && under->body->var == under->x;
}

static bool rule_S(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 2, rewrite) && rewrite_to(rewrite, "S");
}

static bool rule_K(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 1, rewrite) && leave_out(under, 0, rewrite) && rewrite_to(rewrite, "K");
}

static bool rule_I(const Abstraction *under, Rewrite *rewrite) {
    return is_first_parameter(under) && rewrite_to(rewrite, "I");
}

static bool rule_B(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 2, rewrite) && leave_out(under, 0, rewrite) && rewrite_to(rewrite, "B");
}

static bool rule_C(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 2, rewrite) && leave_out(under, 1, rewrite) && rewrite_to(rewrite, "C");
}

static bool rule_N(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 2, rewrite) && leave_out(under, 0, rewrite) &&
           leave_out(under, 1, rewrite) && rewrite_to(rewrite, "N");
}

static bool rule_S_IF(const Abstraction *under, Rewrite *rewrite) {
    return split_conditional(under, rewrite) && rewrite_to(rewrite, "S_IF");
}

static bool rule_S2(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 2, rewrite) && rewrite_to(rewrite, "S^2");
}

static bool rule_S_2(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 3, rewrite) && rewrite_to(rewrite, "S_2");
}

static bool rule_S_22(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 3, rewrite) && rewrite_to(rewrite, "S_2^2");
}

static bool rule_K2(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 1, rewrite) && leave_out(under, 0, rewrite) && rewrite_to(rewrite, "K^2");
}

static bool rule_I2(const Abstraction *under, Rewrite *rewrite) {
    return is_first_parameter(under) && rewrite_to(rewrite, "K");
}

static bool rule_S_2_selective(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 3, rewrite) && select_parameters(under, "S_2:", rewrite);
}

static bool rule_S2_selective(const Abstraction *under, Rewrite *rewrite) {
    return split(under, 2, rewrite) && select_parameters(under, "S^2:", rewrite);
}

static bool rule_S_IF2(const Abstraction *under, Rewrite *rewrite) {
    return split_conditional(under, rewrite) && rewrite_to(rewrite, "S_IF^2");
}

/*
 * In an equation, c is an atom, and the paper's label for the rule comes last. The paper gives no
 * priorities. Ours: conditionals, then selective forms, then general ones; wider before narrower.
 */
// clang-format off
const Rule combinator_rules[] = {
    {"S", "\\x. M N -> S (\\x. M) (\\x. N)  (f)", LEVEL_SKI, 1, 10, rule_S},
    {"K", "\\x. c -> K c  (a_v)", LEVEL_SKI, 1, 10, rule_K},
    {"I", "\\x. x -> I  (b)", LEVEL_SKI, 1, 10, rule_I},
    {"B", "\\x. c M -> B c (\\x. M)  (d_v)", LEVEL_C1, 1, 30, rule_B},
    {"C", "\\x. M c -> C (\\x. M) c  (e_v)", LEVEL_C1, 1, 20, rule_C},
    {"N", "\\x. c1 c2 -> N c1 c2  (n_v)", LEVEL_C1, 1, 40, rule_N},
    {"pre_eval", "X v -> {X v}, for a combinator X just introduced and a constant v",
     LEVEL_C1, 0, 0, NULL},
    {"S_IF", "\\x. IF e1 (\\z. e2) (\\z. e3) -> S_IF (\\x. e1) (\\x. e2) (\\x. e3)  (i)",
     LEVEL_C1, 1, 70, rule_S_IF},
    {"S^2", "\\x y. e1 e2 -> S^2 (\\x y. e1) (\\x y. e2)  (s^2)", LEVEL_C2, 2, 10, rule_S2},
    {"S_2", "\\x. e1 e2 e3 -> S_2 (\\x. e1) (\\x. e2) (\\x. e3)  (s_2)", LEVEL_C2, 1, 15, rule_S_2},
    {"S_2^2", "\\x y. e1 e2 e3 -> S_2^2 (\\x y. e1) (\\x y. e2) (\\x y. e3)  (s_2^2)",
     LEVEL_C2, 2, 15, rule_S_22},
    {"K^2", "\\x y. c -> K^2 c  (k^2)", LEVEL_C2, 2, 10, rule_K2},
    {"I^2", "\\x y. x -> K  (i^2)", LEVEL_C2, 2, 10, rule_I2},
    {"S_2_selective", "\\x. c1 M c2 -> S_2:cxc c1 (\\x. M) c2, and 6 other forms",
     LEVEL_C2, 1, 60, rule_S_2_selective},
    {"S^2_selective", "\\x y. M N -> S^2:xy (\\x. M) (\\y. N) if M lacks y and N lacks x, "
     "and 14 other forms", LEVEL_C2, 2, 20, rule_S2_selective},
    {"S_IF^2", "\\x y. IF e1 (\\z. e2) (\\z. e3) -> S_IF^2 (\\x y. e1) (\\x y. e2) (\\x y. e3)",
     LEVEL_C2, 2, 70, rule_S_IF2},
};
// clang-format on

const size_t combinator_rule_count = COUNT_OF(combinator_rules);
_Static_assert(COUNT_OF(combinator_rules) <= ENGINE_MAX_RULES, "raise ENGINE_MAX_RULES");
