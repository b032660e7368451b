"""The systems that get a wheel, and how Go builds for each from any other."""

import os
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Target:
    goos: str
    goarch: str
    zig_name: str
    wheel_tag: str

    @property
    def name(self) -> str:
        return f"{self.goos}-{self.goarch}"

    def go_environment(self) -> dict[str, str]:
        compiler = [sys.executable, str(ROOT / "systems" / "zig_cc.py"), self.zig_name]
        return os.environ | {
            "GOOS": self.goos,
            "GOARCH": self.goarch,
            # A wheel has to run on the oldest processor, whatever this machine prefers.
            "GOAMD64": "v1",
            "GOARM64": "v8.0",
            "CGO_ENABLED": "1",
            "CC": shlex.join(compiler),
        }


# macOS 12 is the oldest that Go runs on.
TARGETS = (
    Target("linux", "amd64", "x86_64-linux-gnu.2.28", "manylinux_2_28_x86_64"),
    Target("linux", "arm64", "aarch64-linux-gnu.2.28", "manylinux_2_28_aarch64"),
    Target("windows", "amd64", "x86_64-windows-gnu", "win_amd64"),
    Target("darwin", "amd64", "x86_64-macos.12.0", "macosx_12_0_x86_64"),
    Target("darwin", "arm64", "aarch64-macos.12.0", "macosx_12_0_arm64"),
)
