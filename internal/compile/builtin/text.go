package builtin

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

var textFunctions = table{
	"concat": {Signature: takes(0, ir.Many, "(concat value...)"), Eval: concat, Result: ir.Symbols,
		Gives:   ir.TextSort,
		SQL:     &ir.SQLForm{Takes: ir.Symbols, SpellsNil: true, Templates: templates("%s || %s", "%s || %s")},
		Summary: "join values into one text, with nothing between them"},
	"format": {Signature: takes(1, ir.Many, `(format "template" value...)`), Eval: format, Check: checkFormat, Result: ir.Symbols,
		Gives:   ir.TextSort,
		Summary: "put values in place of %s, %d and %f, which take a width, a precision and the flags - 0 and ,"},
	"upper": {Signature: takes(1, 1, "(upper text)"), Eval: rewrite(upper), Result: ir.Symbols,
		Gives:   ir.TextSort,
		SQL:     &ir.SQLForm{Takes: ir.Symbols, ASCII: true, Templates: templates("upper(%s)", `upper(%s COLLATE "C")`)},
		Summary: "put a text in upper case"},
	"lower": {Signature: takes(1, 1, "(lower text)"), Eval: rewrite(lower), Result: ir.Symbols,
		Gives:   ir.TextSort,
		SQL:     &ir.SQLForm{Takes: ir.Symbols, ASCII: true, Templates: templates("lower(%s)", `lower(%s COLLATE "C")`)},
		Summary: "put a text in lower case"},
	"trim": {Signature: takes(1, 1, "(trim text)"), Eval: rewrite(strings.TrimSpace), Result: ir.Symbols,
		Gives:   ir.TextSort,
		Summary: "drop the white space at both ends"},
	"length": {Signature: takes(1, 1, "(length text)"), Eval: length, Result: ir.Integers,
		Gives:   ir.NumberSort,
		SQL:     &ir.SQLForm{Takes: ir.Symbols, Templates: templates("length(%s)", "length(convert_to(%s, 'UTF8'), 'UTF8')::bigint")},
		Summary: "count the characters"},
	"substring": {Signature: takes(2, 3, "(substring text first [last])"), Eval: substring, Result: ir.Symbols,
		Takes: []ir.Sort{ir.AnySort, ir.NumberSort, ir.NumberSort}, Gives: ir.TextSort,
		Summary: "give the characters from first to last, counted from 1"},
	"replace": {Signature: takes(3, 3, "(replace text old new)"), Eval: replace, Result: ir.Symbols,
		Gives:   ir.TextSort,
		Summary: "replace every occurrence"},
	"contains": {Signature: takes(2, 2, "(contains text part)"), Eval: search(strings.Contains), Result: ir.Symbols,
		Gives:   ir.BooleanSort,
		SQL:     &ir.SQLForm{Takes: ir.Symbols, Decides: true, Templates: templates("instr(%s, %s) > 0", "strpos(%s, %s) > 0")},
		Summary: "say whether a text has a part"},
	"starts-with": {Signature: takes(2, 2, "(starts-with text part)"), Eval: search(strings.HasPrefix), Result: ir.Symbols,
		Gives:   ir.BooleanSort,
		SQL:     &ir.SQLForm{Takes: ir.Symbols, Decides: true, Templates: templates("instr(%s, %s) = 1", "starts_with(%s, %s)")},
		Summary: "say whether a text starts with a part"},
	"ends-with": {Signature: takes(2, 2, "(ends-with text part)"), Eval: search(strings.HasSuffix), Result: ir.Symbols,
		Gives: ir.BooleanSort,
		SQL: &ir.SQLForm{Takes: ir.Symbols, Decides: true, Templates: templates(
			"substr(%[1]s, length(%[1]s) - length(%[2]s) + 1) = %[2]s COLLATE BINARY", "right(%[1]s, length(%[2]s)) = %[2]s")},
		Summary: "say whether a text ends with a part"},
	"regexp": {Signature: takes(2, 2, `(regexp text "pattern")`), Eval: matches, Check: checkConstant(1, compileRegexp), Result: ir.Symbols,
		Gives:   ir.BooleanSort,
		Summary: "say whether a regular expression, in Go's syntax, matches anywhere in a text"},
}

// longestText, in bytes, stops a rule that keeps doubling a text.
const longestText = 16 << 20

var errTooLong = fmt.Errorf("the text would be longer than the limit of %d MiB", longestText>>20)

func concat(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	var joined strings.Builder
	for _, v := range arguments {
		text := env.Symbols.Text(v)
		if joined.Len()+len(text) > longestText {
			return wm.Nil, errTooLong
		}
		joined.WriteString(text)
	}
	return env.Symbols.Data(joined.String()), nil
}

func rewrite(change func(string) string) evaluator {
	return func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		text, err := textOf(env, arguments[0])
		if err != nil {
			return wm.Nil, err
		}
		return env.Symbols.Data(change(text)), nil
	}
}

// Package strings is faster, but changes a letter at a time: it leaves ß, and misses a final sigma.

func upper(text string) string {
	if isASCII(text) {
		return strings.ToUpper(text)
	}
	return cases.Upper(language.Und).String(text)
}

func lower(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return cases.Lower(language.Und).String(text)
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

func length(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	text, err := textOf(env, arguments[0])
	return wm.Int(int64(utf8.RuneCountInString(text))), err
}

// substring stops at the end of the text. It refuses positions that other languages would count
// from 0 or from the end.
func substring(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	text, err := textOf(env, arguments[0])
	if err != nil {
		return wm.Nil, err
	}
	first := arguments[1]
	if !first.IsWhole() || first.Int() < 1 {
		return wm.Nil, expected(env, "a first position, counted from 1", first)
	}
	if len(arguments) == 3 {
		last := arguments[2]
		if !last.IsWhole() || last.Int() < 0 {
			return wm.Nil, expected(env, "a last position, counted from 1", last)
		}
		text = text[:offsetAfter(text, last.Int())]
	}
	return env.Symbols.Data(text[offsetAfter(text, first.Int()-1):]), nil
}

// offsetAfter returns how many bytes the first characters of a text take.
func offsetAfter(text string, characters int64) int {
	for offset := range text {
		if characters--; characters < 0 {
			return offset
		}
	}
	return len(text)
}

// twoTexts reads the first two arguments.
func twoTexts(env *ir.Env, arguments []wm.Value) (first, second string, err error) {
	if first, err = textOf(env, arguments[0]); err == nil {
		second, err = textOf(env, arguments[1])
	}
	return first, second, err
}

func replace(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	text, old, err := twoTexts(env, arguments)
	if err != nil {
		return wm.Nil, err
	}
	replacement, err := textOf(env, arguments[2])
	if err != nil {
		return wm.Nil, err
	}
	if old == "" { // as in SQL, it occurs nowhere
		return env.Symbols.Data(text), nil
	}
	if growth := int64(strings.Count(text, old)) * int64(len(replacement)-len(old)); growth > 0 && int64(len(text))+growth > longestText {
		return wm.Nil, errTooLong
	}
	return env.Symbols.Data(strings.ReplaceAll(text, old, replacement)), nil
}

func truth(env *ir.Env, holds bool) wm.Value {
	if holds {
		return env.Symbols.Word("true")
	}
	return env.Symbols.Word("false")
}

func search(found func(text, part string) bool) evaluator {
	return func(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
		text, part, err := twoTexts(env, arguments)
		return truth(env, found(text, part)), err
	}
}

func matches(env *ir.Env, arguments []wm.Value) (wm.Value, error) {
	text, source, err := twoTexts(env, arguments)
	if err != nil {
		return wm.Nil, err
	}
	pattern, err := compiled(&env.Regexps, source, compileRegexp)
	if err != nil {
		return wm.Nil, err
	}
	return truth(env, pattern.MatchString(text)), nil
}

// largestRegexp limits the instructions of a pattern, and so its memory and the time that it takes
// for each character. A short pattern with counted repeats can have very many.
const largestRegexp = 20_000

func compileRegexp(source string) (*regexp.Regexp, error) {
	if len(source) <= largestRegexp {
		tree, err := syntax.Parse(source, syntax.Perl)
		if err != nil {
			return nil, err
		}
		if program, err := syntax.Compile(tree.Simplify()); err != nil || len(program.Inst) <= largestRegexp {
			return regexp.Compile(source)
		}
	}
	return nil, fmt.Errorf("the pattern %s is too large", diag.Shorten(source))
}
