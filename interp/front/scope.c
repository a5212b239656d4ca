#include "front/scope.h"

#include "front/lexer.h"
#include "runtime/heap.h"

#include <ctype.h>
#include <string.h>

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

enum { LONGEST_COMPARED = 40 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours. Case is free. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strlen(a);
    size_t columns = strlen(b);
    if (rows > LONGEST_COMPARED || columns > LONGEST_COMPARED)
        return SIZE_MAX;
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            cost[i][j] = i + j;
            if (i > 0 && j > 0)
                cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                     cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

typedef struct {
    const char *text;
    const char *best;
    size_t distance_to_beat;
} Search;

static void consider(Search *search, const char *candidate) {
    size_t distance = edit_distance(search->text, candidate);
    if (distance < search->distance_to_beat) {
        search->best = candidate;
        search->distance_to_beat = distance;
    }
}

static void consider_keys(Search *search, const Table *table) {
    for (size_t index = 0; index < table->capacity; index++)
        if (table->entries[index].key != NULL && lexer_is_name(table->entries[index].key))
            consider(search, table->entries[index].key);
}

const char *scope_suggest(const Scope *scope, const char *text) {
    /* One slip in about three letters; none in a single letter, which is near every other. */
    Search search = {text, NULL, (strlen(text) + 1) / 3 + 1};
    for (const Binding *binding = scope->innermost; binding != NULL; binding = binding->outer)
        consider(&search, binding->symbol->name.text);
    consider_keys(&search, scope->definitions);
    consider_keys(&search, library_builtins());
    for (TokenKind kind = TOKEN_LET; token_is_keyword(kind); kind++)
        consider(&search, token_spelling(kind));
    return search.best;
}
