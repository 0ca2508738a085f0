package report

import (
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/wm"
)

// data is a run as page/model.js reads it. Rules and classes are referred to by their index.
type data struct {
	Title    string    `json:"title"`
	Dropped  int64     `json:"dropped"`
	Rules    []rule    `json:"rules,omitempty"`
	Classes  []class   `json:"classes,omitempty"`
	Firings  []firing  `json:"firings,omitempty"`
	Elements []element `json:"elements,omitempty"`
	Profile  []cost    `json:"profile,omitempty"`
}

type rule struct {
	Name     string `json:"name"`
	Source   string `json:"source"`
	Position string `json:"position"`
}

type class struct {
	Name      string   `json:"name"`
	Columns   []string `json:"columns"`
	DerivedBy []string `json:"derivedBy,omitempty"` // the maintained rules that make it

	places map[string]int // the index of each column
}

type firing struct {
	Number     int64    `json:"number"`
	Rule       int      `json:"rule"`
	Matched    []wm.Tag `json:"matched,omitempty"`
	More       int      `json:"more,omitempty"`
	Rivals     []rival  `json:"rivals,omitempty"`
	MoreRivals int      `json:"moreRivals,omitempty"`
}

type rival struct {
	Rule   int      `json:"rule"`
	Tags   []wm.Tag `json:"tags,omitempty"`
	Reason string   `json:"reason"`
}

type element struct {
	Tag           wm.Tag   `json:"tag"`
	Class         int      `json:"class"`
	Values        []string `json:"values"` // by column; empty for nil
	Previous      wm.Tag   `json:"previous,omitempty"`
	Made          int      `json:"made"`
	Removed       *int     `json:"removed,omitempty"`
	MadeByRule    bool     `json:"madeByRule,omitempty"`
	RemovedByRule bool     `json:"removedByRule,omitempty"`
	Origin        string   `json:"origin,omitempty"`
}

type cost struct {
	Rule           int     `json:"rule"`
	Firings        int64   `json:"firings"`
	PartialMatches int64   `json:"partialMatches"`
	Milliseconds   float64 `json:"milliseconds"`
	Costliest      string  `json:"costliest"`
}

// A describer numbers rules and classes as it meets them.
type describer struct {
	data
	printer syntax.Printer
	rules   map[*ir.Rule]int
	classes map[wm.Value]int
}

func describe(run Run) data {
	d := describer{printer: run.Printer, rules: map[*ir.Rule]int{}, classes: map[wm.Value]int{}}
	d.Title, d.Dropped = run.Title, run.Record.Dropped
	d.Firings, d.Elements = make([]firing, len(run.Record.Firings)), make([]element, len(run.Record.Elements))
	for i := range d.Firings {
		d.Firings[i] = d.firing(&run.Record.Firings[i])
	}
	for i := range d.Elements {
		d.Elements[i] = d.element(&run.Record.Elements[i])
	}
	d.noteDerived(run.Rules)
	for _, c := range run.Profile {
		d.Profile = append(d.Profile, cost{d.rule(c.Rule), c.Firings, c.PartialMatches, c.Time.Seconds() * 1000, c.Costliest})
	}
	return d.data
}

// noteDerived names the maintained rules of each class that the run has met.
func (d *describer) noteDerived(rules *catalog.Catalog) {
	if !rules.HasMaintained() {
		return
	}
	for _, t := range pcn.New(rules.Rules()).Transitions {
		for _, arc := range t.Outputs {
			if place, met := d.classes[arc.Place.Class]; met && rules.Maintained(t.ID) != catalog.None {
				c := &d.Classes[place]
				c.DerivedBy = slices.Compact(append(c.DerivedBy, t.Rule.Name.Text))
			}
		}
	}
}

func (d *describer) rule(r *ir.Rule) int {
	place, known := d.rules[r]
	if !known {
		place = len(d.Rules)
		d.rules[r], d.Rules = place, append(d.Rules, rule{r.Name.Text, r.Source, r.Name.Pos.String()})
	}
	return place
}

func (d *describer) class(name wm.Value) int {
	place, known := d.classes[name]
	if !known {
		c := class{Name: d.printer.Value(name), Columns: []string{}, places: map[string]int{}}
		for _, attribute := range d.printer.Schema.Class(name).AttributeNames() {
			c.column(attribute)
		}
		place = len(d.Classes)
		d.classes[name], d.Classes = place, append(d.Classes, c)
	}
	return place
}

func (c *class) column(name string) int {
	place, known := c.places[name]
	if !known {
		place = len(c.Columns)
		c.places[name], c.Columns = place, append(c.Columns, name)
	}
	return place
}

func (d *describer) firing(f *record.Firing) firing {
	described := firing{Number: f.Number, Rule: d.rule(f.Rule), Matched: f.Matched, More: f.More, MoreRivals: f.MoreRivals}
	for _, r := range f.Rivals {
		described.Rivals = append(described.Rivals, rival{d.rule(r.Rule), r.Tags, r.Reason})
	}
	return described
}

func (d *describer) element(e *record.Element) element {
	place := d.class(e.Class())
	described := element{
		Tag: e.Tag, Class: place, Values: d.values(&d.Classes[place], e.Element), Previous: e.Previous,
		Made: e.Made.After, MadeByRule: e.Made.ByRule, Origin: e.Origin,
	}
	if e.Removed.Happened {
		described.Removed, described.RemovedByRule = &e.Removed.After, e.Removed.ByRule
	}
	return described
}

func (d *describer) values(c *class, e *wm.Element) []string {
	values := make([]string, 0, len(c.Columns))
	for field := range d.printer.Schema.Fields(e) {
		column := c.column(field.Name)
		for len(values) <= column {
			values = append(values, "")
		}
		atoms := make([]string, len(field.Values))
		for i, v := range field.Values {
			atoms[i] = d.printer.Value(v)
		}
		values[column] = strings.Join(atoms, " ")
	}
	return values
}
