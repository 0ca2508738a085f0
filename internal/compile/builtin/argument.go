package builtin

import (
	"fmt"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// What the functions share: the checking of arguments, and the cache of patterns.

type evaluator = func(env *ir.Env, arguments []wm.Value) (wm.Value, error)

func show(env *ir.Env, v wm.Value) string {
	return diag.Shorten(syntax.Printer{Symbols: env.Symbols}.Value(v))
}

func expected(env *ir.Env, what string, found wm.Value) error {
	return fmt.Errorf("expected %s, found %s", what, show(env, found))
}

func needNumber(env *ir.Env, v wm.Value) error {
	if v.IsNumber() {
		return nil
	}
	if _, spellsOne, _ := syntax.ParseNumber(strings.TrimSpace(env.Symbols.Text(v))); spellsOne {
		return fmt.Errorf("expected a number, found the text %s; (number ...) or (decimal ...) reads it", show(env, v))
	}
	return expected(env, "a number", v)
}

// wholeOf accepts a number of any kind that has no fraction.
func wholeOf(env *ir.Env, v wm.Value) (int64, error) {
	if !v.IsWhole() {
		return 0, expected(env, "a whole number", v)
	}
	return v.Int(), nil
}

// textOf accepts a number too, since a code such as 90210 is read as one.
func textOf(env *ir.Env, v wm.Value) (string, error) {
	if v.IsNil() {
		return "", expected(env, "text", v)
	}
	return env.Symbols.Text(v), nil
}

// checkConstant returns a Check that tries an argument, if the call gives it as a constant.
func checkConstant[T any](index int, compile func(string) (T, error)) func(*wm.Symbols, []ir.Expr) error {
	return func(symbols *wm.Symbols, arguments []ir.Expr) (err error) {
		if text, known := constantText(symbols, arguments, index); known {
			_, err = compile(text)
		}
		return err
	}
}

func constantText(symbols *wm.Symbols, arguments []ir.Expr, index int) (text string, known bool) {
	if index < len(arguments) {
		if constant, ok := arguments[index].(*ir.Constant); ok && !constant.Value.IsNil() {
			return symbols.Text(constant.Value), true
		}
	}
	return "", false
}

// mostPatterns bounds each cache, since patterns may come from data.
const mostPatterns = 512

// compiled returns a pattern from a cache, compiling it if need be. A full cache forgets an
// arbitrary entry: forgetting the oldest would miss every time in a loop over too many patterns.
func compiled[T any](cache *map[string]*T, source string, compile func(string) (*T, error)) (*T, error) {
	if pattern := (*cache)[source]; pattern != nil {
		return pattern, nil
	}
	pattern, err := compile(source)
	if err != nil {
		return nil, err
	}
	if *cache == nil {
		*cache = map[string]*T{}
	}
	for other := range *cache {
		if len(*cache) < mostPatterns {
			break
		}
		delete(*cache, other)
	}
	(*cache)[source] = pattern
	return pattern, nil
}
