package mapping

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A tableMaker creates tables for the classes that have none.
type tableMaker struct {
	conn    driver.Conn
	warn    func(*diag.Error)
	program store.Program
	schema  *wm.Schema
	kinds   map[classField]kinds // inferred when the first table is made
}

// create makes the table of a class. It returns nil if the elements do not fit one.
func (m *tableMaker) create(ctx context.Context, name string, class *wm.Class) (*driver.Table, error) {
	if len(class.Attributes) == 0 {
		return nil, nil
	}
	if slices.ContainsFunc(class.Attributes, func(a wm.Attribute) bool { return a.Vector }) {
		m.warn(diag.Errorf(diag.Pos{}, "class %s has a vector attribute, so it gets no table and stays in memory", name))
		return nil, nil
	}
	if m.kinds == nil {
		m.kinds = inferKinds(m.program, m.schema)
	}
	var columns []*driver.Column
	for _, a := range class.Attributes {
		c := &driver.Column{Name: a.Name, Type: m.kinds[classField{class.Name, a.Field}].columnType(), Scale: -1}
		if c.Declared = a.Type != nil; c.Declared {
			c.Type, c.Scale = declaredColumn(a.Type)
		}
		columns = append(columns, c)
	}
	if err := m.conn.Begin(ctx, driver.Writing); err != nil {
		return nil, err
	}
	if err := m.conn.Create(ctx, name, columns); err != nil {
		return nil, err
	}
	return m.conn.Describe(ctx, name)
}

// declaredColumn returns the column for a declared type. Dates and timestamps are kept as text,
// which a database does not spell anew or cut to microseconds.
func declaredColumn(t wm.Type) (_ driver.Type, scale int) {
	if _, err := fmt.Sscanf(t.String(), "(decimal %d", &scale); err == nil {
		return driver.Decimal, scale
	}
	switch t.Unrounded().String() {
	case "integer":
		return driver.Integer, -1
	case "float":
		return driver.Real, -1
	case "decimal":
		return driver.Decimal, -1
	case "boolean":
		return driver.Boolean, -1
	}
	return driver.String, -1
}
