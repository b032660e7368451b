#!/bin/sh
# Installs the library in a staging folder, and uses it from there as a user would.
set -eu
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
lib=$stage/opt/l0bnb/lib
strict="-Wall -Wextra -pedantic -Werror"

check() {
  printf '%s ... ' "$1"
  "$1"
  echo ok
}

${MAKE:-make} -s install PREFIX=/opt/l0bnb DESTDIR="$stage"
export PKG_CONFIG_LIBDIR="$lib/pkgconfig" PKG_CONFIG_SYSROOT_DIR="$stage" LD_LIBRARY_PATH="$lib"
flags=$(pkg-config --cflags --libs l0bnb)

run() {
  "$@" $strict $flags -o "$stage/program"
  "$stage/program" > "$stage/output"
}

the_header_is_c99_and_cpp_and_the_versions_agree() {
  printf '#include <l0bnb.h>\n#include <stdio.h>\nint main(void) { return puts(l0bnb_version()) < 0; }\n' > "$stage/version.c"
  run "${CC:-cc}" -std=c99 "$stage/version.c"
  run "${CXX:-c++}" -std=c++11 -x c++ "$stage/version.c"
  pkg-config --modversion l0bnb | diff - "$stage/output"
}

the_exports_are_the_functions_of_the_header() {
  grep -o '^[a-z].*l0bnb_[a-z_]*(' include/l0bnb.h | sed 's/.*\(l0bnb_[a-z_]*\)(/\1/' | sort > "$stage/declared"
  nm -D --defined-only "$lib/libl0bnb.so" | awk '{print $3}' | sort | diff - "$stage/declared"
}

the_library_has_a_soname_and_is_never_unloaded() {
  readelf -d "$lib/libl0bnb.so.0" > "$stage/dynamic"
  grep -q 'SONAME.*\[libl0bnb\.so\.0\]' "$stage/dynamic"
  grep -q NODELETE "$stage/dynamic"
}

the_examples_find_what_they_planted() {
  run "${CC:-cc}" -std=c99 examples/solve.c
  [ "$(awk '{print $1}' "$stage/output" | xargs)" = "optimal: x3 x17 x42" ]
  run "${CC:-cc}" -std=c99 examples/arrow.c
  [ "$(grep optimal "$stage/output" | cut -d: -f2 | xargs -d '\n' printf '%s;')" = " area; area age;" ]
  run "${CC:-cc}" -std=c99 examples/choose.c
  [ "$(xargs < "$stage/output")" = "x2 3.0 x11 -2.0" ]
  run "${CC:-cc}" -std=c99 examples/logistic.c
  [ "$(awk '{print $1}' "$stage/output" | xargs)" = "x4 x9 deviance" ]
}

the_quick_start_runs() {
  sed -n '/^```c$/,/^```$/{p;/^```$/q}' docs/c.md | grep -v '^```' > "$stage/start.c"
  run "${CC:-cc}" -std=c99 "$stage/start.c"
  grep -q '^column 1' "$stage/output"
}

a_forked_child_works_after_the_library_is_uninstalled() {
  run "${CC:-cc}" -DLIBRARY="\"$lib/libl0bnb.so.$(pkg-config --modversion l0bnb)\"" tests/c/standalone/uninstalled.c
}

check the_header_is_c99_and_cpp_and_the_versions_agree
check the_exports_are_the_functions_of_the_header
check the_library_has_a_soname_and_is_never_unloaded
check the_examples_find_what_they_planted
check the_quick_start_runs
check a_forked_child_works_after_the_library_is_uninstalled
