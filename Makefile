# make report CAMPAIGN=lct1000   the draft certificate of inputs/lct1000.xlsx, in outputs/lct1000/
# make report IN=id              the same in Bahasa Indonesia
# make test                      the tests

PYTHON ?= $(if $(shell command -v python3.15),python3.15,python3)
CAMPAIGN ?= lct1000
METHOD ?= resistance
# What is recorded or created is never the default campaign.
NAMED_CAMPAIGN = $(if $(filter file,$(origin CAMPAIGN)),$(error Name the campaign: CAMPAIGN=...))
TOWCERT := .venv/bin/towcert
INSTALL = sh scripts/install.sh "$(PYTHON)"
# Not LANG or LANGUAGE, which are the system's own.
IN_LANGUAGE = $(if $(IN),--lang $(IN))
# Through the environment, so that the shell leaves quotation marks in a name or a reason alone.
export BY REASON NUMBER TIMESTAMP

.PHONY: help new bench intervals report reports review validate approve issue send register publish equipment desk check test validators lint examples clean pango

# make help                      this list
help:
	@sed -n 's/^# make/make/p' Makefile

report: pango
	@$(TOWCERT) report "inputs/$(CAMPAIGN)" $(IN_LANGUAGE)

# make new METHOD=resistance CAMPAIGN=mine   a blank inputs/mine.xlsx
# make new METHOD=...            or open-water, propulsion, waterjet, bollard-pull, calibration, custom
# make new METHOD=laboratory CAMPAIGN=laboratory   a blank inputs/laboratory.xlsx
new: .venv/installed
	@$(NAMED_CAMPAIGN)$(TOWCERT) new "$(METHOD)" "inputs/$(CAMPAIGN).xlsx"

# make reports                   the drafts of all campaigns in inputs/, on all cores
reports: pango
	@$(TOWCERT) report inputs/ $(IN_LANGUAGE)

# make check CAMPAIGN=lct1000    everything that is wrong or doubtful in that workbook
check: .venv/installed
	@$(TOWCERT) check "inputs/$(CAMPAIGN)"

# make review CAMPAIGN=lct1000   review.html and budgets.xlsx, for the quality manager
review: .venv/installed
	@$(TOWCERT) review "inputs/$(CAMPAIGN)"

# make approve CAMPAIGN=lct1000 BY="Name" [REASON="why the warnings are acceptable"]   records an approval
approve: .venv/installed
	@$(NAMED_CAMPAIGN)$(TOWCERT) approve "inputs/$(CAMPAIGN)" --by "$$BY" --accept-warnings "$$REASON"

# make issue CAMPAIGN=lct1000 BY="Name" [IN=id] [TIMESTAMP=URL]   outputs/lct1000/issued.pdf, and its record
issue: pango
	@$(NAMED_CAMPAIGN)$(TOWCERT) issue "inputs/$(CAMPAIGN)" --by "$$BY" $(IN_LANGUAGE) \
	  $(if $(TIMESTAMP),--timestamp "$$TIMESTAMP")

# make send NUMBER=EX-R-2010-047   writes the e-mail to the customer in outputs/, for you to send
send: .venv/installed
	@$(TOWCERT) send "$$NUMBER"

# make register                  what was issued, and what is approved
register: .venv/installed
	@$(TOWCERT) register

# make publish                   outputs/site/index.html, the status page for your web site
publish: .venv/installed
	@$(TOWCERT) register --publish outputs/site

# make equipment                 what falls due; outputs/equipment.html has each instrument's history
equipment: .venv/installed
	@$(TOWCERT) equipment

# make desk [PORT=8025]          the daily work in a browser, for the laboratory in inputs/
desk: pango
	@$(TOWCERT) desk inputs $(if $(PORT),--port "$(PORT)")

# make validate                  outputs/validation.pdf, from the published reference cases
validate: pango
	@$(TOWCERT) validate

test: pango .venv/installed-test
	.venv/bin/python -m pytest -q -n auto --dist worksteal

# make validators                installs dcclib and veraPDF for the tests; needs micromamba and Java
validators:
	@bash scripts/install-validators.sh

# make bench                     speed, as ratios; takes about ten minutes
bench: pango
	@.venv/bin/python -m bench.speed

# make intervals [COUNT=400] [WORLDS="hull-*"] [MARKDOWN=file]   how often intervals hold a simulated truth
intervals: .venv/installed
	@.venv/bin/python -m bench.intervals $(if $(COUNT),--count "$(COUNT)") \
	  $(if $(WORLDS),--worlds "$(WORLDS)") $(if $(MARKDOWN),--markdown "$(MARKDOWN)")

# make lint                      ruff's checks and formatting, mypy, and the import rules
lint: .venv/installed-test
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports --no-cache

# make examples                  writes the examples and the sheet reference anew; keeps your files
examples: .venv/installed
	.venv/bin/python scripts/regenerate.py

# make clean                     removes outputs/, unless your register is there
clean:
	@test -z "$$(find outputs -name register.sqlite ! -path 'outputs/example-register/*' 2>/dev/null)" || \
	  { echo "outputs/ holds a register. Move it out first."; exit 2; }
	rm -rf outputs

pango: .venv/installed
	@sh scripts/pango.sh

# A .venv that was moved with its directory, or whose Python is gone, is recreated.
ifneq ($(shell test -x .venv/bin/python && cat .venv/installed 2>/dev/null),$(CURDIR))
.PHONY: .venv/installed
endif

.venv/installed: pyproject.toml constraints.txt
	@$(INSTALL) .
	@echo "$(CURDIR)" > $@

.venv/installed-test: .venv/installed
	@$(INSTALL) ".[test]"
	@touch $@
