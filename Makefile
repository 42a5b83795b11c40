PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# Files go out in the order of their names. The browser's long ones come first, so that neither core ends up idle.
PYTEST := $(BIN)/pytest --numprocesses=2 --dist=loadfile --no-loadscope-reorder

.PHONY: run test quick checks kernels types scripts bench image installs docs pins

run: $(VENV)/installed  ## Serve the dashboard; ARGS="--port 8060" passes flags
	$(BIN)/epiroute serve $(ARGS)

test: checks  ## Lint, check types and run every test
	.ci/programs $(BIN)/python
	$(PYTEST) $(ARGS)

quick: checks  ## The same without the tests that need a browser
	$(PYTEST) --ignore=tests/browser $(ARGS)

checks: $(VENV)/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@# Side by side. The kernels are compiled once, so that the test processes and their servers do not each do it.
	$(MAKE) --no-print-directory --jobs=2 kernels types scripts

kernels:
	$(BIN)/python -c "from engine.runtime.warming import warm_up; warm_up()"

types:
	$(BIN)/mypy

scripts:
	.ci/scripts

bench: $(VENV)/installed-test  ## Measure the speed and memory targets; ARGS="--quick load" shortens and picks
	.ci/programs $(BIN)/python
	$(BIN)/python -m tests.benchmarks $(ARGS)

image:  ## Build and try the container image without a Docker engine (Debian, as root)
	.ci/image

installs:  ## Install from a wheel and from a git URL, and try each
	.ci/installs

docs: $(VENV)/installed  ## Rewrite the model and disease pages from their declarations
	$(BIN)/python -m tests.model_pages
	$(BIN)/python -m tests.reference_pages

pins:  ## Move constraints.txt to the newest versions that pyproject.toml allows
	$(PYTHON) -m venv --clear $(VENV)
	$(INSTALL) --editable ".[test]"
	sed -n 1p constraints.txt > $(VENV)/pins
	$(BIN)/python -m pip freeze --exclude-editable >> $(VENV)/pins
	mv $(VENV)/pins constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --constraint constraints.txt --editable .
	touch $@

$(VENV)/installed-test: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --constraint constraints.txt --editable ".[test]"
	touch $@ $(VENV)/installed
