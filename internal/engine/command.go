package engine

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// perform performs top-level forms until one fails or exits.
func (e *Engine) perform(steps []ir.Step) error {
	e.scripts = append(e.scripts, steps)
	defer func() { e.scripts = e.scripts[:len(e.scripts)-1] }()
	e.exited = false
	facts := 0
	for _, step := range steps {
		if step, ok := step.(*ir.Facts); ok {
			facts += len(step.Ends)
		}
	}
	e.memory.Reserve(facts)
	for i := 0; i < len(steps) && !e.exited; i++ {
		err := e.ctx.Err()
		if err == nil && (e.serving == nil || !e.serving.skips(steps[i])) {
			err = e.recover(e.step(steps[i]))
		}
		if e.endStep(); err != nil {
			return diag.At(steps[i].Position(), err)
		}
	}
	return nil
}

func (e *Engine) step(step ir.Step) error {
	if file := step.Position().File; e.recorder != nil && file != nil {
		defer e.from(file.Name)()
	}
	switch step := step.(type) {
	case *ir.Facts:
		return e.makeFacts(step)
	case *ir.Do:
		return e.do(step)
	case *ir.Define:
		if _, err := e.define(step.Rule); err != nil {
			return err
		}
	case *ir.Ruleset:
		if err := e.ownCatalog().DeclareRuleset(step); err != nil {
			return err
		}
	case *ir.Control:
		e.rulesChanged()
		if err := e.ownCatalog().SetControl(step); err != nil {
			return err
		}
	case *ir.Arrange:
		return e.arrange(step)
	case *ir.Command:
		return e.command(step)
	}
	return nil
}

func (e *Engine) do(step *ir.Do) error {
	var row []*wm.Element
	if step.Rule.Cbinds > 0 {
		var err error
		if row, err = e.tagged(step.Pos, []int64{int64(step.Tag)}); row == nil {
			return err
		}
	}
	e.frame.Bind(step.Rule, row, nil)
	return e.machine.Run(&e.frame)
}

// tagged returns the elements that have the tags, and warns of each tag that none has.
func (e *Engine) tagged(pos diag.Pos, tags []int64) (elements []*wm.Element, err error) {
	for _, tag := range tags {
		switch element, err := e.find(wm.Tag(tag)); {
		case err != nil:
			return nil, err
		case element == nil:
			e.warn(&diag.Error{Pos: pos, Err: noSuchTag(wm.Tag(tag))})
		default:
			elements = append(elements, element)
		}
	}
	return elements, nil
}

// selected returns the elements that a command lists, or else those that pass its pattern.
func (e *Engine) selected(c *ir.Command) ([]*wm.Element, error) {
	if len(c.Numbers) > 0 {
		return e.tagged(c.Pos, c.Numbers)
	}
	pattern := cmp.Or(c.Pattern, &ir.Condition{})
	if err := e.fetchAll(pattern); err != nil {
		return nil, err
	}
	return e.memory.OldestFirst(pattern.Admits), nil
}

func (e *Engine) command(c *ir.Command) error {
	switch c.Verb {
	case "run":
		return e.run(number(c, unlimited))
	case "commit":
		return e.runAndCommit()
	case "query":
		return e.printQuery(c.Pattern)
	case "back":
		return e.back(c.Pos, number(c, 1))
	case "remove":
		return e.removeTagged(c)
	case "strategy":
		if strategy, ok := conflict.ParseStrategy(c.Word); ok {
			e.setStrategy(strategy)
		} else {
			e.print(e.agenda.Strategy().String())
		}
	case "watch":
		if len(c.Numbers) > 0 {
			e.setWatch(int(c.Numbers[0]))
		} else {
			e.print(strconv.Itoa(e.watch))
		}
	case "exit":
		e.exited = true
	case "wm", "ppwm":
		return e.printElements(c)
	case "cs":
		return e.printLines(e.conflictSet())
	case "why":
		return e.printWhy(c)
	case "pm", "matches", "pbreak", "why-not":
		return e.eachRule(c)
	default:
		panic(fmt.Sprintf("engine: no case for command %s", c.Verb))
	}
	return nil
}

func number(c *ir.Command, otherwise int64) int64 {
	if len(c.Numbers) > 0 {
		return c.Numbers[0]
	}
	return otherwise
}

func (e *Engine) removeTagged(c *ir.Command) error {
	elements, err := e.selected(c)
	for i := 0; i < len(elements) && err == nil; i++ {
		err = e.remove(elements[i])
	}
	return err
}

func (e *Engine) print(line string) { e.ports.Stdout.Line(line) }
