# `make help` lists the targets.

BUILD ?= build
CFLAGS ?= -g
# The first python3 on PATH may not see the distribution's packages.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
OBJCOPY ?= objcopy
VERSION := $(shell cat VERSION)

# Every engine is built with the same flags. -O2 is needed for tail calls. A vector load of values
# that were just stored one by one stalls the processor. valgrind 3.19 cannot read clang's DWARF 5.
CODE_FLAGS = $(strip -std=c11 -O2 -fno-tree-vectorize -falign-functions=32 -gdwarf-4 $(CFLAGS))
WARNINGS = -Wall -Wextra -Wshadow $(WERROR)
INCLUDES = -D_DEFAULT_SOURCE -Iinterp -Iinterp/include $(CPPFLAGS)
IDENTITY = -DVARELIM_VERSION='"$(VERSION)"' -DVARELIM_FLAGS='"$(CODE_FLAGS)"'
LDLIBS += -lgc

SOURCES := $(sort $(wildcard interp/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
LIBRARY_OBJECTS := $(filter-out $(BUILD)/interp/cli/%,$(OBJECTS))
C_FILES := $(wildcard interp/*/*.[ch] examples/*.c tests/*/*.[ch])

.PHONY: all bench test test-clang test-sanitize test-stress lint format clean help FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/varelim $(BUILD)/varelim-bench $(BUILD)/libvarelim.a ## build the two commands and the library

# ---- Building ----

$(BUILD)/varelim: $(OBJECTS)
	$(CC) $(CODE_FLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

# One object in which only varelim_* is global, so that no inner name clashes with a host's.
$(BUILD)/libvarelim.a: $(LIBRARY_OBJECTS)
	$(CC) -r -nostdlib -o $(BUILD)/libvarelim.o $^
	$(OBJCOPY) --wildcard --keep-global-symbol='varelim_*' $(BUILD)/libvarelim.o
	$(AR) rcs $@ $(BUILD)/libvarelim.o

$(BUILD)/varelim-bench: | $(BUILD)/flags
	ln -sfr harness/varelim-bench $@

$(BUILD)/interp/%.o: interp/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(CC) $(CODE_FLAGS) $(WARNINGS) $(INCLUDES) -MMD -MP -c -o $@ $<

$(BUILD)/interp/api/version.o: INCLUDES += $(IDENTITY)
$(BUILD)/interp/api/version.o: VERSION

# Changes when the compiler or its flags do, so that a binary never mixes two sets.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(CC) $(CODE_FLAGS)' | cmp -s - $@ || { scripts/need --check build && echo '$(CC) $(CODE_FLAGS)' > $@; }

# A program that embeds the library, as a user would build it.
EMBED = $(CC) $(CODE_FLAGS) $(WARNINGS) -Iinterp/include $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/qsort: examples/qsort.c $(BUILD)/libvarelim.a
	$(EMBED)

$(BUILD)/embedding: tests/engines/embedding.c $(BUILD)/libvarelim.a
	$(EMBED)

-include $(OBJECTS:.o=.d)

# ---- Other builds of the same source, each in a folder of its own ----

ifeq ($(BUILD),build)
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
build/clang/%: FORCE
	$(MAKE) BUILD=build/clang CC=clang $@
build/sanitize/%: FORCE
	$(MAKE) BUILD=build/sanitize CFLAGS='-g1 $(SANITIZERS)' $@
build/stress/%: FORCE
	$(MAKE) BUILD=build/stress CFLAGS='-g1 -DVARELIM_STRESS' $@
endif

# ---- Using ----

JOBS = -j$(shell getconf _NPROCESSORS_ONLN)

bench: ## measure this machine and write results/ and plots/ (PROFILE=smoke, quick or paper)
	scripts/need build bench
	$(MAKE) $(JOBS) all
	$(BUILD)/varelim-bench run --profile $(or $(PROFILE),quick)
	$(BUILD)/varelim-bench report

format: ## format the C code
	clang-format -i $(C_FILES)

clean: ## remove what make built
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 16
	@echo
	@echo 'Targets install the Debian packages that they lack. INSTALL_DEPS=no only lists them.'

-include tests/tests.mk
include proof/proof.mk
