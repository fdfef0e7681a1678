PYTHON ?= python3
PEER_PYTHON ?= >=3.12
UV := $(or $(shell command -v uv 2>/dev/null),.tools/bin/uv)
BIN := .venv/bin
# Without npm, the tests that need axe-core are skipped.
NODE_MODULES := $(if $(shell command -v npm),node_modules/.package-lock.json)

.PHONY: run test quick lint generated lock bench fuzz

run: .venv/installed
	LANEWISE_LOG_LEVEL=$${LANEWISE_LOG_LEVEL:-warning} exec $(BIN)/lanewise serve --try examples/two-stage-front.json $(ARGS)

test: .venv/installed $(NODE_MODULES)
	$(BIN)/pytest -n 2 --dist loadgroup $(ARGS)

quick: .venv/installed
	$(BIN)/pytest -n 2 tests/tables tests/engine/test_network.py tests/engine/test_linear.py \
		tests/engine/test_methods.py tests/engine/test_solvers.py tests/schemas/test_request.py $(ARGS)

lint: .venv/installed node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/eslint service/page

# ARGS names the benchmarks to run. All of them take about three hours.
bench: .venv/installed .tools/peers/installed
	$(BIN)/python -m benchmarks $(ARGS)

# ARGS is a reader and libFuzzer's flags, such as "csv -max_total_time=600". Without it, each gets a minute.
fuzz: .venv/installed
	$(UV) pip install -q --python $(BIN)/python --target .tools/fuzz atheris
	PYTHONPATH=.tools/fuzz $(BIN)/python -m tests.fuzz $(ARGS)

# pyaugmecon needs a newer Python than Lanewise does.
.tools/peers/installed: | $(UV)
	$(UV) venv -q --allow-existing --python '$(PEER_PYTHON)' .tools/peers
	$(UV) pip install -q --python .tools/peers/bin/python pyaugmecon==2.0.1
	touch $@

# The files that follow from the schemas. A test fails when they are stale.
generated: .venv/installed
	$(BIN)/python -m service.openapi > openapi.yaml
	$(BIN)/python -m schemas.files.reference docs/tables.md

# Keeps the versions that are locked. ARGS=--upgrade moves them.
lock: | $(UV)
	$(UV) pip compile -q --universal --python-version 3.11 --generate-hashes --no-header pyproject.toml \
		-o requirements.lock $(ARGS)
	$(UV) pip compile -q --universal --python-version 3.11 --generate-hashes --no-header pyproject.toml \
		--group dev -c requirements.lock -o requirements-dev.lock $(ARGS)

.venv/installed: pyproject.toml requirements-dev.lock | $(UV)
	$(UV) venv -q --allow-existing --python $(PYTHON) .venv
	$(UV) pip sync -q --python $(BIN)/python --compile-bytecode requirements-dev.lock
	$(UV) pip install -q --python $(BIN)/python --no-deps --editable .
	touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --silent --no-audit --no-fund

# Debian's Python comes with pip or with venv, but not always with both.
.tools/bin/uv:
	($(PYTHON) -m venv .tools && .tools/bin/pip install -q uv) || \
		(rm -rf .tools && $(PYTHON) -m pip install -q --target .tools uv)
