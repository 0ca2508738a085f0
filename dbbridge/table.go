package dbbridge

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A table is a class with the table that holds it.
type table struct {
	*driver.Table
	class    wm.Value
	known    []*driver.Column // those that have an attribute
	fields   []int            // of each known column
	columnAt []*driver.Column // by field
	readOnly bool
	relation bool // its tuples are known by their values, so they get no defaults

	declaredKey bool // by :key, so the database does not vouch for it

	rows     rows
	defaults map[*driver.Column]*defaults

	// For a table that is not loaded.
	virtual, remote bool
	source          *sqlgen.Source
	demands         []*demand
	deletions       int // counts the writes that may have taken a key away
	tagTable        string
	whyLoaded       string // in spite of MatchInDatabase, as a predicate of its name
}

// mapClasses finds, or creates, the table of each class that is declared.
func (s *session) mapClasses(ctx context.Context, program store.Program) error {
	for _, class := range s.schema.Classes() {
		form := &ir.Table{From: s.symbols.Text(class.Name)}
		if i := slices.IndexFunc(program.Tables, func(t *ir.Table) bool { return t.Class == class.Name }); i >= 0 {
			form = program.Tables[i]
		}
		found, err := s.conn.Describe(ctx, form.From)
		if found == nil && err == nil && s.options.Create {
			found, err = s.create(ctx, form.From, class, program)
		}
		switch {
		case err != nil:
		case found != nil:
			err = s.addTable(found, class, form)
		case form.Pos.File != nil:
			err = fmt.Errorf("the database has no table %s", form.From)
		}
		if err != nil {
			return diag.At(form.Pos, err)
		}
	}
	return nil
}

func (s *session) addTable(found *driver.Table, class *wm.Class, form *ir.Table) (err error) {
	if slices.ContainsFunc(s.tables, func(other *table) bool { return other.SQL == found.SQL }) {
		return fmt.Errorf("table %s would hold two classes", found.Name)
	}
	t := &table{Table: found, class: class.Name, relation: class.Relation, readOnly: form.ReadOnly || found.View, columnAt: make([]*driver.Column, 1), declaredKey: form.Key != nil, virtual: form.Virtual}
	for _, a := range class.Attributes {
		column, err := t.column(a.Name)
		if err != nil {
			return err
		}
		t.known, t.fields = append(t.known, column), append(t.fields, a.Field)
		t.columnAt = append(t.columnAt, make([]*driver.Column, max(a.Field+1-len(t.columnAt), 0))...)
		t.columnAt[a.Field] = column
	}
	if form.Key != nil {
		t.Key = make([]*driver.Column, len(form.Key))
		for i, name := range form.Key {
			if t.Key[i], err = t.column(name); err != nil {
				return err
			}
		}
		if len(t.Key) == 1 && t.Key[0].Type == driver.Integer {
			t.Rank = t.Key[0]
		}
	}
	t.readOnly = t.readOnly || t.Key == nil
	s.tables, s.byClass[class.Name] = append(s.tables, t), t
	return nil
}

// column finds a column by its exact name, or else letter case aside.
func (t *table) column(name string) (*driver.Column, error) {
	var names []string
	var near []*driver.Column
	for _, c := range t.Columns {
		if names = append(names, c.Name); c.Name == name {
			return c, nil
		} else if strings.EqualFold(c.Name, name) {
			near = append(near, c)
		}
	}
	switch len(near) {
	case 0:
		return nil, fmt.Errorf("table %s has no column %s%s", t.Name, name, diag.Suggest("", name, names))
	case 1:
		return near[0], nil
	}
	return nil, fmt.Errorf("in table %s, %s may mean %s or %s", t.Name, name, near[0].Name, near[1].Name)
}

// selectAll reads the key and then the known columns of every row, in a repeatable order.
func (t *table) selectAll() string {
	order := t.Key
	switch {
	case t.Rank != nil:
		order = []*driver.Column{t.Rank}
	case t.Key == nil || !slices.Contains(t.Columns, t.Key[0]): // a hidden key that moves
		order = t.Columns
	}
	return t.selectList() + " ORDER BY " + driver.ReadAll("t", order)
}

func (t *table) selectList() string {
	return "SELECT " + cmp.Or(driver.ReadAll("t", slices.Concat(t.Key, t.known)), "1") + " FROM " + t.SQL + " t"
}
