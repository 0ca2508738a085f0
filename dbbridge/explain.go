package dbbridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
)

// A Dialect is a kind of SQL.
type Dialect int

// The dialects.
const (
	SQLite Dialect = iota
	PostgreSQL
)

// Explain returns, for people to read, the SQL with which [Options.MatchInDatabase] would match
// each rule of a program, on the tables that [Options.Create] would make. Its layout may change.
func Explain(ctx context.Context, program *c5.Program, dialect Dialect) (string, error) {
	return explain(ctx, program, &database{conn: driver.Imaginary(dialect == PostgreSQL), options: Options{Create: true}})
}

// Explain is like the function [Explain], for this database's tables. It changes nothing.
func (db *DB) Explain(ctx context.Context, program *c5.Program) (string, error) {
	return explain(ctx, program, &database{conn: db.database.conn})
}

// An explainer poses as a database, which is how it gets to see a program, and then declines.
type explainer struct {
	*database
	text strings.Builder
}

var errExplained = errors.New("explained")

func explain(ctx context.Context, program *c5.Program, d *database) (string, error) {
	x := &explainer{database: d}
	if err := program.NewEngine(c5.Options{Database: store.Carry(x)}).Start(ctx); !errors.Is(err, errExplained) {
		return "", err
	}
	return x.text.String(), nil
}

func (x *explainer) Attach(ctx context.Context, host store.Host, program store.Program) (store.Session, error) {
	s := newSession(x.database, host)
	if err := s.mapClasses(ctx, program); err != nil {
		return nil, err
	}
	s.planPushdown(program)
	for _, t := range s.tables {
		t.source = &sqlgen.Source{SQL: t.SQL, Columns: t.columnAt, Rank: t.Rank, High: math.MaxInt64}
	}
	for _, rule := range program.Rules {
		switch form, reason := s.pushed.rules[rule], s.pushed.reasons[rule]; {
		case reason != nil:
			x.comment("%s is matched in memory: %v", rule.Name.Text, reason)
		case form == nil:
			x.comment("%s is matched in memory: %s", rule.Name.Text, s.whyNotRemote(rule))
		default:
			x.comment("%s", rule.Name.Text)
			x.rule(s, form, program.Deductive[rule])
		}
		x.text.WriteByte('\n')
	}
	return nil, errExplained
}

// whyNotRemote says of each class that a rule reads why it is in memory.
func (s *session) whyNotRemote(rule *ir.Rule) string {
	var reasons []string
	for c := range rule.Patterns() {
		reason := s.symbols.Text(c.Class) + " has no table"
		if t := s.byClass[c.Class]; t != nil {
			reason = t.Name + " " + t.whyLoaded
		}
		if !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
	}
	return strings.Join(reasons, "; ")
}

func (x *explainer) comment(format string, arguments ...any) {
	x.text.WriteString("-- " + strings.NewReplacer("\n", " ", "\r", " ").Replace(fmt.Sprintf(format, arguments...)) + "\n")
}

func (x *explainer) statement(b *sqlgen.Builder, sql string) {
	sql, arguments := b.Finish(sql)
	x.text.WriteString(sql + ";\n")
	for i, c := range arguments {
		values := map[driver.CellKind]string{driver.Null: "NULL", driver.Int: fmt.Sprint(c.Int), driver.Float: fmt.Sprint(c.Float)}
		x.comment("  $%d = %s", i+1, cmp.Or(values[c.Kind], driver.Literal(c.Text)))
	}
}

func (x *explainer) rule(s *session, rule *ir.Rule, deductive bool) {
	if b := s.builder(); deductive {
		head := rule.Actions[0].(*ir.Make)
		if sql, columns, ok := b.Derivations(rule, head, s.conformedCell); ok {
			x.statement(b, insertStatement(s.byClass[head.Class], columns, "("+sql+") tuples"))
			return
		}
	}
	b := s.builder()
	x.statement(b, b.Match(rule))
	for _, action := range rule.SetActions() {
		element, items := setAction(action)
		b, t := s.builder(), s.byClass[rule.Positives[element].Class]
		switch sql, columns, ok := b.Targets(rule, nil, element, items, s.conformedCell); {
		case !ok || !s.allowsBulk(t):
			x.comment("its set action at %v is done row by row", action.Position())
		case columns == nil:
			x.statement(b, fmt.Sprintf("DELETE FROM %s WHERE %s IN (SELECT id FROM (\n%s) x)", t.SQL, driver.Quote(t.Rank.Name), sql))
		default:
			x.statement(b, updateStatement(t, columns, "(\n"+sql+")"))
		}
	}
}
