package sqlgen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/internal/compile/ir"
)

// Genatoms selects the texts of each row in which one begins as a symbol of genatom does. It returns
// nothing for a table that cannot hold text.
func (b *Builder) Genatoms(s *Source) string {
	var texts, terms []string
	for field := range s.Columns {
		if o := b.field(s, "t", field); !o.isConstant && b.dialect().text(o) != "" {
			text := b.dialect().text(o)
			texts, terms = append(texts, text), append(terms, b.dialect().resemblesGenatom(text))
		}
	}
	if texts == nil {
		return ""
	}
	return fmt.Sprintf("SELECT %s FROM %s t WHERE %s", strings.Join(texts, ", "), s.SQL, or(terms...))
}

// Samples returns a condition on the row t that holds for one row with a number in a field, one with
// a date and one with other text, among those that pass a pattern. It returns nothing if the field is
// always nil.
func (b *Builder) Samples(pattern *ir.Condition, s *Source, field int) string {
	o, rank := b.field(s, "u", field), driver.Quote(s.Rank.Name)
	if o.isConstant {
		return ""
	}
	rows := fmt.Sprintf("FROM %s u WHERE %s", s.SQL, b.Constants(pattern, s, "u"))
	first := func(condition string) string {
		return fmt.Sprintf("SELECT * FROM (SELECT u.%s %s AND %s LIMIT 1) sample", rank, rows, condition)
	}
	var queries []string
	if o.number != "" {
		queries = append(queries, first(o.number+" IS NOT NULL"))
	}
	if o.temporal != "" {
		queries = append(queries, first("isfinite("+o.temporal+")"), first("NOT isfinite("+o.temporal+")"))
	} else if b.dialect().text(o) != "" {
		queries = append(queries, fmt.Sprintf("SELECT min(u.%s) %s AND %s GROUP BY %s", rank, rows, b.dialect().hasText(o), b.dialect().isDate(b, o)))
	}
	return fmt.Sprintf("t.%s IN (%s)", rank, strings.Join(queries, " UNION ALL "))
}

// ConstantsOrMisfits is Constants, but lets a row pass an ordering if its value has no order against
// the constant. Memory then sees the row, and can warn of it.
func (b *Builder) ConstantsOrMisfits(c *ir.Condition, s *Source, alias string) string {
	var terms []string
	for test := range slices.Chunk(c.Constants, 1) {
		ways := []string{b.Constants(&ir.Condition{Constants: test}, s, alias)}
		if o := b.field(s, alias, test[0].Field); test[0].Predicate.Orders() && !o.isConstant && o.temporal == "" {
			isDate := test[0].Value.IsDate()
			if isDate && o.number != "" {
				ways = append(ways, o.number+" IS NOT NULL")
			}
			if hasText := b.dialect().text(o) != ""; hasText && isDate {
				ways = append(ways, and(b.dialect().hasText(o), not(b.dialect().isDate(b, o))))
			} else if hasText {
				ways = append(ways, b.dialect().hasText(o))
			}
		}
		terms = append(terms, or(ways...))
	}
	return and(terms...)
}
