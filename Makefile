# Everything is installed into .venv and built in build.
PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin
# With ccache, a fresh clone reuses what an earlier one compiled.
export CCACHE_BASEDIR := $(CURDIR)
export CCACHE_NOHASHDIR := 1
export CMAKE_CXX_COMPILER_LAUNCHER = $(shell command -v ccache)
PACKAGES := sh scripts/system-packages.sh
HAS_PYTHON_HEADERS := $(PYTHON) -c \
  'import ensurepip, os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
INSTALL_UNBLINK := $(INSTALL) --no-build-isolation '.[formats]' -Cbuild-dir=build
MAVEN := mvn --batch-mode --quiet -Dnative.build=$(CURDIR)/build
ON_A_SCREEN := xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24'
JAVA_PACKAGES := default-jdk maven fonts-dejavu-core
SCREEN_PACKAGES := xvfb xauth libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libxkbcommon-x11-0 \
  libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1 libxcb-image0 \
  libxcb-render-util0 libdbus-1-3 libfontconfig1 libglib2.0-0
OTHER_SYSTEMS_PACKAGES := wine wine64 qemu-user libc6-arm64-cross googletest git clang-16 \
  libc++-16-dev libc++abi-16-dev
CPP_SOURCES = $(shell find native tests examples -name '*.cpp')
CPP_HEADERS = $(shell find native tests -name '*.h')

# For builds of the core alone, with the Eigen and Boost that pip installed.
CHECKED_BUILD = $(BIN)/cmake -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None -DUNBLINK_SANITIZE=ON \
  -DCMAKE_PREFIX_PATH=$$(echo $(CURDIR)/.venv/lib/python*/site-packages/cmeel.prefix)
FUZZ_CLANG ?= 16
FUZZ_SECONDS ?= 600

.PHONY: demo install jar release test test-fiji test-release test-sanitized test-build fuzz lint \
  format benchmark clean
.NOTPARALLEL:

demo: install
	$(BIN)/python examples/demo.py demo

install: .venv/build-tools
	@echo "Building Unblink. The first time takes a few minutes."
	$(INSTALL_UNBLINK)

jar: install
	@$(PACKAGES) $(JAVA_PACKAGES)
	$(MAVEN) package -Dmaven.test.skip
	@echo "Drop this into the plugins folder of Fiji:" target/Unblink_*.jar

release: .venv/release-tools
	$(BIN)/python scripts/release/release.py

test-release: release
	@$(PACKAGES) $(OTHER_SYSTEMS_PACKAGES)
	$(BIN)/pytest tests/release

test: lint test-sanitized test-fiji
	$(BIN)/ctest --test-dir build --output-on-failure --no-tests=error
	$(ON_A_SCREEN) $(BIN)/pytest

# THUNDERSTORM may name a real ThunderSTORM jar.
test-fiji: test-build
	$(ON_A_SCREEN) $(filter-out --quiet,$(MAVEN)) --no-transfer-progress verify \
	  -Dthunderstorm.jar='$(THUNDERSTORM)'

# Further seeds of the longest test reach no other code, and the plain build runs them all.
test-sanitized: .venv/test-tools
	$(CHECKED_BUILD) -B build/sanitized -DUNBLINK_TESTS=ON
	$(BIN)/cmake --build build/sanitized
	$(BIN)/ctest --test-dir build/sanitized --parallel 2 --output-on-failure --no-tests=error \
	  --exclude-regex 'Invariance.*/[1-9]'

# An input that fails is saved in build/fuzz. Once it is mended, add it to the seeds.
fuzz: .venv/build-tools
	@$(PACKAGES) clang-$(FUZZ_CLANG) libclang-rt-$(FUZZ_CLANG)-dev llvm-$(FUZZ_CLANG)
	$(CHECKED_BUILD) -B build/fuzz -DUNBLINK_FUZZ=ON -DCMAKE_CXX_COMPILER=clang++-$(FUZZ_CLANG)
	$(BIN)/cmake --build build/fuzz --target fuzz_table fuzz_roi
	for parser in table roi; do \
	  mkdir -p build/fuzz/$$parser && \
	  build/fuzz/tests/fuzz/fuzz_$$parser build/fuzz/$$parser tests/fuzz/$${parser}_seeds \
	    -max_total_time=$(FUZZ_SECONDS) -timeout=10 -artifact_prefix=build/fuzz/ || exit 1; \
	done

test-build: .venv/test-tools
	@echo "Building Unblink and its tests. The first time takes a few minutes."
	$(INSTALL_UNBLINK) -Ccmake.define.UNBLINK_TESTS=ON -Ccmake.define.CMAKE_EXPORT_COMPILE_COMMANDS=ON
	$(MAVEN) package

lint: test-build
	$(BIN)/python scripts/check_structure.py
	$(BIN)/clang-format --dry-run --Werror $(CPP_SOURCES) $(CPP_HEADERS)
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(MAVEN) spotless:check checkstyle:check
	@echo clang-tidy
	@$(BIN)/python scripts/clang_tidy.py build $(CPP_SOURCES)

# Python's signatures are written from the core, so that is built first.
format: .venv/test-tools install
	$(BIN)/python scripts/generate_signatures.py
	$(BIN)/clang-format -i $(CPP_SOURCES) $(CPP_HEADERS)
	$(BIN)/ruff format .
	$(MAVEN) spotless:apply

benchmark: test-build
	$(BIN)/python tests/benchmarks/speed.py
	$(BIN)/python tests/benchmarks/beside_spatstat.py
	$(BIN)/python tests/benchmarks/accuracy.py
	$(BIN)/python tests/benchmarks/labels.py 20
	$(BIN)/python tests/benchmarks/controls.py
	$(BIN)/python tests/benchmarks/clustering.py
	$(BIN)/python tests/benchmarks/counts.py
	$(BIN)/python tests/benchmarks/movie.py
	$(BIN)/python tests/benchmarks/superposition.py
	$(BIN)/python tests/benchmarks/membership.py
	$(BIN)/python tests/benchmarks/model_choice.py
	$(BIN)/python tests/benchmarks/screening.py
	$(BIN)/python tests/benchmarks/fields.py
	$(BIN)/python tests/benchmarks/drift.py
	$(BIN)/python tests/benchmarks/small_regions.py
	$(BIN)/python tests/benchmarks/experiments.py
	$(BIN)/python tests/benchmarks/depth.py
	$(BIN)/python tests/benchmarks/colours.py
	$(BIN)/python tests/benchmarks/columns.py
	$(BIN)/python tests/benchmarks/orientations.py table --intensity 250
	$(BIN)/python tests/benchmarks/orientations.py blinking --patterns 5 --draws 40 --simulations 19
	$(BIN)/python tests/benchmarks/orientations.py intervals --patterns 60 --simulations 19
	$(ON_A_SCREEN) $(BIN)/python tests/benchmarks/fiji_million.py $(THUNDERSTORM)
	$(ON_A_SCREEN) $(BIN)/python tests/benchmarks/napari_million.py

clean:
	rm -rf .venv build target demo dist

# MORE_PACKAGES are those of the target that asked, so that a user is told of all at once.
.venv/build-tools: requirements-build.txt
	@$(PACKAGES) $$(command -v c++ >/dev/null || echo g++) \
	  $$($(HAS_PYTHON_HEADERS) 2>/dev/null || echo python3-dev python3-venv) $(MORE_PACKAGES)
	$(PYTHON) -m venv .venv
	$(INSTALL) --upgrade 'pip>=23.1'
	$(INSTALL) -r requirements-build.txt
	@touch $@

.venv/release-tools: MORE_PACKAGES = lld-19 $(JAVA_PACKAGES)
.venv/release-tools: .venv/build-tools requirements-release.txt
	@$(PACKAGES) $(MORE_PACKAGES)
	$(INSTALL) -r requirements-release.txt
	@touch $@

.venv/test-tools: MORE_PACKAGES = ccache libgtest-dev r-cran-spatstat poppler-utils \
  librsvg2-bin $(JAVA_PACKAGES) $(SCREEN_PACKAGES)
.venv/test-tools: .venv/build-tools requirements-test.txt Makefile
	@$(PACKAGES) $(MORE_PACKAGES)
	$(INSTALL) -r requirements-test.txt
	@touch $@
