/* A libFuzzer target: any bytes either parse or are refused with a message that says where. */
#include <varelim.h>

#include <stdlib.h>
#include <string.h>

#define NAME "input"

/* Small enough for 4 KiB of brackets to reach the limit. */
#define STACK_BYTES ((size_t)256 << 10)

static void require(bool condition, const char *complaint, const Varelim *vm) {
    if (!condition) {
        fprintf(stderr, "%s: %s\n", complaint, vm == NULL ? "" : varelim_error(vm));
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static FILE *discarded;
    Varelim *vm = varelim_new();
    require(vm != NULL, "no interpreter", vm);
    if (discarded == NULL) {
        discarded = fopen("/dev/null", "w");
        require(discarded != NULL && varelim_set_max_stack(vm, STACK_BYTES) == VARELIM_OK,
                "cannot set up", vm);
    }

    VarelimFormat format = size % 2 == 0 ? VARELIM_TEXT : VARELIM_JSON;
    VarelimStatus status =
        varelim_show(vm, NAME, (const char *)data, size, VARELIM_PARSE, format, discarded);
    require(status != VARELIM_RUN_ERROR, "a run-time error, though nothing ran", vm);
    if (status == VARELIM_INPUT_ERROR) {
        const char *message = varelim_error(vm);
        require(strncmp(message, NAME ":", strlen(NAME ":")) == 0, "an error with no place", vm);
        require(message[strlen(message) - 1] == '^', "an error with no caret", vm);
    }
    varelim_free(vm);
    return 0;
}
