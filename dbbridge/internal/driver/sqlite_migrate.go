package driver

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// migrate makes the waiting entries look as if the triggers that are about to be installed had written them.
func (s *sqlite) migrate(ctx context.Context, tables []*Watched) error {
	present, layouts := map[string]string{}, make([][]string, len(tables))
	for i, t := range tables {
		source, layout, err := s.formerLayout(ctx, t)
		if err != nil {
			return err
		}
		if layouts[i] = layout; source != t.SQL {
			present[source] = t.SQL
		}
	}
	err := runAll(ctx, s, renameSources(present)...)
	for i := 0; i < len(tables) && err == nil; i++ {
		t, layout := tables[i], layoutOf(tables[i])
		statements := []string{"DELETE FROM " + layoutTable + " WHERE source = " + Literal(t.SQL)}
		for place, name := range layout {
			statements = append(statements, fmt.Sprintf("INSERT INTO %s VALUES (%s, %d, %s)", layoutTable, Literal(t.SQL), place, Literal(name)))
		}
		if err = runAll(ctx, s, statements...); err == nil && !slices.Equal(layouts[i], layout) {
			err = s.rewriteEntries(ctx, t, layouts[i])
		}
	}
	return err
}

// formerLayout returns the name and the columns with which a table has been logged. Its trigger knows best,
// since SQLite renames columns there too; but that goes when the table is rebuilt.
func (s *sqlite) formerLayout(ctx context.Context, t *Watched) (source string, layout []string, err error) {
	triggers, err := rowsOf(ctx, s, "SELECT sql FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = $1 COLLATE NOCASE AND name GLOB '"+logTable+"_insert_*'", TextCell(t.Name))
	if err != nil {
		return "", nil, err
	}
	if triggers != nil {
		sql := triggers[0][0].Text
		for _, m := range regexp.MustCompile(`quote\(NEW\."((?:[^"]|"")*)"\)`).FindAllStringSubmatch(sql, -1) {
			layout = append(layout, strings.ReplaceAll(m[1], `""`, `"`))
		}
		if m := regexp.MustCompile(`VALUES \('((?:[^']|'')*)'`).FindStringSubmatch(sql); m != nil {
			return strings.ReplaceAll(m[1], "''", "'"), layout, nil
		}
	}
	rows, err := rowsOf(ctx, s, "SELECT name FROM "+layoutTable+" WHERE source = $1 ORDER BY place", TextCell(t.SQL))
	if layout = nil; rows == nil {
		layout = each(everyColumn(t.Table), func(_ int, c *Column) string { return c.Name })
	}
	for _, row := range rows {
		layout = append(layout, row[0].Text)
	}
	return t.SQL, layout, err
}

func (s *sqlite) rewriteEntries(ctx context.Context, t *Watched, former []string) error {
	entries, err := rowsOf(ctx, s, "SELECT id, old_row, new_row FROM "+logTable+" WHERE source = $1", TextCell(t.SQL))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		for i := 1; i < len(entry); i++ {
			if entry[i].Text == "" || !areLiterals(entry[i].Text) { // TakeEntries names what is damaged
				continue
			}
			if entry[i].Text, err = s.rewriteRow(ctx, t, former, entry[i].Text); err != nil {
				return err
			}
		}
		if err := s.Query(ctx, "UPDATE "+logTable+" SET old_row = $2, new_row = $3 WHERE id = $1", entry, nil); err != nil {
			return err
		}
	}
	return nil
}

// rewriteRow gives a column that was not logged the value that it has now, or NULL if the row is gone.
func (s *sqlite) rewriteRow(ctx context.Context, t *Watched, former []string, text string) (string, error) {
	literals, cells := map[string]string{}, map[string]Cell{}
	for i := 0; i < len(former) && text != ""; i++ {
		cell, rest, _ := cutLiteral(text)
		literals[former[i]], cells[former[i]] = strings.TrimSuffix(text[:len(text)-len(rest)], ","), cell
		text = rest
	}
	var key []Cell
	for _, c := range t.Key {
		key = append(key, cells[c.Name])
	}
	var row []string
	for _, name := range layoutOf(t) {
		if literals[name] == "" {
			now, err := rowsOf(ctx, s, "SELECT coalesce((SELECT "+spell("r", name)+" FROM "+t.SQL+" r WHERE "+keyIs(t.Table, 1)+"), 'NULL')", key...)
			if err != nil {
				return "", err
			}
			literals[name] = now[0][0].Text
		}
		row = append(row, literals[name])
	}
	return strings.Join(row, ","), nil
}
