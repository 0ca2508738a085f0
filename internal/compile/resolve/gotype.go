package resolve

import (
	"strings"

	"github.com/c5/c5/internal/nested"
)

// A GoType is a class whose elements the host program will make of Go values.
type GoType struct {
	Class, Name string
	Attributes  []string
	Reaches     func(path string) bool
}

// declareGoTypes declares their classes, and what the rules name of the values nested in them.
func (r *Resolver) declareGoTypes() {
	for _, t := range r.GoTypes {
		r.declareGoClass(t, t.Class, "", t.Attributes)
		for _, attribute := range t.Attributes { // so that a slice may stand in a plain attribute
			r.Schema.Use(r.Symbols.Keep(r.Symbols.Word(t.Class + "." + attribute)))
		}
		for _, class := range r.Usage().Classes() {
			path, ok := nested.Under(r.Symbols.Fold(t.Class), r.Symbols.Fold(class.Name))
			if ok && t.Reaches(path) {
				r.declareGoClass(t, class.Name, path+".", []string{nested.Index})
			} else if ok {
				r.Problems.Errorf(class.Pos, "%s has no field %s", t.Name, path)
			}
		}
	}
}

func (r *Resolver) declareGoClass(t GoType, class, prefix string, attributes []string) {
	attributes = append([]string{}, attributes...)
	for _, a := range r.Usage().Attributes(class) {
		isPath := strings.Contains(a.Name, ".") && !strings.HasPrefix(strings.ToLower(a.Name), nested.Parent+".")
		if isPath && !t.Reaches(prefix+a.Name) {
			r.Problems.Errorf(a.Pos, "%s has no field %s%s", t.Name, prefix, a.Name)
		}
		attributes = append(attributes, a.Name)
	}
	r.Schema.Declare(r.Symbols.Keep(r.Symbols.Word(class)), attributes, false)
}
