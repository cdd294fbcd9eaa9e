# Everything is installed into .venv and built in build.
PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin
# With ccache, a fresh clone reuses what an earlier one compiled.
export CCACHE_BASEDIR := $(CURDIR)
export CMAKE_CXX_COMPILER_LAUNCHER = $(shell command -v ccache)
PACKAGES := sh scripts/system-packages.sh
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
INSTALL_UNBLINK := $(INSTALL) --no-build-isolation . -Cbuild-dir=build
MAVEN := mvn --batch-mode --quiet -Dnative.build=$(CURDIR)/build
ON_A_SCREEN := xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24'
JAVA_PACKAGES := default-jdk maven fonts-dejavu-core
SCREEN_PACKAGES := xvfb xauth libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libxkbcommon-x11-0 \
  libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1 libxcb-image0 \
  libxcb-render-util0 libdbus-1-3 libfontconfig1 libglib2.0-0
CPP_SOURCES = $(shell find native tests examples -name '*.cpp')
CPP_HEADERS = $(shell find native tests -name '*.h')

.PHONY: demo install jar test test-fiji test-build lint format benchmark clean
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

test: lint test-fiji
	$(BIN)/ctest --test-dir build --output-on-failure --no-tests=error
	$(ON_A_SCREEN) $(BIN)/pytest

# THUNDERSTORM may name a real ThunderSTORM jar.
test-fiji: test-build
	$(ON_A_SCREEN) $(filter-out --quiet,$(MAVEN)) --no-transfer-progress verify \
	  -Dthunderstorm.jar='$(THUNDERSTORM)'

test-build: .venv/test-tools
	@echo "Building Unblink and its tests. The first time takes a few minutes."
	$(INSTALL_UNBLINK) -Ccmake.define.UNBLINK_TESTS=ON -Ccmake.define.CMAKE_EXPORT_COMPILE_COMMANDS=ON
	$(MAVEN) package

lint: test-build
	$(BIN)/clang-format --dry-run --Werror $(CPP_SOURCES) $(CPP_HEADERS)
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(MAVEN) spotless:check checkstyle:check
	@echo clang-tidy
	@$(BIN)/python scripts/clang_tidy.py build $(CPP_SOURCES)

format: .venv/test-tools
	$(BIN)/clang-format -i $(CPP_SOURCES) $(CPP_HEADERS)
	$(BIN)/ruff format .
	$(MAVEN) spotless:apply

benchmark: test-build
	$(BIN)/python tests/benchmarks/speed.py
	$(BIN)/python tests/benchmarks/beside_spatstat.py
	$(BIN)/python tests/benchmarks/accuracy.py
	$(BIN)/python tests/benchmarks/clustering.py
	$(ON_A_SCREEN) $(BIN)/python tests/benchmarks/fiji_million.py $(THUNDERSTORM)
	$(ON_A_SCREEN) $(BIN)/python tests/benchmarks/napari_million.py

clean:
	rm -rf .venv build target demo

.venv/build-tools: requirements-build.txt
	@command -v c++ >/dev/null || $(PACKAGES) g++
	@$(PYTHON) -c 'import ensurepip, os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' \
	  2>/dev/null || $(PACKAGES) python3-dev python3-venv
	$(PYTHON) -m venv .venv
	$(INSTALL) --upgrade 'pip>=23.1'
	$(INSTALL) -r requirements-build.txt
	@touch $@

.venv/test-tools: .venv/build-tools requirements-test.txt Makefile
	@$(PACKAGES) ccache libgtest-dev r-cran-spatstat $(JAVA_PACKAGES) $(SCREEN_PACKAGES)
	$(INSTALL) -r requirements-test.txt
	@touch $@
