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
CPP_SOURCES = $(shell find native tests examples -name '*.cpp')
CPP_HEADERS = $(shell find native tests -name '*.h')

.PHONY: demo install test test-build lint format benchmark clean
.NOTPARALLEL:

demo: install
	$(BIN)/python examples/demo.py demo

install: .venv/build-tools
	@echo "Building Unblink. The first time takes a few minutes."
	$(INSTALL_UNBLINK)

test: lint
	$(BIN)/ctest --test-dir build --output-on-failure --no-tests=error
	$(BIN)/pytest

test-build: .venv/test-tools
	@echo "Building Unblink and its tests. The first time takes a few minutes."
	$(INSTALL_UNBLINK) -Ccmake.define.UNBLINK_TESTS=ON -Ccmake.define.CMAKE_EXPORT_COMPILE_COMMANDS=ON

lint: test-build
	$(BIN)/clang-format --dry-run --Werror $(CPP_SOURCES) $(CPP_HEADERS)
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	@echo clang-tidy
	@echo $(CPP_SOURCES) | xargs -n 4 -P "$$(getconf _NPROCESSORS_ONLN)" $(BIN)/clang-tidy -p build --quiet

format: .venv/test-tools
	$(BIN)/clang-format -i $(CPP_SOURCES) $(CPP_HEADERS)
	$(BIN)/ruff format .

benchmark: install
	@$(PACKAGES) r-cran-spatstat
	$(BIN)/python tests/benchmarks/speed.py
	$(BIN)/python tests/benchmarks/beside_spatstat.py
	$(BIN)/python tests/benchmarks/accuracy.py
	$(BIN)/python tests/benchmarks/clustering.py

clean:
	rm -rf .venv build demo

.venv/build-tools: requirements-build.txt
	@command -v c++ >/dev/null || $(PACKAGES) g++
	@$(PYTHON) -c 'import ensurepip, os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' \
	  2>/dev/null || $(PACKAGES) python3-dev python3-venv
	$(PYTHON) -m venv .venv
	$(INSTALL) --upgrade 'pip>=23.1'
	$(INSTALL) -r requirements-build.txt
	@touch $@

.venv/test-tools: .venv/build-tools requirements-test.txt Makefile
	@$(PACKAGES) ccache libgtest-dev r-cran-spatstat
	$(INSTALL) -r requirements-test.txt
	@touch $@
