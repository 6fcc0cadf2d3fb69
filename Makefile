# Targets: all examples demo check check-long check-mpi check-fortran check-python check-threads
# check-abi check-install check-1.0 check-providers check-mutants check-aarch64 fuzz bench figures
# reference lint format install uninstall dist deps clean.
# MPI= and FORTRAN= leave those parts out. MPI_PACKAGE=mpich takes MPICH.
# REQUIRES names the pkg-config packages for FFTW, LAPACKE and CBLAS: see docs/installing.md.
# V=1 shows commands. OPENMP= builds without threads. SANITIZE=address,undefined and WERROR=1
# are best given their own BUILD directory.

VERSION := $(shell awk '/define WABC_VERSION_/ { printf "%s%s", dot, $$3; dot = "." }' \
    include/waveabc/version.h)
SOVERSION := $(firstword $(subst ., ,$(VERSION)))

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
# Conda's compilers put a machine's name in BUILD.
BUILD := $(or $(filter-out $(CONDA_TOOLCHAIN_BUILD),$(BUILD)),build)
OUT := $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)

CFLAGS ?= -O3 -g
OPENMP ?= -fopenmp
NATIVE ?= -march=native
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
# The one that has the system's NumPy.
PYTHON ?= /usr/bin/python3
export PYTHONDONTWRITEBYTECODE := 1
has_package = $(shell $(PKG_CONFIG) --exists $(1) 2>/dev/null && echo $(1))
# Only Debian has the first name, for whichever MPI is its default.
MPI_FOUND := $(or $(call has_package,mpi-c),$(call has_package,ompi-c),$(call has_package,mpich),mpi-c)
export MPI_PACKAGE ?= $(MPI_FOUND)
FC := $(if $(filter default,$(origin FC)),gfortran,$(FC))
MPI ?= $(call has_package,$(MPI_PACKAGE))
FORTRAN ?= $(shell command -v $(FC))
MAKEFLAGS += --no-builtin-rules --no-print-directory

# Parallel by default, except where the order of several goals matters.
ORDERED := $(and $(word 2,$(MAKECMDGOALS)),$(filter clean format uninstall bench,$(MAKECMDGOALS)))
JOBS ?= $(if $(ORDERED),1,$(shell getconf _NPROCESSORS_ONLN))
MAKEFLAGS += $(if $(filter 0,$(MAKELEVEL)),-j$(JOBS))
Q := $(if $(V),,@)
say = $(if $(V),,@printf '  %-4s %s\n' $(1) $@)

# Debian packs LAPACKE apart from OpenBLAS. Others, such as conda-forge, leave it in.
OPENBLAS_HEADERS := $(shell $(PKG_CONFIG) --variable=includedir openblas 2>/dev/null)
LAPACKE := $(or $(call has_package,lapacke),$(if $(wildcard $(OPENBLAS_HEADERS)/lapacke.h),,lapacke))
REQUIRES ?= $(strip fftw3 $(LAPACKE) openblas)
# Flags are looked up inside recipes, because `make deps all` installs the packages on the way.
package = $$($(PKG_CONFIG) $(1))
REQUIRED_FLAGS = $(if $(filter mkl%,$(REQUIRES)),-Isrc/numerics/mkl) $(call package,--cflags $(REQUIRES))
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>&1))
# A static link needs this compiler's OpenMP, whichever compiler the host uses.
OPENMP_LIB := $(if $(IS_CLANG),$(OPENMP),$(if $(OPENMP),-lgomp))
PRIVATE_LIBS := $(OPENMP_LIB) -pthread -lm
# Debian's static LAPACK needs libquadmath but does not say so, and is listed after ours.
QUADMATH := -Wl,-u,quadmath_snprintf -lquadmath
STATIC_LIBS = $(if $(wildcard $(shell $(CC) -print-file-name=libquadmath.a)),$(QUADMATH)) $(PRIVATE_LIBS)
LIBRARY_LIBS = $(call package,--libs $(REQUIRES)) $(PRIVATE_LIBS)

# Clang would warn of each `omp simd` loop that it leaves scalar, such as one of any stride.
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
    $(if $(OPENMP),,-Wno-unknown-pragmas) $(if $(IS_CLANG),-Wno-pass-failed)
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -Iinclude $(or $(OPENMP),-fopenmp-simd)
# The code needs NaN and infinity. And a library linked with fast math would set the floating-point
# mode of every program that loads it.
FAST_MATH := -ffast-math -ffinite-math-only -funsafe-math-optimizations -fassociative-math
exact = $(patsubst -Ofast,-O3,$(filter-out $(FAST_MATH),$(1)))
COMPILE = $(CC) $(LANGUAGE) -ffp-contract=fast -fno-math-errno $(WARNINGS) $(SANITIZERS) -MMD -MP \
    $(call exact,$(CPPFLAGS) $(CFLAGS))
LINK = $(CC) $(SANITIZERS) $(call exact,$(CFLAGS) $(LDFLAGS))
STRICT := $(if $(WERROR),-Werror)

sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(call objects,$(filter-out src/mpi/%,$(call sources,src)))
COMMON := $(call objects,$(call sources,examples/common))
PROGRAMS := $(filter-out %/mpi_box.c,$(wildcard examples/hosts/*.c examples/papers/*.c))
EXAMPLES := $(addprefix $(BUILD)/examples/,$(basename $(notdir $(PROGRAMS))))
SUPPORT := $(call objects,$(call sources,tests/support))
TESTS := $(call objects,$(filter-out $(addprefix tests/,bench/% fuzz/% install/% mpi/% support/%),$(call sources,tests)))
BENCHES := $(call objects,$(call sources,tests/bench))
STATIC := $(OUT)/libwaveabc.a
SHARED := $(OUT)/libwaveabc.so
LIBRARIES := $(STATIC) $(SHARED) $(if $(MPI),$(OUT)/libwaveabc_mpi.a $(OUT)/libwaveabc_mpi.so)
CODE := $(sort $(shell find include src examples tests -name '*.[ch]' -o -name '*.cpp'))

.PHONY: all examples demo check check-long check-examples check-install bench lint format
.PHONY: check-suites check-abi abi-baseline fuzz figures dist check-mpi check-fortran check-threads
.PHONY: check-aarch64 check-mutants check-long-examples check-python check-1.0 check-providers reference
.PHONY: install uninstall deps packages clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(LIBRARIES)
examples: $(EXAMPLES) $(if $(MPI),$(BUILD)/examples/mpi_box)
examples: $(if $(FORTRAN),$(BUILD)/examples/fortran_host)

# The demo and the quick tests need neither MPI nor Fortran.
PARALLEL_DEPS := $(if $(filter command line,$(origin MPI)),,libopenmpi-dev openmpi-bin) \
    $(if $(filter command line,$(origin FORTRAN)),,gfortran)
IS_PLAIN := $(and $(filter demo check,$(MAKECMDGOALS)),$(if $(filter-out deps demo check,$(MAKECMDGOALS)),,yes))
deps:
	$(Q)sh scripts/deps $(if $(IS_PLAIN),,$(PARALLEL_DEPS)) $(EXTRA_DEPS)

# Every compilation waits for this, and this for `deps` if that was asked for.
packages: $(filter deps,$(MAKECMDGOALS))
	$(Q)$(PKG_CONFIG) --exists $(REQUIRES) || \
	    { echo "pkg-config does not find all of: $(REQUIRES). On Debian, run 'make deps';" \
	        "elsewhere, see docs/installing.md." >&2; exit 1; }

$(BUILD)/obj/src/%.o: FLAGS = -Isrc -fPIC -fvisibility=hidden $(STRICT) $(REQUIRED_FLAGS)
$(BUILD)/obj/examples/%.o: FLAGS = -Iexamples $(NATIVE) $(STRICT) $(REQUIRED_FLAGS) \
    $(call package,--cflags cairo)
$(BUILD)/obj/tests/%.o: FLAGS = -Isrc -Itests -Iexamples $(NATIVE) $(REQUIRED_FLAGS) \
    $(call package,--cflags check)

MPI_OBJECTS := $(call objects,$(wildcard src/mpi/*.c examples/hosts/mpi_box.c tests/mpi/*.c))
$(MPI_OBJECTS): MPI_FLAGS = $(call package,--cflags $(MPI_PACKAGE))

# The file changes only with the package, and then what uses MPI is built again.
$(MPI_OBJECTS): $(BUILD)/mpi-package
$(BUILD)/mpi-package: packages
	$(Q)mkdir -p $(@D) && echo '$(MPI_PACKAGE)' >$@.new && { cmp -s $@.new $@ || cp $@.new $@; }

$(BUILD)/obj/%.o: %.c Makefile | packages
	$(call say,CC)
	$(Q)mkdir -p $(@D) && $(COMPILE) $(FLAGS) $(MPI_FLAGS) -c $< -o $@

MPI_LIBRARY := $(filter $(BUILD)/obj/src/%,$(MPI_OBJECTS))
MPI_LIBS = $(call package,--libs $(MPI_PACKAGE))
$(STATIC): $(LIBRARY)
$(OUT)/libwaveabc_mpi.a: $(MPI_LIBRARY)
$(STATIC) $(OUT)/libwaveabc_mpi.a:
	$(call say,AR)
	$(Q)mkdir -p $(@D) && rm -f $@ && $(AR) rcs $@ $^

define link_shared
$(call say,LD)
$(Q)mkdir -p $(@D) && $(LINK) -shared -Wl,-soname,$(@F).$(SOVERSION) \
    -Wl,--version-script=$(filter %.map,$^) $(filter-out %.map,$^) $(1) -o $@.$(VERSION)
$(Q)ln -sf $(@F).$(VERSION) $@.$(SOVERSION) && ln -sf $(@F).$(SOVERSION) $@
endef

$(SHARED): $(LIBRARY) lib/waveabc.map
	$(call link_shared,$(LIBRARY_LIBS))

$(OUT)/libwaveabc_mpi.so: $(MPI_LIBRARY) $(SHARED) lib/waveabc_mpi.map
	$(call link_shared,$(MPI_LIBS))

# Tests, and mpi_box, call parts of the examples: see examples/runs.h. For that `main` is hidden.
$(BUILD)/obj/%.part.o: $(BUILD)/obj/%.o
	$(Q)$(OBJCOPY) --localize-symbol=main $< $@

$(BUILD)/obj/common.a: $(COMMON)
$(BUILD)/obj/support.a: $(SUPPORT) $(PROGRAMS:%.c=$(BUILD)/obj/%.part.o)
$(BUILD)/obj/common.a $(BUILD)/obj/support.a:
	$(Q)rm -f $@ && $(AR) rcs $@ $^

PROGRAM_LIBS = $(BUILD)/obj/common.a $(STATIC)
TEST_LIBS = $(BUILD)/obj/support.a $(PROGRAM_LIBS)
define link_program
$(call say,LD)
$(Q)mkdir -p $(@D) && $(LINK) $^ $(1) $(call package,--libs cairo) $(LIBRARY_LIBS) -o $@
endef

$(BUILD)/examples/%: $(BUILD)/obj/examples/hosts/%.o $(PROGRAM_LIBS)
	$(call link_program)

$(BUILD)/examples/%: $(BUILD)/obj/examples/papers/%.o $(PROGRAM_LIBS)
	$(call link_program)

# The wrapper lets a test count and fail the library's allocations.
WRAP := -Wl,--wrap=aligned_alloc
$(BUILD)/tests/check: $(TESTS) $(TEST_LIBS)
	$(call link_program,$(WRAP) $(call package,--libs check))

$(BUILD)/tests/bench: $(BENCHES) $(TEST_LIBS)
	$(call link_program)

$(BUILD)/examples/mpi_box: $(addprefix $(BUILD)/obj/examples/hosts/,mpi_box.o custom_boundary.part.o) \
    $(OUT)/libwaveabc_mpi.a $(PROGRAM_LIBS)
	$(call link_program,$(MPI_LIBS))

$(BUILD)/tests/mpi_check: $(call objects,$(addprefix tests/mpi/,check.c team.c files.c steps.c \
    designs.c)) $(OUT)/libwaveabc_mpi.a $(TEST_LIBS)
	$(call link_program,$(MPI_LIBS))

$(BUILD)/tests/mpi_%: $(BUILD)/obj/tests/mpi/%.o $(BUILD)/obj/tests/mpi/block.o \
    $(OUT)/libwaveabc_mpi.a $(TEST_LIBS)
	$(call link_program,$(MPI_LIBS))

FFLAGS ?= -O2 -g
FORTRAN_COMPILE = $(FC) -std=f2008 -Wall -Wextra $(STRICT) $(SANITIZERS) $(FFLAGS) -J$(BUILD)/obj
MODULE := include/waveabc/waveabc.f90
$(BUILD)/obj/waveabc.o: $(MODULE) Makefile | packages
	$(call say,FC)
	$(Q)mkdir -p $(@D) && $(FORTRAN_COMPILE) -c $< -o $@

$(BUILD)/examples/fortran_host: examples/hosts/fortran_host.f90 $(BUILD)/obj/waveabc.o $(PROGRAM_LIBS)
$(BUILD)/tests/fortran_check: tests/fortran/check.f90 $(BUILD)/obj/waveabc.o $(PROGRAM_LIBS)
$(BUILD)/examples/fortran_host $(BUILD)/tests/fortran_check:
	$(call say,FC)
	$(Q)mkdir -p $(@D) && $(FORTRAN_COMPILE) $(filter %.f90,$^) $(filter-out %.f90,$^) \
	    $(call package,--libs cairo) $(LIBRARY_LIBS) -o $@

demo: $(BUILD)/examples/open_box
	$(Q)$< --out $(BUILD)/demo

# A locale with a decimal comma, for the parser's test, where the system has its source.
$(BUILD)/locale:
	$(Q)mkdir -p $@ && { localedef -i tr_TR -f UTF-8 $@/tr_TR.UTF-8 2>/dev/null || :; }

# SUITE=name runs one suite, or one benchmark, and SKIP='a|b' leaves suites out. They run side by
# side, on one thread each.
run_suites = $(EMULATOR) $< --list | grep -x '$(or $(SUITE),.*)' | grep -vxE '$(SKIP)' >$(BUILD)/$@.list && \
    OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(1) \
    xargs -P $(JOBS) -I{} env CK_RUN_SUITE={} $(EMULATOR) $< <$(BUILD)/$@.list

check: check-suites $(if $(SUITE),,check-examples)

check-suites: $(BUILD)/tests/check $(BUILD)/locale
	$(Q)$(call run_suites,LOCPATH=$(BUILD)/locale CK_EXCLUDE_TAGS=long)

check-long: $(BUILD)/tests/check $(if $(SUITE),,check-long-examples)
	$(Q)$(call run_suites,CK_INCLUDE_TAGS=long)

# The sources in tests/mutants.txt are spoilt one at a time, in copies.
check-mutants: $(BUILD)/tests/check
	$(Q)OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(PYTHON) scripts/mutants.py $(BUILD)/mutants $(JOBS) \
	    "$(COMPILE) -O1 -w -Isrc $(REQUIRED_FLAGS)" \
	    "$(TESTS) $(TEST_LIBS) $(WRAP) $(call package,--libs check cairo) $(LIBRARY_LIBS)"

check-examples check-long-examples: $(EXAMPLES)
	$(Q)OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 sh tests/examples.sh $(BUILD) $(findstring long,$@)

check-install: all
	$(Q)MAKE='$(MAKE)' sh tests/install/other_systems.sh
	$(Q)MAKE='$(MAKE)' sh tests/install/run.sh

check-mpi: $(BUILD)/tests/mpi_check $(BUILD)/examples/mpi_box
	$(Q)sh scripts/mpirun 8 $< $(BUILD)/tests/mpi.wabc
	$(Q)sh tests/examples.sh $(BUILD) mpi

check-fortran: $(BUILD)/tests/fortran_check $(BUILD)/examples/fortran_host
	$(Q)$(PYTHON) scripts/fortran_module.py | diff $(MODULE) -
	$(Q)$<
	$(Q)sh tests/examples.sh $(BUILD) fortran

check-python: all
	$(Q)$(PYTHON) scripts/python_module.py | diff python/waveabc/c.py -
	$(Q)$(PYTHON) scripts/reference.py $(abspath $(SHARED)) | diff docs/reference.md -
	$(Q)MAKE='$(MAKE)' sh tests/python/run.sh $(PYTHON)

reference: all
	$(Q)$(PYTHON) scripts/reference.py $(abspath $(SHARED)) >docs/reference.md

check-1.0: all
	$(Q)sh tests/install/release_1.0.sh $(abspath $(OUT))

# Netlib's reference BLAS and LAPACK, from where Debian keeps them, in place of OpenBLAS.
NETLIB = $(addprefix /usr/lib/$(shell $(CC) -print-multiarch)/,blas lapack)
PLAIN_SUITES := element_kinds exterior impedance_coupling meshes migration shell compact equation
check-providers: $(TESTS) $(TEST_LIBS)
	$(Q)$(LINK) $^ $(WRAP) $(addprefix -L,$(NETLIB)) $(call package,--libs check cairo fftw3) \
	    -llapacke -llapack -lblas $(PRIVATE_LIBS) -o $(BUILD)/tests/check_netlib
	$(Q)set -e; export LD_LIBRARY_PATH=$(subst $() ,:,$(NETLIB)) CK_EXCLUDE_TAGS=long; \
	    if ldd $(BUILD)/tests/check_netlib | grep openblas; then exit 1; fi; \
	    printf '%s\n' $(PLAIN_SUITES) | xargs -P $(JOBS) -I{} env CK_RUN_SUITE={} $(BUILD)/tests/check_netlib

# ThreadSanitizer cannot see inside OpenMP's or OpenBLAS's own threads.
check-threads:
	$(Q)$(MAKE) BUILD=$(BUILD)/threads SANITIZE=thread OPENMP= CFLAGS='-O1 -DWABC_ONE_ISA' \
	    SUITE=threads check

# docs/architecture.md names the packages. Emulation is slow, so Check's time limits are raised.
ARM := aarch64-linux-gnu
check-aarch64:
	$(Q)CK_TIMEOUT_MULTIPLIER=6 $(MAKE) BUILD=$(BUILD)/aarch64 CC=$(ARM)-gcc AR=$(ARM)-ar \
	    OBJCOPY=$(ARM)-objcopy PKG_CONFIG=$(ARM)-pkg-config NATIVE= MPI= WERROR=1 \
	    EMULATOR='qemu-aarch64 -cpu cortex-a72' check-suites

# The baselines are for x86-64: NAME.abi is release 1.0's, and NAME-X.Y.abi a later one's. New
# functions pass, and so do the structs that lib/abi.ignore lets grow.
ABI_FILES := $(patsubst $(OUT)/lib%.so,$(BUILD)/%.abi,$(filter %.so,$(LIBRARIES)))
$(BUILD)/%.abi: $(OUT)/lib%.so
	$(Q)abidw --headers-dir include --drop-private-types --drop-undefined-syms --no-corpus-path \
	    --no-comp-dir-path --no-show-locs --no-elf-needed --exported-interfaces-only $< >$@

check-abi: $(ABI_FILES)
	$(Q)set -e; for name in $(basename $(^F)); do for old in lib/$$name.abi lib/$$name-*.abi; do \
	    abidiff --no-added-syms --suppressions lib/abi.ignore $$old $(BUILD)/$$name.abi; done; done
	@echo "abi: ok"

abi-baseline: $(ABI_FILES)
	$(Q)for name in $(basename $(^F)); do cp $(BUILD)/$$name.abi lib/$$name-$(basename $(VERSION)).abi; done

$(BUILD)/tests/fuzz_%: $(BUILD)/obj/tests/fuzz/%.o $(TEST_LIBS)
	$(call link_program,-fsanitize=fuzzer)

# It needs clang with libFuzzer. What it finds lands in $(FUZZ). Clang takes many minutes to
# vectorise instrumented loops, so it is not asked to.
FUZZ := $(BUILD)/fuzz
FUZZ_SECONDS ?= 60
FUZZ_FLAGS := -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(FUZZ)/ -verbosity=0 -print_final_stats=1
fuzz:
	$(Q)$(MAKE) BUILD=$(FUZZ) CC=clang OPENMP= SANITIZE=address,undefined,fuzzer-no-link \
	    CFLAGS='-O1 -g -DWABC_ONE_ISA -fno-openmp-simd' \
	    $(addprefix $(FUZZ)/tests/fuzz_,spec checkpoint mesh)
	$(Q)mkdir -p $(FUZZ)/specs $(FUZZ)/checkpoints $(FUZZ)/meshes
	$(FUZZ)/tests/fuzz_spec $(FUZZ_FLAGS) -max_len=100 -dict=tests/fuzz/spec.dict $(FUZZ)/specs
	$(FUZZ)/tests/fuzz_checkpoint $(FUZZ_FLAGS) $(FUZZ)/checkpoints tests/fixtures
	$(FUZZ)/tests/fuzz_mesh $(FUZZ_FLAGS) -max_len=30 $(FUZZ)/meshes

figures: $(EXAMPLES)
	$(Q)OMP_NUM_THREADS=1 $(BUILD)/examples/compare_boundaries --out $(BUILD)/figures
	$(Q)$(BUILD)/examples/moving_source --grids 2 --one-width --out $(BUILD)/figures
	$(Q)$(BUILD)/examples/convected_pulse --diagonal --out $(BUILD)/figures
	$(Q)set -e; for run in none:without pml:with; do \
	    $(BUILD)/examples/mixing_layer --boundary $${run%:*} --until 90 --picture-time 90 \
	        --picture-range 0.05 --out $(BUILD)/figures/zone; \
	    cp $(BUILD)/figures/zone/field.png docs/figures/$${run#*:}-zone.png; done
	$(Q)cp $(BUILD)/figures/comparison.png docs/figures
	$(Q)cp $(BUILD)/figures/error.png docs/figures/moving-source.png
	$(Q)cp $(BUILD)/figures/field.png docs/figures/convected-pulse.png

dist:
	$(Q)mkdir -p $(BUILD)
	git archive --prefix=libwaveabc-$(VERSION)/ -o $(BUILD)/libwaveabc-$(VERSION).tar.gz HEAD

BENCH_MPI := $(and $(MPI),$(filter mpi,$(or $(SUITE),mpi)))
bench: $(BUILD)/tests/bench $(if $(MPI),$(BUILD)/tests/mpi_bench $(BUILD)/tests/mpi_memory)
	$(Q)$(if $(BENCH_MPI),sh scripts/mpirun 2 $(word 2,$^),:)
	$(Q)$(if $(BENCH_MPI),sh scripts/mpirun 8 $(word 3,$^) $(BUILD)/tests/memory.wabc,:)
	$(Q)$(if $(filter mpi,$(SUITE)),:,$< $(SUITE))

TIDY := $(addprefix tidy/,$(filter %.c,$(CODE)))
.PHONY: $(TIDY)
$(TIDY): tidy/%: | packages
	$(Q)clang-tidy --quiet $* -- $(LANGUAGE) -Isrc -Itests -Iexamples -fno-caret-diagnostics \
	    $(call package,--cflags $(REQUIRES) check cairo $(MPI_PACKAGE))

lint: $(TIDY) | packages
	$(Q)clang-tidy --quiet $(filter %.cpp,$(CODE)) -- -std=c++11 -Iinclude -fno-caret-diagnostics
	$(Q)clang-format --dry-run --Werror $(CODE)
	$(Q)! grep -nwE 'fmax|fmin' $(filter tests/% examples/%,$(CODE)) | \
	    grep -v '/\*' || { echo "fmax and fmin drop a NaN; use larger and smaller" >&2; exit 1; }
	$(Q)sh tests/layers.sh
	$(Q)flake8 --max-line-length=100 scripts python tests/python
	$(Q)mypy --strict --ignore-missing-imports --cache-dir=$(BUILD)/mypy scripts python
	$(Q)shellcheck .ci/run scripts/deps scripts/fill_template scripts/mpirun $(shell find tests -name '*.sh')

format:
	$(Q)clang-format -i $(CODE)
	$(Q)$(PYTHON) scripts/fortran_module.py > $(MODULE)
	$(Q)$(PYTHON) scripts/python_module.py > python/waveabc/c.py

NAMES := waveabc $(if $(MPI),waveabc_mpi)
CMAKEDIR = $(LIBDIR)/cmake/waveabc
FILL = PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' INCLUDEDIR='$(INCLUDEDIR)' VERSION=$(VERSION) \
    SOVERSION=$(SOVERSION) REQUIRES='$(REQUIRES)' PRIVATE_LIBS='$(STATIC_LIBS)' sh scripts/fill_template
install: all
	$(Q)install -d '$(DESTDIR)$(INCLUDEDIR)/waveabc' '$(DESTDIR)$(LIBDIR)/pkgconfig' '$(DESTDIR)$(CMAKEDIR)'
	$(Q)install -m 644 include/waveabc/* '$(DESTDIR)$(INCLUDEDIR)/waveabc'
	$(Q)set -e; for name in $(NAMES); do \
	    install -m 644 include/$$name.h '$(DESTDIR)$(INCLUDEDIR)'; \
	    install -m 644 $(OUT)/lib$$name.a $(OUT)/lib$$name.so.$(VERSION) '$(DESTDIR)$(LIBDIR)'; \
	    cp -P $(OUT)/lib$$name.so.$(SOVERSION) $(OUT)/lib$$name.so '$(DESTDIR)$(LIBDIR)'; \
	    $(FILL) pkgconfig/$$name.pc.in '$(DESTDIR)$(LIBDIR)'/pkgconfig/$$name.pc; \
	done
	$(Q)set -e; for name in waveabc-config waveabc-config-version; do \
	    $(FILL) pkgconfig/$$name.cmake.in '$(DESTDIR)$(CMAKEDIR)'/$$name.cmake; \
	done
	$(Q)$(if $(DESTDIR),:,[ "$$(id -u)" != 0 ] || ldconfig || :)

uninstall:
	$(Q)rm -rf '$(DESTDIR)$(INCLUDEDIR)/waveabc' '$(DESTDIR)$(CMAKEDIR)'
	$(Q)for name in waveabc waveabc_mpi; do \
	    rm -f '$(DESTDIR)$(INCLUDEDIR)'/$$name.h '$(DESTDIR)$(LIBDIR)'/pkgconfig/$$name.pc \
	        '$(DESTDIR)$(LIBDIR)'/lib$$name.a '$(DESTDIR)$(LIBDIR)'/lib$$name.so*; \
	done

clean:
	$(Q)rm -rf $(BUILD) $(OUT)/libwaveabc*

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
