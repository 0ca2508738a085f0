package datafile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// A jsonFile is any series of objects and of arrays of objects, which covers .json and .jsonl.
type jsonFile struct {
	file     *diag.File
	objects  []object
	classes  []*table
	problems *diag.List
}

type object struct {
	offset  int
	class   string
	dumped  bool // it is a line of a dump, whose keys may be field numbers
	members []member
	table   *table
}

type member struct {
	key    string
	value  json.RawMessage
	column int32
}

func openJSON(file *diag.File, class string, problems *diag.List) format {
	f := &jsonFile{file: file, problems: problems}
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	for inArray := false; ; {
		token, err := decoder.Token()
		switch offset := int(decoder.InputOffset()); {
		case errors.Is(err, io.EOF) && !inArray:
			if !f.findColumns() {
				return nil
			}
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

// findColumns makes a table for each class and a column for each key, in the order of the file.
func (f *jsonFile) findColumns() bool {
	type place struct {
		class, key string
		dumped     bool
	}
	tables, columns := map[string]*table{}, map[place]int32{}
	for i := range f.objects {
		o := &f.objects[i]
		if tables[o.class] == nil {
			tables[o.class] = &table{class: o.class, sparse: true, dumped: o.dumped}
			f.classes = append(f.classes, tables[o.class])
		}
		o.table = tables[o.class]
		for j, m := range o.members {
			n, known := columns[place{o.class, m.key, o.dumped}]
			if !known {
				c := column{heading: m.key, attribute: m.key, pos: diag.Pos{File: f.file, Offset: o.offset}}
				if field, numbered := fieldNumber(m.key); o.dumped && numbered {
					c.attribute, c.offset = "", field
				} else if len(o.table.columns) >= ir.MaxAttributes {
					f.fail(o.offset, fmt.Errorf("there are more keys than the limit of %d", ir.MaxAttributes))
					return false
				}
				n, o.table.columns = int32(len(o.table.columns)), append(o.table.columns, c)
				columns[place{o.class, m.key, o.dumped}] = n
			}
			if o.members[j].column = n; o.dumped && m.value[0] == '[' {
				o.table.columns[n].vector = true
			}
		}
	}
	return true
}

func (f *jsonFile) tables() []*table { return f.classes }

func (f *jsonFile) rows(_ *diag.List, visit func(*table, []cell) bool) {
	var cells []cell
	for _, o := range f.objects {
		cells = cells[:0]
		for _, m := range o.members {
			cells = append(cells, jsonCell(m.value, o.offset, m.column))
		}
		if !visit(o.table, cells) {
			return
		}
	}
}

// arrayItems returns the items of a nested cell that holds an array.
func arrayItems(array *cell) (items []cell) {
	var values []json.RawMessage
	_ = json.Unmarshal([]byte(array.text), &values) // cannot fail: the value was parsed before
	for _, value := range values {
		items = append(items, jsonCell(value, array.offset, array.column))
	}
	return items
}

func jsonCell(raw json.RawMessage, offset int, column int32) cell {
	c := cell{text: string(raw), offset: offset, column: column, kind: numberCell}
	switch raw[0] {
	case 'n':
		c.kind = nullCell
	case 't', 'f':
		c.kind = booleanCell
	case '"':
		c.kind = stringCell
		_ = json.Unmarshal(raw, &c.text) // cannot fail: the value was parsed before
	case '{', '[':
		var compact bytes.Buffer
		_ = json.Compact(&compact, raw)
		c.text, c.kind = compact.String(), nestedCell
	}
	return c
}
