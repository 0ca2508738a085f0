package pushdown

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/mapping"
	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
)

// Explain returns the SQL of each pushed rule, and says of each other rule why it is not pushed.
func Explain(host store.Host, codec mapping.Codec, tables []*mapping.Table, links driver.Links, program store.Program) string {
	x := &explainer{plan: newPlan(host, codec, tables, links, program)}
	for _, rule := range program.Rules {
		switch form, reason := x.rules[rule], x.reasons[rule]; {
		case reason != nil:
			x.comment("%s is matched in memory: %v", rule.Name.Text, reason)
		case form == nil:
			x.comment("%s is matched in memory: %s", rule.Name.Text, x.whyNotRemote(rule))
		default:
			x.comment("%s", rule.Name.Text)
			x.rule(form, program.Deductive[rule])
		}
		x.text.WriteByte('\n')
	}
	return x.text.String()
}

type explainer struct {
	*plan
	text strings.Builder
}

// whyNotRemote says of each class that a rule reads why it is in memory.
func (x *explainer) whyNotRemote(rule *ir.Rule) string {
	var reasons []string
	for c := range rule.Patterns() {
		reason := x.Symbols.Text(c.Class) + " has no table"
		if t := x.byClass[c.Class]; t != nil {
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

// caveats says what the statement that b has written leaves to the engine.
func (x *explainer) caveats(b *sqlgen.Builder) {
	for _, note := range b.Notes {
		x.comment("%s", note)
	}
	if sql := b.Doubts(); sql != "" {
		x.comment("it is matched in memory while this finds a value on which SQL might compute otherwise")
		x.statement(b, sql)
	}
}

func (x *explainer) rule(rule *ir.Rule, deductive bool) {
	if b := x.builder(); deductive {
		head := rule.Actions[0].(*ir.Make)
		if sql, columns, ok := b.Derivations(rule, head, x.conformedCell); ok {
			x.statement(b, insertStatement(x.byClass[head.Class], columns, "("+sql+") tuples"))
			x.caveats(b)
			return
		}
	}
	b := x.builder()
	x.statement(b, b.Match(rule))
	x.caveats(b)
	for _, action := range rule.SetActions() {
		element, items := setAction(action)
		b, t := x.builder(), x.byClass[rule.Positives[element].Class]
		switch sql, columns, ok := b.Targets(rule, nil, element, items, x.conformedCell); {
		case !ok || !allowsBulk(t):
			x.comment("its set action at %v is done row by row: %s", action.Position(), whyRowByRow(t))
		case columns == nil:
			x.statement(b, fmt.Sprintf("DELETE FROM %s WHERE %s IN (SELECT id FROM (\n%s) x)", t.SQL, driver.Quote(t.Rank.Name), sql))
		default:
			x.statement(b, updateStatement(t, columns, "(\n"+sql+")"))
		}
	}
}

func whyRowByRow(t *table) string {
	if !allowsBulk(t) {
		return "its class is in memory or read-only, or has triggers, cascades or computed columns"
	}
	return "SQL is not sure to give the columns the same values"
}
