package cycle

import (
	"cmp"
	"context"
	"errors"
	"slices"
)

// ErrFiringLimit is the cause of a Stop at MaxFirings.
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

// ExplainStop turns an error that came from a limit or from the context into a whole Stop.
func (c *Cycle) ExplainStop(err error) error {
	if err == nil {
		return nil
	}
	stop, ok := errors.AsType[*Stop](err)
	if !ok {
		if cause := c.Context.Err(); cause == nil || !errors.Is(err, cause) {
			return err
		}
		stop = &Stop{Cause: c.Context.Err()}
	}
	if cause := context.Cause(c.Context); cause != nil && errors.Is(stop.Cause, c.Context.Err()) && !errors.Is(stop.Cause, cause) {
		stop.Cause = causedBy{cause, stop.Cause}
	}
	for r := range c.Rules.Known() {
		if r.Firings > 0 {
			stop.Busiest = append(stop.Busiest, RuleCount{r.Name.Text, r.Firings})
		}
	}
	slices.SortStableFunc(stop.Busiest, func(a, b RuleCount) int { return cmp.Compare(b.Firings, a.Firings) })
	stop.Firings, stop.Busiest = c.firings, stop.Busiest[:min(len(stop.Busiest), busiestShown)]
	return stop
}

// causedBy has the message of a context's cause, and wraps both that and the context's error.
type causedBy struct{ cause, err error }

func (c causedBy) Error() string   { return c.cause.Error() }
func (c causedBy) Unwrap() []error { return []error{c.cause, c.err} }
