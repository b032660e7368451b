.PHONY: wheels licences check-systems test-systems lint-workflows

SYSTEMS := build/systems
SYSTEMS_PYTHON := $(CURDIR)/$(SYSTEMS)/tools/bin/python
SYSTEMS_INSTALL := $(SYSTEMS_PYTHON) -m pip install --quiet --disable-pip-version-check --requirement

# The library comes first because its rule fetches Go where that is missing.
$(SYSTEMS)/tools/for-wheels: systems/requirements.txt | build/libl0bnb.so
	$(PYTHON) -m venv $(@D)
	$(SYSTEMS_INSTALL) $<
	@touch $@

$(SYSTEMS)/tools/for-tests: tests/systems/requirements.txt $(SYSTEMS)/tools/for-wheels
	$(SYSTEMS_INSTALL) $<
	@touch $@

# `make wheels ONLY="linux-amd64 windows-amd64"` builds some of them.
wheels: $(SYSTEMS)/tools/for-wheels
	$(SYSTEMS_PYTHON) systems/licences.py --check
	$(SYSTEMS_PYTHON) systems/wheels.py $(if $(ONLY),--only $(ONLY))

licences: $(SYSTEMS)/tools/for-wheels
	$(SYSTEMS_PYTHON) systems/licences.py

check-systems: | build/libl0bnb.so
	systems/check.sh

test-systems: wheels $(SYSTEMS)/tools/for-tests
	@for program in wine qemu-aarch64-static aarch64-linux-gnu-gcc x86_64-w64-mingw32-gcc micromamba R; do \
	  command -v $$program >/dev/null || { echo "test-systems needs $$program: see docs/systems.md" >&2; exit 1; }; done
	PYTHONPATH=systems $(SYSTEMS_PYTHON) -m pytest -o faulthandler_timeout=0 --verbose tests/systems $(PYTEST_FLAGS)

ACTIONLINT := $(SYSTEMS)/actionlint/bin/actionlint

$(ACTIONLINT):
	micromamba create --yes --quiet --prefix "$(CURDIR)/$(SYSTEMS)/actionlint" --channel conda-forge actionlint

lint-workflows: $(ACTIONLINT)
	PATH="$(CURDIR)/$(<D):$$PATH" actionlint
