# Converts the rhythm files in SRC into OUT, remaking only what has changed: make pdf SRC=my/folder

HERE := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
SRC ?= $(HERE)/fixtures
OUT ?= $(if $(filter $(HERE)/fixtures,$(SRC)),$(HERE)/out,$(SRC)/out)
FLAGS ?=
PYTHON ?= python3

VENV := $(HERE)/.venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SYSTEM_LILYPOND := $(shell command -v lilypond)
LILYPOND := $(if $(SYSTEM_LILYPOND),,$(VENV)/.pdf)

# Make splits names at spaces, so those of SRC and OUT are spelled with a "?" in lists and escaped in rules.
empty :=
space := $(empty) $(empty)
escaped = $(subst $(space),\$(space),$(1))
STEMS := $(shell cd '$(subst ','\'',$(SRC))' 2>/dev/null && for f in *.rhy; do [ -f "$$f" ] && printf '%s\n' "$${f%.rhy}"; done | tr ' ' '?')
outputs = $(foreach stem,$(STEMS),$(call escaped,$(OUT))/$(subst ?,\$(space),$(stem)).$(1))
FORMATS := ly musicxml midi svg pdf png

.PHONY: all help $(FORMATS) serve test lint bench clean has-files
.DELETE_ON_ERROR:

all: ly musicxml svg ## Set up, and convert to LilyPond, MusicXML and SVG
	@echo "The results are in $(OUT)."

help: ## List the targets
	@grep -hE '^[a-z]+:.*## ' $(HERE)/Makefile | sed -E 's/^([a-z]+):.*## /\1\t/' | expand -t 10
	@echo "Variables: SRC (a folder of .rhy files), OUT (default SRC/out), FLAGS (such as '--style strict')."

ly: has-files $(call outputs,ly) ## Write LilyPond source
musicxml: has-files $(call outputs,musicxml) ## Write MusicXML
midi: has-files $(call outputs,mid) ## Write MIDI
svg: has-files $(call outputs,svg) ## Draw SVG
pdf: has-files $(call outputs,pdf) ## Draw PDF with LilyPond (from PyPI, if there is none on PATH)
png: has-files $(call outputs,png) ## Draw PNG with LilyPond

has-files:
	@test $(words $(STEMS)) != 0 || { echo "There is no .rhy file in $(SRC)." >&2; exit 1; }

define conversion
$(call escaped,$(OUT))/%.$(1): $(call escaped,$(SRC))/%.rhy | $(VENV)/.base $(2)
	$(BIN)/metricsplit convert $(FLAGS) -o '$$(subst ','\'',$$@)' -- '$$(subst ','\'',$$<)'
endef
$(foreach suffix,ly musicxml mid,$(eval $(call conversion,$(suffix))))
$(foreach suffix,pdf png,$(eval $(call conversion,$(suffix),$(LILYPOND))))
$(eval $(call conversion,svg,$(if $(SYSTEM_LILYPOND),,$(VENV)/.pdf-if-possible)))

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
