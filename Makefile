# Each target first installs whatever it needs and is missing.
VENV ?= .venv
BIN = $(VENV)/bin
SETUP = VENV='$(VENV)' sh scripts/setup.sh

# `make benchmark PARTS="quality speed" CORPORA=postgres-en-es LIMIT=500`; the default is all.
# For the parts that run on real jobs, CORPORA names jobs, or is `develop` or `report`.
PARTS ?=
CORPORA ?=
LIMIT ?=

# The tests start hundreds of processes, each of which would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo serve test lint plunit pytest system-python benchmark tools dev-tools

demo: tools
	@PATH="$$(cd '$(BIN)' && pwd):$$PATH" sh demo/run.sh build/demo

serve:
	@$(SETUP) serve
	$(BIN)/ebmt-prolog learn demo/train.tsv -o build/demo
	$(BIN)/ebmt-prolog serve build/demo

# The checks that use one core run beside pytest.
test: dev-tools
	@$(MAKE) --no-print-directory --jobs=2 --output-sync=target pytest lint plunit system-python

lint: dev-tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

plunit: dev-tools
	@for file in tests/prolog/test_*.pl; do \
	    echo "plunit $$file"; \
	    swipl -f none --on-warning=status --on-error=status -g run_tests -t halt "$$file" \
	        </dev/null || exit 1; \
	done

pytest: dev-tools
	$(BIN)/pytest -q -n 2 --dist loadfile

system-python: dev-tools
	@VENV='$(VENV)' sh scripts/system-python.sh

benchmark: dev-tools
	$(BIN)/python -m tests.benchmarks.run $(PARTS) $(CORPORA:%=--corpus %) $(LIMIT:%=--limit %)

tools:
	@$(SETUP)

dev-tools:
	@$(SETUP) dev
