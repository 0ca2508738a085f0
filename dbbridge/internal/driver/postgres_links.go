package driver

import (
	"context"
	"slices"
)

// relations names each table as [Table.SQL] does.
const relations = `WITH r AS NOT MATERIALIZED (SELECT c.oid, c.relname, c.relkind, c.relhassubclass, c.relrowsecurity,
	'"' || replace(n.nspname, '"', '""') || '"."' || replace(c.relname, '"', '""') || '"' AS sql
	FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
	WHERE c.relkind IN ('r', 'p', 'v', 'f') AND n.nspname NOT IN ('pg_catalog', 'information_schema')) `

// postgresForeignKeys is for [foreignKeys].
const postgresForeignKeys = relations + `SELECT f.oid::bigint, p.sql, c.sql, pa.attname, ca.attname, f.confdeltype::text, f.confupdtype::text
FROM pg_constraint f JOIN r p ON p.oid = f.confrelid JOIN r c ON c.oid = f.conrelid
CROSS JOIN unnest(f.confkey, f.conkey) WITH ORDINALITY k(parent, child, place)
JOIN pg_attribute pa ON pa.attrelid = p.oid AND pa.attnum = k.parent JOIN pg_attribute ca ON ca.attrelid = c.oid AND ca.attnum = k.child
WHERE f.contype = 'f' ORDER BY 1, k.place`

// postgresTriggers gives a table, the bits of the events, and the text that runs, or NULL if that cannot be
// read. A partition's trigger counts for the tables above it too. A rule is a trigger that cannot be read, and
// row security one that concerns only its own table.
const postgresTriggers = relations + `SELECT r.sql, t.tgtype::int, CASE WHEN l.lanname = 'plpgsql' THEN f.prosrc END
FROM pg_trigger t JOIN pg_proc f ON f.oid = t.tgfoid JOIN pg_language l ON l.oid = f.prolang
JOIN r ON r.oid = t.tgrelid OR r.oid IN (SELECT relid FROM pg_partition_ancestors(t.tgrelid))
WHERE NOT t.tgisinternal AND t.tgname NOT LIKE '0\_c5\_log\_%'
UNION ALL SELECT sql, 28, NULL FROM r WHERE oid IN (SELECT ev_class FROM pg_rewrite WHERE ev_type <> '1')
UNION ALL SELECT sql, 28, '' FROM r WHERE relrowsecurity`

// postgresNames gives what a trigger may name: a plain table with its SQL, and with NULL whatever may write
// other tables than its name says.
const postgresNames = relations + `SELECT relname, CASE WHEN relkind = 'r' AND NOT relhassubclass AND oid NOT IN (SELECT inhrelid FROM pg_inherits) THEN sql END FROM r
UNION SELECT proname, NULL FROM pg_proc WHERE pronamespace <> 'pg_catalog'::regnamespace AND prorettype <> 'trigger'::regtype AND provolatile = 'v'
UNION VALUES ('execute'::name, NULL), ('cascade', NULL)`

// Links takes a trigger in PL/pgSQL to write its own table and those that it names. One in another
// language, or that builds statements or calls a function that can write, may write any.
func (p *postgres) Links(ctx context.Context) (Links, error) {
	links, err := p.foreignKeys(ctx)
	if err != nil {
		return nil, err
	}
	triggers, err := rowsOf(ctx, p, postgresTriggers)
	if triggers == nil || err != nil {
		return links, err
	}
	names, err := rowsOf(ctx, p, postgresNames)
	for _, row := range triggers {
		bits := [...]int64{Insert: 4, Delete: 8, Update: 16}
		events := slices.DeleteFunc([]Verb{Delete, Update, Insert}, func(v Verb) bool { return row[1].Int&bits[v] == 0 })
		links = append(links, trigger(row[0].Text, row[0].Text, events...))
		if row[2].Kind == Null {
			links = append(links, trigger(row[0].Text, "", events...))
			continue
		}
		for _, name := range names {
			if mentions(row[2].Text, name[0].Text) {
				links = append(links, trigger(row[0].Text, name[1].Text, events...))
			}
		}
	}
	return links, err
}

func (p *postgres) foreignKeys(ctx context.Context) (Links, error) {
	rows, err := rowsOf(ctx, p, postgresForeignKeys)
	return foreignKeys(rows), err
}
