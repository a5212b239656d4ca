/* A view as readable text. Whatever fits on the rest of the line stays on it. */
#include "view/view.h"

#include "runtime/heap.h"
#include "runtime/stack.h"

#include <ctype.h>
#include <string.h>

enum {
    LINE_WIDTH = 100,
    DEEPEST_INDENT = 60, /* beyond this, the text of a deep term would grow quadratically */
};

typedef struct {
    FILE *stream; /* NULL while measuring */
    size_t column;
    size_t indent;
    bool on_one_line;
} Page;

static void write_term(Page *page, const View *view);

static bool has_overflowed(const Page *page) {
    return page->stream == NULL && page->column > LINE_WIDTH;
}

static void put(Page *page, const char *text) {
    page->column += strlen(text);
    if (page->stream != NULL)
        fputs(text, page->stream);
}

static void write_around(Page *page, const char *before, const char *text, const char *after) {
    put(page, before);
    put(page, text);
    put(page, after);
}

static void new_line(Page *page, size_t indent) {
    if (page->on_one_line) {
        put(page, " ");
        return;
    }
    page->column = indent < DEEPEST_INDENT ? indent : DEEPEST_INDENT;
    fprintf(page->stream, "\n%*s", (int)page->column, "");
}

static bool needs_parentheses(const View *view) {
    return view->kind == VIEW_ABS || view->kind == VIEW_APP || view->kind == VIEW_SET ||
           (view->kind == VIEW_INT && view->text[0] == '-');
}

static void write_atom(Page *page, const View *view) {
    bool wrap = needs_parentheses(view);
    put(page, wrap ? "(" : "");
    write_term(page, view);
    put(page, wrap ? ")" : "");
}

static void write_indented(Page *page, const View *view, void (*write)(Page *, const View *)) {
    page->indent += 2;
    new_line(page, page->indent);
    write(page, view);
    page->indent -= 2;
}

/* `depth` stops a measurement early: each application takes at least one column. */
static void write_application(Page *page, const View *view, size_t depth) {
    stack_check();
    const View *function = view->children[0];
    if (page->stream == NULL && depth > LINE_WIDTH)
        page->column += depth;
    else if (function->kind == VIEW_APP)
        write_application(page, function, depth + 1);
    else
        write_atom(page, function);
    write_indented(page, view->children[1], write_atom);
}

static void write_combinator(Page *page, const View *view) {
    bool has_braces = view->count > 0 || view->reference != NULL;
    write_around(page, has_braces ? "{" : "", view->text, "");
    if (view->reference != NULL)
        write_around(page, " ", view->reference, "");
    for (size_t index = 0; index < view->count && !has_overflowed(page); index++)
        write_indented(page, view->children[index], write_atom);
    put(page, has_braces ? "}" : "");
}

static void write_if(Page *page, const View *view) {
    put(page, "if ");
    write_term(page, view->children[0]);
    put(page, " then");
    write_indented(page, view->children[1], write_term);
    new_line(page, page->indent);
    put(page, "else");
    write_indented(page, view->children[2], write_term);
    new_line(page, page->indent);
    put(page, "fi");
}

static void write_builtin(Page *page, const View *view) {
    bool is_operator = !isalpha((unsigned char)view->text[0]) && view->text[0] != '_';
    if (view->reference != NULL)
        write_around(page, view->text, ":", view->reference);
    else
        write_around(page, is_operator ? "(" : "", view->text, is_operator ? ")" : "");
}

static void write_parts(Page *page, const View *view) {
    switch (view->kind) {
    case VIEW_ABS:
        write_around(page, "\\", view->text, ".");
        write_indented(page, view->children[0], write_term);
        break;
    case VIEW_APP:
        write_application(page, view, 0);
        break;
    case VIEW_IF:
        write_if(page, view);
        break;
    case VIEW_GET:
        write_around(page, "!", view->text, "");
        break;
    case VIEW_SET:
        write_around(page, "", view->text, " :=");
        write_indented(page, view->children[0], write_term);
        break;
    case VIEW_BUILTIN:
        write_builtin(page, view);
        break;
    case VIEW_COMBINATOR:
        write_combinator(page, view);
        break;
    case VIEW_SELECTOR:
        write_around(page, "#", view->text, "");
        break;
    case VIEW_SHARED:
        write_around(page, "", view->text, "=");
        write_atom(page, view->children[0]);
        break;
    default:
        put(page, view->text);
    }
}

static void write_term(Page *page, const View *view) {
    stack_check();
    if (has_overflowed(page))
        return;
    bool was_on_one_line = page->on_one_line;
    if (!was_on_one_line) {
        Page trial = {.column = page->column, .on_one_line = true};
        write_parts(&trial, view);
        page->on_one_line = !has_overflowed(&trial);
    }
    write_parts(page, view);
    page->on_one_line = was_on_one_line;
}

void view_write_text(const View *view, FILE *stream) {
    write_term(&(Page){.stream = stream}, view);
    fputc('\n', stream);
}
