package driver

import "context"

// Imaginary returns a connection to no database. It can only create tables and describe them,
// which is enough to write SQL for them.
func Imaginary(dialect Dialect) Conn {
	return &imaginary{dialect: dialect, tables: map[string]*Table{}}
}

type imaginary struct {
	Conn
	dialect Dialect
	tables  map[string]*Table
}

func (m *imaginary) Dialect() Dialect                   { return m.dialect }
func (*imaginary) Begin(context.Context, Purpose) error { return nil }

func (*imaginary) Links(context.Context) (Links, error) { return nil, nil }

// Query finds no rows, since the tables are empty.
func (*imaginary) Query(context.Context, string, []Cell, func([]Cell) error) error { return nil }

func (m *imaginary) Describe(_ context.Context, name string) (*Table, error) {
	return m.tables[name], nil
}

func (m *imaginary) Create(_ context.Context, name string, columns []*Column) error {
	t := &Table{Name: name, SQL: Quote(name), Columns: columns, Rank: &Column{Name: addedKey, Type: Integer}}
	for _, c := range columns {
		if m.dialect == PostgreSQL {
			c.Cast = createdTypes[c.Type]
		} else {
			c.Type, c.Scale, t.Rank = sqliteType(createdType(c)), -1, rowID(columns)
		}
	}
	t.Key, m.tables[name] = []*Column{t.Rank}, t
	return nil
}
