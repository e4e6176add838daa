PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
SEED ?= 0
TESTS ?= tests/
# Hundreds of tests start Python afresh, and each would compile the whole project again.
unexport PYTHONDONTWRITEBYTECODE
# Starts a recipe that works in a folder of its own, which is removed whatever happens.
IN_SCRATCH = set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT
COPY_CHECKOUT = git ls-files -z --cached --others --exclude-standard \
	| tar -c --null -T - | tar -x -C "$$scratch"
NEEDS_PYTHON = import sys; sys.version_info >= (3, 11) or sys.exit("pinwheel needs Python 3.11 " \
	"or later, and this is %d.%d. Name another, as in: make PYTHON=python3.12" % sys.version_info[:2])

.PHONY: properties test test-slow lint wheel-check lower-bounds no-compiler windows-check mutation benchmark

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
	$(IN_SCRATCH); \
	$(BIN)/python -m build --outdir "$$scratch" . > "$$scratch/build.log"; \
	cp examples/graph-yes.json "$$scratch"; $(PYTHON) -m venv "$$scratch/venv"; cd "$$scratch"; \
	venv/bin/pip install --quiet ./*.whl; \
	venv/bin/pinwheel solve 3 4 5 8 --json | venv/bin/pinwheel verify -; \
	venv/bin/pinwheel report graph-yes.json -o page.html; grep -q '<svg' page.html; \
	if command -v coqchk > /dev/null || [ -n "$$PINWHEEL_REQUIRE_COQ" ]; then \
	  XDG_CACHE_HOME="$$scratch" venv/bin/pinwheel prove --coq; \
	  XDG_CACHE_HOME="$$scratch" venv/bin/pinwheel claims | grep -c 'kernel-checked (unary_length)'; \
	fi; \
	venv/bin/pinwheel test -q --no-summary --hypothesis-profile quick --hypothesis-seed $(SEED) \
	  --map proof.html; grep -q 'Known faults that it catches' proof.html

# Every dependency, and setuptools, at exactly the lowest version that pyproject.toml allows.
lower-bounds: $(VENV)/.dev
	$(IN_SCRATCH); $(COPY_CHECKOUT); \
	$(BIN)/python .ci/lower_bounds.py | tee "$$scratch/pins"; test -s "$$scratch/pins"; \
	$(PYTHON) -m venv "$$scratch/venv"; cd "$$scratch"; \
	venv/bin/pip install --quiet -r pins cvc5 playwright; \
	venv/bin/pip install --quiet --no-build-isolation -c pins -e .; \
	venv/bin/pytest -n auto -q --hypothesis-seed $(SEED) properties/; \
	venv/bin/pytest -n auto -q --hypothesis-seed $(SEED) $(TESTS)

# With a compiler that fails, both kinds of install must succeed, search in Python and say so.
no-compiler: $(VENV)/.dev
	$(IN_SCRATCH); $(COPY_CHECKOUT); $(PYTHON) -m venv "$$scratch/venv"; cd "$$scratch"; \
	for how in "" --editable; do \
	  CC=false venv/bin/pip install --quiet $$how .; \
	  test -z "$$(find . -name '_states*.so')"; \
	  venv/bin/pinwheel solve 3 4 5 8 --json 2> notes | venv/bin/pinwheel verify -; \
	  cat notes; test "$$(grep -c 'far slower' notes)" = 1; \
	done

# Each command and the quick main job, under real Windows Python.
windows-check: $(VENV)/.base
	PYTHON=$(abspath $(BIN))/python bash .ci/windows

mutation: $(VENV)/.mutation
	$(BIN)/python -m benchmarks.mutation checker $(ARGS)
	$(BIN)/python -m benchmarks.mutation reductions $(ARGS)

benchmark: $(VENV)/.bench
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.formulas
	$(BIN)/python -m benchmarks.solvers $(ARGS)

$(VENV)/.base: pyproject.toml $(wildcard proofs_smt/oracle/*/*.[ch])
	@$(PYTHON) -c '$(NEEDS_PYTHON)'
	$(PYTHON) -m venv $(VENV)
	@$(BIN)/python -c '$(NEEDS_PYTHON)' 2> /dev/null \
	  || { echo "$(VENV) was made by an older Python: delete it" >&2; exit 1; }
	$(BIN)/pip install --quiet -e .
	touch $@

$(VENV)/.dev $(VENV)/.mutation $(VENV)/.bench: $(VENV)/.%: $(VENV)/.base
	$(BIN)/pip install --quiet -e '.[$*]'
	touch $@
