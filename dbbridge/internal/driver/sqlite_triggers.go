package driver

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
)

const (
	// layoutTable has the columns of each table's entries. A table that it lacks has all of its columns logged.
	layoutTable = "c5_layout_1"
	// rivalTable has the rows with which the row being written conflicts. If the write then succeeds, REPLACE
	// has deleted them, for which SQLite fires no trigger unless the writer has recursive_triggers on.
	rivalTable = "c5_rival_1"
)

// layoutOf names the columns of a logged row, which is their SQL literals with commas between. It has only
// those that are needed, since a column that a trigger names cannot be dropped.
func layoutOf(t *Watched) (layout []string) {
	for _, c := range everyColumn(t.Table) {
		if slices.Contains(t.Logged, c) {
			layout = append(layout, c.Name)
		}
	}
	return layout
}

func everyColumn(t *Table) []*Column {
	if slices.Contains(t.Columns, t.Key[0]) {
		return t.Columns
	}
	return slices.Concat(t.Key, t.Columns)
}

// spell returns SQL for the literal of a column. The function quote would stop at a NUL.
func spell(row, column string) string {
	return fmt.Sprintf("CASE WHEN typeof(%s.%s) = 'text' AND instr(%[1]s.%[2]s, char(0)) THEN 'CAST(X''' || hex(%[1]s.%[2]s) || ''' AS TEXT)' ELSE quote(%[1]s.%[2]s) END", row, Quote(column))
}

func spellRow(t *Watched, row string) string {
	var literals []string
	for _, name := range layoutOf(t) {
		literals = append(literals, spell(row, name))
	}
	return Chain(literals, " || ',' || ")
}

// Install first moves the waiting entries to the tables' present names and columns.
func (s *sqlite) Install(ctx context.Context, tables []*Watched) error {
	return transact(ctx, s, func() error {
		err := runAll(ctx, s, append(createLogTables("INTEGER PRIMARY KEY", "text"),
			"CREATE TABLE IF NOT EXISTS "+layoutTable+" (source text, place int, name text)",
			"CREATE TABLE IF NOT EXISTS "+rivalTable+" (source text, same_key int, old_row text)")...)
		if err == nil {
			err = s.migrate(ctx, tables)
		}
		for i := 0; i < len(tables) && err == nil; i++ {
			err = s.installOn(ctx, tables[i])
		}
		return err
	})
}

// installOn makes a table's triggers anew unless they are right and the newest. Those fire first, and so log
// a row before another trigger changes it again.
func (s *sqlite) installOn(ctx context.Context, t *Watched) error {
	conflicts, err := s.conflicts(ctx, t)
	if err != nil {
		return err
	}
	names, wanted := triggersOf(t, conflicts)
	found, err := rowsOf(ctx, s, `SELECT name, sql, name GLOB '`+logTable+`_*' FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = $1 COLLATE NOCASE ORDER BY rowid`, TextCell(t.Name))
	if err != nil || slices.EqualFunc(found[max(len(found)-len(wanted), 0):], wanted, func(row []Cell, sql string) bool { return row[1].Text == sql }) {
		return err
	}
	for _, row := range found {
		if row[2].Int != 0 {
			names = append(names, row[0].Text)
		}
	}
	var drops []string
	for _, name := range names {
		drops = append(drops, "DROP TRIGGER IF EXISTS "+Quote(name))
	}
	return runAll(ctx, s, append(drops, wanted...)...)
}

// conflicts returns the conditions on which a row r cannot stand beside NEW, and sets LosesRows if they do not
// tell all. It leaves out indexes that are partial or on expressions.
func (s *sqlite) conflicts(ctx context.Context, t *Watched) (terms []string, _ error) {
	indexes, err := rowsOf(ctx, s, `SELECT l.partial OR min(x.cid) < 0, l.origin = 'pk',
		group_concat(format('r."%w" = NEW."%w" COLLATE "%w"', x.name, x.name, x.coll), ' AND ')
		FROM pragma_index_list($1) l, pragma_index_xinfo(l.name) x WHERE l."unique" AND x.key GROUP BY l.name ORDER BY l.name`, TextCell(t.Name))
	if t.Rank != nil && (t.Rank.Default == nextRowID || !slices.Contains(t.Columns, t.Rank)) {
		terms = append(terms, hasRowID(t.Rank))
	}
	for _, index := range indexes {
		if index[0].Int == 0 {
			terms = append(terms, index[2].Text)
		}
		t.LosesRows = t.LosesRows || index[0].Int != 0 || index[1].Int == 0 && t.HasTriggers
	}
	return terms, err
}

// onlyKeyConflicts reports whether an insertion can replace no row but the one with its own key.
func onlyKeyConflicts(t *Watched, conflicts []string) bool {
	sameKey := Join(t.Key, " AND ", func(_ int, c *Column) string {
		return fmt.Sprintf(`r.%s = NEW.%[1]s COLLATE "BINARY"`, Quote(c.Name))
	})
	return !slices.ContainsFunc(conflicts, func(term string) bool { return term != sameKey && (len(t.Key) > 1 || term != hasRowID(t.Key[0])) })
}

// hasRowID is the condition that a row r has the rowid of NEW, which is -1 until SQLite has chosen it.
func hasRowID(c *Column) string { return fmt.Sprintf("r.%s = nullif(NEW.%[1]s, -1)", Quote(c.Name)) }

func triggersOf(t *Watched, conflicts []string) (names, statements []string) {
	hasKeyOf := func(row string) string {
		return Join(t.Key, " AND ", func(_ int, c *Column) string {
			return fmt.Sprintf("r.%s IS %s.%[1]s COLLATE BINARY", Quote(c.Name), row)
		})
	}
	source, before, after := Literal(t.SQL), spellRow(t, "OLD"), spellRow(t, "NEW")
	rivals := rivalTable + " WHERE source = " + source
	forget := "DELETE FROM " + rivals
	note := func(also string) string {
		var selects []string // joined by OR, the conditions would use no index
		for _, conflict := range conflicts {
			selects = append(selects, fmt.Sprintf("SELECT %s, %s, %s FROM %s r WHERE %s%s", source, hasKeyOf("NEW"), spellRow(t, "r"), t.SQL, conflict, also))
		}
		if selects == nil {
			return forget
		}
		return forget + "; INSERT INTO " + rivalTable + " " + strings.Join(selects, " UNION ")
	}
	logRivals := "INSERT INTO " + logTable + " (source, old_row) SELECT source, old_row FROM " + rivals
	log := func(before, after string) string {
		return fmt.Sprintf("INSERT INTO %s (source, old_row, new_row) VALUES (%s, %s, %s); ", logTable, source, before, after)
	}
	inserted := log("(SELECT old_row FROM "+rivals+" AND same_key)", after) + forget
	if !onlyKeyConflicts(t, conflicts) { // a writer compiles the triggers with each statement, so less is faster
		inserted = logRivals + " AND NOT same_key; " + inserted
	}
	for _, trigger := range [][3]string{
		{"inserting", "BEFORE INSERT", note("")},
		{"updating", "BEFORE UPDATE", note(" AND NOT (" + hasKeyOf("OLD") + ")")},
		{"insert", "AFTER INSERT", inserted},
		{"update", "AFTER UPDATE", logRivals + "; " + log(before, after) + forget},
		{"delete", "AFTER DELETE", log(before, "NULL") + forget + " AND old_row = " + before},
	} {
		name := logTable + "_" + trigger[0] + "_" + t.Name
		names = append(names, name)
		statements = append(statements, fmt.Sprintf("CREATE TRIGGER %s %s ON %s BEGIN %s; END", Quote(name), trigger[1], t.SQL, trigger[2]))
	}
	return names, statements
}

func (s *sqlite) Uninstall(ctx context.Context) error {
	triggers, err := rowsOf(ctx, s, "SELECT name FROM sqlite_schema WHERE type = 'trigger' AND name GLOB '"+logTable+"_*'")
	if err != nil {
		return err
	}
	statements := []string{"DROP TABLE IF EXISTS " + layoutTable, "DROP TABLE IF EXISTS " + rivalTable}
	for _, row := range triggers {
		statements = append(statements, "DROP TRIGGER "+Quote(row[0].Text))
	}
	if err := transact(ctx, s, func() error { return runAll(ctx, s, append(statements, dropLogTables()...)...) }); err != nil {
		return err
	}
	return os.RemoveAll(s.lockPath())
}
