package engine

import (
	"cmp"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/observe"
	"github.com/c5/c5/wm"
)

// perform performs top-level forms until one fails or exits.
func (e *Engine) perform(steps []ir.Step) error {
	var values [][]wm.Value
	count := 0
	for _, step := range steps {
		if facts, ok := step.(*ir.Facts); ok {
			values, count = append(values, facts.Values), count+facts.Len()
		}
	}
	defer e.space.Pin(values...)() // no element holds the symbols of the facts that are still to come
	e.space.Memory.Reserve(count)

	e.exited = false
	for i := 0; i < len(steps) && !e.exited; i++ {
		err := e.cycle.Context.Err()
		if err == nil && (e.link == nil || !e.link.Omits(steps[i])) {
			err = e.recover(cmp.Or(e.step(steps[i]), e.objection()))
		}
		if e.cycle.EndStep(); err != nil {
			return diag.At(steps[i].Position(), err)
		}
	}
	return nil
}

func (e *Engine) step(step ir.Step) error {
	if e.recorder != nil {
		defer e.recorder.From(originOf(step))()
	}
	var refusal *diag.Error
	switch step := step.(type) {
	case *ir.Facts:
		return e.makeFacts(step)
	case *ir.Do:
		return e.do(step)
	case *ir.Command:
		return e.command(step)
	case *ir.Arrange:
		return e.rules.Arrange(step)
	case *ir.Define:
		_, refusal = e.rules.Define(step.Rule)
	case *ir.Ruleset:
		refusal = e.rules.DeclareRuleset(step)
	case *ir.Control:
		refusal = e.rules.SetControl(step)
	}
	if refusal != nil {
		return refusal
	}
	return nil
}

// originOf returns the name of the file that a step came from, if it has one.
func originOf(step ir.Step) string {
	if facts, ok := step.(*ir.Facts); ok {
		return facts.Origin
	}
	if file := step.Position().File; file != nil {
		return file.Name
	}
	return ""
}

func (e *Engine) makeFacts(facts *ir.Facts) error {
	if facts.Data != nil {
		defer e.Data(observe.Origin{File: facts.Data})()
	}
	for fields := range facts.All() {
		if e.link != nil && e.link.OmitsFactsOf(fields[0]) {
			continue
		}
		if err := e.space.MakeShared(fields); err != nil {
			return err
		}
	}
	return nil
}

func (e *Engine) do(step *ir.Do) (err error) {
	if _, isSQL := step.Rule.Actions[0].(*ir.SQL); isSQL { // it may read a derived table
		if err := e.space.UpdateDerived(); err != nil {
			return err
		}
	}
	var row []*wm.Element
	if step.Rule.Cbinds > 0 { // the form acts on the element that has a tag
		if row, err = e.tagged(step.Pos, []int64{int64(step.Tag)}); row == nil {
			return err
		}
	}
	return e.cycle.Do(step.Rule, row)
}
