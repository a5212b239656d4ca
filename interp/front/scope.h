/* What each name means at the current point of the parse. */
#ifndef FRONT_SCOPE_H
#define FRONT_SCOPE_H

#include "front/expr.h"

typedef struct Binding Binding;

typedef struct {
    const Table *definitions; /* the host's, from name to Builtin */
    Table symbols;
    Binding *innermost;
    size_t binder_count;
    Name **fresh;
    size_t fresh_count;
} Scope;

const Binder *scope_binder(Scope *scope, const char *text);

/* A binder whose name starts with `stem`. scope_name_fresh_binders completes the name. */
const Binder *scope_fresh_binder(Scope *scope, const char *stem);

/* Call once the whole text is read, so that no fresh name is one that the program uses. */
void scope_name_fresh_binders(Scope *scope);

/* Until the matching scope_pop, the name of `binder` stands for `meaning`. */
void scope_push(Scope *scope, const Binder *binder, const Expr *meaning);
void scope_pop(Scope *scope);

/* A variable, a definition of the host or a library function, in that order; or NULL. */
const Expr *scope_lookup(const Scope *scope, const char *text);

/* The name in scope, or the keyword, that `text` is most likely a slip for; or NULL. */
const char *scope_suggest(const Scope *scope, const char *text);

#endif
