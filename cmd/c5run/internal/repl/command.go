package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/loader"
)

// commands are the forms that a session performs itself.
var commands = map[string]func(*session, context.Context, syntax.Term) error{
	"help":   (*session).help,
	"run":    (*session).run,
	"step":   (*session).step,
	"reload": withoutArguments((*session).reload),
	"reset":  withoutArguments((*session).reset),
	"exit":   withoutArguments((*session).exit),
	"quit":   withoutArguments((*session).exit),
}

func withoutArguments(do func(*session, context.Context) error) func(*session, context.Context, syntax.Term) error {
	return func(s *session, ctx context.Context, form syntax.Term) error {
		if len(form.Arguments()) > 0 {
			return diag.Errorf(form.Pos, "%s is written (%[1]s)", form.Head())
		}
		return do(s, ctx)
	}
}

func (s *session) load(ctx context.Context, text *diag.File) error {
	if strings.TrimSpace(text.Text) == "" {
		return nil
	}
	return s.revise(ctx, func(ctx context.Context) (loader.Revision, error) { return s.loader.Load(ctx, text) })
}

func (s *session) reload(ctx context.Context) error {
	switch {
	case s.loader.HasFiles():
		return s.revise(ctx, s.loader.Reload)
	case len(s.Files) > 0: // they did not compile
		return s.reset(ctx)
	}
	return errors.New(`there is no file to reload; start with (load "file")`)
}

func (s *session) revise(ctx context.Context, load func(context.Context) (loader.Revision, error)) error {
	var revision loader.Revision
	err := s.call(ctx, func(ctx context.Context) (err error) {
		revision, err = load(ctx)
		return err
	})
	if len(revision.Files) > 0 {
		fmt.Fprintln(os.Stderr, describe(revision))
	}
	return err
}

func describe(revision loader.Revision) string {
	var parts []string
	for i, names := range [][]string{revision.Added, revision.Changed, revision.Removed} {
		if len(names) > 0 {
			parts = append(parts, []string{"added ", "changed ", "removed "}[i]+strings.Join(names, ", "))
		}
	}
	if parts == nil {
		parts = []string{"no rule has changed"}
	}
	return fmt.Sprintf("reloaded %s: %s; working memory is as it was", strings.Join(revision.Files, ", "), strings.Join(parts, "; "))
}

func (s *session) reset(ctx context.Context) error {
	err := s.open(ctx, false)
	if err == nil {
		_, elements := s.engine.Progress()
		s.hint("started afresh, with %s", diag.Count(int(elements), "element"))
	}
	return err
}

func (s *session) exit(context.Context) error {
	s.done = true
	return nil
}

// run passes (run) on to the engine, and then says how many rules fired.
func (s *session) run(ctx context.Context, form syntax.Term) error {
	before, _ := s.engine.Progress()
	file, start := form.Pos.File, form.Pos.Offset
	if err := s.load(ctx, part(file, start, endOfForm(file, start))); err != nil {
		return err
	}
	switch after, _ := s.engine.Progress(); {
	case s.engine.Halted():
		s.hint("%s; halted", diag.Count(int(after-before), "firing"))
	case after == before:
		s.hint(nothingFired)
	default:
		s.hint("%s", diag.Count(int(after-before), "firing"))
	}
	return nil
}

const nothingFired = "nothing fired; (why-not RULE) says why"

func (s *session) step(ctx context.Context, form syntax.Term) error {
	count, arguments := int64(1), form.Arguments()
	if len(arguments) > 0 {
		n := arguments[0]
		if len(arguments) > 1 || n.Kind != syntax.Number || !n.Number.IsInt() || n.Number.Int() < 1 {
			return diag.Errorf(form.Pos, "step is written (step) or (step firings)")
		}
		count = n.Number.Int()
	}
	before, _ := s.engine.Progress()
	err := s.call(ctx, func(ctx context.Context) error { return s.engine.Step(ctx, count) })
	if after, _ := s.engine.Progress(); err == nil && after == before {
		s.hint(nothingFired)
	}
	return err
}
