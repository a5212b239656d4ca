#include "front/scope.h"

#include "front/lexer.h"
#include "front/spelling.h"
#include "runtime/heap.h"

typedef struct {
    Name name;
    const Expr *meaning; /* NULL when out of scope */
} Symbol;

struct Binding {
    Symbol *symbol;
    const Expr *shadowed;
    Binding *outer;
};

const Binder *scope_binder(Scope *scope, const char *text) {
    Symbol *symbol = table_get(&scope->symbols, text);
    if (symbol == NULL) {
        symbol = HEAP_NEW(Symbol, .name = {text});
        table_set(&scope->symbols, text, symbol);
    }
    return HEAP_NEW(Binder, &symbol->name, scope->binder_count++);
}

const Binder *scope_fresh_binder(Scope *scope, const char *stem) {
    Name *name = HEAP_NEW(Name, stem);
    HEAP_APPEND(scope->fresh, scope->fresh_count, name);
    return HEAP_NEW(Binder, name, scope->binder_count++);
}

void scope_name_fresh_binders(Scope *scope) {
    /* A list literal is shown with the library's cons, which the program's own must not hide. */
    Symbol *cons = table_get(&scope->symbols, "cons");
    if (cons != NULL)
        HEAP_APPEND(scope->fresh, scope->fresh_count, &cons->name);
    size_t serial = 0;
    for (size_t index = 0; index < scope->fresh_count; index++) {
        const char *text = NULL;
        do
            text = heap_format("%s'%zu", scope->fresh[index]->text, ++serial);
        while (table_get(&scope->symbols, text) || table_get(scope->definitions, text));
        scope->fresh[index]->text = text;
    }
}

void scope_push(Scope *scope, const Binder *binder, const Expr *meaning) {
    Symbol *symbol = table_get(&scope->symbols, binder->name->text);
    scope->innermost = HEAP_NEW(Binding, symbol, symbol->meaning, scope->innermost);
    symbol->meaning = meaning;
}

void scope_pop(Scope *scope) {
    scope->innermost->symbol->meaning = scope->innermost->shadowed;
    scope->innermost = scope->innermost->outer;
}

const Expr *scope_lookup(const Scope *scope, const char *text) {
    const Symbol *symbol = table_get(&scope->symbols, text);
    if (symbol != NULL && symbol->meaning != NULL)
        return symbol->meaning;
    const Builtin *builtin = table_get(scope->definitions, text);
    if (builtin == NULL)
        builtin = table_get(library_builtins(), text);
    return builtin == NULL ? NULL : expr_builtin(builtin);
}

static void consider_keys(Spelling *spelling, const Table *table) {
    for (size_t index = 0; index < table->capacity; index++)
        if (table->entries[index].key != NULL && lexer_is_name(table->entries[index].key))
            spelling_consider(spelling, table->entries[index].key);
}

const char *scope_suggest(const Scope *scope, const char *text) {
    Spelling spelling = spelling_of(text);
    for (const Binding *binding = scope->innermost; binding != NULL; binding = binding->outer)
        spelling_consider(&spelling, binding->symbol->name.text);
    consider_keys(&spelling, scope->definitions);
    consider_keys(&spelling, library_builtins());
    for (TokenKind kind = TOKEN_LET; token_is_keyword(kind); kind++)
        spelling_consider(&spelling, token_spelling(kind));
    return spelling.best;
}
