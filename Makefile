# Each target is one plain command; docs/building.md lists them for machines without make.

ifeq ($(OS),Windows_NT)
PYTHON ?= python
VENV_PYTHON := .venv/Scripts/python
else
PYTHON ?= python3
VENV_PYTHON := .venv/bin/python
endif
RUN := "$(VENV_PYTHON)" -m
BOOK = $(RUN) tbbook $(if $(ADDRESS),--address "$(ADDRESS)") $(if $(filter no,$(SOLUTIONS)),--no-solutions)
INSTALLED := .venv/installed

ifneq ($(filter-out yes no,$(SOLUTIONS)),)
$(error SOLUTIONS must be yes or no)
endif

.PHONY: book page test refresh lab pdf bench crosscheck lint

book: $(INSTALLED)
	$(BOOK)

page: $(INSTALLED)
	$(RUN) tbbook --only $(PAGE) --out _build/page

test: $(INSTALLED)
	$(RUN) pytest -n auto --maxprocesses 4

refresh: $(INSTALLED)
	$(RUN) pytest -n auto --maxprocesses 4 --refresh $(if $(PAGE),$(PAGE:%=chapters/%.md),chapters)

lab: $(INSTALLED)
	$(RUN) tbbook.lab

pdf: $(INSTALLED)
	$(BOOK) --pdf

bench: $(INSTALLED)
	$(RUN) benchmarks

crosscheck: $(INSTALLED)
	$(RUN) tests.crosscheck

lint: $(INSTALLED)
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy

# pip compiles what it installs, but not an editable project; Python may be told never to do so.
$(INSTALLED): requirements.txt pyproject.toml
	$(PYTHON) -c "import sys; sys.exit('Python 3.11 or later is needed: make PYTHON=...' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv .venv
	$(RUN) pip install --quiet -r requirements.txt
	$(RUN) pip install --quiet --no-deps --editable .
	$(RUN) compileall -q tbmath tbcore tbcheck tbbook
	"$(VENV_PYTHON)" -c "open('$@', 'w').close()"
