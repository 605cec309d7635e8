PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
# Without cached bytecode, each of the exchange's processes takes seconds longer to start.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run test lint

install: .venv/installed

.venv/installed: pyproject.toml requirements-dev.lock
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--requirement requirements-dev.lock --editable .
	touch $@

run: install
	$(BIN)/python manage.py demo --open $(ARGS)

test: install
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --data-dir "$$(mktemp -d)"
