package driver

import (
	"context"
	"slices"
	"strings"
)

// sqliteForeignKeys is for [foreignKeys]. A key that names no columns refers to the primary key.
const sqliteForeignKeys = `SELECT m.name || ' ' || f.id, '"' || replace(p.name, '"', '""') || '"', '"' || replace(m.name, '"', '""') || '"',
	coalesce(f."to", (SELECT name FROM pragma_table_info(p.name) WHERE pk = f.seq + 1)), f."from",
	CASE f.on_delete WHEN 'CASCADE' THEN 'c' WHEN 'SET NULL' THEN 'n' WHEN 'SET DEFAULT' THEN 'd' ELSE 'a' END,
	CASE f.on_update WHEN 'CASCADE' THEN 'c' WHEN 'SET NULL' THEN 'n' WHEN 'SET DEFAULT' THEN 'd' ELSE 'a' END
FROM sqlite_schema m, pragma_foreign_key_list(m.name) f, sqlite_schema p
WHERE m.type = 'table' AND p.type = 'table' AND p.name = f."table" COLLATE NOCASE ORDER BY m.name, f.id, f.seq`

func (s *sqlite) foreignKeys(ctx context.Context) (Links, error) {
	rows, err := rowsOf(ctx, s, sqliteForeignKeys)
	return foreignKeys(rows), err
}

// Links reads the text of triggers, which can write only the tables that they name.
func (s *sqlite) Links(ctx context.Context) (Links, error) {
	links, err := s.foreignKeys(ctx)
	if err != nil {
		return nil, err
	}
	tables, err := rowsOf(ctx, s, `SELECT name, sql LIKE '%CONFLICT%REPLACE%' OR sql LIKE 'CREATE VIRTUAL%' FROM sqlite_schema WHERE type IN ('table', 'view')`)
	if err != nil {
		return nil, err
	}
	triggers, err := rowsOf(ctx, s, `SELECT m.name, t.sql FROM sqlite_schema t JOIN sqlite_schema m ON m.name = t.tbl_name COLLATE NOCASE AND m.type IN ('table', 'view')
		WHERE t.type = 'trigger' AND t.name NOT LIKE 'c5\_%' ESCAPE '\'`)
	for _, table := range tables {
		if name := Quote(table[0].Text); table[1].Int != 0 {
			links = append(links, trigger(name, name, Update, Insert))
		}
	}
	for _, row := range triggers {
		from, text, events := Quote(row[0].Text), row[1].Text, sqliteEvents(row[1].Text)
		links = append(links, trigger(from, from, events...))
		for _, table := range tables {
			if to := Quote(table[0].Text); to != from && mentions(text, table[0].Text) {
				links = append(links, trigger(from, to, events...))
			}
		}
	}
	return links, err
}

// sqliteEvents returns the verb on which a trigger fires. That is the first in its text, unless a
// quoted name or a comment comes before it; then it returns all.
func sqliteEvents(sql string) []Verb {
	for word := range strings.FieldsSeq(strings.ToLower(sql)) {
		if verb := slices.Index([]string{Delete: "delete", Update: "update", Insert: "insert"}, word); verb >= 0 {
			return []Verb{Verb(verb)}
		} else if strings.ContainsAny(word, "\"'`[-/") {
			break
		}
	}
	return []Verb{Delete, Update, Insert}
}

// insertAhead writes the new rows of tables to which triggers add rows too, before a trigger can take the
// rowids that the rules were given. It returns the rows that it wrote. A row whose unique value is not yet
// free keeps its turn.
func (r *rowWriter) insertAhead(ctx context.Context, batches []*Batch) (written map[*Row]bool, err error) {
	givesRowID := func(b *Batch) bool {
		return b.Verb == Insert && slices.Contains(b.Set, b.Table.Rank) && b.Table.Rank.Default == nextRowID
	}
	if len(batches) < 2 || !slices.ContainsFunc(batches, givesRowID) ||
		!slices.ContainsFunc(batches, func(b *Batch) bool { return b.Table.HasTriggers || hasEffects(b) }) {
		return nil, nil
	}
	links, err := r.Links(ctx)
	if err != nil {
		return nil, err
	}
	effects := slices.DeleteFunc(links.Reach(touches(batches)...), func(e Touch) bool { return e.Verb != Insert })
	written = map[*Row]bool{}
	for _, b := range batches {
		if !givesRowID(b) || !Touches(effects, b.Table) || links.Reach(b.Touch()) != nil {
			continue
		}
		for i := range b.Rows {
			err := r.writeRow(b, &b.Rows[i])
			if err != nil && !r.isCollision(err) {
				return nil, err
			}
			written[&b.Rows[i]] = err == nil
		}
	}
	return written, nil
}
