// Package pcn is the Production Compilation Network of de Maindreville and Simon ("Modelling Non
// Deterministic Queries and Updates in Deductive Databases"): a place for each class, a
// transition for each rule, and arcs that say what a rule reads, negates, adds and removes.
//
// It says how rules can affect each other without running them. The strata of deductive rules,
// the rules that a query needs, and the rewriting that pushes its constants are read off it.
package pcn

import (
	"iter"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Net is the network of some rules.
type Net struct {
	Places      []*Place
	Transitions []*Transition
	byClass     map[wm.Value]*Place
}

// A Place is a class. The place of nil stands for classes that are known only at run time.
type Place struct {
	Class   wm.Value
	Readers []*Arc
	Writers []*Arc
}

// A Transition is a rule.
type Transition struct {
	ID      int // the caller's number for it
	Rule    *ir.Rule
	Inputs  []*Arc
	Outputs []*Arc
}

// An Arc is one use of a class by a rule.
type Arc struct {
	Kind       Kind
	Pos        diag.Pos
	Place      *Place
	Transition *Transition
	Condition  *ir.Condition // of an input
	Action     ir.Action     // of an output
}

// A Kind is a kind of arc.
type Kind uint8

// The kinds. A modify both removes and adds.
const (
	Reads Kind = iota
	Negates
	Gathers // reads as a set
	Adds
	Removes
)

func (k Kind) String() string {
	return [...]string{"reads", "negates", "gathers", "adds", "removes"}[k]
}

// New returns the network of rules.
func New(rules iter.Seq2[int, *ir.Rule]) *Net {
	n := &Net{byClass: map[wm.Value]*Place{}}
	for id, rule := range rules {
		t := &Transition{ID: id, Rule: rule}
		n.Transitions = append(n.Transitions, t)
		n.addInputs(t)
		n.addOutputs(t)
	}
	return n
}

// Place returns the place of a class, or nil if no rule uses it.
func (n *Net) Place(class wm.Value) *Place { return n.byClass[class] }

func (n *Net) connect(arc Arc, class wm.Value) {
	if arc.Place = n.byClass[class]; arc.Place == nil {
		arc.Place = &Place{Class: class}
		n.Places, n.byClass[class] = append(n.Places, arc.Place), arc.Place
	}
	if t, p := arc.Transition, arc.Place; arc.Kind >= Adds {
		t.Outputs, p.Writers = append(t.Outputs, &arc), append(p.Writers, &arc)
	} else {
		t.Inputs, p.Readers = append(t.Inputs, &arc), append(p.Readers, &arc)
	}
}

func (n *Net) addInputs(t *Transition) {
	for c := range t.Rule.Patterns() {
		kind := Reads
		if c.Index < 0 {
			kind = Negates
		} else if c.Set {
			kind = Gathers
		}
		for _, class := range c.Classes() {
			n.connect(Arc{Kind: kind, Pos: c.Pos, Transition: t, Condition: c}, class)
		}
	}
}

func (n *Net) addOutputs(t *Transition) {
	for action := range ir.Walk(t.Rule.Actions) {
		output := func(kind Kind, classes ...wm.Value) {
			for _, class := range classes {
				n.connect(Arc{Kind: kind, Pos: action.Position(), Transition: t, Action: action}, class)
			}
		}
		switch traits, classes := action.Traits(), t.Rule.ClassesChanged(action); traits.Change {
		case ir.Makes, ir.MakesAnything:
			output(Adds, classes...)
		case ir.Unmakes, ir.Removes:
			output(Removes, classes...)
		case ir.Modifies:
			output(Removes, classes...)
			if output(Adds, classes...); traits.MayChangeClass {
				output(Adds, wm.Nil)
			}
		}
	}
}

// Feeders visits the arcs that may add or remove elements of a class.
func (n *Net) Feeders(class wm.Value) iter.Seq[*Arc] {
	return func(yield func(*Arc) bool) {
		places := []*Place{n.byClass[class], n.byClass[wm.Nil]}
		if class.IsNil() {
			places = n.Places
		}
		for _, p := range places {
			for i := 0; p != nil && i < len(p.Writers); i++ {
				if !yield(p.Writers[i]) {
					return
				}
			}
		}
	}
}

// Slice returns the rules that can affect a class.
func (n *Net) Slice(class wm.Value) (slice []*Transition) {
	taken, reached := map[*Transition]bool{}, map[wm.Value]bool{class: true}
	for work := []wm.Value{class}; len(work) > 0; work = work[1:] {
		for arc := range n.Feeders(work[0]) {
			if taken[arc.Transition] {
				continue
			}
			taken[arc.Transition], slice = true, append(slice, arc.Transition)
			for _, input := range arc.Transition.Inputs {
				if !reached[input.Place.Class] {
					reached[input.Place.Class], work = true, append(work, input.Place.Class)
				}
			}
		}
	}
	return slice
}
