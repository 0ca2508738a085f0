package observe

import (
	"strings"
	"unicode"

	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Words in a program ignore letter case and data does not, which surprises most people once.

// foldedHash is the same for texts that differ only in letter case.
func foldedHash(text string) (hash uint64) {
	for _, r := range text {
		hash = (hash ^ uint64(unicode.ToLower(r))) * 0x100000001b3
	}
	return hash
}

func (f *watchedField) indexWords(symbols *wm.Symbols) {
	for _, word := range f.Words {
		if word.Through != nil {
			f.calls = append(f.calls, word)
			continue
		}
		if f.words == nil {
			f.words = map[uint64][]expect.Word{}
		}
		hash := foldedHash(symbols.Text(word.Value))
		f.words[hash] = append(f.words[hash], word)
	}
}

// checkWords warns, once for each word, of a symbol that equals it but for letter case.
func (m *Misfits) checkWords(f *watchedField, v wm.Value, isData bool) {
	symbols := m.space.Symbols
	text := symbols.Text(v)
	alike := f.words[foldedHash(text)]
	if f.calls == nil && (alike == nil || f.Named[v]) {
		f.worded.add(symbols, v)
	}
	for _, word := range alike {
		why := cause{f.Class, f.Index, missedWord, word.Value}
		if word.Value != v && !f.Named[v] && !m.told[why] && strings.EqualFold(text, symbols.Text(word.Value)) && (isData || m.isFromData(f, v)) {
			m.told[why] = true
			m.warn(diag.Errorf(word.Pos, "the data has %s, which differs from %s only in letter case; to match it, write %[1]s (%[3]s)",
				m.show(v), symbols.Text(word.Value), m.place(f, v)))
		}
	}
	for _, word := range f.calls {
		// Most functions of a text give a part of it, so few values are worth the call.
		why, wanted := cause{f.Class, f.Index, missedWord, word.Value}, symbols.Text(word.Value)
		if !containsFolded(text, wanted) || m.told[why] {
			continue
		}
		// The call gets symbols of its own, as a new one could change what the program's text finds.
		env := &ir.Env{Symbols: wm.NewSymbols(true)}
		result, ok := m.evaluate(env, word.Through, text)
		if got := env.Symbols.Text(result); ok && got != wanted && strings.EqualFold(got, wanted) && (isData || m.isFromData(f, v)) {
			m.told[why] = true
			m.warn(diag.Errorf(word.Pos, "%s gives |%s|, which differs from this word, first spelled %s, only in letter case; to match it, write |%[2]s| (%[4]s)",
				word.Through.Name, got, wanted, m.place(f, v)))
		}
	}
}

func containsFolded(text, part string) bool {
	for i := 0; i+len(part) <= len(text); i++ {
		if strings.EqualFold(text[i:i+len(part)], part) {
			return true
		}
	}
	return false
}

// evaluate computes a pure expression whose one variable has a text.
func (m *Misfits) evaluate(env *ir.Env, x ir.Expr, variable string) (_ wm.Value, ok bool) {
	switch x := x.(type) {
	case *ir.Text:
		return env.Symbols.Data(x.Text), true
	case *ir.Constant:
		if x.Value.IsInt() {
			return x.Value, true
		}
		return env.Symbols.Data(m.space.Symbols.Text(x.Value)), true
	case *ir.Apply:
		arguments := make([]wm.Value, len(x.Arguments))
		for i, argument := range x.Arguments {
			if arguments[i], ok = m.evaluate(env, argument, variable); !ok {
				return wm.Nil, false
			}
		}
		result, err := x.Builtin.Eval(env, arguments)
		return result, err == nil
	}
	return env.Symbols.Data(variable), true
}
