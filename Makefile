# Converts the files in SRC into OUT, remaking only what has changed: make pdf SRC=my/folder

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
SRC ?= $(HERE)/fixtures
OUT ?= $(if $(filter $(HERE)/fixtures,$(SRC)),$(HERE)/out,$(SRC)/out)
FLAGS ?=
PARTS ?= pdf
PYTHON ?= python3

VENV := $(HERE)/.venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SYSTEM_LILYPOND := $(shell command -v lilypond)
LILYPOND := $(if $(SYSTEM_LILYPOND),,$(VENV)/.pdf)

FORMATS := ly ily musicxml mscz midi svg pdf png

# A leading ~/ stays outside the quotes, since zsh and sh pass SRC=~/pieces on as it is.
quoted = $(subst '~/,~/','$(subst ','\'',$(1))')
# One process finds what has changed and converts it, so that LilyPond gets many files to a call.
convert = @$(BIN)/metricsplit convert --update --no-subfolders $(FLAGS) $(1) -o $(call quoted,$(OUT)$(2)/) -- $(call quoted,$(SRC))

.PHONY: all help $(FORMATS) parts serve test lint bench clean
.DELETE_ON_ERROR:

all: ly musicxml svg ## Set up, and convert to LilyPond, MusicXML and SVG
	@echo "The results are in $(OUT)."

help: ## List the targets
	@grep -hE '^[a-z]+:.*## ' $(HERE)/Makefile | sed -E 's/^([a-z]+):.*## /\1\t/' | expand -t 10
	@echo "Variables: SRC (a folder of inputs), OUT (default SRC/out), FLAGS (such as '--style strict'), PARTS (formats)."

ly: ## Write LilyPond source
ily: ## Write LilyPond variables, to include in a file of your own
musicxml: ## Write MusicXML
mscz: ## Write MuseScore files
midi: ## Write MIDI
svg: $(if $(SYSTEM_LILYPOND),,$(VENV)/.pdf-if-possible) ## Draw SVG
pdf: $(LILYPOND) ## Draw PDF with LilyPond (from PyPI, if there is none on PATH)
png: $(LILYPOND) ## Draw PNG with LilyPond

$(FORMATS): $(VENV)/.base
	$(call convert,--to $@)

parts: $(VENV)/.base $(if $(filter pdf png,$(PARTS)),$(LILYPOND)) ## Write each part into OUT/parts, as PDF by default
	$(call convert,--parts $(addprefix --to ,$(PARTS)),/parts)

serve: $(VENV)/.web ## Start the playground
	$(BIN)/metricsplit serve

test: $(VENV)/.dev ## Run the tests
	cd $(HERE) && .venv/bin/python -m pytest -n auto -q

# Mypy and import-linter want the packages where they are installed, so they get a copy laid out like that.
lint: $(VENV)/.dev ## Run ruff, mypy and import-linter
	cd $(HERE) && .venv/bin/ruff check . && .venv/bin/ruff format --check .
	cd $(HERE) && rm -rf build/typed && mkdir -p build/typed && cp -R metricsplit benchmarks docs/*.py build/typed \
		&& cp -R exporters grammar build/typed/metricsplit
	cd $(HERE)/build/typed && ../../.venv/bin/mypy --strict --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache .
	cd $(HERE)/build/typed && ../../.venv/bin/lint-imports ../../pyproject.toml --no-cache --no-logo

bench: $(VENV)/.base ## Measure speed beside music21
	$(BIN)/python $(HERE)/benchmarks/speed.py
	$(BIN)/python $(HERE)/benchmarks/speed_of_scores.py

clean: ## Remove the converted examples and the build files
	rm -rf $(HERE)/out $(HERE)/build

$(VENV)/.base: $(HERE)/pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable $(HERE)/
	@touch $@

$(VENV)/.pdf $(VENV)/.web $(VENV)/.dev: $(VENV)/.%: $(VENV)/.base
	$(INSTALL) --editable '$(HERE)/[$*]'
	@touch $@

# PyPI has no LilyPond for some systems. SVG can do without it, in a plainer form.
$(VENV)/.pdf-if-possible: $(VENV)/.base
	$(INSTALL) lilypond || echo "Going on without LilyPond."
	@touch $@
