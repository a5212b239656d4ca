/* A view as JSON. No name in a term holds a character that JSON would escape. */
#include "view/view.h"

#include "runtime/stack.h"

#include <string.h>

static const struct {
    const char *kind;
    const char *text_key;
    const char *child_keys[3];
} formats[] = {
    [VIEW_INT] = {"int", "value", {0}},
    [VIEW_BOOL] = {"bool", "value", {0}},
    [VIEW_NIL] = {"nil", NULL, {0}},
    [VIEW_DUMMY] = {"dummy", NULL, {0}},
    [VIEW_BUILTIN] = {"builtin", "name", {0}},
    [VIEW_VAR] = {"var", "name", {0}},
    [VIEW_ABS] = {"abs", "param", {"body"}},
    [VIEW_APP] = {"app", NULL, {"fun", "arg"}},
    [VIEW_IF] = {"if", NULL, {"cond", "then", "else"}},
    [VIEW_GET] = {"get", "ref", {0}},
    [VIEW_SET] = {"set", "ref", {"value"}},
    [VIEW_COMBINATOR] = {"combinator", "name", {0}},
    [VIEW_SELECTOR] = {"selector", "index", {0}},
    [VIEW_SHARED] = {"shared", "label", {"term"}},
    [VIEW_SHARED_USE] = {"shared_use", "label", {0}},
};

static const char *const sugars[] = {
    [SUGAR_LET] = "let", [SUGAR_SEQ] = "seq", [SUGAR_REC] = "rec", [SUGAR_SELF] = "self"};

static void write_attributes(const View *view, FILE *stream) {
    fprintf(stream, "\"kind\":\"%s\"", formats[view->kind].kind);
    bool is_bare = view->kind == VIEW_INT || view->kind == VIEW_BOOL || view->kind == VIEW_SELECTOR;
    const char *quote = is_bare ? "" : "\"";
    if (formats[view->kind].text_key != NULL)
        fprintf(stream, ",\"%s\":%s%s%s", formats[view->kind].text_key, quote, view->text, quote);
    if (view->reference != NULL)
        fprintf(stream, ",\"ref\":\"%s\"", view->reference);
    if (view->sugar != SUGAR_NONE)
        fprintf(stream, ",\"sugar\":\"%s\"", sugars[view->sugar]);
    if (view->kind == VIEW_ABS && strcmp(view->text, VIEW_DUMMY_TEXT) == 0)
        fputs(",\"dummy\":true", stream);
}

static void write_node(const View *view, FILE *stream) {
    stack_check();
    bool has_array = view->kind == VIEW_COMBINATOR;
    fputc('{', stream);
    write_attributes(view, stream);
    fputs(has_array ? ",\"args\":[" : "", stream);
    for (size_t index = 0; index < view->count; index++) {
        if (has_array)
            fputs(index > 0 ? "," : "", stream);
        else
            fprintf(stream, ",\"%s\":", formats[view->kind].child_keys[index]);
        write_node(view->children[index], stream);
    }
    fputs(has_array ? "]}" : "}", stream);
}

void view_write_json(const View *view, FILE *stream) {
    write_node(view, stream);
    fputc('\n', stream);
}
