package engine

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/observe"
	"github.com/c5/c5/internal/engine/transaction"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

func (e *Engine) command(c *ir.Command) error {
	switch c.Verb {
	case "wm", "ppwm", "cs", "why", "why-not", "matches":
		if err := e.space.UpdateDerived(); err != nil {
			return err
		}
	}
	switch c.Verb {
	case "run":
		return e.cycle.Run(number(c, cycle.Unlimited))
	case "commit":
		return e.log.RunAndCommit()
	case "query":
		return e.printQuery(c.Pattern)
	case "back":
		return e.back(c)
	case "remove":
		return e.eachSelected(c, func(element *wm.Element) error {
			if len(c.Numbers) == 0 && e.space.IsDerived(element.Class()) { // it goes with what it is derived from
				return nil
			}
			return e.space.Remove(element)
		})
	case "wm", "ppwm":
		return e.eachSelected(c, e.printElement)
	case "cs":
		return e.printLines(observe.ConflictSet(e.rules))
	case "why":
		return e.printWhy(c)
	case "pm", "matches", "pbreak", "why-not":
		return e.eachRule(c)
	case "strategy":
		if strategy, ok := conflict.ParseStrategy(c.Word); ok {
			e.setStrategy(strategy)
		} else {
			e.print(e.rules.Agenda.Strategy().String())
		}
	case "watch":
		if len(c.Numbers) > 0 {
			e.setWatch(int(c.Numbers[0]))
		} else {
			e.print(strconv.Itoa(e.tracer.Level()))
		}
	case "exit":
		e.exited = true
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

func (e *Engine) back(c *ir.Command) error {
	for range number(c, 1) {
		if err := e.log.Back(e.tracer.Undoing); errors.Is(err, transaction.ErrNoHistory) {
			e.console.warn(&diag.Error{Pos: c.Pos, Err: err})
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// eachSelected visits the elements whose tags a command lists, or else those that pass its pattern.
func (e *Engine) eachSelected(c *ir.Command, visit func(*wm.Element) error) (err error) {
	var elements []*wm.Element
	if len(c.Numbers) > 0 {
		elements, err = e.tagged(c.Pos, c.Numbers)
	} else {
		elements, err = e.space.Select(cmp.Or(c.Pattern, &ir.Condition{}))
	}
	for i := 0; i < len(elements) && err == nil; i++ {
		err = visit(elements[i])
	}
	return err
}

// tagged returns the elements that have the tags, and warns of each tag that none has.
func (e *Engine) tagged(pos diag.Pos, tags []int64) (elements []*wm.Element, err error) {
	for _, tag := range tags {
		switch element, err := e.space.Find(wm.Tag(tag)); {
		case err != nil:
			return nil, err
		case element == nil:
			e.console.warn(&diag.Error{Pos: pos, Err: workspace.NoSuchTag(wm.Tag(tag))})
		default:
			elements = append(elements, element)
		}
	}
	return elements, nil
}

// eachRule performs a command on the rules that it names. With no names, pm prints every rule and
// pbreak lists the breakpoints.
func (e *Engine) eachRule(c *ir.Command) error {
	if len(c.Names) == 0 {
		for id, definition := range e.rules.Catalog.Rules() {
			if c.Verb == "pm" {
				e.print(definition.Source)
			} else if e.rules.Rule(id).Breakpoint {
				e.print(definition.Name.Text)
			}
		}
	}
	for _, name := range c.Names {
		id, missing := e.rules.Catalog.FindRule(name)
		if missing != nil {
			return missing
		}
		var err error
		switch r := e.rules.Rule(id); c.Verb {
		case "pm":
			e.print(r.Source)
		case "pbreak":
			r.Breakpoint = !r.Breakpoint
		case "why-not":
			err = e.printLines(e.inquiry().WhyNot(r))
		default:
			err = e.inquiry().Matches(r, e.print)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *Engine) printQuery(pattern *ir.Condition) error {
	found, err := e.deducer.Query(pattern)
	for _, element := range found {
		e.print("(" + e.Printer().Fields(element.Fields) + ")")
	}
	return err
}

func (e *Engine) printWhy(c *ir.Command) error {
	for _, tag := range c.Numbers {
		if err := e.printLines(e.why(wm.Tag(tag))); err != nil {
			return err
		}
	}
	return nil
}

func (e *Engine) printElement(element *wm.Element) error {
	e.print(e.Printer().Element(element))
	return nil
}

func (e *Engine) printLines(lines []string, err error) error {
	for _, line := range lines {
		e.print(line)
	}
	return err
}

func (e *Engine) print(line string) { e.console.Stdout.Line(line) }
