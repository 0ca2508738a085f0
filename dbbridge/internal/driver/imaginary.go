package driver

import "context"

// Imaginary returns a connection to no database. It can only create tables and describe them,
// which is enough to write SQL for them.
func Imaginary(isPostgres bool) Conn {
	return &imaginary{isPostgres: isPostgres, tables: map[string]*Table{}}
}

type imaginary struct {
	Conn
	isPostgres bool
	tables     map[string]*Table
}

func (m *imaginary) IsPostgres() bool                   { return m.isPostgres }
func (*imaginary) Begin(context.Context, Purpose) error { return nil }

func (m *imaginary) Describe(_ context.Context, name string) (*Table, error) {
	return m.tables[name], nil
}

func (m *imaginary) Create(_ context.Context, name string, columns []*Column) error {
	t := &Table{Name: name, SQL: Quote(name), Columns: columns, Rank: &Column{Name: addedKey, Type: Integer}}
	for _, c := range columns {
		if c.Scale = -1; m.isPostgres {
			c.Cast = createdTypes[c.Type]
		} else {
			c.Type, t.Rank = Dynamic, rowID(columns)
		}
	}
	t.Key, m.tables[name] = []*Column{t.Rank}, t
	return nil
}
