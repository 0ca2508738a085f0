package resolve

import (
	"slices"

	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

const tableUsage = `(table class [:from "schema.table"] [:key column...] [:virtual] [:readonly])`

func (r *Resolver) table(form syntax.Term) {
	if !r.fits(form, takes(1, ir.Many, tableUsage)) || r.symbols(form.Items[1:2], "a class") == nil {
		return
	}
	table := &ir.Table{Pos: form.Pos, Class: r.constant(form.Items[1]), From: form.Items[1].Text}
	for options := form.Items[2:]; len(options) > 0; {
		end := slices.IndexFunc(options[1:], func(t syntax.Term) bool { return t.Kind == syntax.Word && t.Text[0] == ':' })
		if end < 0 {
			end = len(options) - 1
		}
		r.tableOption(table, options[0], options[1:end+1])
		options = options[end+1:]
	}
	switch {
	case r.Columns == nil:
		r.errorf(form, "a table is declared with the program, which needs a database (c5run --db)")
	case slices.ContainsFunc(r.Tables, func(other *ir.Table) bool { return other.Class == table.Class }):
		r.errorf(form, "class %s already has a table", form.Items[1])
	default:
		r.Tables = append(r.Tables, table)
	}
}

func (r *Resolver) tableOption(table *ir.Table, keyword syntax.Term, arguments []syntax.Term) {
	if len(arguments) == 1 && arguments[0].Kind == syntax.List {
		arguments = arguments[0].Items
	}
	switch {
	case keyword.Is(":from") && len(arguments) == 1 && arguments[0].IsSymbol():
		table.From = arguments[0].Text
	case keyword.Is(":key") && len(arguments) > 0:
		table.Key = r.symbols(arguments, "a column")
	case keyword.Is(":virtual") && len(arguments) == 0:
		table.Virtual = true
	case keyword.Is(":readonly") && len(arguments) == 0:
		table.ReadOnly = true
	default:
		r.errorf(keyword, "table is written %s", tableUsage)
	}
}

// declareTables gives the columns of its table to each class that has a table form, or that the
// program uses without declaring it.
func (r *Resolver) declareTables() {
	for _, table := range r.Tables {
		switch columns, err := r.Columns(table.From); {
		case err != nil:
			r.Problems.Errorf(table.Pos, "%w", err)
		case r.Schema.Class(table.Class) != nil:
		case columns == nil:
			r.Problems.Errorf(table.Pos, "the database has no table %s", table.From)
		default:
			r.Schema.Declare(table.Class, columns, false)
			r.checkVectors(table.Pos, nil, r.Schema.Class(table.Class))
		}
	}
	asked := map[wm.Value]bool{}
	for _, form := range r.forms {
		eachClass(form, func(name syntax.Term) {
			class := r.constant(name)
			if asked[class] || r.Schema.Class(class) != nil {
				return
			}
			asked[class] = true
			if columns, err := r.Columns(name.Text); err != nil {
				r.errorf(name, "%w", err)
			} else if columns != nil {
				r.Schema.Declare(class, columns, false)
				r.checkVectors(name.Pos, nil, r.Schema.Class(class))
			}
		})
	}
}

// eachClass visits the symbols that a form uses as classes.
func eachClass(form syntax.Form, visit func(syntax.Term)) {
	switch form := form.(type) {
	case *syntax.Facts:
		grammar.EachClass(form, visit)
	case *syntax.Command:
		eachClassOfTerms([]syntax.Term{form.Term}, visit)
	case *syntax.Rule:
		eachClassOfConditions(form.Conditions, visit)
		eachClassOfTerms(form.Actions, visit)
	}
}

func eachClassOfTerms(terms []syntax.Term, visit func(syntax.Term)) {
	for _, t := range terms {
		if (SubjectOf(t.Head()) == Class || t.Head() == "types") && len(t.Items) > 1 && t.Items[1].IsSymbol() {
			visit(t.Items[1])
		}
		eachClassOfTerms(t.Items, visit)
	}
}

func eachClassOfConditions(conditions []*syntax.Condition, visit func(syntax.Term)) {
	for _, c := range conditions {
		if eachClassOfConditions(c.Parts, visit); len(c.Fields) == 0 || c.Fields[0].Label != nil {
			continue
		}
		for _, restriction := range c.Fields[0].Restrictions {
			names := restriction.Choices
			if !restriction.Disjunction {
				names = []syntax.Term{restriction.Operand}
			}
			for _, name := range names {
				if name.IsSymbol() {
					visit(name)
				}
			}
		}
	}
}
