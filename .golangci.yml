version: "2"
linters:
  default: none
  enable: [errcheck, errorlint, govet, ineffassign, misspell, staticcheck, unconvert, unused]
  settings:
    errcheck:
      # These go to a terminal, or to a buffered writer whose Flush is checked.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
formatters:
  enable: [gofmt]
