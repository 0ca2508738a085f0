package datafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/emirpasic/gods/maps/linkedhashmap"
	"github.com/emirpasic/gods/sets/linkedhashset"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A jsonFile is any series of objects and of arrays of objects, which covers .json and .jsonl.
type jsonFile struct {
	file     *diag.File
	objects  []object
	problems *diag.List
}

type object struct {
	offset  int
	class   string
	dumped  bool // it is a line of a dump, whose keys may be field numbers
	members []member
}

type member struct {
	key   string
	value json.RawMessage
}

func openJSON(file *diag.File, class string, problems *diag.List) File {
	f := &jsonFile{file: file, problems: problems}
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	for inArray := false; ; {
		token, err := decoder.Token()
		switch offset := int(decoder.InputOffset()); {
		case errors.Is(err, io.EOF) && !inArray:
			return f
		case err != nil:
		case token == json.Delim('[') && !inArray, token == json.Delim(']'):
			inArray = !inArray
		case token == json.Delim('{'):
			o := object{offset: offset - 1, class: class}
			if o.members, err = readMembers(decoder); err == nil {
				f.objects = append(f.objects, o.unwrapDump())
			}
		default:
			err = errors.New("expected an object, with a key for each attribute")
		}
		if err != nil {
			f.fail(int(decoder.InputOffset()), err)
			return nil
		}
	}
}

func (f *jsonFile) fail(offset int, err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the JSON ends too soon; is the file cut short?")
	}
	f.problems.Add(&diag.Error{Pos: diag.Pos{File: f.file, Offset: min(offset, len(f.file.Text))}, Err: err})
}

// readMembers reads the rest of an object, keeping the order of its keys.
func readMembers(decoder *json.Decoder) (members []member, err error) {
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		m := member{}
		m.key, _ = key.(string)
		if err := decoder.Decode(&m.value); err != nil {
			return nil, err
		}
		members = append(members, m)
	}
	_, err = decoder.Token()
	return members, err
}

// unwrapDump returns the element inside a line that dump.JSONLines wrote, and any other object as
// it is.
func (o object) unwrapDump() object {
	m := o.members
	dumped := object{offset: o.offset, dumped: true}
	if len(m) != 3 || m[0].key != "tag" || m[1].key != "class" || m[2].key != "fields" || m[2].value[0] != '{' ||
		json.Unmarshal(m[1].value, &dumped.class) != nil {
		return o
	}
	dumped.members, _ = readMembers(after(m[2].value)) // cannot fail: the value was parsed before
	return dumped
}

// after returns a decoder that has passed the opening bracket of a valid value.
func after(value json.RawMessage) *json.Decoder {
	decoder := json.NewDecoder(bytes.NewReader(value))
	_, _ = decoder.Token()
	return decoder
}

func (f *jsonFile) Declare(symbols *wm.Symbols, schema *wm.Schema) {
	classes := linkedhashmap.New() // the set of keys of each class; both keep the order of the file
	for _, o := range f.objects {
		known, _ := classes.Get(o.class)
		keys, ok := known.(*linkedhashset.Set)
		if !ok {
			keys = linkedhashset.New()
			classes.Put(o.class, keys)
		}
		for _, m := range o.members {
			if _, numbered := fieldNumber(m.key); o.dumped && numbered || keys.Contains(m.key) {
				continue
			}
			if o.dumped && m.value[0] == '[' {
				schema.DeclareVector(m.key)
			}
			if keys.Add(m.key); keys.Size() > ir.MaxAttributes {
				f.fail(o.offset, fmt.Errorf("there are more keys than the limit of %d", ir.MaxAttributes))
				f.objects = nil
				return
			}
		}
	}
	for class := classes.Iterator(); class.Next(); {
		var attributes []string
		for _, key := range class.Value().(*linkedhashset.Set).Values() {
			attributes = append(attributes, key.(string))
		}
		schema.Declare(classValue(symbols, schema, class.Key().(string)), attributes, false)
	}
}

func (f *jsonFile) Read(symbols *wm.Symbols, schema *wm.Schema, visit func([]wm.Value)) {
	var fields []wm.Value
	taken := map[int]bool{}
	for _, o := range f.objects {
		fields = append(fields[:0], classValue(symbols, schema, o.class))
		clear(taken)
		for _, m := range o.members {
			attribute, named := schema.Class(fields[0]).Attribute(m.key)
			if !named {
				attribute.Field, _ = fieldNumber(m.key)
			}
			values := []json.RawMessage{m.value}
			if attribute.Vector && m.value[0] == '[' {
				values = nil
				_ = json.Unmarshal(m.value, &values) // cannot fail: the value was parsed before
			}
			if taken[attribute.Field] || attribute.Field+len(values) > ir.MaxFields {
				f.fail(o.offset, fmt.Errorf("this object has the key %s twice, or too many values under it", diag.Shorten(m.key)))
				return
			}
			taken[attribute.Field] = true
			for i, value := range values {
				fields = wm.SetField(fields, attribute.Field+i, f.value(symbols, schema.Class(fields[0]), attribute.Field+i, value, o.offset))
			}
		}
		visit(fields)
	}
}

// value reads the value of a field in the object at an offset.
func (f *jsonFile) value(symbols *wm.Symbols, class *wm.Class, field int, raw json.RawMessage, offset int) wm.Value {
	a := class.TypedAt(field)
	if a == nil || raw[0] == 'n' {
		return jsonValue(symbols, raw)
	}
	text := string(raw)
	if strings.IndexByte(`"{[`, raw[0]) >= 0 {
		text = symbols.Text(jsonValue(symbols, raw))
	}
	return readTyped(symbols, class, a, text, diag.Pos{File: f.file, Offset: offset}, f.problems)
}

// jsonValue keeps an object, an array or a number that would lose digits as its JSON text.
func jsonValue(symbols *wm.Symbols, raw json.RawMessage) wm.Value {
	switch raw[0] {
	case 'n':
		return wm.Nil
	case 't', 'f':
		return symbols.Word(string(raw))
	case '"':
		var text string
		_ = json.Unmarshal(raw, &text) // cannot fail: the value was parsed before
		return symbols.Data(text)
	case '{', '[':
		var compact bytes.Buffer
		_ = json.Compact(&compact, raw)
		return symbols.Data(compact.String())
	}
	if number, ok := plainNumber(string(raw)); ok {
		return number
	}
	return symbols.Data(string(raw))
}
