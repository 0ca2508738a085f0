package c5

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/engine/observe"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Tag is the time tag of an element. Modifying an element gives it a new one.
type Tag int64

// An Element is a copy of an element of working memory. It stays as it is whatever the engine
// does later.
type Element struct {
	tag    Tag
	values []Value // the class first
	class  *wm.Class
}

// Tag returns the element's time tag.
func (e Element) Tag() Tag { return e.tag }

// Class returns the name of the element's class.
func (e Element) Class() string { return e.at(0).String() }

// Get returns the value of an attribute of the element's class, or of a field number such as
// "2". It is nil if there is no such field.
func (e Element) Get(attribute string) Value { return e.at(e.field(attribute)) }

// Vector returns the values from an attribute or a field number to the last that is not nil.
func (e Element) Vector(attribute string) []Value {
	if field := e.field(attribute); field >= 0 && field < len(e.values) {
		return slices.Clone(e.values[field:])
	}
	return nil
}

// Fields returns the fields that are not nil, the class aside. A field that no attribute of the
// class names, such as the second of a vector, stands under its number.
func (e Element) Fields() Fields {
	fields := Fields{}
	for i, v := range e.values {
		if i > 0 && !v.IsNil() {
			attribute, named := e.class.AttributeAt(i)
			if !named {
				attribute.Name = strconv.Itoa(i + 1)
			}
			fields[attribute.Name] = v
		}
	}
	return fields
}

// String returns the element as the wm command prints it.
func (e Element) String() string {
	if e.values == nil {
		return "()"
	}
	symbols := wm.NewSymbols(true)
	fields := make([]wm.Value, len(e.values))
	for i, v := range e.values {
		fields[i], _ = v.internal(symbols) // it came from an engine, so it is finite
	}
	return fmt.Sprintf("%d: (%s)", e.tag, syntax.Printer{Symbols: symbols}.FieldsOf(e.class, fields))
}

func (e Element) at(field int) Value {
	if field < 0 || field >= len(e.values) {
		return Value{}
	}
	return e.values[field]
}

func (e Element) field(name string) int {
	if a, ok := e.class.Attribute(name); ok {
		return a.Field
	}
	number, _ := strconv.Atoi(name)
	return number - 1
}

func (e *Engine) element(element *wm.Element) Element {
	fields := wm.TrimNils(element.Fields)
	return Element{tag: Tag(element.Tag), values: publicValues(e.core.Symbols(), fields), class: e.core.Schema().Class(element.Class())}
}

// Elements visits the elements of the given classes, or with none given all, oldest first. The
// loop may change the engine: it sees those elements that were there when it began and still are.
// Of a table that is not loaded it sees only what has been fetched; [Engine.Query] sees all.
func (e *Engine) Elements(classes ...string) iter.Seq[Element] {
	return func(yield func(Element) bool) {
		type found struct {
			*wm.Element
			tag wm.Tag
		}
		var all []found
		for _, element := range e.core.Memory().OldestFirst(e.classFilter(classes)) {
			all = append(all, found{element, element.Tag})
		}
		for _, f := range all {
			if f.Tag == f.tag && e.core.Memory().Holds(f.Element) && !yield(e.element(f.Element)) {
				return
			}
		}
	}
}

func (e *Engine) classFilter(names []string) func(*wm.Element) bool {
	var classes []wm.Value
	for _, name := range names {
		if class, ok := e.core.Schema().FindClass(name); ok {
			classes = append(classes, class)
		}
	}
	return func(element *wm.Element) bool { return len(names) == 0 || slices.Contains(classes, element.Class()) }
}

// Element returns the element that has a tag.
func (e *Engine) Element(tag Tag) (element Element, ok bool) {
	if found := e.core.Memory().Find(wm.Tag(tag)); found != nil {
		return e.element(found), true
	}
	return Element{}, false
}

// Make adds an element to working memory. The program must declare or use its class. Values are
// converted to the types that the program declares for their attributes, as they are by
// [Engine.Modify] and [Engine.Query]; one that does not convert is an error.
func (e *Engine) Make(class string, fields Fields) (Tag, error) {
	return e.make(observe.Origin{}, func() ([]wm.Value, error) {
		name, err := e.class(class)
		if err != nil {
			return nil, err
		}
		return e.fill([]wm.Value{name}, fields)
	})
}

func (e *Engine) make(origin observe.Origin, fields func() ([]wm.Value, error)) (Tag, error) {
	tag, err := e.core.Make(context.Background(), origin, fields)
	return Tag(tag), publicError(err)
}

// Modify changes the given fields of an element, and returns its new tag.
func (e *Engine) Modify(tag Tag, fields Fields) (Tag, error) {
	next, err := e.core.Change(context.Background(), wm.Tag(tag), func(old *wm.Element) ([]wm.Value, error) {
		return e.fill(slices.Clone(old.Fields), fields)
	})
	return Tag(next), publicError(err)
}

// Remove takes an element out of working memory.
func (e *Engine) Remove(tag Tag) error {
	_, err := e.core.Change(context.Background(), wm.Tag(tag), nil)
	return publicError(err)
}

func (e *Engine) class(name string) (wm.Value, error) {
	schema := e.core.Schema()
	class, ok := schema.FindClass(name)
	if !ok {
		return class, fmt.Errorf("the program has no class %s%s", name, diag.Suggest("", name, schema.ClassNames()))
	}
	return class, nil
}

func (e *Engine) fill(values []wm.Value, fields Fields) ([]wm.Value, error) {
	for key := range fields {
		// Cut first, or the tail of a longer vector would outlive its replacement.
		if attribute, place := splitItemKey(key); place == 1 {
			if field, err := e.fieldOf(values[0], attribute); err == nil && field < len(values) {
				values = values[:field]
			}
		}
	}
	err := e.eachField(values[0], fields, func(field int, value wm.Value) { values = wm.SetField(values, field, value) })
	return values, err
}

func (e *Engine) eachField(class wm.Value, fields Fields, visit func(field int, value wm.Value)) error {
	for name, public := range fields {
		field, err := e.fieldOf(class, name)
		if err != nil {
			return err
		}
		if public.kind == symbolValue && public.bits == zoned && e.core.Schema().Class(class).TypedAt(field) == nil {
			instant, _ := public.Time()
			public = Time(instant.UTC())
		}
		value, err := public.internal(e.core.Symbols())
		if err != nil {
			return fmt.Errorf("^%s: %w", name, err)
		}
		visit(field, value)
	}
	return nil
}

// fieldOf is stricter than a rule: it refuses the attribute of another class, which would share
// its field with one of this class's own.
func (e *Engine) fieldOf(class wm.Value, name string) (int, error) {
	schema := e.core.Schema()
	declared := schema.Class(class)
	if a, ok := schema.Attribute(class, name); ok && (declared == nil || a.Bound) {
		return a.Field, nil
	}
	if a, ok := declared.Attribute(name); ok {
		return a.Field, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 2 && number <= ir.MaxFields {
		return number - 1, nil
	}
	if attribute, place := splitItemKey(name); place > 0 {
		return e.itemField(class, attribute, place)
	}
	return 0, fmt.Errorf("class %s has no attribute %s%s", e.core.Symbols().Text(class), name, diag.Suggest("", name, declared.AttributeNames()))
}

func (e *Engine) itemField(class wm.Value, attribute string, place int) (int, error) {
	first, err := e.fieldOf(class, attribute)
	if err != nil {
		return 0, err
	}
	if a, named := e.core.Schema().Attribute(class, attribute); named && !a.Vector {
		return 0, notVector(attribute)
	}
	if place > ir.MaxFields-first {
		return 0, fmt.Errorf("^%s is too long: an element has at most %d fields", attribute, ir.MaxFields)
	}
	return first + place - 1, nil
}

func notVector(attribute string) error { return fmt.Errorf("^%s is not a vector attribute", attribute) }

// itemKey names a place in a vector as the header of a CSV dump does.
func itemKey(attribute string, place int) string { return attribute + "[" + strconv.Itoa(place) + "]" }

// splitItemKey is the reverse of itemKey. For any other key the place is not positive.
func splitItemKey(key string) (attribute string, place int) {
	if rest, ok := strings.CutSuffix(key, "]"); ok {
		attribute, rest, _ = strings.Cut(rest, "[")
		place, _ = strconv.Atoi(rest)
	}
	return attribute, place
}

// convertConstants gives the constants of a pattern the declared types of their attributes.
func (e *Engine) convertConstants(pattern *ir.Condition) error {
	symbols, class := e.core.Symbols(), e.core.Schema().Class(pattern.Class)
	for i, test := range pattern.Constants {
		if a := class.TypedAt(test.Field); a != nil {
			v, err := a.Type.Unrounded().Convert(symbols, test.Value)
			if err != nil {
				return convert.Refusal(symbols, class, a, symbols.Text(test.Value), err)
			}
			pattern.Constants[i].Value = v
		}
	}
	return nil
}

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
		err = e.eachField(name, where, func(field int, value wm.Value) {
			pattern.Constants = append(pattern.Constants, ir.ConstantTest{Field: field, Value: value})
		})
		return pattern, cmp.Or(err, e.convertConstants(pattern))
	})
	var elements []Element
	for _, element := range found {
		elements = append(elements, e.element(element))
	}
	return elements, publicError(err)
}
