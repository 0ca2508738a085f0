package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Table is a class with the table that holds it.
type Table struct {
	*driver.Table
	Class    wm.Value
	Known    []*driver.Column // the columns for which the class has an attribute
	Fields   []int            // the field of each known column
	ColumnAt []*driver.Column // by field; nil for a field without a column
	ReadOnly bool
	Relation bool // its tuples are identified by their values, so they get no defaults
	Virtual  bool // declared :virtual
	// UncheckedRank says that Rank comes from :key, so rows may share a value or have none.
	UncheckedRank bool
	// Respelled says that some cell was read which its declared type would write otherwise.
	Respelled bool

	declaredKey bool // Key comes from :key, so the database does not keep it unique
}

// Described returns the table as the driver knows it.
func (t *Table) Described() *driver.Table { return t.Table }

// ColumnOf returns the column of a field, or nil.
func (t *Table) ColumnOf(field int) *driver.Column {
	if field < len(t.ColumnAt) {
		return t.ColumnAt[field]
	}
	return nil
}

// column finds a column by its exact name, or else letter case aside.
func (t *Table) column(name string) (*driver.Column, error) {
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

// SelectAll returns a query for the key and then the known columns of every row, in a repeatable
// order.
func (t *Table) SelectAll() string {
	order := t.Key
	switch {
	case t.Rank != nil:
		order = []*driver.Column{t.Rank}
	case t.Key == nil || !slices.Contains(t.Columns, t.Key[0]): // no key, or a hidden one that may change when the row is written
		order = t.Columns
	}
	return "SELECT " + cmp.Or(driver.ReadAll("t", slices.Concat(t.Key, t.Known)), "1") + " FROM " + t.SQL + " t ORDER BY " + driver.ReadAll("t", order)
}

// MayRepeatKeys reports whether another row could have this address: the key is only declared, or has
// a NULL, which SQLite allows in a primary key.
func (t *Table) MayRepeatKeys(at Address) bool {
	return t.declaredKey || t.Key[0] != t.Rank && slices.ContainsFunc(at.Key(), func(c driver.Cell) bool { return c.Kind == driver.Null })
}
