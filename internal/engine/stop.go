package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/c5/c5/wm"
)

// ErrFiringLimit is the cause of a Stop at Options.MaxFirings.
var ErrFiringLimit = errors.New("the limit on firings was reached")

// A Stop says that a run was ended from outside, and where its time had gone.
type Stop struct {
	Cause    error
	Firings  int64
	Matching string      // the rule that was being matched, if any
	Busiest  []RuleCount // most first
}

// A RuleCount is how often a rule has fired.
type RuleCount struct {
	Rule    string
	Firings int64
}

func (s *Stop) Error() string { return s.Cause.Error() }
func (s *Stop) Unwrap() error { return s.Cause }

const busiestShown = 5

// explainStop turns an error that came from a limit or from the context into a whole Stop.
func (e *Engine) explainStop(err error) error {
	if err == nil {
		return nil
	}
	stop, ok := errors.AsType[*Stop](err)
	if !ok {
		if cause := e.ctx.Err(); cause == nil || !errors.Is(err, cause) {
			return err
		}
		stop = &Stop{Cause: e.ctx.Err()}
	}
	if cause := context.Cause(e.ctx); cause != nil && errors.Is(stop.Cause, e.ctx.Err()) && !errors.Is(stop.Cause, cause) {
		stop.Cause = causedBy{cause, stop.Cause}
	}
	for _, r := range e.rules {
		if r != nil && r.firings > 0 {
			stop.Busiest = append(stop.Busiest, RuleCount{r.Name.Text, r.firings})
		}
	}
	slices.SortStableFunc(stop.Busiest, func(a, b RuleCount) int { return cmp.Compare(b.Firings, a.Firings) })
	stop.Firings, stop.Busiest = e.firings, stop.Busiest[:min(len(stop.Busiest), busiestShown)]
	return stop
}

// causedBy speaks with the words of a context's cause, and is still the context's error.
type causedBy struct{ cause, err error }

func (c causedBy) Error() string   { return c.cause.Error() }
func (c causedBy) Unwrap() []error { return []error{c.cause, c.err} }

// ErrNoElement is the cause of an error about a tag that no element has.
var ErrNoElement = errors.New("there is no element")

func noSuchTag(tag wm.Tag) error { return fmt.Errorf("%w with tag %d", ErrNoElement, tag) }
