// Package mapping says how a program's data looks in a database: which table holds a class, which
// column holds a field, and which cell stands for a value.
//
// All of that is decided once, before any row is read. The package keeps no rows and knows nothing
// of the transactions of the rules.
package mapping

import (
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// Map finds the table of each class, in the order of their declarations. A class without one stays
// in memory, unless create is set; the caller must then commit the new tables.
func Map(ctx context.Context, conn driver.Conn, host store.Host, program store.Program, create bool) (tables []*Table, err error) {
	maker := &tableMaker{conn: conn, warn: host.Warn, program: program, schema: host.Schema()}
	for _, class := range host.Schema().Classes() {
		form := &ir.Table{From: host.Symbols().Text(class.Name)}
		if i := slices.IndexFunc(program.Tables, func(t *ir.Table) bool { return t.Class == class.Name }); i >= 0 {
			form = program.Tables[i]
		}
		found, err := conn.Describe(ctx, form.From)
		if found == nil && err == nil && create {
			found, err = maker.create(ctx, form.From, class)
		}
		switch {
		case err != nil:
		case found != nil:
			if tables, err = appendTable(tables, found, class, form); err == nil {
				err = tables[len(tables)-1].declare(ctx, conn, class)
			}
		case form.Pos.File != nil: // the program asked for this table by name
			err = fmt.Errorf("the database has no table %s", form.From)
		}
		if err != nil {
			return nil, diag.At(form.Pos, err)
		}
	}
	return tables, nil
}

// appendTable pairs the attributes of a class with the columns of its table.
func appendTable(tables []*Table, found *driver.Table, class *wm.Class, form *ir.Table) (_ []*Table, err error) {
	if slices.ContainsFunc(tables, func(other *Table) bool { return other.SQL == found.SQL }) {
		return nil, fmt.Errorf("table %s would hold two classes", found.Name)
	}
	t := &Table{
		Table: found, Class: class.Name, ColumnAt: make([]*driver.Column, 1),
		ReadOnly: form.ReadOnly || found.View, Relation: class.Relation, Virtual: form.Virtual, declaredKey: form.Key != nil,
	}
	for _, a := range class.Attributes {
		column, err := t.column(a.Name)
		if err != nil {
			return nil, err
		}
		t.Known, t.Fields = append(t.Known, column), append(t.Fields, a.Field)
		t.ColumnAt = append(t.ColumnAt, make([]*driver.Column, max(a.Field+1-len(t.ColumnAt), 0))...)
		t.ColumnAt[a.Field] = column
	}
	if form.Key != nil {
		t.Key = make([]*driver.Column, len(form.Key))
		for i, name := range form.Key {
			if t.Key[i], err = t.column(name); err != nil {
				return nil, err
			}
		}
		if len(t.Key) == 1 && t.Key[0].Type == driver.Integer {
			t.Rank, t.UncheckedRank = t.Key[0], t.Rank != t.Key[0]
		}
	}
	t.ReadOnly = t.ReadOnly || t.Key == nil
	return append(tables, t), nil
}
