package driver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// A loggedRow has the JSON of each logged column. It is nil if the entry cannot be read.
type loggedRow []json.RawMessage

// Decode picks the columns out of the JSON here, so that the others cannot get in the way.
func (p *postgres) Decode(ctx context.Context, t *Watched, texts []string) (cells [][]Cell, exact bool, err error) {
	rows, exact := make([]loggedRow, len(texts)), true
	cells = make([][]Cell, len(texts))
	var hard []int
	for i, text := range texts {
		var complete bool
		if rows[i], complete = pickColumns(t, text); rows[i] != nil {
			if cells[i] = plainCells(t.Logged, rows[i]); cells[i] == nil {
				hard = append(hard, i)
			}
		}
		exact = exact && complete
	}
	if hard != nil {
		err = p.convert(ctx, t, rows, hard, cells)
	}
	return cells, exact && !slices.ContainsFunc(cells, func(row []Cell) bool { return row == nil }), err
}

// pickColumns takes a column that was added after the entry as NULL.
func pickColumns(t *Watched, text string) (row loggedRow, complete bool) {
	var byName map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &byName) != nil {
		return nil, false
	}
	complete = !slices.ContainsFunc(t.Logged, func(c *Column) bool { return byName[c.Name] == nil })
	if !complete {
		followRenames(t, text, byName)
	}
	for i, c := range t.Logged {
		value := byName[c.Name]
		switch {
		case value != nil:
		case i < len(t.Key):
			return nil, false
		default:
			value = json.RawMessage("null")
		}
		row = append(row, value)
	}
	return row, complete
}

// followRenames pairs the names that only the entry has with those that only the table has, in order, if
// there are as many. It stops where the last columns may as well have been dropped and others added.
func followRenames(t *Watched, text string, byName map[string]json.RawMessage) {
	var former []string
	decoder := json.NewDecoder(strings.NewReader(text))
	for _, err := decoder.Token(); err == nil && decoder.More(); err = decoder.Decode(new(json.RawMessage)) {
		token, _ := decoder.Token() // the text has been parsed before
		name, _ := token.(string)
		if name != addedKey && !slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Name == name }) {
			former = append(former, name)
		}
	}
	present := slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return byName[c.Name] != nil })
	for i := 0; i < len(former) && len(former) == len(present); i++ {
		if rest := present[i:]; slices.Equal(rest, t.Columns[len(t.Columns)-len(rest):]) && slices.Contains(t.afterDropped, rest[0].Name) {
			return
		}
		byName[present[i].Name] = byName[former[i]]
	}
}

// plainCells decodes a row of integers and text, and returns nil for any other.
func plainCells(columns []*Column, row loggedRow) []Cell {
	cells := make([]Cell, len(row))
	for i, value := range row {
		var err error
		switch c := columns[i]; {
		case string(value) == "null" && !losesInJSON(c):
		case c.Type == Integer:
			cells[i].Kind = Int
			cells[i].Int, err = strconv.ParseInt(string(value), 10, 64)
		case c.Cast == "text" || c.Cast == "character varying":
			cells[i].Kind = Text
			err = json.Unmarshal(value, &cells[i].Text)
		default:
			return nil
		}
		if err != nil {
			return nil
		}
	}
	return cells
}

func isJSON(c *Column) bool { return c.Cast == "json" || c.Cast == "jsonb" }

// losesInJSON reports whether two values of a column can be logged alike: JSON's null and NULL, JSON with
// and without space around it, and arrays that differ in their bounds.
func losesInJSON(c *Column) bool {
	return isJSON(c) && c.Type != Dynamic || strings.HasSuffix(c.Cast, "[]")
}

// convert has the server read some of the rows into cells. It halves a list that the server refuses, and so
// leaves out only the rows at fault, such as those from before a change of type.
func (p *postgres) convert(ctx context.Context, t *Watched, rows []loggedRow, which []int, cells [][]Cell) error {
	if err := p.exec(ctx, "SAVEPOINT c5_decode"); err != nil {
		return err
	}
	converted, err := rowsOf(ctx, p, conversion(t), TextCell(recordset(t, rows, which)))
	refusal, refused := errors.AsType[*pgconn.PgError](err)
	switch {
	case err == nil:
		for i, row := range converted {
			cells[which[i]] = row
		}
		return p.exec(ctx, "RELEASE c5_decode")
	case !refused || !slices.Contains([]string{"22", "23", "54"}, refusal.Code[:2]): // data, constraints, limits
		return err
	}
	if err := runAll(ctx, p, "ROLLBACK TO c5_decode", "RELEASE c5_decode"); err != nil || len(which) == 1 {
		return err
	}
	if err := p.convert(ctx, t, rows, which[:len(which)/2], cells); err != nil {
		return err
	}
	return p.convert(ctx, t, rows, which[len(which)/2:], cells)
}

// recordset writes each column as vN, and its JSON as the text jN where conversion needs that. JSON goes
// only as text, since the server stores escapes that it refuses to read.
func recordset(t *Watched, rows []loggedRow, which []int) string {
	var text []byte
	for _, i := range which {
		text = fmt.Appendf(text, `,{"i":%d`, i)
		for n, c := range t.Logged {
			if isJSON(c) || losesInJSON(c) {
				quoted, _ := json.Marshal(string(rows[i][n])) // a string cannot fail
				text = fmt.Appendf(text, `,"j%d":%s`, n, quoted)
			}
			if !isJSON(c) {
				text = fmt.Appendf(text, `,"v%d":%s`, n, rows[i][n])
			}
		}
		text = append(text, '}')
	}
	return "[" + string(text[1:]) + "]"
}

// conversion returns the query that reads a recordset. Where JSON loses something, it prefers the value in
// the table, if that would be logged the same.
func conversion(t *Watched) string {
	value := func(n int, c *Column) string {
		if isJSON(c) {
			return fmt.Sprintf("nullif(e.j%d, 'null')::%s", n, c.Cast)
		}
		return fmt.Sprint("e.v", n)
	}
	sameKey := Join(t.Key, " AND ", func(n int, c *Column) string { return "r." + Quote(c.Name) + " = " + value(n, c) })
	return fmt.Sprintf("SELECT %s FROM json_to_recordset($1::json) e(i int, %s), %s ORDER BY e.i",
		Join(t.Logged, ", ", func(n int, c *Column) string { return c.Read(fmt.Sprint("c", n)) }),
		Join(t.Logged, ", ", func(n int, c *Column) string { return fmt.Sprintf("v%d %s, j%[1]d text", n, c.Cast) }),
		Join(t.Logged, ", ", func(n int, c *Column) string {
			cell := value(n, c)
			if losesInJSON(c) {
				cell = fmt.Sprintf(`coalesce((SELECT r.%s FROM %s r WHERE %s AND btrim(to_json(r.%[1]s)::text, E' \t\r\n') = e.j%[4]d LIMIT 1), %s)`,
					Quote(c.Name), t.SQL, sameKey, n, cell)
			}
			return fmt.Sprintf("LATERAL (SELECT %s AS %s) c%d", cell, Quote(c.Name), n)
		}))
}
