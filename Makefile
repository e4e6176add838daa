PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SEED ?= 0

.PHONY: properties test test-slow lint wheel-check mutation benchmark

properties: $(VENV)/.base
	$(BIN)/pytest -n auto properties/

test: $(VENV)/.dev
	$(BIN)/pytest -n auto -rfEs --hypothesis-seed $(SEED) properties/
	$(BIN)/pytest -n auto -rfEs --hypothesis-seed $(SEED) tests/

test-slow: $(VENV)/.dev
	$(BIN)/pytest -n auto -m slow --hypothesis-seed $(SEED) tests/

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

# The wheel, installed on its own and used from outside the checkout.
wheel-check: $(VENV)/.dev
	set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT; \
	$(BIN)/python -m build --outdir "$$scratch" . > "$$scratch/build.log"; \
	cp examples/graph-yes.json "$$scratch"; $(PYTHON) -m venv "$$scratch/venv"; cd "$$scratch"; \
	venv/bin/pip install --quiet ./*.whl; \
	venv/bin/pinwheel solve 3 4 5 8 --json | venv/bin/pinwheel verify -; \
	venv/bin/pinwheel report graph-yes.json -o page.html; grep -q '<svg' page.html; \
	venv/bin/pinwheel test -q --no-summary --hypothesis-profile quick --hypothesis-seed $(SEED)

mutation: $(VENV)/.mutation
	rm -rf mutants
	$(BIN)/mutmut run
	$(BIN)/mutmut results

benchmark: $(VENV)/.bench
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.solvers $(ARGS)

$(VENV)/.base: pyproject.toml proofs_smt/oracle/sparse/_states.c
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet -e .
	touch $@

$(VENV)/.dev $(VENV)/.mutation $(VENV)/.bench: $(VENV)/.%: $(VENV)/.base
	$(BIN)/pip install --quiet -e '.[$*]'
	touch $@
