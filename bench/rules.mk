# make bench [SECTIONS="suite layout"] [QUICK=1] [DATA=folder]. bench/run.py lists the others.
AGAINST ?= ff07f66
# A name such as HEAD~1 moves, so each build is kept under its hash. It is empty for an unknown one.
AGAINST_HASH := $(shell git rev-parse --quiet --verify --short '$(AGAINST)^{commit}' 2>/dev/null)

# $(call for-sections,sections,prerequisite) is the prerequisite where one of the sections will run.
for-sections = $(if $(if $(SECTIONS),$(filter $(1),$(SECTIONS)),all),$(2))

.PHONY: bench

bench: .venv/with-bench python/l0bnb/libl0bnb.so \
		$(call for-sections,suite scaling diabetes,build/bench/env-toolkit/ready) \
		$(call for-sections,scaling families,build/bench/env-el0ps/ready) \
		$(call for-sections,subsets everyday,build/bench/env-okridge/ready) \
		$(call for-sections,levers,build/bench/levers/l0bnb/libl0bnb.so) \
		$(call for-sections,release,$(AGAINST_HASH:%=build/bench/release-%/ready)) \
		$(call for-sections,r,$(if $(shell command -v Rscript),install-r))
	@BENCH_QUICK='$(QUICK)' BENCH_DATA='$(DATA)' BENCH_SEED='$(SEED)' BENCH_ROWS='$(ROWS)' \
		BENCH_LIMIT='$(LIMIT)' BENCH_AGAINST='$(AGAINST_HASH)' .venv/bin/python bench/run.py $(SECTIONS)

.venv/with-bench: bench/requirements/ours.txt | .venv/with-sklearn
	$(PIP_INSTALL) --requirement $<
	touch $@

# The peers need NumPy versions that differ, and the toolkit has our import name.
build/bench/env-%/ready: bench/requirements/%.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# An earlier commit, built by its own rules. The library comes first, since it may bring Go.
build/bench/release-%/ready: | build/libl0bnb.so
	rm -rf $(@D)
	mkdir -p $(@D)
	git archive $* | tar -x -C $(@D)
	$(MAKE) -C $(@D) python/l0bnb/libl0bnb.so
	touch $@

# A second copy of the package, whose library can turn levers off.
build/bench/levers/l0bnb/libl0bnb.so: private export GOFLAGS += -tags=levers
build/bench/levers/l0bnb/libl0bnb.so: build/libl0bnb.so $(shell find python/l0bnb -name '*.py')
	rm -rf $(@D)
	mkdir -p $(@D)
	cd python/l0bnb && cp --parents $(patsubst python/l0bnb/%,%,$(filter %.py,$^)) "$(CURDIR)/$(@D)"
	$(build-library)
