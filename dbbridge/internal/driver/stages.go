package driver

import (
	"slices"
	"strings"
)

// A precedence says that one write goes at least so many stages after another.
type precedence struct {
	then *write
	gap  int
}

// A staging collects what foreign keys and unique values demand of the order of writes.
type staging struct {
	byTable map[string][]*write
	after   map[*write][]precedence
}

// inStages divides the rows of batches so that one which refers to a key comes after the action on the key's
// old holder, and one which leaves a key does not. If no order does that, there is one stage.
func inStages(batches []*Batch, links Links) ([][]*write, error) {
	s := staging{map[string][]*write{}, map[*write][]precedence{}}
	var all []*write
	for _, b := range batches {
		for i := range b.Rows {
			w := &write{batch: b, index: i}
			all, s.byTable[b.Table.SQL] = append(all, w), append(s.byTable[b.Table.SQL], w)
		}
	}
	for _, l := range links {
		if err := s.follow(l); err != nil {
			return nil, err
		}
	}
	for _, writes := range s.byTable {
		for _, unique := range writes[0].batch.Table.Uniques {
			s.handOver(writes, each(unique, func(_ int, c *Column) string { return c.Name }))
		}
	}
	if !s.settle(all) {
		return [][]*write{all}, nil
	}
	var stages [][]*write
	for _, w := range all {
		for len(stages) <= w.turn {
			stages = append(stages, nil)
		}
		stages[w.turn] = append(stages[w.turn], w)
	}
	return stages, nil
}

func (s staging) order(first, then *write, gap int) {
	if first != nil && then != nil && first != then {
		s.after[first] = append(s.after[first], precedence{then, gap})
	}
}

// handOver finds the writes that give up and that take each value of some columns, and orders them.
func (s staging) handOver(writes []*write, columns []string) (givers, takers map[string]*write) {
	givers, takers = map[string]*write{}, map[string]*write{}
	for _, w := range writes {
		if before, after := w.reference(columns); before != after {
			givers[before], takers[after] = w, w
		}
	}
	delete(givers, "")
	delete(takers, "")
	for value, taker := range takers {
		s.order(givers[value], taker, 0)
	}
	return givers, takers
}

// follow orders the writes on the two sides of a foreign key.
func (s staging) follow(l Link) error {
	if s.byTable[l.To] == nil {
		return nil
	}
	givers, takers := s.handOver(s.byTable[l.From], l.Keys)
	for _, w := range s.byTable[l.To] {
		before, after := w.reference(l.Columns)
		left := givers[before]
		s.order(w, left, 0)
		if before == after {
			if left != nil && w.batch.Verb == Update && slices.Contains(l.Does[left.batch.Verb], Delete) {
				return undone(w.batch.Table)
			}
			continue
		}
		s.order(takers[after], w, 0)
		if giver := givers[after]; giver != nil && l.Does[giver.batch.Verb] != nil {
			s.order(giver, w, 1)
		}
	}
	return nil
}

// settle gives each write its stage as its turn, and reports whether there is such an order.
func (s staging) settle(all []*write) bool {
	// A path that passes more gaps than there are must have gone round.
	gaps := 0
	for _, precedences := range s.after {
		if slices.ContainsFunc(precedences, func(p precedence) bool { return p.gap > 0 }) {
			gaps++
		}
	}
	for work := slices.Clone(all); len(work) > 0; { // depth first, so that one ring is enough to end it
		w := work[len(work)-1]
		work = work[:len(work)-1]
		for _, p := range s.after[w] {
			if turn := w.turn + p.gap; turn > gaps {
				return false
			} else if turn > p.then.turn {
				p.then.turn, work = turn, append(work, p.then)
			}
		}
	}
	return true
}

// reference returns what a row has in some columns before and after its write. A text is empty if there is
// no row then, or a column is NULL or unknown.
func (w *write) reference(columns []string) (before, after string) {
	var old, now []Cell
	for _, name := range columns {
		known := slices.IndexFunc(w.batch.Known, func(c *Column) bool { return strings.EqualFold(c.Name, name) })
		if known < 0 {
			return "", ""
		}
		var was Cell
		if w.batch.Verb != Insert {
			was = w.row().Old(known)
		}
		old, now = append(old, was), append(now, was)
		if set := slices.Index(w.batch.Set, w.batch.Known[known]); set >= 0 {
			now[len(now)-1] = w.row().New[set]
		}
	}
	text := func(cells []Cell) string {
		if slices.ContainsFunc(cells, func(c Cell) bool { return c.Kind == Null }) {
			return ""
		}
		return keyOf(cells)
	}
	if w.batch.Verb == Delete {
		return text(old), ""
	}
	return text(old), text(now)
}
