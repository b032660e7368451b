"""`zig_cc.py TARGET ARGUMENT...` is Zig's C compiler, in a form that Go can call for any system."""

import os
import sys
from importlib.resources import files

# Go asks for these on macOS. Zig has only libSystem of Apple's libraries, and nothing in libl0bnb
# calls the others, or the link would fail.
UNWANTED = (["-lresolv"], ["-framework", "CoreFoundation"], ["-Wl,--compress-debug-sections=zlib"])


def without(arguments: list[str], unwanted: list[str]) -> list[str]:
    for start in reversed(range(len(arguments))):
        if arguments[start : start + len(unwanted)] == unwanted:
            arguments = arguments[:start] + arguments[start + len(unwanted) :]
    return arguments


def main() -> None:
    target, *arguments = sys.argv[1:]
    if "macos" in target:
        for unwanted in UNWANTED:
            arguments = without(arguments, unwanted)
    zig = str(files("ziglang") / "zig")
    os.execv(zig, [zig, "cc", "-target", target, *arguments])


if __name__ == "__main__":
    main()
