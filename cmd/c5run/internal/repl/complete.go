package repl

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
)

// namesClass reports whether the first argument of a form is a class.
func namesClass(head string) bool {
	return resolve.SubjectOf(head) == resolve.Class || head == "literalize" || head == "relation" || head == "table" || head == "types"
}

// complete returns what may replace the last word of a text, and where that word starts.
func (s *session) complete(text string) (start int, candidates []string) {
	if before, path, ok := strings.Cut(text[max(strings.LastIndex(text, "(load "), 0):], `"`); ok && strings.TrimSpace(before) == "(load" {
		return len(text) - len(path), completePath(path)
	}
	start = strings.LastIndexAny(text, " \t\n(){}[]^") + 1
	for _, name := range s.expected(text[:start]) {
		if strings.HasPrefix(strings.ToLower(name), strings.ToLower(text[start:])) {
			candidates = append(candidates, name)
		}
	}
	slices.Sort(candidates)
	if candidates = slices.Compact(candidates); len(candidates) == 1 {
		candidates[0] += " "
	}
	return start, candidates
}

// expected returns the names that may follow a text.
func (s *session) expected(text string) []string {
	lists, schema := openLists(text), s.engine.Schema()
	if len(lists) == 0 { // the parentheses around a line may be left out
		lists = openLists("(" + text)
	}
	if len(lists) == 0 {
		return nil
	}
	words := lists[len(lists)-1]
	switch {
	case strings.HasSuffix(text, "^"):
		return quoted(s.attributes(words))
	case len(words) > 0 && words[0] == "help":
		return slices.Concat(resolve.FormNames(), topicNames())
	case len(words) == 0 && len(lists) == 1:
		isFunction := func(name string) bool { return builtin.Lookup(name) != nil }
		return slices.Concat(resolve.FormNames(), slices.DeleteFunc(topicNames(), isFunction))
	case len(words) == 0 && slices.Equal(lists[0][:min(len(lists[0]), 1)], []string{"p"}) && !slices.Contains(lists[0], "-->"):
		if outer := lists[len(lists)-2]; len(lists) > 2 && len(outer) > 0 && outer[0] != "-" || slices.Contains(outer[max(len(outer)-1, 0):], ":test") {
			return builtin.Names() // inside a condition or a :test
		}
		return quoted(schema.ClassNames())
	case len(words) == 0:
		return slices.Concat(resolve.ActionNames(), builtin.Names())
	case resolve.SubjectOf(words[0]) == resolve.Rules, words[len(words)-1] == ":in":
		return quoted(s.engine.MemberNames())
	case namesClass(words[0]) && len(words) == 1:
		return quoted(schema.ClassNames())
	case words[0] == "ruleset" && len(words) > 1:
		return []string{":in", ":deductive", ":maintained"}
	case words[0] == "strategy":
		return []string{"lex", "mea", "precedence"}
	}
	return nil
}

// attributes returns those of the class that a list names, or else all.
func (s *session) attributes(words []string) []string {
	schema := s.engine.Schema()
	if len(words) > 1 && namesClass(words[0]) {
		words = words[1:]
	}
	for _, name := range schema.ClassNames() {
		if class, ok := schema.FindClass(name); ok && len(words) > 0 && strings.EqualFold(name, words[0]) && schema.Class(class) != nil {
			return schema.Class(class).AttributeNames()
		}
	}
	return schema.AttributeNames()
}

// openLists returns the words, in lower case, of each list that is open at the end of a text.
func openLists(text string) (lists [][]string) {
	scanner := syntax.NewScanner(diag.Pos{File: &diag.File{Text: text}})
	for kind := scanner.Next(); kind != syntax.End; kind = scanner.Next() {
		switch word, last := text[scanner.Token.Pos.Offset:scanner.Offset], len(lists)-1; {
		case word == "(" || word == "[":
			lists = append(lists, nil)
		case last < 0:
		case word == ")" || word == "]":
			lists = lists[:last]
		default:
			lists[last] = append(lists[last], strings.ToLower(word))
		}
	}
	return lists
}

func quoted(names []string) (spelled []string) {
	for _, name := range names {
		spelled = append(spelled, syntax.Name(name))
	}
	return spelled
}

func completePath(prefix string) (paths []string) {
	directory, stem := filepath.Split(prefix)
	entries, _ := os.ReadDir(filepath.Clean(directory))
	for _, entry := range entries {
		if end := `"`; strings.HasPrefix(entry.Name(), stem) {
			if entry.IsDir() {
				end = "/"
			}
			paths = append(paths, directory+entry.Name()+end)
		}
	}
	return paths
}
