package deduce

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// A walk takes the cycle through a control expression, a leaf at each step, so that a run can stop
// in the middle and go on later. While it lasts it chooses the rules in place of the agenda. If
// memory or the rules are changed between two runs, the expression starts again.
type walk struct {
	at   *position // nil unless an expression is under way
	move move      // the step that lead has found

	listening bool
	disturbed bool // since the last step
	restarts  int
}

// A position is the progress through a compound expression. Once stored it never changes, so
// looking ahead commits to nothing, and back can return to it.
type position struct {
	control *control
	expr    *ir.ControlExpr
	outer   *position

	part         int // the next to try
	round        int64
	firedInRound bool
	fired        bool // in an earlier round
}

// A move is a leaf that can fire, its first enabled instantiation, and the position after it.
type move struct {
	leaf  *ir.ControlExpr
	rule  *rule
	first *rete.Instantiation
	then  *position
}

// beginWalk starts an expression, one of whose rules has come first on the agenda.
func (d *Deducer) beginWalk(c *control) {
	d.walk.at = &position{control: c, expr: &ir.ControlExpr{Verb: "seq", Parts: []*ir.ControlExpr{c.Expr}}}
	if d.walk.listening {
		return
	}
	d.walk.listening = true
	d.base.SetLead(d.lead)
	d.space.Listen(func(_ wm.Change, cause workspace.Cause) {
		if cause != workspace.Undone && cause != workspace.Fetched {
			d.walk.disturbed = true
		}
	})
}

// resumeWalk is called before each run.
func (d *Deducer) resumeWalk() error {
	if !d.walk.listening {
		return nil
	}
	err := d.base.ApplyRevisions()
	if w := &d.walk; w.disturbed {
		w.at, w.disturbed, w.restarts = nil, false, w.restarts+1
	}
	return err
}

// Bookmark returns a function that brings a control expression back to where it is now.
func (d *Deducer) Bookmark() (restore func()) {
	at, restarts := d.walk.at, d.walk.restarts
	return func() {
		d.states.forget()
		if d.walk.at = nil; d.walk.restarts == restarts {
			d.walk.at = at
		}
	}
}

// lead returns the rule of the next move. When there is none, it ends the walk.
func (d *Deducer) lead() (_ *rulebase.Rule, err error) {
	w := &d.walk
	if w.move = (move{}); w.at == nil {
		return nil, nil
	}
	c := w.at.control
	if w.move, err = d.nextMove(*w.at); w.move.leaf != nil {
		w.move.rule.Row = w.move.first.Row
		return w.move.rule.Rule, nil
	}
	if w.at = nil; err == nil {
		err = d.checkStable(c)
	}
	if err != nil {
		return nil, err
	}
	return nil, d.base.Match()
}

// takeMove fires the move that lead has just found.
func (d *Deducer) takeMove() error {
	m := d.walk.move
	d.walk.at, d.walk.move = m.then, move{}
	var err error
	if m.leaf.Verb == "all" || m.rule.FireAll {
		err = d.fireAll(m.rule, m.leaf.Where)
	} else {
		err = d.fireOne(m.rule, m.first)
	}
	if err != nil { // the leaf is not done, and the rest of the expression may count on it
		d.walk.at = nil
	}
	return err
}

// nextMove returns the first move from a position on, or no move if the expression ends first.
func (d *Deducer) nextMove(p position) (move, error) {
	for {
		switch x := p.expr; {
		case p.hasPart():
			part := x.Parts[p.part]
			p.part++
			if isCompound(part) {
				p = position{control: p.control, expr: part, outer: new(p)}
				delete(d.states.rounds, part)
			} else if m, err := d.moveOf(part, p); m.leaf != nil || err != nil {
				return m, err
			}
		case p.firedInRound && (x.Verb == "saturate" || x.Verb == "repeat"):
			if x.Verb == "saturate" && d.states.mayRepeat {
				if err := d.checkProgress(d.states.roundsOf(x), p.control.Pos); err != nil {
					return move{}, err
				}
			}
			p.part, p.round, p.firedInRound, p.fired = 0, p.round+1, false, true
		case p.outer == nil:
			return move{}, nil
		default:
			fired := p.fired || p.firedInRound
			p = *p.outer
			p.firedInRound = p.firedInRound || fired
		}
	}
}

// hasPart reports whether the round has another part to try.
func (p *position) hasPart() bool {
	x := p.expr
	return p.part < len(x.Parts) && (x.Verb != "or" || !p.firedInRound) && (x.Verb != "repeat" || p.round < x.Times)
}

func isCompound(x *ir.ControlExpr) bool {
	return x.Verb == "seq" || x.Verb == "or" || x.Verb == "repeat" || x.Verb == "saturate"
}

// moveOf returns the move of the leaf before a position, or no move if it cannot fire.
func (d *Deducer) moveOf(leaf *ir.ControlExpr, p position) (move, error) {
	id, exists := p.control.rules[leaf]
	if !exists || d.base.Catalog.Member(id).Gone || !d.base.MayRun(id) {
		return move{}, nil
	}
	first, err := d.firstEnabled(d.rule(id), leaf.Where)
	if first == nil {
		return move{}, err
	}
	p.firedInRound = true
	return move{leaf, d.rule(id), first, new(p)}, nil
}
