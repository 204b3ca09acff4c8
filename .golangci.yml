version: "2"
run:
  build-tags: [interop]
linters:
  default: standard
  enable: [errorlint, gocognit, unconvert, unparam, usetesting]
  settings:
    gocognit:
      min-complexity: 40
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
