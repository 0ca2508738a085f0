package pushdown

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// A set action on a remote table is one UPDATE or DELETE. Its targets are first put into a
// temporary table, because actions see the rows as they were when the firing began, and because
// each changed row needs its new tag. If SQL might compute another value for some row than the
// rules would, the query marks it as a doubt, and the engine does the action row by row instead.

func (p *plan) conformedCell(c *driver.Column, v wm.Value) (driver.Cell, error) {
	v, err := p.AsStored(c, v)
	return p.Cell(c, v), err
}

// allowsBulk reports whether one statement may change a table: it is remote and writable, and the
// database will change nothing else by itself.
func allowsBulk(t *table) bool {
	return t != nil && t.remote && !t.ReadOnly && !t.HasTriggers && t.Cascades == nil &&
		!slices.ContainsFunc(t.Known, func(c *driver.Column) bool { return c.Generated })
}

// setAction returns the condition on whose elements a set action works, and what it assigns. The items
// are nil for a removal, and empty for a modification that SQL cannot do.
func setAction(action ir.Action) (element int, items []ir.Expr) {
	t := action.Traits()
	switch {
	case t.Change == ir.Removes:
		return t.Element, nil
	case t.MayChangeClass:
		return t.Element, []ir.Expr{}
	}
	return t.Element, append([]ir.Expr{}, t.Operands...)
}

func (p *mode) PrepareBulk(ctx context.Context, rule *ir.Rule, first []*wm.Element, action ir.Action) (store.Bulk, error) {
	element, items := setAction(action)
	t, b := p.byClass[rule.Positives[element].Class], p.builder()
	if !allowsBulk(t) || t.Relation && items != nil {
		return nil, nil
	}
	if err := p.prepare(ctx, rule); err != nil {
		return nil, err
	}
	sql, columns, ok := b.Targets(rule, first, element, items, p.conformedCell)
	if !ok {
		return nil, nil
	}
	p.targets++
	targets := fmt.Sprint("c5_targets_", p.targets)
	if err := p.replaceTemporary(ctx, b, targets, "AS "+sql); err != nil {
		return nil, err
	}
	counts, err := p.count(ctx, "SELECT count(*), coalesce(max(doubt), 0) FROM %s", targets)
	if err != nil || counts[1] != 0 {
		return nil, cmp.Or(err, p.exec(ctx, "DROP TABLE %s", targets))
	}
	bulk := &bulk{mode: p, table: t, targets: targets, columns: columns, count: counts[0], deletions: t.deletions}
	return bulk.apply, nil
}

// A bulk is a set action whose targets have been chosen.
type bulk struct {
	*mode
	table     *table
	targets   string
	columns   []*driver.Column // nil for a removal
	count     int64
	deletions int // the table's count when the targets were chosen
}

// apply advances the clock as memory would have: by one for each removal, and by two for each
// modification.
func (b *bulk) apply(ctx context.Context) error {
	t, memory := b.table, b.host.Memory()
	rank := driver.Quote(t.Rank.Name)
	if err := b.link.Update(ctx); err != nil {
		return err
	}
	// The rows that were fetched are about to be out of date. No later action of the firing holds one.
	b.forgetRows(func(class wm.Value) bool { return class == t.Class })
	if err := b.s.ReserveRanks(ctx, b.s.TableOf(t.Class)); err != nil {
		return err
	}
	if b.generates { // a symbol that the action erases has been in use all the same
		if err := b.FindGenatoms(ctx); err != nil {
			return err
		}
	}
	if t.deletions != b.deletions { // an earlier action may have removed some
		if err := b.exec(ctx, "DELETE FROM %s AS x WHERE NOT EXISTS (SELECT 1 FROM %s t WHERE t.%s = x.id)", b.targets, t.SQL, rank); err != nil {
			return err
		}
		counts, err := b.mode.count(ctx, "SELECT count(*) FROM %s", b.targets)
		if err != nil {
			return err
		}
		b.count = counts[0]
	}
	sql := fmt.Sprintf("DELETE FROM %s WHERE %s IN (SELECT id FROM %s)", t.SQL, rank, b.targets)
	if b.columns != nil {
		sql, t.source.Tags = updateStatement(t, b.columns, b.targets), t.tagTable
		b.deferred = append(b.deferred, fmt.Sprintf(
			"INSERT INTO %s SELECT id, %d + 2 * row_number() OVER (ORDER BY tag) FROM %s WHERE TRUE%s", t.tagTable, memory.Clock(), b.targets, replaceTag))
		memory.Advance(b.count)
		b.Revise(t.Class)
	} else {
		t.deletions++
	}
	memory.Advance(b.count)
	b.deferred = append(b.deferred, "DROP TABLE "+b.targets)
	return b.inTableOrder(ctx, sql)
}

// inTableOrder keeps PostgreSQL from a hash join, which when it spills writes each page of the
// table once for every batch.
func (b *bulk) inTableOrder(ctx context.Context, sql string) (err error) {
	statements := []string{sql}
	if b.Dialect == driver.PostgreSQL {
		statements = []string{"SET LOCAL enable_hashjoin = off", sql, "SET LOCAL enable_hashjoin TO DEFAULT"}
	}
	for i := 0; i < len(statements) && err == nil; i++ {
		err = b.s.Conn.Query(ctx, statements[i], nil, nil)
	}
	return err
}

func updateStatement(t *table, columns []*driver.Column, targets string) string {
	set := driver.Join(columns, ", ", func(i int, c *driver.Column) string { return fmt.Sprintf("%s = x.v%d", driver.Quote(c.Name), i) })
	return fmt.Sprintf("UPDATE %s AS t SET %s FROM %s x WHERE t.%s = x.id", t.SQL, set, targets, driver.Quote(t.Rank.Name))
}

func insertStatement(t *table, columns []*driver.Column, derived string) string {
	return fmt.Sprintf("INSERT INTO %s (%s) SELECT %s FROM %s ORDER BY place", t.SQL,
		driver.Join(columns, ", ", func(_ int, c *driver.Column) string { return driver.Quote(c.Name) }),
		driver.Join(columns, ", ", func(i int, _ *driver.Column) string { return fmt.Sprint("v", i) }), derived)
}

func (p *mode) Derive(ctx context.Context, q store.Question, mostFirings int64) (firings int64, err error) {
	head, b := q.Rule.Actions[0].(*ir.Make), p.builder()
	t := p.byClass[head.Class]
	if !allowsBulk(t) || slices.Contains(t.Known, t.Rank) || t.UncheckedRank {
		return 0, nil
	}
	if err := p.prepare(ctx, q.Rule); err != nil {
		return 0, err
	}
	b.MEA = q.MEA
	sql, columns, ok := b.Derivations(q.Rule, head, p.conformedCell)
	if !ok || len(columns) < len(t.Known) { // the others would get their defaults
		return 0, nil
	}
	const derived = "c5_derived"
	if err := p.replaceTemporary(ctx, b, derived, "AS "+sql); err != nil {
		return 0, err
	}
	rank, memory := driver.Quote(t.Rank.Name), p.host.Memory()
	counts, err := p.count(ctx, "SELECT count(*), CAST(sum(firings) AS bigint), max(doubt), (SELECT max(%s) FROM %s) FROM %s", rank, t.SQL, derived)
	if err != nil || counts[2] != 0 || counts[1] > mostFirings {
		return 0, err
	}
	if err := p.exec(ctx, "%s", insertStatement(t, columns, derived)); err != nil {
		return 0, err
	}
	t.source.Tags = t.tagTable
	p.Revise(t.Class)
	err = p.exec(ctx, "INSERT INTO %s SELECT %s, %d + row_number() OVER (ORDER BY %[2]s) FROM %[4]s WHERE %[2]s > %[5]d%s",
		t.tagTable, rank, memory.Clock(), t.SQL, counts[3], replaceTag)
	memory.Advance(counts[0])
	return counts[1], err
}
