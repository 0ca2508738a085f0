package pushdown

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A plan says which tables are remote and which rules are pushed. Making one sends no statement.
type plan struct {
	mapping.Codec
	host    store.Host
	tables  []*table
	links   driver.Links
	byClass map[wm.Value]*table
	// rules gives the form in which each pushed rule is matched. A deductive rule gains a condition
	// that says that its tuple is missing.
	rules   map[*ir.Rule]*ir.Rule
	reasons map[*ir.Rule]error // why SQL cannot match a rule
	mirrors map[wm.Value]*mirror
}

// A table is a mapped table with its place in the plan.
type table struct {
	*mapping.Table
	remote    bool
	whyLoaded string // if it is not remote: words to follow its name, such as "is a view"
	whyHeld   string // likewise, if it is held; see [plan.hold]

	// For a remote table.
	source    *sqlgen.Source // without the range of its tags until the session starts
	tagTable  string         // the temporary table with the tags of the rows that have changed
	deletions int            // counts the writes that may have removed a row or changed its rank
}

// newPlan starts with every table remote that can be. Each rule that must be matched in memory then
// has its tables loaded, which may keep further rules in memory.
func newPlan(host store.Host, codec mapping.Codec, tables []*mapping.Table, links driver.Links, program store.Program) *plan {
	p := &plan{
		Codec: codec, host: host, links: links, byClass: map[wm.Value]*table{},
		rules: map[*ir.Rule]*ir.Rule{}, reasons: map[*ir.Rule]error{}, mirrors: map[wm.Value]*mirror{},
	}
	for _, mapped := range tables {
		t := &table{Table: mapped, source: &sqlgen.Source{SQL: mapped.SQL, Columns: mapped.ColumnAt, Unique: slices.Concat(mapped.Uniques...), Rank: mapped.Rank, High: math.MaxInt64}}
		p.tables, p.byClass[t.Class] = append(p.tables, t), t
	}
	p.hold(program)
	for _, t := range p.tables {
		t.whyLoaded = p.obstacle(t)
		if t.remote = t.whyLoaded == ""; !t.remote && !t.Virtual {
			p.host.Warn(diag.Errorf(diag.Pos{}, "table %s is loaded: it %s", t.Name, t.whyLoaded))
		}
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range program.Rules {
			if p.reasons[rule] != nil {
				continue
			}
			if p.rules[rule], p.reasons[rule] = p.pushable(rule, program); p.reasons[rule] != nil {
				p.loadFor(rule, program.Deductive[rule] || program.Maintained[rule], p.reasons[rule])
				changed = true
			}
		}
	}
	for _, rule := range program.Rules {
		if form := p.rules[rule]; form == nil || !p.readsRemote(form) {
			delete(p.rules, rule)
		} else {
			p.planMirrors(p.mirrors, form)
		}
	}
	return p
}

// obstacle says what keeps a table from being remote, whatever the rules.
func (p *plan) obstacle(t *table) string {
	switch {
	case t.View:
		return "is a view"
	case t.Rank == nil:
		return "has no unique integer column"
	case slices.ContainsFunc(t.Known, (*driver.Column).IsConverted):
		return "has a column that must be converted to its declared type"
	}
	return t.whyHeld
}

func (p *plan) readsRemote(rule *ir.Rule) bool {
	for c := range rule.Patterns() {
		if p.Remote(c.Class) {
			return true
		}
	}
	return false
}

// loadFor marks as loaded the tables that a rule needs in memory. Among its classes, nil stands for
// all.
func (p *plan) loadFor(rule *ir.Rule, derives bool, reason error) {
	var classes []wm.Value
	for c := range rule.Patterns() {
		classes = append(classes, c.Classes()...)
	}
	for action := range ir.Walk(rule.Actions) {
		switch t := action.Traits(); {
		case t.AddsRules:
			classes = append(classes, wm.Nil)
		case t.Change == ir.Unmakes, t.Change == ir.Makes && derives:
			classes = append(classes, t.Class)
		}
	}
	var names []string
	for _, t := range p.tables {
		if t.remote && (slices.Contains(classes, t.Class) || slices.Contains(classes, wm.Nil)) {
			t.remote, t.whyLoaded, names = false, "is loaded for rule "+rule.Name.Text, append(names, t.Name)
		}
	}
	if names != nil {
		p.host.Warn(diag.Errorf(rule.Name.Pos, "rule %s is matched in memory, which needs the rows of %s: %w", rule.Name.Text, strings.Join(names, ", "), reason))
	}
}

// mostJoined is below SQLite's limit of 64 tables in a join, as each condition may take two.
const mostJoined = 30

// pushable returns the form in which SQL can match a rule, or the reason why it cannot.
func (p *plan) pushable(rule *ir.Rule, program store.Program) (*ir.Rule, error) {
	if program.Maintained[rule] {
		return nil, errors.New("it is maintained")
	}
	sets := 0
	for c := range rule.Patterns() {
		t := p.byClass[c.Class]
		switch {
		case !justNamesClass(c):
			return nil, errors.New("a condition does not just name its class")
		case t != nil && t.Virtual && !t.remote:
			return nil, fmt.Errorf("another rule reads the virtual table %s in memory", t.Name)
		case c.Set:
			sets++
		}
	}
	for action := range ir.Walk(rule.Actions) {
		if action.Traits().AddsRules {
			return nil, errors.New("it builds rules")
		}
	}
	switch {
	case rule.HasEvents:
		return nil, errors.New("it has an event condition")
	case sets > sqlgen.MostRanked || len(rule.Conditions) > mostJoined:
		return nil, fmt.Errorf("it has more than %d sets or %d conditions", sqlgen.MostRanked, mostJoined)
	case program.Deductive[rule]:
		form, err := p.withMissingHead(rule, program.Controlled[rule])
		if err != nil {
			return nil, err
		}
		rule = form
	}
	if b := p.trialBuilder(rule); p.readsRemote(rule) {
		if b.Match(rule); b.Obstacle != nil {
			return nil, b.Obstacle
		}
	}
	return rule, nil
}

func justNamesClass(c *ir.Condition) bool {
	return !c.Class.IsNil() &&
		!slices.ContainsFunc(slices.Concat(c.Uses, sqlgen.UnnamedUses(c)), func(use ir.Use) bool { return use.Field == 0 }) &&
		!slices.ContainsFunc(c.Constants[1:], func(test ir.ConstantTest) bool { return test.Field == 0 }) &&
		!slices.ContainsFunc(c.Computed, func(test ir.ComputedTest) bool { return test.Field == 0 })
}

func (p *plan) Remote(class wm.Value) bool {
	return p.byClass[class] != nil && p.byClass[class].remote
}

func (p *plan) Pushed(rule *ir.Rule) *ir.Rule { return p.rules[rule] }

func (p *plan) builder() *sqlgen.Builder { return p.builderWith(p.mirrors) }

// trialBuilder returns a builder for a rule that may yet be matched in memory.
func (p *plan) trialBuilder(rule *ir.Rule) *sqlgen.Builder {
	mirrors := map[wm.Value]*mirror{}
	p.planMirrors(mirrors, rule)
	return p.builderWith(mirrors)
}

func (p *plan) builderWith(mirrors map[wm.Value]*mirror) *sqlgen.Builder {
	return &sqlgen.Builder{Dialect: p.Dialect, Symbols: p.Symbols, Schema: p.host.Schema(), Source: func(class wm.Value) *sqlgen.Source {
		if p.Remote(class) {
			return p.byClass[class].source
		}
		return &mirrors[class].Source
	}}
}
