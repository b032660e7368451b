name: Systems

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  wheels:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: make wheels
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist/

  python:
    needs: wheels
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.system }}
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist/
      - name: Test the wheel
        run: |
          pip install --no-index --no-deps --only-binary :all: --find-links dist l0bnb-go
          pip install --find-links dist "l0bnb-go[test]"
          pytest tests/python tests/sklearn
      - name: Build from the source, and test that
        run: |
          pip install --force-reinstall --no-deps .
          pytest tests/python/test_any_system.py tests/python/test_solve.py

  go-and-c:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go test ./bnb/... ./cd/... ./core/...
      - run: make test-c
        if: runner.os == 'Linux'

  r:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.system }}
    steps:
      # The package links to the Go source.
      - run: git config --global core.symlinks true
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
      - run: Rscript -e 'install.packages(c("bit64", "callr", "generics", "leaps", "testthat", "withr"))'
      - run: R CMD build r
      - run: R CMD check --no-manual l0bnb_*.tar.gz
        env:
          _R_CHECK_TESTS_NLINES_: "0"
