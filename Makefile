PYTHON ?= python3
BIN := .venv/bin
NPM := $(BIN)/python frontend/npm.py
NODE_MODULES := frontend/node_modules/.package-lock.json
WEB_APP := api/shindocam_api/static/index.html
WEB_SOURCES := $(shell find frontend -name node_modules -prune -o -type f ! -name schema.d.ts -print)
BENCHMARKS ?= startup analysis_speed long_export long_export_misses memory map_speed reads \
	burst scale_out recorder web_map

# Without bytecode, each of the many processes that the tests start compiles the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench setup system-packages

demo: setup
	$(BIN)/shindocam demo $(ARGS)

# More processes than cores, since many tests wait on servers.
test: lint system-packages
	$(BIN)/pytest -q --numprocesses 3 --dist loadfile $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy
	$(NPM) run lint
	$(NPM) run check

bench: setup system-packages
	for name in $(BENCHMARKS); do echo "== $$name"; OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.$$name || exit; done

setup: .venv/synced $(WEB_APP)

system-packages:
	@tests/system-packages

$(BIN)/uv:
	$(PYTHON) -m venv --without-pip .venv
	$(BIN)/python -m ensurepip >/dev/null 2>&1 && $(BIN)/python -m pip install --quiet uv \
		|| $(PYTHON) -m pip --python $(BIN)/python install --quiet uv \
		|| { echo "This Python has no pip. On Debian or Ubuntu: sudo apt install python3-venv"; exit 1; }

.venv/synced: pyproject.toml uv.lock | $(BIN)/uv
	$(BIN)/uv sync --frozen --inexact --quiet --python $(BIN)/python
	touch $@

$(NODE_MODULES): frontend/package-lock.json | .venv/synced
	$(NPM) ci --include=dev

$(WEB_APP): $(WEB_SOURCES) $(NODE_MODULES)
	$(NPM) run build
