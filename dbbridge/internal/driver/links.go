package driver

import (
	"slices"
	"strings"
)

// A Link is a way in which one table depends on another: a foreign key, or a trigger. Tables are
// named as in [Table.SQL].
type Link struct {
	From string // the table that is referred to, or that has the trigger
	To   string // the table that refers to it, or that the trigger may write; empty if that may be any
	// A foreign key pairs the Keys of From with the Columns of To. A trigger has neither.
	Keys, Columns []string
	// Does says, for each verb on From, what the database may then do to To.
	Does [Keep][]Verb
}

// Links are all those of a database.
type Links []Link

// A Touch is a kind of write to a table. An empty Table stands for any.
type Touch struct {
	Table   string
	Verb    Verb
	Columns []string // that an update sets; nil if they may be any
}

// Touch returns the kind of write that a batch is.
func (b *Batch) Touch() Touch {
	return Touch{b.Table.SQL, b.Verb, each(b.Set, func(_ int, c *Column) string { return c.Name })}
}

// Reach returns what the database may do by itself because of some writes, through any number of tables.
func (links Links) Reach(writes ...Touch) (effects []Touch) {
	type step struct {
		link int
		verb Verb
	}
	taken := map[step]bool{}
	for work := slices.Clone(writes); len(work) > 0; work = work[1:] {
		w := work[0]
		for i, l := range links {
			if w.Table != "" && w.Table != l.From || w.Verb == Update && w.Columns != nil && l.Keys != nil && !overlap(w.Columns, l.Keys) {
				continue
			}
			for _, verb := range l.Does[w.Verb] {
				if !taken[step{i, verb}] {
					taken[step{i, verb}] = true
					effect := Touch{l.To, verb, l.Columns}
					effects, work = append(effects, effect), append(work, effect)
				}
			}
		}
	}
	return effects
}

// Touches reports whether any of some writes may change a table.
func Touches(writes []Touch, t *Table) bool {
	return slices.ContainsFunc(writes, func(w Touch) bool { return w.Table == "" || w.Table == t.SQL })
}

// hasName lets letter case aside, since SQLite keeps a foreign key's names as they were typed.
func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
}

func overlap(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return hasName(b, name) })
}

// foreignKeys takes a row for each column of each key, those of a key together: a name for the key, the
// two tables, the two columns, and the actions on delete and on update as PostgreSQL's letters.
func foreignKeys(rows [][]Cell) (links Links) {
	acts := func(action Cell) bool { return strings.Contains("cnd", action.Text) }
	for i, row := range rows {
		if i == 0 || row[0] != rows[i-1][0] {
			l := Link{From: row[1].Text, To: row[2].Text}
			if row[5].Text == "c" {
				l.Does[Delete] = []Verb{Delete}
			} else if acts(row[5]) {
				l.Does[Delete] = []Verb{Update}
			}
			if acts(row[6]) {
				l.Does[Update] = []Verb{Update}
			}
			links = append(links, l)
		}
		l := &links[len(links)-1]
		l.Keys, l.Columns = append(l.Keys, row[3].Text), append(l.Columns, row[4].Text)
	}
	return links
}

// trigger returns the link of a trigger that may write a table in any way.
func trigger(from, to string, events ...Verb) Link {
	l := Link{From: from, To: to}
	for _, event := range events {
		l.Does[event] = []Verb{Delete, Update, Insert}
	}
	return l
}

// mentions reports whether SQL text may name something. It errs towards yes.
func mentions(sql, name string) bool {
	isBreak := func(r rune) bool {
		return r < 0x80 && r != '_' && (r < '0' || r > '9') && (r < 'a' || r > 'z')
	}
	sql, name = strings.ToLower(sql), strings.ToLower(name)
	if strings.ContainsFunc(name, isBreak) {
		return strings.ContainsAny(name, "\"'`") || strings.Contains(sql, name)
	}
	return strings.Contains(sql, name) && slices.Contains(strings.FieldsFunc(sql, isBreak), name)
}
