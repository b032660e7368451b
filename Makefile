# `make demo`, `make test` and `make bench` do all their own set-up.
.DEFAULT_GOAL := lib

include capi/rules.mk python/rules.mk r/rules.mk bench/rules.mk
include systems/rules.mk

# The tests of real data read their CSV files from here, and skip without them.
override DATA := $(abspath $(DATA))
export DATA

# capi/ is tested from C, and would bring all of Arrow into each build.
SOLVER := ./bnb/... ./cd/... ./core/...
GOLANGCI_VERSION := v2.12.2
GOLANGCI := build/tools/$(GOLANGCI_VERSION)/golangci-lint

.PHONY: test test-go test-long fuzz lint lint-go clean

# The tests of Python and of R each keep one core busy, so they run side by side.
test: test-go test-c venv
	@$(MAKE) --no-print-directory test-r >build/test-r.log 2>&1 & r=$$!; \
	$(MAKE) --no-print-directory test-python; python=$$?; \
	wait $$r; r=$$?; cat build/test-r.log; [ $$python = 0 ] && [ $$r = 0 ]

test-go: build/libl0bnb.so
	env go test -trimpath $(SOLVER)
	env go test -trimpath -short -tags purego $(SOLVER)
	env go test -trimpath -short -race $(filter-out ./bnb/...,$(SOLVER))
	env go test -trimpath -short -race -run 'Thread|Interrupt|Share|Family|Limit' ./bnb/...

# The tests that take too long for every run, and all of the solver's under the race detector.
test-long: export L0BNB_LONG_TESTS = 1
test-long: venv
	env go test -trimpath -run 'Hopeless' ./bnb
	env go test -trimpath -short -race ./bnb/...
	$(MAKE) --no-print-directory test-python PYTEST_FLAGS='-m long'

# Checks SEEDS hostile problems, and a fifth as many each of choices among sets and of other families, against the exact oracle, and prints the seeds that fail.
# `make fuzz FROM=123 SEEDS=1` repeats one.
SEEDS ?= 100000
FROM ?= 0

fuzz: | build/libl0bnb.so
	env go test -trimpath -count=1 -timeout 0 -v -run '^TestNoHostile' ./bnb \
		-hostile $(SEEDS) -choices $$((($(SEEDS) + 4) / 5)) -widechoices $$((($(SEEDS) + 199) / 200)) \
		-families $$((($(SEEDS) + 4) / 5)) -resumes $$((($(SEEDS) + 19) / 20)) -from $(FROM)
	env go test -trimpath -run '^$$' -fuzz FuzzReader -fuzzminimizetime 1x -fuzztime $$((10 * $(SEEDS)))x ./bnb/checkpoint

lint: lint-go lint-python lint-r

lint-go: $(GOLANGCI)
	$(GOLANGCI) run
	$(GOLANGCI) run --build-tags purego,levers $(SOLVER)
	cd core/kernel/gen && $(CURDIR)/$(GOLANGCI) run

# Building it takes minutes, so conda-forge's build comes first, where micromamba can fetch it.
$(GOLANGCI): | build/libl0bnb.so
	micromamba create --yes --quiet --no-deps --prefix "$(CURDIR)/$(@D)/conda" --channel conda-forge \
		golangci-lint=$(GOLANGCI_VERSION:v%=%) >/dev/null 2>&1 && cp $(@D)/conda/bin/golangci-lint $@ || \
	GOBIN=$(CURDIR)/$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

clean:
	rm -rf build .venv python/l0bnb/libl0bnb.so
