package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/inspect/explain"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// Why returns the lines that trace an element back to the input.
func (e *Engine) Why(tag wm.Tag) ([]string, error) {
	switch r := e.Record(); {
	case r == nil:
		return nil, errors.New("this engine keeps no record; set Options.Record")
	case r.Find(tag) != nil:
		return explain.Why(r, e.Printer(), tag), nil
	case r.Dropped > 0 && tag <= e.memory.Clock():
		return nil, fmt.Errorf("the record ends after %d firings, before element %d", len(r.Firings), tag)
	case e.firings == 0:
		return nil, fmt.Errorf("%w; no rule has fired yet, so put (run) first", noSuchTag(tag))
	}
	return nil, noSuchTag(tag)
}

// WhyNot returns the lines that say what keeps a rule from firing.
func (e *Engine) WhyNot(ctx context.Context, name string) (lines []string, err error) {
	err = e.call(ctx, func() error {
		id, missing := e.catalog.FindRule(ir.Name{Text: name, Key: e.symbols.Fold(name)})
		if missing != nil {
			return missing
		}
		lines, err = e.whyNot(e.rule(id))
		return err
	})
	return lines, err
}

func (e *Engine) printWhy(c *ir.Command) error {
	for _, tag := range c.Numbers {
		if err := e.printLines(e.Why(wm.Tag(tag))); err != nil {
			return err
		}
	}
	return nil
}

func (e *Engine) printLines(lines []string, err error) error {
	for _, line := range lines {
		e.print(line)
	}
	return err
}

func (e *Engine) whyNot(r *rule) ([]string, error) {
	lines, err := e.obstacle(r)
	if r.firings > 0 && err == nil {
		lines = append(lines, fmt.Sprintf("It has fired %s, last as firing %d.", diag.Count(int(r.firings), "time"), r.lastFiring))
	}
	return lines, err
}

func (e *Engine) obstacle(r *rule) ([]string, error) {
	if off := e.catalog.Inactive(r.ID); off != nil && off.Rule != nil {
		return []string{r.Name.Text + " is deactivated."}, nil
	} else if off != nil {
		return []string{fmt.Sprintf("%s is in the ruleset %s, which is deactivated.", r.Name.Text, off.Name.Text)}, nil
	}
	next, err := e.next()
	if err != nil {
		return nil, err
	}
	ready := r.Listed()
	if ready && r.deductive && r != next {
		rows, err := e.allRows(r)
		if ready = rows != nil; err != nil {
			return nil, err
		}
	}
	if ready {
		return e.contest(r, next), nil
	}
	for c := range r.Patterns() {
		if err := e.fetchAll(&ir.Condition{Class: c.Class}); err != nil {
			return nil, err
		}
	}
	return e.explainer().WhyNot(r.Rule, r.deductive, func(test *ir.Test, first []*wm.Element, view snode.View) (bool, error) {
		return e.machine.Test(r.Rule, test, first, &opened{view: view})
	})
}

// contest describes a rule that can fire.
func (e *Engine) contest(r, next *rule) []string {
	own := describe(r.Name.Text, r.bestOf())
	if r == next && e.wasHalted {
		return []string{own + " is next to fire, but a rule has halted the run."}
	} else if r == next {
		return []string{own + " is next to fire, when the rules are run."}
	}
	_, reason := e.agenda.Decide(&next.Entry, &r.Entry)
	return []string{fmt.Sprintf("%s can fire, but loses to %s on %s:", own, describe(next.Name.Text, next.bestOf()), reason),
		"  " + explain.Loss(reason, next.Rule, r.Rule, e.agenda.Strategy())}
}

func (e *Engine) explainer() *explain.Explainer {
	return &explain.Explainer{Context: e.ctx, Printer: e.Printer(), Elements: e.memory.OldestFirst(nil), Events: e.events}
}

// events returns what an event condition can see now, oldest first.
func (e *Engine) events(c *ir.Condition) (shown []*wm.Element) {
	for _, w := range e.transaction.windows.byClass[c.Class] {
		if w.condition == c {
			shown = slices.Collect(maps.Values(w.shown))
		}
	}
	wm.SortOldestFirst(shown)
	return shown
}
