ifeq ($(OS),Windows_NT)
PYTHON ?= python
SCRIPTS := Scripts
else
PYTHON ?= python3
SCRIPTS := bin
endif
VENV ?= .venv
BIN := $(VENV)/$(SCRIPTS)
# The narrow-band tables and reference results, which cannot ship with the project.
SHARED ?= ../shared
export GASRAD_SHARED := $(abspath $(SHARED))

.PHONY: demo test lint wheel-check floors docs figures validate bench coefficients clean

demo: $(VENV)/installed
	$(BIN)/gasrad balance cases/walking-beam-zone.yaml
	$(BIN)/gasrad report cases/walking-beam-zone.yaml --out sheet.html

test: $(VENV)/installed
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: $(VENV)/installed
	PYTHON=$(abspath $(BIN))/python bash .ci/check-install

# The tests again, on the oldest release of each dependency that pyproject.toml allows.
floors: $(VENV)/installed
	$(PYTHON) -m venv --clear $(VENV)/floors
	$(BIN)/python .ci/floors.py > $(VENV)/floors.txt
	$(VENV)/floors/$(SCRIPTS)/python -m pip install --quiet --constraint $(VENV)/floors.txt --editable '.[test]'
	OPENBLAS_NUM_THREADS=1 $(VENV)/floors/$(SCRIPTS)/pytest -n auto

docs: $(VENV)/installed
	$(BIN)/python -m benchmarks.manual

figures: $(VENV)/installed
	$(BIN)/python -m benchmarks.figures
	$(BIN)/python -m benchmarks.gallery

validate: $(VENV)/installed
	$(BIN)/python -m benchmarks.accuracy

bench: $(VENV)/installed
	$(BIN)/python -m benchmarks.speed

coefficients: $(VENV)/installed
	$(BIN)/gasrad fit band --band-data $(SHARED)/narrow-band \
		--line-by-line $(SHARED)/reference/lbl-fitting.csv --out gasrad_cli/gas/data/band.json
	$(BIN)/gasrad fit wsgg --source snb --band-data $(SHARED)/narrow-band \
		--out gasrad_cli/gas/data/wsgg-nie.json --csv $(VENV)/wsgg-nie.csv

clean:
	rm -rf $(VENV) build dist .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "gasrad needs Python 3.11 or later; try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q gasrad_cli
	touch $@
