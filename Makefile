# Everything is installed into .venv; the system's Python is left alone.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test lint

install: .venv/.base
	@echo "Installed. To use the kernel-rdf command in this terminal: source .venv/bin/activate" >&2

demo: .venv/.base
	@$(BIN)/kernel-rdf convert examples/books.anvl
	@$(MAKE) --no-print-directory install

test: .venv/.test
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict kernel_rdf benchmarks
	$(BIN)/lint-imports

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12 ...")'
	@$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	@echo "Installing into .venv" >&2
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[serve]' >&2
	@touch $@

.venv/.test .venv/.dev: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
