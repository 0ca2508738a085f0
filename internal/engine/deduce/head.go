package deduce

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// A head works out what a row of a rule would make. Most rules make one tuple of constants and variables,
// which it copies from the row. For the others it rehearses the actions.
type head struct {
	deducer    *Deducer
	definition *ir.Rule

	relation *workspace.Relation // nil if it must rehearse
	tuple    []wm.Value          // with the constants in place
	copies   []fieldCopy
	width    uint8 // the bits that pack has for each of them
	present  memo

	frame  rhs.Frame
	update update
}

type fieldCopy struct{ to, element, from int }

func (d *Deducer) headOf(r *rule) head {
	h := head{deducer: d, definition: r.Rule.Rule, update: d.newUpdate()}
	made, ok := r.Actions[0].(*ir.Make)
	if !ok || len(r.Actions) > 1 || d.space.Schema.Class(made.Class).HasTypes() {
		return h
	}
	next := 0
	for _, item := range made.Items {
		switch x := item.(type) {
		case *ir.Label:
			if next = x.Field; x.Name != nil || next < len(h.tuple) { // it may set a field twice
				return h
			}
			continue
		case *ir.Constant:
			h.tuple = wm.SetField(h.tuple, next, x.Value)
		case *ir.Variable:
			if x.Condition == nil {
				return h
			}
			h.tuple, h.copies = wm.SetField(h.tuple, next, wm.Nil), append(h.copies, fieldCopy{next, x.Condition.Index, x.Field})
		default:
			return h
		}
		next++
	}
	h.relation, h.width = d.space.Relation(made.Class), uint8(63/max(len(h.copies), 1))
	return h
}

// pack returns a number that only the tuple of this row has, or 0 if its values do not fit into one.
func (h *head) pack(row []*wm.Element) uint64 {
	key := uint64(1)
	for _, c := range h.copies {
		code := row[c.element].Field(c.from).Code()
		if code>>h.width != 0 {
			return 0
		}
		key = key<<h.width | code
	}
	return key
}

// Wants implements derive.Host. A row whose actions fail is wanted, so that it fails when its turn comes.
func (h *head) Wants(row []*wm.Element) (wanted bool, tuple []wm.Value) {
	space := h.deducer.space
	if h.relation != nil {
		key := h.pack(row)
		if h.present.has(key) {
			return false, nil
		}
		for _, c := range h.copies {
			h.tuple[c.to] = row[c.element].Field(c.from)
		}
		has, err := space.Has(h.relation, wm.HashTuple(h.tuple), h.tuple)
		if has {
			h.present.add(key)
		}
		return !has || err != nil, h.tuple
	}
	u := &h.update
	u.reset()
	h.frame.Bind(h.definition, row, nil)
	if h.deducer.Cycle.Machine.Rehearse(&h.frame, u) != nil {
		return true, nil
	}
	if len(u.tuples) == 1 {
		tuple = u.values
	}
	for i := range u.tuples {
		t := &u.tuples[i]
		if has, err := space.Has(t.relation, t.hash, u.fields(t)); !has || err != nil {
			return true, tuple
		}
	}
	return false, nil
}
