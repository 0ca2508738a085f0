package c5

import (
	"context"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Query returns the elements of a class that have the given fields, in ascending order of their
// fields. It first runs the rules that can reach the class, and those only as far as the answer
// needs. What they derive stays in working memory. It does not commit.
func (e *Engine) Query(ctx context.Context, class string, where Fields) ([]Element, error) {
	found, err := e.core.Query(ctx, func() (*ir.Condition, error) {
		name, err := e.class(class)
		if err != nil {
			return nil, err
		}
		pattern := &ir.Condition{Class: name, Constants: []ir.ConstantTest{{Value: name}}}
		return pattern, e.eachField(name, where, func(field int, value wm.Value) {
			pattern.Constants = append(pattern.Constants, ir.ConstantTest{Field: field, Value: value})
		})
	})
	var elements []Element
	for _, element := range found {
		elements = append(elements, e.element(element))
	}
	return elements, publicError(err)
}
