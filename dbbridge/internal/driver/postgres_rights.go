package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// findRights says of each column whether it is an identity, and of which kind; whether the role may
// insert into it; and whether it may draw from its sequence.
const findRights = `SELECT attname, attidentity::text, has_column_privilege(attrelid, attnum, 'INSERT'),
	CASE WHEN attidentity <> '' THEN has_sequence_privilege(pg_get_serial_sequence(attrelid::regclass::text, attname), 'USAGE, UPDATE') END
FROM pg_attribute WHERE attrelid = $1::oid AND attnum > 0 AND NOT attisdropped`

const findRewriting = `SELECT row_security_active($1::oid), EXISTS (SELECT FROM pg_rewrite WHERE ev_class = $1::oid AND ev_type <> '1'),
	EXISTS (SELECT FROM pg_index WHERE indrelid = $1::oid AND (indisexclusion OR indisunique AND (indexprs IS NOT NULL OR indpred IS NOT NULL)))`

// findUniques lists the columns of each index that is checked at once, with those of its expressions
// and its predicate.
const findUniques = `SELECT i.indexrelid::bigint, a.attname FROM pg_index i JOIN pg_attribute a ON a.attrelid = i.indrelid
WHERE (i.indrelid = $1::oid OR i.indrelid IN (SELECT relid FROM pg_partition_tree($1::oid::regclass))) AND (i.indisunique OR i.indisexclusion) AND i.indimmediate
	AND (a.attnum = ANY ((i.indkey::int2[])[0:i.indnkeyatts - 1]) OR (i.indexprs IS NOT NULL OR i.indpred IS NOT NULL) AND
		a.attnum IN (SELECT refobjsubid FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = i.indexrelid AND refobjid = i.indrelid))
ORDER BY 1, a.attnum`

// describeAccess finds how this session may read and write a table.
func (p *postgres) describeAccess(ctx context.Context, t *Table, oid Cell) error {
	for _, c := range t.Columns {
		c.Spelling = p.spelling(c.Cast)
	}
	if t.View {
		return nil
	}
	rights, err := rowsOf(ctx, p, findRights, oid)
	if err != nil {
		return err
	}
	for _, row := range rights {
		if i := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Name == row[0].Text }); i >= 0 {
			c := t.Columns[i]
			c.Always, c.Withheld, c.Rehearsed = row[1].Text == "a", !isTrue(row[2]), row[3].Text == "f"
		}
	}
	rewriting, err := rowsOf(ctx, p, findRewriting, oid)
	if err != nil {
		return err
	}
	t.hidesRows, t.hasRules, t.hasLooseUnique = isTrue(rewriting[0][0]), isTrue(rewriting[0][1]), isTrue(rewriting[0][2])
	t.HasTriggers = t.HasTriggers || t.hidesRows || t.hasRules
	uniques, err := rowsOf(ctx, p, findUniques, oid)
	t.addUniques(uniques)
	if slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Generated && t.IsUnique(c) }) { // any column may change it
		t.Uniques, t.hasLooseUnique = append(t.Uniques, t.Columns), true
	}
	return err
}

// Rehearse ends its INSERT with an error whose text holds the key. So it stops short of the foreign
// keys, whose rows may not have been written yet, and of AFTER triggers. A sequence does not roll back.
func (p *postgres) Rehearse(ctx context.Context, t *Table, key *Column, set []*Column, cells []Cell) (Cell, error) {
	const mark = "c5 drew the key "
	values := "DEFAULT VALUES"
	if len(set) > 0 {
		values = "(" + names(set) + ") OVERRIDING SYSTEM VALUE VALUES (" + Join(set, ", ", func(i int, _ *Column) string { return fmt.Sprint("$", i+1) }) + ")"
	}
	if err := p.exec(ctx, "SAVEPOINT c5_rehearsal"); err != nil {
		return Cell{}, err
	}
	err := p.Query(ctx, fmt.Sprintf("INSERT INTO %s %s RETURNING ('%s' || %s || ';')::int", t.SQL, values, mark, Quote(key.Name)), cells, nil)
	var drawn Cell
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		_, rest, _ := strings.Cut(refusal.Message, mark)
		digits, _, _ := strings.Cut(rest, ";")
		if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
			drawn = IntCell(n)
		}
	} else if err != nil {
		return Cell{}, err
	}
	return drawn, p.script(ctx, "ROLLBACK TO c5_rehearsal; RELEASE c5_rehearsal")
}
