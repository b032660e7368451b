PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

LIB_VERSION := $(shell sed -n 's/.*l0bnb_version(void) { return "\(.*\)"; }/\1/p' capi/entries.c)
SONAME := libl0bnb.so.$(firstword $(subst ., ,$(LIB_VERSION)))
# cgo refuses these two in a #cgo line. The library works without them, as Python and R build it.
LINK_FLAGS := -Wl,-soname,$(SONAME),--version-script=$(CURDIR)/capi/exports.ld
LIB_SOURCES := go.mod go.sum include/l0bnb.h \
	$(shell find capi bnb cd core -type f ! -name '*_test.go' 2>/dev/null)

# Builds the library at $@, beside the link that the loader looks for. Go's own header is not ours.
define build-library
CGO_ENABLED=1 go build -trimpath -buildvcs=false -buildmode=c-shared $(COMPILE_FLAGS) \
	-ldflags="-s -extldflags \"'$(LINK_FLAGS)'\"" -o $@ ./capi
@rm -f $(@D)/libl0bnb.h
@ln -sf libl0bnb.so $(@D)/$(SONAME)
@touch $@
endef

.PHONY: lib install test-c

lib: build/libl0bnb.so

build/libl0bnb.so: $(LIB_SOURCES)
	$(build-library)

install: build/libl0bnb.so
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 644 include/l0bnb.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 $< "$(DESTDIR)$(LIBDIR)/libl0bnb.so.$(LIB_VERSION)"
	ln -sf libl0bnb.so.$(LIB_VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libl0bnb.so"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(LIB_VERSION)|' capi/l0bnb.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/l0bnb.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/l0bnb.pc"

# The same library, with Go checking every pointer that it stores. Every package is compiled anew
# for it, so the large ones that hardly run are not optimised.
build/cgocheck/libl0bnb.so: private COMPILE_FLAGS = -gcflags=all=-dwarf=false \
	-gcflags='github.com/...=-dwarf=false -N -l'
build/cgocheck/libl0bnb.so: private export GOEXPERIMENT = cgocheck2
build/cgocheck/libl0bnb.so: $(LIB_SOURCES)
	$(build-library)

COMPILE_TEST = $(CC) -std=gnu11 -D_GNU_SOURCE -O1 -g -Wall -Wextra -Werror -Iinclude $(filter %.c,$^) -lm -pthread -o $@

build/test-c: $(wildcard tests/c/*.[ch]) include/l0bnb.h | build/libl0bnb.so
	$(COMPILE_TEST) -Lbuild -ll0bnb

build/test-loading: $(wildcard tests/c/loading/*.[ch] tests/c/check.[ch]) include/l0bnb.h | build/libl0bnb.so
	$(COMPILE_TEST) -ldl

# As a position-independent program, the Go test shares the library's compiled packages.
test-c: build/test-c build/test-loading build/cgocheck/libl0bnb.so
	env go test -trimpath -buildmode=pie -vet=off ./capi
	LD_LIBRARY_PATH=build build/test-c
	LD_LIBRARY_PATH=build build/test-loading
	LD_LIBRARY_PATH=build/cgocheck build/test-c -many_solves
	MAKE=$(MAKE) tests/c/installed.sh
