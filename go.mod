module github.com/c5/c5

go 1.26.0

require (
	github.com/antlr4-go/antlr/v4 v4.13.1
	github.com/spf13/cobra v1.10.2
	github.com/tidwall/btree v1.8.2
	go.starlark.net v0.0.0-20261021141710-4f4267fb140d
	golang.org/x/term v0.49.0
	golang.org/x/text v0.45.0
)

require (
	github.com/google/go-cmp v0.7.0 // indirect
	github.com/inconshreveable/mousetrap v1.1.0 // indirect
	github.com/spf13/pflag v1.0.9 // indirect
	golang.org/x/exp v0.0.0-20240506185415-9bf2ced13842 // indirect
	golang.org/x/sys v0.51.0 // indirect
)
