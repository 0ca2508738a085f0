package ir

import (
	"iter"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Step is a top-level form that is performed in the order of the text. A declaration is not a
// step, since it holds for the whole load.
type Step interface {
	Position() diag.Pos
	step()
}

type (
	// Define adds a rule or replaces the one of that name.
	Define struct {
		At
		Rule *Rule
	}

	// Ruleset declares a ruleset.
	Ruleset struct {
		At
		Name, Parent Name
		Deductive    bool
		Maintained   bool
	}

	// Control gives a deductive ruleset its control expression.
	Control struct {
		At
		Ruleset Name
		Expr    *ControlExpr
	}

	// Facts makes elements. Their fields lie end to end in Values, which every engine shares.
	// Its position is left empty, since one would keep the whole source text in memory.
	Facts struct {
		At
		Origin string // the name of its file
		Values []wm.Value
		Ends   []int32  // where in Values each element ends
		Width  int      // of every fact, in place of Ends; or 0
		Data   DataFile // that it was read from, or nil
	}

	// Do performs the actions of a rule without conditions. If Tag is not 0, the element with
	// that tag is in slot 0.
	Do struct {
		At
		Rule *Rule
		Tag  wm.Tag
	}

	// A Command is any other form. Which of the fields it uses depends on the verb.
	Command struct {
		At
		Verb    string
		Word    string
		Numbers []int64
		Names   []Name
		Pattern *Condition // has constant tests only
	}
)

func (*Define) step()  {}
func (*Ruleset) step() {}
func (*Control) step() {}
func (*Arrange) step() {}
func (*Facts) step()   {}
func (*Do) step()      {}
func (*Command) step() {}

// A DataFile can say where a value was read.
type DataFile interface {
	// Find returns the first cell of a column that has a text, or no place, and whether the load
	// warned of that cell.
	Find(class, attribute, text string) (pos diag.Pos, warned bool)
}

// Len returns the number of facts.
func (f *Facts) Len() int {
	if f.Width > 0 {
		return len(f.Values) / f.Width
	}
	return len(f.Ends)
}

// All visits the fields of each fact.
func (f *Facts) All() iter.Seq[[]wm.Value] {
	return func(yield func([]wm.Value) bool) {
		start := 0
		for i := range f.Len() {
			end := start + f.Width
			if f.Width == 0 {
				end = int(f.Ends[i])
			}
			if !yield(f.Values[start:end:end]) {
				return
			}
			start = end
		}
	}
}

// A Table maps a class to a table of a database.
type Table struct {
	Pos      diag.Pos
	Class    wm.Value
	From     string
	Key      []string
	ReadOnly bool
	Virtual  bool
}

// A ControlExpr is a rule, or seq, or, repeat or saturate of further expressions.
type ControlExpr struct {
	Verb  string // for a rule, "all" or empty
	Rule  Name
	Where []Where
	Times int64
	Parts []*ControlExpr
}

// A Where restricts the element of one positive condition.
type Where struct {
	Element int
	Pattern *Condition
}
