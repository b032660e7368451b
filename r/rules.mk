.PHONY: install-r check-r test-r test-r-arrow lint-r

R_BUILD := $(CURDIR)/build/r
R_ENV := R_LIBS="$(R_BUILD)/library$(if $(R_LIBS),:$(R_LIBS))"

# The packages of $(1) that R lacks, or "R" itself.
r_missing = $(shell if command -v Rscript >/dev/null; then \
	Rscript -e 'cat(Filter(function(name) system.file(package = name) == "", commandArgs(TRUE)))' $(1); \
	else echo R; fi)

# Stands in for the target $(1) where $(2) is missing.
r_skip = $(if $(filter 1,$(L0BNB_REQUIRE_R)), \
	echo "$(1) FAILED: L0BNB_REQUIRE_R=1 and this machine lacks: $(2)" >&2; exit 1, \
	echo "$(1) SKIPPED because this machine lacks: $(2)")

install-r:
	mkdir -p "$(R_BUILD)/library"
	R CMD INSTALL --preclean --clean --library="$(R_BUILD)/library" r

# Checks a source tarball, away from the checkout. R CMD check itself fails only on errors.
check-r:
	@work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && cd "$$work" && \
	R CMD build "$(CURDIR)/r" && \
	{ R_PROFILE_USER="$(CURDIR)/r/tools/offline.R" _R_CHECK_TESTS_NLINES_=0 \
	    R CMD check --no-manual l0bnb_*.tar.gz || { cat l0bnb.Rcheck/00install.out; exit 1; }; } && \
	sed -n '/^> test_check/,/^> *$$/p' l0bnb.Rcheck/tests/testthat.Rout && \
	! grep '^Status:.*WARNING' l0bnb.Rcheck/00check.log

test-r:
	@missing="$(call r_missing,testthat Matrix MASS leaps remotes callr withr bit64 generics)"; \
	if [ -n "$$missing" ]; then $(call r_skip,test-r,$$missing); else \
	  $(MAKE) --no-print-directory lib venv install-r check-r && \
	  $(R_ENV) .venv/bin/python -m pytest tests/languages; fi

# Debian has neither arrow nor nanoarrow for R, so this fetches an R that has both from conda-forge.
R_ARROW_HOME ?= $(R_BUILD)/conda
R_ARROW_LIBRARY := $(R_BUILD)/arrow-library
in_arrow_r = R_LIBS="$(R_ARROW_LIBRARY)" micromamba run --prefix "$(R_ARROW_HOME)"

$(R_ARROW_HOME)/bin/R:
	@command -v micromamba >/dev/null || { echo "test-r-arrow needs micromamba on the PATH" >&2; exit 1; }
	micromamba create --yes --quiet --prefix "$(R_ARROW_HOME)" --channel conda-forge r-arrow r-nanoarrow r-testthat

test-r-arrow: $(R_ARROW_HOME)/bin/R
	mkdir -p "$(R_ARROW_LIBRARY)"
	$(in_arrow_r) R CMD INSTALL --preclean --clean --library="$(R_ARROW_LIBRARY)" r
	$(in_arrow_r) Rscript r/tools/test-arrow.R

# lintr looks names up in the installed package.
lint-r:
	@missing="$(call r_missing,lintr testthat)"; \
	if [ -n "$$missing" ]; then $(call r_skip,lint-r,$$missing); else \
	  $(MAKE) --no-print-directory install-r && $(R_ENV) Rscript r/tools/lint.R; fi
