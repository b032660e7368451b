.PHONY: wheels

SYSTEMS := build/systems
SYSTEMS_PYTHON := $(CURDIR)/$(SYSTEMS)/tools/bin/python

# The library comes first because its rule fetches Go where that is missing.
$(SYSTEMS)/tools/ready: systems/requirements.txt | build/libl0bnb.so
	$(PYTHON) -m venv $(@D)
	$(SYSTEMS_PYTHON) -m pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@

# `make wheels ONLY="linux-amd64 windows-amd64"` builds some of them.
wheels: $(SYSTEMS)/tools/ready
	$(SYSTEMS_PYTHON) systems/wheels.py $(if $(ONLY),--only $(ONLY))
