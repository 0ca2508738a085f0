package observe

import (
	"maps"
	"slices"
	"strconv"

	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// The levels of the watch command. Each shows what those below it do.
const (
	ShowFirings     = 1
	ShowChanges     = 2
	ShowConflictSet = 3
)

// A Tracer writes the trace.
type Tracer struct {
	cycle       *cycle.Cycle
	level       int
	listening   bool
	conflictSet map[string]bool // as it was last shown
}

// NewTracer returns a tracer at level 0.
func NewTracer(c *cycle.Cycle) *Tracer { return &Tracer{cycle: c} }

// Level returns the level of tracing.
func (t *Tracer) Level() int { return t.level }

// SetLevel changes it.
func (t *Tracer) SetLevel(level int) {
	if t.level = level; level >= ShowFirings && !t.listening {
		t.listening = true
		t.cycle.Listen(cycle.Listener{AfterMatch: t.matched, Firing: t.firing})
		t.cycle.Space.Listen(t.changed)
	}
}

// Undoing shows that a step of a rule is about to be undone.
func (t *Tracer) Undoing(rule string) {
	if t.level >= ShowFirings {
		t.line("undo: " + rule)
	}
}

func (t *Tracer) line(text string) { t.cycle.Machine.Ports.TraceLine(text) }

func (t *Tracer) firing(r *rulebase.Rule, frame *rhs.Frame) error {
	if t.level >= ShowFirings {
		t.line(strconv.FormatInt(t.cycle.Firings(), 10) + ". " + r.Describe(frame.Row()[:r.Shown]))
	}
	return nil
}

func (t *Tracer) changed(c wm.Change, cause workspace.Cause) {
	if t.level < ShowChanges || cause == workspace.Fetched {
		return
	}
	if c.Old != nil {
		t.line("<=wm: " + t.cycle.Space.Printer().Element(c.Old))
	}
	if c.New != nil {
		t.line("=>wm: " + t.cycle.Space.Printer().Element(c.New))
	}
}

// matched shows how the conflict set differs from that of the step before.
func (t *Tracer) matched() error {
	if t.level < ShowConflictSet {
		return nil
	}
	lines, err := ConflictSet(t.cycle.Rules)
	now := map[string]bool{}
	for _, line := range lines {
		now[line] = true
	}
	for _, line := range slices.Sorted(maps.Keys(t.conflictSet)) {
		if !now[line] {
			t.line("<=cs: " + line)
		}
	}
	for _, line := range lines {
		if !t.conflictSet[line] {
			t.line("=>cs: " + line)
		}
	}
	if t.conflictSet = now; err != nil {
		return err
	}
	return t.cycle.Rules.Match() // listing a rule's instantiations may have overwritten its best
}
