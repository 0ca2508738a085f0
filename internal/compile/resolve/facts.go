package resolve

import (
	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// factsPerStep bounds a step, so that its values are allocated once and never copied.
const factsPerStep = 4096

// A factReader reads make forms that hold only constants, without building trees. It knows only
// the well-formed case: any other form goes to the grammar and the general resolver, which alone
// report mistakes.
type factReader struct {
	*Resolver
	scanner syntax.Scanner
	fields  []wm.Value

	// Forms mostly repeat the class and the labels of the one before.
	class     syntax.Term
	classWord wm.Value
	declared  *wm.Class
	labels    []factLabel
}

type factLabel struct {
	text  string
	field int
}

func (r *Resolver) facts(form *syntax.Facts) {
	reader := factReader{Resolver: r, scanner: syntax.NewScanner(form.Pos)}
	var step *ir.Facts
	for left := form.Count; left > 0 && !r.Problems.Full(); left-- {
		reader.scanner.Next()
		start := reader.scanner.Token.Pos
		if !reader.read() {
			reader.skipForm(start)
			for _, tree := range grammar.ParseFacts(&syntax.Facts{Pos: start, End: reader.scanner.Offset}, r.Problems) {
				r.form(tree)
			}
			step = nil
			continue
		}
		step = r.addFact(step, start.File.Name, reader.fields, left)
	}
}

func (r *Resolver) noteTuple(class wm.Value, pos diag.Pos) {
	if _, noted := r.FirstTuples[class]; noted || !r.Schema.IsRelation(class) {
		return
	}
	if r.FirstTuples == nil {
		r.FirstTuples = map[wm.Value]diag.Pos{}
	}
	r.FirstTuples[class] = pos
}

// addFact adds an element to a step, or to a new one with room for those that are expected.
func (r *Resolver) addFact(step *ir.Facts, origin string, fields []wm.Value, expected int) *ir.Facts {
	if width := len(fields); step == nil || len(step.Values)+width > cap(step.Values) {
		count := max(min(expected, factsPerStep, 16*factsPerStep/width), 1)
		step = &ir.Facts{Origin: origin, Values: make([]wm.Value, 0, count*width), Ends: make([]int32, 0, count)}
		r.steps = append(r.steps, step)
	}
	step.Values = append(step.Values, fields...)
	step.Ends = append(step.Ends, int32(len(step.Values)))
	return step
}

// read reads the rest of a form into fields, and reports whether it understood it.
func (f *factReader) read() bool {
	token := &f.scanner.Token
	f.scanner.Next() // make
	if f.scanner.Next(); !token.IsSymbol() || token.Text == "//" {
		return false
	}
	if token.Kind != f.class.Kind || token.Text != f.class.Text {
		f.class, f.classWord, f.labels = *token, f.constant(*token), f.labels[:0]
		f.Schema.Use(f.classWord)
		f.declared = f.Schema.Class(f.classWord)
		if !IsDump(token.Pos.File) {
			f.noteTuple(f.classWord, token.Pos)
		}
	}
	f.fields = append(f.fields[:0], f.classWord)
	for next, labels := 1, 0; ; next++ {
		kind := f.scanner.Next()
		if kind == syntax.CloseList {
			return true
		}
		if kind == syntax.Caret {
			if next = f.label(labels); next <= 0 {
				return false
			}
			labels++
			kind = f.scanner.Next()
		} else if f.declared.HoldsData() {
			after := ""
			if labels > 0 {
				after = f.labels[labels-1].text
			}
			f.checkUnlabelled(token.Pos, f.classWord, next, after)
		}
		if !token.IsConstant() && kind != syntax.List || kind == syntax.Word && token.Text == "//" || next >= ir.MaxFields {
			return false
		}
		v, ok := f.value(next)
		if !ok {
			return false
		}
		f.fields = wm.SetField(f.fields, next, v)
	}
}

// value reads the constant that was just scanned, for a field.
func (f *factReader) value(field int) (wm.Value, bool) {
	token := &f.scanner.Token
	if token.Kind == syntax.List {
		return f.decimal(field)
	}
	if !f.declared.HasTypes() || f.declared.TypedAt(field) == nil {
		return token.Value(f.Symbols), !token.Overflows()
	}
	v, err := convert.Constant(f.Symbols, f.declared.TypedAt(field).Type, token)
	return v, err == nil
}

// decimal reads the rest of (decimal |digits|), the only call that facts can hold.
func (f *factReader) decimal(field int) (wm.Value, bool) {
	f.scanner.Next()
	if _, external := f.findExternal("decimal"); external && !syntax.InFormat2(f.scanner.Token.Pos.File) {
		return wm.Nil, false
	}
	f.scanner.Next()
	v, err := convert.Named("decimal").Read(f.Symbols, f.scanner.Token.Text)
	f.scanner.Next()
	if a := f.declared.TypedAt(field); a != nil && err == nil {
		v, err = a.Type.Convert(f.Symbols, v)
	}
	return v, err == nil
}

// skipForm moves the scanner past the form that starts at a place.
func (f *factReader) skipForm(start diag.Pos) {
	f.scanner.Offset = start.Offset + len("(")
	for depth := 1; depth > 0; {
		switch f.scanner.Next() {
		case syntax.List:
			depth++
		case syntax.CloseList, syntax.End:
			depth--
		}
	}
}

// label reads the name after the nth ^ of a form and returns its field, or -1.
func (f *factReader) label(nth int) int {
	token := &f.scanner.Token
	if f.scanner.Next(); !token.IsSymbol() {
		return -1
	}
	if nth < len(f.labels) && f.labels[nth].text == token.Text {
		return f.labels[nth].field
	}
	attribute, ok := f.Schema.Attribute(f.classWord, token.Text)
	if !ok {
		return -1
	}
	if f.Schema.IsForeign(f.classWord, attribute) {
		if f.declared.HoldsData() {
			return -1
		}
		f.Schema.Borrow(f.classWord, attribute)
		f.warnOfOverwriting(f.classWord, attribute, *token)
	}
	f.labels = append(f.labels[:nth], factLabel{token.Text, attribute.Field})
	return attribute.Field
}
