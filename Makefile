# Targets: all examples demo check check-long bench lint format install uninstall deps clean.
# V=1 shows commands. OPENMP= builds without threads. SANITIZE=address,undefined and WERROR=1
# are best given their own BUILD directory.

VERSION := 0.1.0
SOVERSION := 0

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
BUILD ?= build
OUT := $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)

CFLAGS ?= -O3 -g
OPENMP ?= -fopenmp
NATIVE ?= -march=native
PKG_CONFIG ?= pkg-config
MAKEFLAGS += --no-builtin-rules --no-print-directory

# Parallel by default, except where the order of several goals matters.
ORDERED := $(and $(word 2,$(MAKECMDGOALS)),$(filter clean format uninstall bench,$(MAKECMDGOALS)))
JOBS ?= $(if $(ORDERED),1,$(shell getconf _NPROCESSORS_ONLN))
MAKEFLAGS += $(if $(filter 0,$(MAKELEVEL)),-j$(JOBS))
Q := $(if $(V),,@)
say = $(if $(V),,@printf '  %-4s %s\n' $(1) $@)

# Packages are looked up inside recipes, because `make deps all` installs them on the way.
REQUIRES := fftw3 lapacke openblas
package = $$($(PKG_CONFIG) $(1))
PRIVATE_LIBS := $(OPENMP) -pthread -lm
LIBRARY_LIBS = $(call package,--libs $(REQUIRES)) $(PRIVATE_LIBS)

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
    $(if $(OPENMP),,-Wno-unknown-pragmas)
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -Iinclude $(or $(OPENMP),-fopenmp-simd)
COMPILE = $(CC) $(LANGUAGE) -ffp-contract=fast -fno-math-errno $(WARNINGS) $(SANITIZERS) -MMD -MP \
    $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS)
STRICT := $(if $(WERROR),-Werror)

sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(call objects,$(call sources,src))
COMMON := $(call objects,$(call sources,examples/common))
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
TESTS := $(call objects,$(filter-out tests/bench/% tests/install/%,$(call sources,tests)))
BENCHES := $(call objects,$(call sources,tests/bench))
STATIC := $(OUT)/libwaveabc.a
SHARED := $(OUT)/libwaveabc.so
CODE := $(sort $(shell find include src examples tests -name '*.[ch]' -o -name '*.cpp'))

.PHONY: all examples demo check check-long check-examples check-install bench lint format
.PHONY: install uninstall deps packages clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(STATIC) $(SHARED)
examples: $(EXAMPLES)

deps:
	$(Q)sh scripts/deps $(EXTRA_DEPS)

# Every compilation waits for this, and this for `deps` if that was asked for.
packages: $(filter deps,$(MAKECMDGOALS))
	$(Q)$(PKG_CONFIG) --exists $(REQUIRES) || \
	    { echo "pkg-config does not find all of: $(REQUIRES). Run 'make deps'." >&2; exit 1; }

$(BUILD)/obj/src/%.o: FLAGS = -Isrc -fPIC -fvisibility=hidden $(STRICT) \
    $(call package,--cflags $(REQUIRES))
$(BUILD)/obj/examples/%.o: FLAGS = $(NATIVE) $(STRICT) $(call package,--cflags libpng)
$(BUILD)/obj/tests/%.o: FLAGS = -Isrc -Itests -Iexamples $(NATIVE) \
    $(call package,--cflags check $(REQUIRES))

$(BUILD)/obj/%.o: %.c Makefile | packages
	$(call say,CC)
	$(Q)mkdir -p $(@D) && $(COMPILE) $(FLAGS) -c $< -o $@

$(STATIC): $(LIBRARY)
	$(call say,AR)
	$(Q)mkdir -p $(@D) && rm -f $@ && $(AR) rcs $@ $^

$(SHARED): $(LIBRARY) lib/waveabc.map
	$(call say,LD)
	$(Q)mkdir -p $(@D) && $(LINK) -shared -Wl,-soname,$(@F).$(SOVERSION) \
	    -Wl,--version-script=lib/waveabc.map $(LIBRARY) $(LIBRARY_LIBS) -o $@.$(VERSION)
	$(Q)ln -sf $(@F).$(VERSION) $@.$(SOVERSION) && ln -sf $(@F).$(SOVERSION) $@

$(BUILD)/obj/common.a: $(COMMON)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

PROGRAM_LIBS = $(BUILD)/obj/common.a $(STATIC)
define link_program
$(call say,LD)
$(Q)mkdir -p $(@D) && $(LINK) $^ $(1) $(call package,--libs libpng) $(LIBRARY_LIBS) -o $@
endef

$(BUILD)/examples/%: $(BUILD)/obj/examples/%.o $(PROGRAM_LIBS)
	$(call link_program)

# The wrapper lets a test count and fail the library's allocations.
WRAP := -Wl,--wrap=aligned_alloc
$(BUILD)/tests/check: $(TESTS) $(PROGRAM_LIBS)
	$(call link_program,$(WRAP) $(call package,--libs check))

$(BUILD)/tests/bench: $(BENCHES) $(PROGRAM_LIBS)
	$(call link_program)

demo: $(BUILD)/examples/open_box
	$(Q)$< --out $(BUILD)/demo

# A locale with a decimal comma, for the parser's test, where the system has its source.
$(BUILD)/locale:
	$(Q)mkdir -p $@ && { localedef -i tr_TR -f UTF-8 $@/tr_TR.UTF-8 2>/dev/null || :; }

# SUITE=name runs one suite, or one benchmark.
check: $(BUILD)/tests/check $(BUILD)/locale check-examples
	$(Q)LOCPATH=$(BUILD)/locale CK_EXCLUDE_TAGS=long $(if $(SUITE),CK_RUN_SUITE=$(SUITE)) $<

check-long: $(BUILD)/tests/check
	$(Q)CK_INCLUDE_TAGS=long $(if $(SUITE),CK_RUN_SUITE=$(SUITE)) $<

check-examples: $(EXAMPLES)
	$(Q)$(if $(SUITE),:,sh tests/examples.sh $(BUILD))

check-install: all
	$(Q)MAKE='$(MAKE)' sh tests/install/run.sh

bench: $(BUILD)/tests/bench
	$(Q)$< $(SUITE)

TIDY := $(addprefix tidy/,$(filter %.c,$(CODE)))
.PHONY: $(TIDY)
$(TIDY): tidy/%: | packages
	$(Q)clang-tidy --quiet $* -- $(LANGUAGE) -Isrc -Itests -Iexamples -fno-caret-diagnostics \
	    $(call package,--cflags $(REQUIRES) check libpng)

lint: $(TIDY) | packages
	$(Q)clang-tidy --quiet $(filter %.cpp,$(CODE)) -- -std=c++11 -Iinclude -fno-caret-diagnostics
	$(Q)clang-format --dry-run --Werror $(CODE)

format:
	$(Q)clang-format -i $(CODE)

install: all
	$(Q)install -d '$(DESTDIR)$(INCLUDEDIR)/waveabc' '$(DESTDIR)$(LIBDIR)/pkgconfig'
	$(Q)install -m 644 include/waveabc.h '$(DESTDIR)$(INCLUDEDIR)'
	$(Q)install -m 644 include/waveabc/*.h '$(DESTDIR)$(INCLUDEDIR)/waveabc'
	$(Q)install -m 644 $(STATIC) $(SHARED).$(VERSION) '$(DESTDIR)$(LIBDIR)'
	$(Q)cp -P $(SHARED).$(SOVERSION) $(SHARED) '$(DESTDIR)$(LIBDIR)'
	$(Q)sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	    -e 's|@VERSION@|$(VERSION)|; s|@REQUIRES@|$(REQUIRES)|; s|@PRIVATE_LIBS@|$(PRIVATE_LIBS)|' \
	    pkgconfig/waveabc.pc.in > '$(DESTDIR)$(LIBDIR)/pkgconfig/waveabc.pc'
	$(Q)$(if $(DESTDIR),:,[ "$$(id -u)" != 0 ] || ldconfig || :)

uninstall:
	$(Q)rm -rf '$(DESTDIR)$(INCLUDEDIR)/waveabc'
	$(Q)rm -f '$(DESTDIR)$(INCLUDEDIR)/waveabc.h' '$(DESTDIR)$(LIBDIR)/pkgconfig/waveabc.pc' \
	    '$(DESTDIR)$(LIBDIR)'/libwaveabc.a '$(DESTDIR)$(LIBDIR)'/libwaveabc.so*

clean:
	$(Q)rm -rf $(BUILD) $(OUT)/libwaveabc*

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
