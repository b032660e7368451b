#!/bin/sh
# A quick check that every system compiles. `make wheels` links them all.
set -eu
cd "$(dirname "$0")/.."

# These two have every file that Linux on x86-64 has not. What they lack of cgo is C, and comes next.
for target in windows/amd64 darwin/arm64; do
  GOOS=${target%/*} GOARCH=${target#*/} CGO_ENABLED=0 go build -trimpath -gcflags='all=-N -l -dwarf=false' ./bnb/...
done

compile() {
  "$@" -fsyntax-only -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror -Iinclude
}
compile x86_64-w64-mingw32-gcc capi/host/*_windows.c capi/*_windows.c capi/advice.c capi/report.c capi/arrow/*.c
# macOS's files use only POSIX.
compile "${CC:-cc}" capi/host/*_darwin.c

declared=$(sed -n 's/^[a-z].*\(l0bnb_[a-z0-9_]*\)(.*/\1/p' include/l0bnb.h | sort)
exported=$(sed -n 's/^EXPORT(\(.*\))$/\1/p' capi/exports_windows.c | sort)
if [ "$declared" != "$exported" ]; then
  echo "capi/exports_windows.c and include/l0bnb.h differ in:" $(printf '%s\n' "$declared" "$exported" | sort | uniq -u) >&2
  exit 1
fi
