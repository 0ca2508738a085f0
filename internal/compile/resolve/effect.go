package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// The functions that actionTable names, for the actions that are effects.

func (s *scope) write(t syntax.Term) ir.Action {
	return &ir.Write{At: ir.At{Pos: t.Pos}, Items: s.items(t.Arguments(), target{writing: true})}
}

func (s *scope) file(t syntax.Term) ir.Action {
	arguments := slices.Clone(t.Arguments())
	if t.Head() == "openfile" && arguments[1].Kind == syntax.Word {
		arguments[1].Kind = syntax.Quoted // a path keeps its letter case
	}
	return &ir.File{At: ir.At{Pos: t.Pos}, Verb: t.Head(), Items: s.items(arguments, target{})}
}

func (s *scope) callAction(t syntax.Term) ir.Action { return s.call(t.Pos, t.Items[1], t.Items[2:]) }

func (s *scope) sql(t syntax.Term) ir.Action {
	statement := t.Items[1]
	if statement.Kind != syntax.Quoted {
		s.errorf(statement, "a statement is a quoted constant; pass values after it, and refer to them as $1, $2 and so on")
	}
	return &ir.SQL{At: ir.At{Pos: t.Pos}, Statement: statement.Text, Items: s.items(t.Items[2:], target{})}
}

func (s *scope) rollback(t syntax.Term) ir.Action {
	return &ir.Rollback{At: ir.At{Pos: t.Pos}, Items: s.items(t.Arguments(), target{writing: true})}
}

func (s *scope) halt(t syntax.Term) ir.Action { return &ir.Halt{At: ir.At{Pos: t.Pos}} }

func (s *scope) arrangement(t syntax.Term) ir.Action { return s.arrange(t) }

func (r *Resolver) arrange(t syntax.Term) *ir.Arrange {
	action := &ir.Arrange{At: ir.At{Pos: t.Pos}, Verb: t.Head()}
	for _, name := range t.Arguments() {
		action.Names = append(action.Names, r.name(name))
	}
	return action
}

func (s *scope) build(t syntax.Term) ir.Action {
	return &ir.Build{At: ir.At{Pos: t.Pos}, Items: s.template(t.Arguments())}
}

// template spells out the arguments of build. What follows \\ is evaluated.
func (s *scope) template(terms []syntax.Term) []ir.Expr {
	var items []ir.Expr
	for i := 0; i < len(terms); i++ {
		switch t := terms[i]; {
		case t.Is(wm.Modulus.String()) && i+1 < len(terms):
			i++
			items = append(items, s.value(terms[i], target{}))
		case t.Kind == syntax.Quoted:
			items = append(items, &ir.Text{Text: syntax.Quote(t.Text)})
		case t.Kind == syntax.List || t.Kind == syntax.Brackets || t.Kind == syntax.Braces:
			items = append(append(items, &ir.Text{Text: t.Text[:1]}), s.template(t.Items)...)
			items = append(items, &ir.Text{Text: t.Text[len(t.Text)-1:]})
		default:
			items = append(items, &ir.Text{Text: t.Text})
		}
	}
	return items
}
