version: "2"

linters:
  enable:
    - errorlint
    - exhaustive
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    exhaustive:
      default-signifies-exhaustive: true
  exclusions:
    rules:
      # avo's instructions are meant to be read as assembly, without a package name.
      - path: (^|/)gen/
        text: dot.imports

formatters:
  enable:
    - gofmt
