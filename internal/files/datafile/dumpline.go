package datafile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/jsontree"
)

// A dumpedClass is the class of a line of a dump.
type dumpedClass struct {
	name    string
	numeral bool
}

// dumpLine recognises an object that dump.JSONLines wrote, and notes it if it is in format 2.
func (f *jsonFile) dumpLine(object jsontree.Node) (class dumpedClass, fields jsontree.Node, ok bool) {
	keys, count := [...]string{"tag", "class", "fields", "format", "decimals"}, 0
	var values [len(keys)]jsontree.Node
	for key, value := range f.Members(object) {
		if count == len(keys) || f.Text(key) != keys[count] {
			if count <= 3 {
				return class, 0, false
			}
			break // a later format may have more
		}
		values[count], count = value, count+1
	}
	name, fields, format, decimals := values[1], values[2], values[3], values[4]
	if count < 3 || f.Kind(fields) != jsontree.Object || count > 3 && f.Kind(format) != jsontree.Number {
		return class, 0, false
	}
	switch f.Kind(name) {
	case jsontree.String:
		class.name = f.Bytes(name)
	case jsontree.Number, jsontree.Null: // OPS5 lets any value be a class
		class = dumpedClass{strings.Replace(f.Text(name), "null", "nil", 1), f.Kind(name) == jsontree.Number}
	default:
		return class, 0, false
	}
	if count == 3 {
		return class, fields, true
	}
	if f.Text(format) != "2" {
		f.fail(format, "this line is from a dump in format %s, which needs a later release", diag.Shorten(f.Text(format)))
	}
	var numbers []int
	if count == len(keys) && f.Kind(decimals) == jsontree.Array {
		for item := range f.Items(decimals) {
			n, _ := strconv.Atoi(f.Text(item))
			numbers = append(numbers, n)
		}
	}
	if f.exact == nil {
		f.exact = map[jsontree.Node][]int{}
	}
	f.exact[fields] = numbers
	return class, fields, true
}

// isDump reports whether the first value of the file is a line of a dump.
func (f *jsonFile) isDump() bool {
	if f.Kind(0) != jsontree.Object {
		return false
	}
	_, _, ok := f.dumpLine(0)
	return ok
}

// addVectorPlaces adds a column for each later place of the vectors in format 2, whose values need a
// cell each.
func (f *jsonFile) addVectorPlaces() {
	for _, run := range f.runs {
		for _, r := range run.records {
			if _, ok := f.exact[r.Node]; ok && !f.failed {
				f.exactCells(nil, run.table, r.Node, nil)
			}
		}
	}
}

// placeColumn returns the column for a place of a vector, and adds it if it is new.
func (t *jsonTable) placeColumn(vector, place int32) int32 {
	if place == 0 {
		return vector
	}
	n, known := t.places[[2]int32{vector, place}]
	if !known {
		if t.places == nil {
			t.places = map[[2]int32]int32{}
		}
		c := t.columns[vector]
		c.offset, n = int(place), int32(len(t.columns))
		t.columns, t.places[[2]int32{vector, place}] = append(t.columns, c), n
	}
	return n
}

// exactCells appends the cells of a line in format 2. The decimals count its numbers from 1, in order.
func (f *jsonFile) exactCells(cells []cell, t *jsonTable, fields jsontree.Node, decimals []int) []cell {
	numbers, keys := 0, 0
	add := func(value jsontree.Node, column int32) {
		c := jsonCell(f.Tree, value, column)
		switch c.kind {
		case stringCell:
			c.text = f.Bytes(value)
		case numberCell:
			numbers++
			if _, found := slices.BinarySearch(decimals, numbers); found {
				c.kind = decimalCell
			}
		}
		cells = append(cells, c)
	}
	for key, value := range f.Members(fields) {
		column, place := f.columnOf(t, key, keys), int32(0)
		if keys++; f.Kind(value) != jsontree.Array || !t.columns[column].vector {
			add(value, column)
			continue
		}
		for item := range f.Items(value) {
			add(item, t.placeColumn(column, place))
			place++
		}
	}
	return cells
}
