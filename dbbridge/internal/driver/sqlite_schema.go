package driver

import (
	"context"
	"slices"
	"strings"
)

// nextRowID stands as the default of a column that is the rowid.
const nextRowID = "(the next rowid)"

func (s *sqlite) Describe(ctx context.Context, name string) (*Table, error) {
	found, err := rowsOf(ctx, s, `SELECT name, type, wr FROM pragma_table_list WHERE schema = 'main' AND
		(name = $1 COLLATE NOCASE OR 'main.' || name = $1 COLLATE NOCASE) ORDER BY length(name) DESC`, TextCell(name))
	if found == nil {
		return nil, err
	}
	name = found[0][0].Text
	t := &Table{Name: name, SQL: Quote(name), View: found[0][1].Text == "view", isModule: found[0][1].Text == "virtual"}
	columns, err := rowsOf(ctx, s, `SELECT name, upper(type), "notnull", dflt_value, pk, hidden,
		cid IN (SELECT i.cid FROM pragma_index_list($1) l, pragma_index_info(l.name) i WHERE i.seqno = 0)
		FROM pragma_table_xinfo($1) WHERE hidden <> 1`, TextCell(name))
	if err != nil {
		return nil, err
	}
	declared := map[*Column]string{}
	for _, row := range columns {
		c := &Column{Name: row[0].Text, Type: sqliteType(row[1].Text), Scale: -1, NotNull: row[2].Int != 0, Default: row[3].Text, Generated: row[5].Int != 0, Indexed: row[6].Int != 0}
		c.Exact = c.Type == Decimal && namesDecimals(row[1].Text)
		t.Columns, declared[c] = append(t.Columns, c), row[1].Text
		if place := int(row[4].Int); place > 0 {
			t.Key = append(t.Key, make([]*Column, max(place-len(t.Key), 0))...)
			t.Key[place-1] = c
		}
	}
	switch hasRowID := found[0][2].Int == 0; {
	case t.View:
		return t, nil
	case len(t.Key) == 1 && declared[t.Key[0]] == "INTEGER":
		if t.Rank = t.Key[0]; hasRowID {
			t.Rank.Default = nextRowID
		}
	case hasRowID:
		if t.Rank = rowID(t.Columns); t.Key == nil && t.Rank != nil {
			t.Key = []*Column{t.Rank}
		}
	}
	return t, s.describeEffects(ctx, t)
}

// rowID returns the rowid under a name that no column hides.
func rowID(columns []*Column) *Column {
	for _, name := range []string{"rowid", "_rowid_", "oid"} {
		if !slices.ContainsFunc(columns, func(c *Column) bool { return strings.EqualFold(c.Name, name) }) {
			return &Column{Name: name, Type: Integer, NotNull: true}
		}
	}
	return nil
}

// findSQLiteUniques lists the columns of each unique index. Those of an expression or a predicate are
// not in the catalog, so it takes all whose names are words of the definition.
const findSQLiteUniques = `SELECT l.name, c.name FROM pragma_index_list($1) l, pragma_table_xinfo($1) c LEFT JOIN sqlite_schema m ON m.name = l.name AND m.type = 'index'
WHERE l."unique" AND (c.cid IN (SELECT cid FROM pragma_index_info(l.name))
	OR (l.partial OR -2 IN (SELECT cid FROM pragma_index_info(l.name))) AND (c.name GLOB '*[^a-zA-Z0-9_]*'
		OR lower(substr(m.sql, instr(m.sql, '('))) || ' ' GLOB '*[^a-z0-9_]' || lower(c.name) || '[^a-z0-9_]*'))
ORDER BY 1, c.cid`

func (s *sqlite) describeEffects(ctx context.Context, t *Table) error {
	uniques, err := rowsOf(ctx, s, findSQLiteUniques, TextCell(t.Name))
	if err != nil {
		return err
	}
	if t.addUniques(uniques); t.Rank != nil && t.Rank.Default == nextRowID {
		t.Uniques = append(t.Uniques, Unique{t.Rank})
	}
	t.HasTriggers = t.isModule // it may store something else than it is given
	rows, err := rowsOf(ctx, s, `SELECT m.name FROM sqlite_schema m, pragma_foreign_key_list(m.name) f
		WHERE m.type = 'table' AND f."table" = $1 COLLATE NOCASE AND (f.on_delete NOT IN ('NO ACTION', 'RESTRICT') OR f.on_update NOT IN ('NO ACTION', 'RESTRICT'))
		UNION ALL SELECT NULL FROM sqlite_schema WHERE tbl_name = $1 COLLATE NOCASE AND
			(type = 'trigger' AND name NOT LIKE 'c5\_%' ESCAPE '\' OR type = 'table' AND (sql LIKE '%CONFLICT%REPLACE%' OR sql LIKE '%CONFLICT%IGNORE%'))`, TextCell(t.Name))
	for _, row := range rows {
		if row[0].Kind == Null {
			t.HasTriggers = true
		} else {
			t.Cascades = append(t.Cascades, Quote(row[0].Text))
		}
	}
	return err
}

// sqliteType follows SQLite's rules of affinity, and also knows booleans.
func sqliteType(declared string) Type {
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(declared, part) })
	}
	switch {
	case has("INT"):
		return Integer
	case has("CHAR", "CLOB", "TEXT"):
		return String
	case has("BLOB"):
		return Bytes
	case declared == "" || declared == "ANY":
		return Dynamic
	case has("REAL", "FLOA", "DOUB"): //nolint:misspell // SQLite looks for these four letters
		return Real
	case has("BOOL"):
		return Boolean
	}
	return Decimal
}

// namesDecimals tells the types for amounts from the others of NUMERIC affinity, such as DATETIME.
func namesDecimals(declared string) bool {
	return slices.ContainsFunc([]string{"NUM", "DEC", "MONEY", "CURRENCY"}, func(part string) bool {
		return strings.HasPrefix(strings.TrimPrefix(declared, "SMALL"), part)
	})
}

// createdType returns the type that Create gives a column. Without one each value keeps its own. That
// suits a decimal too, since a NUMERIC column would make an integer of 5.00.
func createdType(c *Column) string {
	if !c.Declared {
		return ""
	}
	return map[Type]string{Integer: " INTEGER", Real: " REAL", Boolean: " BOOLEAN", String: " TEXT"}[c.Type]
}

func (s *sqlite) Create(ctx context.Context, name string, columns []*Column) error {
	definitions := Join(columns, ", ", func(_ int, c *Column) string { return Quote(c.Name) + createdType(c) })
	return s.exec(ctx, "CREATE TABLE "+Quote(name)+" ("+definitions+")")
}

func (s *sqlite) Defaults(ctx context.Context, t *Table, c *Column, _ int) ([]Cell, error) {
	if c.Default != nextRowID {
		rows, err := rowsOf(ctx, s, "SELECT "+c.Default)
		if err != nil { // DEFAULT word and DEFAULT "word" are text, though no expression
			return []Cell{TextCell(strings.Trim(c.Default, `"`))}, ctx.Err()
		}
		return rows[0], nil
	}
	if s.nextID[t] == 0 { // the transaction holds the write lock, so no one else can take these
		rows, err := rowsOf(ctx, s, "SELECT max("+Quote(c.Name)+") FROM "+t.SQL)
		if err != nil {
			return nil, err
		}
		s.nextID[t] = rows[0][0].Int
		if used, _ := rowsOf(ctx, s, "SELECT seq FROM sqlite_sequence WHERE name = $1", TextCell(t.Name)); used != nil { // there may be no such table
			s.nextID[t] = max(s.nextID[t], used[0][0].Int)
		}
	}
	s.nextID[t]++
	return []Cell{IntCell(s.nextID[t])}, nil
}
