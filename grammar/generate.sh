#!/bin/sh
# Regenerates the parser from C5.g4. Needs Java and npm.
set -eu
cd "$(dirname "$0")"
npx --yes antlr4ng-cli@2.0.0 -Werror -Dlanguage=Go -package parser -no-listener -no-visitor -o internal/parser C5.g4
rm internal/parser/*.interp internal/parser/*.tokens
# ANTLR ends each rule with an unreachable goto that keeps its label in use; go vet rejects that.
sed 's|^\treturn localctx$|\tif true {\n\t\treturn localctx\n\t}|; s|^\tgoto errorExit // Trick.*|\tgoto errorExit|' \
	internal/parser/c5_parser.go | gofmt >internal/parser/parser.go
rm internal/parser/c5_parser.go
