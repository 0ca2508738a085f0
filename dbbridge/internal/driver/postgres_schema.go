package driver

import (
	"context"
	"fmt"
	"strings"

	"github.com/c5/c5/wm"
)

// The names of what Create adds. The digit is the version of its format.
const (
	addedKey    = "c5_id"
	dynamicType = "c5_value_1"
)

const findTable = `SELECT c.oid::bigint, n.nspname, c.relname, c.relkind IN ('v', 'm', 'f'), c.oid::regclass::text
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND (lower(n.nspname || '.' || c.relname) = lower($1) OR
	lower(c.relname) = lower($1) AND pg_table_is_visible(c.oid) AND n.nspname <> 'pg_catalog')
ORDER BY $1 IN (c.relname, n.nspname || '.' || c.relname) DESC`

// findColumns looks through domains, to the type and the default underneath.
const findColumns = `WITH RECURSIVE typed AS (
	SELECT a.attnum, a.atttypid AS type, a.atttypmod AS modifier, NULL::text COLLATE "C" AS domain_default, false AS dynamic, 0 AS depth
	FROM pg_attribute a WHERE a.attrelid = $1::oid AND a.attnum > 0 AND NOT a.attisdropped
	UNION ALL
	SELECT attnum, t.typbasetype, t.typtypmod, coalesce(domain_default, t.typdefault), dynamic OR t.typname = '` + dynamicType + `', depth + 1
	FROM typed JOIN pg_type t ON t.oid = typed.type WHERE t.typtype = 'd')
SELECT DISTINCT ON (a.attnum) a.attname, format_type(type, -1),
	CASE WHEN type = 'money'::regtype THEN scale(0::money::numeric) + 4 ELSE modifier END, dynamic, a.attnotnull, a.attgenerated <> '',
	CASE WHEN a.attgenerated <> '' THEN NULL
		WHEN a.attidentity <> '' THEN format('nextval(%L)', pg_get_serial_sequence(a.attrelid::regclass::text, a.attname))
		ELSE coalesce(pg_get_expr(d.adbin, d.adrelid), domain_default) END,
	(SELECT array_position(conkey, a.attnum) FROM pg_constraint WHERE conrelid = a.attrelid AND contype = 'p'),
	EXISTS (SELECT FROM pg_index WHERE indrelid = a.attrelid AND indkey[0] = a.attnum)
FROM typed JOIN pg_attribute a ON a.attrelid = $1::oid AND a.attnum = typed.attnum
LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
ORDER BY a.attnum, depth DESC`

const findEffects = `SELECT n.nspname, c.relname FROM pg_constraint f JOIN pg_class c ON c.oid = f.conrelid JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE f.confrelid = $1::oid AND (f.confdeltype IN ('c', 'n', 'd') OR f.confupdtype IN ('c', 'n', 'd'))
UNION ALL SELECT NULL, NULL FROM pg_trigger WHERE NOT tgisinternal AND tgname NOT LIKE '0\_c5\_log\_%' AND
	(tgrelid = $1::oid OR tgrelid IN (SELECT relid FROM pg_partition_tree($1::oid::regclass)))`

func isTrue(c Cell) bool { return c.Text == "t" }

func (p *postgres) Describe(ctx context.Context, name string) (*Table, error) {
	found, err := rowsOf(ctx, p, findTable, TextCell(name))
	if found == nil {
		return nil, err
	}
	oid, schema, relation := found[0][0], found[0][1].Text, found[0][2].Text
	if len(found) > 1 && name != relation && name != schema+"."+relation {
		return nil, fmt.Errorf("%s may mean %s or %s; choose one with (table class :from \"name\")", name, found[0][4].Text, found[1][4].Text)
	}
	t := &Table{Name: found[0][4].Text, SQL: Quote(schema) + "." + Quote(relation), View: isTrue(found[0][3])}
	columns, err := rowsOf(ctx, p, findColumns, oid)
	if err != nil {
		return nil, err
	}
	for _, row := range columns {
		t.addColumn(row)
	}
	if len(t.Key) == 1 && t.Key[0].Type == Integer {
		t.Rank = t.Key[0]
	}
	if t.Key == nil && !t.View { // use the physical place of a row, which is valid until it is next written
		t.Key = []*Column{{Name: "tableoid", Type: Other, Cast: "oid"}, {Name: "ctid", Type: Other, Cast: "tid"}}
	}
	if err := p.describeAccess(ctx, t, oid); err != nil {
		return nil, err
	}
	effects, err := rowsOf(ctx, p, findEffects, oid)
	for _, row := range effects {
		if row[0].Kind == Null {
			t.HasTriggers = true
		} else {
			t.Cascades = append(t.Cascades, Quote(row[0].Text)+"."+Quote(row[1].Text))
		}
	}
	return t, err
}

func (t *Table) addColumn(row []Cell) {
	c := &Column{Name: row[0].Text, Cast: row[1].Text, Type: postgresType(row[1].Text), Scale: -1,
		NotNull: isTrue(row[4]), Generated: isTrue(row[5]), Default: row[6].Text, Indexed: isTrue(row[8])}
	const header = 4 // a type modifier counts the length word of a value
	if modifier := row[2].Int - header; c.Type == Decimal && modifier >= 0 && modifier&0x7ff <= 1000 {
		c.Scale = int(modifier & 0x7ff)
	}
	if c.Exact = c.Type == Decimal; c.Cast == "money" {
		c.Cast = moneyCast
	}
	// Create makes a plain numeric column for a program's integers and floats, which must come back as such.
	if c.Scale < 0 && len(t.Key) == 1 && t.Key[0] != nil && t.Key[0].Name == addedKey {
		c.Exact = false
	}
	if isTrue(row[3]) {
		c.Type = Dynamic
	}
	if place := int(row[7].Int); place > 0 {
		t.Key = append(t.Key, make([]*Column, max(place-len(t.Key), 0))...)
		t.Key[place-1] = c
	}
	if c.Name != addedKey || row[7].Int == 0 {
		t.Columns = append(t.Columns, c)
	}
}

func postgresType(name string) Type {
	switch name {
	case "smallint", "integer", "bigint":
		return Integer
	case "real", "double precision":
		return Real
	case "numeric", "money":
		return Decimal
	case "boolean":
		return Boolean
	case "text", "character varying", "bpchar":
		return String
	}
	return Other
}

// longestName is where PostgreSQL would cut a name without complaint.
const longestName = 63

var createdTypes = map[Type]string{Integer: "bigint", Real: "double precision", Decimal: "numeric", Boolean: "boolean", String: "text", Dynamic: dynamicType}

// Create adds a key, so that rows keep their order and their identity.
func (p *postgres) Create(ctx context.Context, name string, columns []*Column) error {
	definitions, dynamic := []string{addedKey + " bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY"}, false
	for _, c := range append(columns, &Column{Name: name}) {
		if len(c.Name) > longestName {
			return fmt.Errorf("the name %s is longer than the %d bytes that PostgreSQL allows", c.Name, longestName)
		}
	}
	for _, c := range columns {
		definition := Quote(c.Name) + " " + createdTypes[c.Type]
		if c.Scale >= 0 {
			definition += fmt.Sprintf("(%d, %d)", max(wm.MaxDigits, c.Scale), c.Scale)
		}
		definitions, dynamic = append(definitions, definition), dynamic || c.Type == Dynamic
	}
	if dynamic {
		err := p.exec(ctx, `DO $$ BEGIN IF to_regtype('`+dynamicType+`') IS NULL THEN CREATE DOMAIN `+dynamicType+
			` AS jsonb CHECK (jsonb_typeof(VALUE) IN ('number', 'string')); END IF; END $$`)
		if err != nil {
			return err
		}
	}
	return p.exec(ctx, "CREATE TABLE "+Quote(name)+" ("+strings.Join(definitions, ", ")+")")
}

func (p *postgres) Defaults(ctx context.Context, _ *Table, c *Column, count int) (cells []Cell, err error) {
	sql := fmt.Sprintf("SELECT %s FROM (SELECT (%s)::%s AS %s FROM generate_series(1, $1::int)) d", c.Read("d"), c.Default, c.Cast, Quote(c.Name))
	err = p.inOwnStyle(ctx, []*Column{c}, func() error {
		return p.Query(ctx, sql, []Cell{IntCell(int64(count))}, func(row []Cell) error {
			cells = append(cells, row[0])
			return nil
		})
	})
	return cells, err
}
