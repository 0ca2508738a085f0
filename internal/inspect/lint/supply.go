package lint

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A supply is all that facts, tables and actions can put into working memory.
type supply struct {
	made    map[wm.Value]bool
	opaque  map[wm.Value]bool // classes whose fields may hold anything; nil for a class chosen at run time
	stocks  map[classField]*stock
	written map[wm.Value]int // how often each symbol is written, to any field
	hasData bool             // the sources hold facts, so they are probably the whole program
}

// A stock is all that can be put into one field of a class.
type stock struct {
	values    map[wm.Value]bool
	computed  bool // it also gets values that are not listed
	unwritten int  // tests of the field for symbols that are written nowhere
}

func (c *checker) survey() *supply {
	s := &supply{made: map[wm.Value]bool{}, opaque: map[wm.Value]bool{}, stocks: map[classField]*stock{}, written: map[wm.Value]int{}}
	for _, table := range c.Tables {
		s.made[table.Class], s.opaque[table.Class] = true, true
	}
	for _, r := range c.rules {
		s.addChanges(r.changes)
	}
	for _, step := range c.Script {
		switch step := step.(type) {
		case *ir.Facts:
			s.addFacts(step)
		case *ir.Do:
			s.addChanges(changesOf(step.Rule))
		}
	}
	for _, class := range c.Schema.Classes() {
		if class.HoldsData() && !s.made[class.Name] { // it has no records today
			s.made[class.Name], s.opaque[class.Name] = true, true
		}
	}
	return s
}

func (s *supply) addFacts(facts *ir.Facts) {
	for fields := range facts.All() {
		s.made[fields[0]], s.hasData = true, true
		for field := 1; field < len(fields); field++ {
			s.add(classField{fields[0], field}, fields[field])
		}
	}
}

func (s *supply) addChanges(changes []*change) {
	for _, ch := range changes {
		if ch.makes {
			s.made[ch.class] = true
		}
		if !ch.removes && (ch.fields == nil || ch.class.IsNil()) {
			s.opaque[ch.class] = true
		}
		for field, item := range ch.fields {
			if constant, ok := item.(*ir.Constant); ok {
				s.add(classField{ch.class, field}, constant.Value)
			} else {
				s.stock(classField{ch.class, field}).computed = true
			}
		}
	}
}

func (s *supply) add(at classField, value wm.Value) {
	if stock := s.stock(at); value.IsNumber() {
		stock.computed = true // numbers are not misspelt, and there may be millions
	} else if !value.IsNil() {
		stock.values[value] = true
		s.written[value]++
	}
}

func (s *supply) stock(at classField) *stock {
	if s.stocks[at] == nil {
		s.stocks[at] = &stock{values: map[wm.Value]bool{}}
	}
	return s.stocks[at]
}
