package datafile

import (
	"iter"
	"path/filepath"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/files/jsontree"
	"github.com/c5/c5/internal/nested"
	"github.com/c5/c5/wm"
)

// A jsonFile is any series of objects and of arrays of objects, which covers .json and .jsonl. Its
// tables depend on the rules, so it has none until Shape has run.
type jsonFile struct {
	*jsontree.Tree
	file     *diag.File
	class    string
	problems *diag.List

	records []record // the outermost objects
	single  bool     // the file is one object, which may only wrap the data
	folds   bool     // keys ignore letter case
	failed  bool     // a mistake has been reported, and more would only repeat it
	classes []*jsonTable
	runs    []run
	exact   map[jsontree.Node][]int // the fields of each line of a dump in format 2, and its decimals
}

type record = nested.Record[jsontree.Node]

// A run is consecutive records of one table. Only a dump has several for a table.
type run struct {
	table   *jsonTable
	records []record
}

type jsonTable struct {
	table
	byKey   map[string]int32 // the columns, by folded key
	recent  []keyColumn      // of the last object, since the next mostly has the same keys
	derived []derivedColumn
	places  map[[2]int32]int32 // by a vector's column and a place in it, the column of that place
}

type keyColumn struct {
	key    string
	column int32
}

// A derivedColumn has a name that is more than a key: a path, or what links an item to its array.
type derivedColumn struct {
	nested.Attribute
	column int32
	isKey  bool // some records have a key of that very name
}

func openJSON(file *diag.File, class string, problems *diag.List) format {
	f := &jsonFile{file: file, class: class, problems: problems}
	block, fenced := findFence(file.Text)
	switch {
	case !fenced:
		block.end = len(file.Text)
	case block.another > 0:
		problems.Errorf(f.at(block.another), "this is a second block of Markdown; keep only the JSON")
		return nil
	default:
		problems.Warnf(f.at(block.opening), "skipping this Markdown fence, and all that is outside it")
	}
	if strings.Trim(file.Text, spaces) == "" && strings.EqualFold(filepath.Ext(file.Name), ".json") { // JSON Lines may have no lines
		problems.Warnf(f.at(0), "the file is empty, as a failed export leaves it; JSON without records is written []")
	}
	var err *jsontree.Error
	if f.Tree, err = jsontree.Parse(file.Text[:block.end], block.start); err != nil {
		problems.Errorf(f.at(err.Offset), "%w", err)
		return nil
	}
	if f.LoneSurrogate > 0 && !f.isDump() {
		problems.Warnf(f.at(f.LoneSurrogate), "%s is only half of a character; it is read as U+FFFD, as is any other such half", file.Text[f.LoneSurrogate:][:6])
	}
	for root := range f.Roots() {
		if f.single = root == 0 && f.Kind(root) == jsontree.Object; f.Kind(root) != jsontree.Array {
			f.addRecord(root)
			continue
		}
		for item := range f.Items(root) {
			f.addRecord(item)
		}
	}
	if f.failed {
		return nil
	}
	return f
}

func (f *jsonFile) at(offset int) diag.Pos { return diag.Pos{File: f.file, Offset: offset} }

func (f *jsonFile) fail(at jsontree.Node, format string, args ...any) {
	if !f.failed {
		f.failed = true
		f.problems.Errorf(f.at(f.Offset(at)), format, args...)
	}
}

func (f *jsonFile) addRecord(node jsontree.Node) {
	if f.Kind(node) != jsontree.Object {
		f.fail(node, "expected an object, with a key for each attribute")
		return
	}
	f.records = append(f.records, record{Node: node})
}

// Shape, Member and the tree's Items make a jsonFile a nested.Tree.
func (f *jsonFile) Shape(node jsontree.Node) nested.Shape {
	switch f.Kind(node) {
	case jsontree.Null:
		return nested.Null
	case jsontree.Object:
		return nested.Object
	case jsontree.Array:
		return nested.Array
	}
	return nested.Plain
}

// Member fails if the object has the key twice, since RFC 8259 does not say which one counts.
func (f *jsonFile) Member(object jsontree.Node, name string) (found jsontree.Node, ok bool) {
	var first jsontree.Node
	for key, value := range f.Members(object) {
		switch text := f.Text(key); {
		case text != name && (!f.folds || !strings.EqualFold(text, name)):
		case ok:
			f.failTwice(first, key)
		default:
			first, found, ok = key, value, true
		}
	}
	return found, ok
}

func (f *jsonFile) failTwice(first, second jsontree.Node) {
	if a, b := f.Text(first), f.Text(second); a == b {
		f.fail(second, "this object has the key %s twice", diag.Shorten(a))
	} else {
		f.fail(second, "the keys %s and %s differ only in letter case, so they name one attribute; rename one, or use --case-sensitive",
			diag.Shorten(a), diag.Shorten(b))
	}
}

func (f *jsonFile) fold(name string) string {
	if f.folds {
		return strings.ToLower(name)
	}
	return name
}

// members is Members for a node of any kind.
func (f *jsonFile) members(node jsontree.Node) iter.Seq2[jsontree.Node, jsontree.Node] {
	return func(yield func(key, value jsontree.Node) bool) {
		if f.Kind(node) == jsontree.Object {
			f.Members(node)(yield)
		}
	}
}

func (f *jsonFile) newTable(class string, dumped bool) *jsonTable {
	t := &jsonTable{table: table{class: class, sparse: true, dumped: dumped}, byKey: map[string]int32{}}
	f.classes = append(f.classes, t)
	return t
}

// addRun gives a table some records, and a column for each new key among them.
func (f *jsonFile) addRun(t *jsonTable, records []record) {
	f.runs = append(f.runs, run{t, records})
	var latest []jsontree.Node // by column, the last key that had it
	for _, r := range records {
		place := 0
		for key, value := range f.members(r.Node) {
			n := f.columnOf(t, key, place)
			if len(t.columns) > ir.MaxAttributes {
				f.fail(key, "there are more keys than the limit of %d", ir.MaxAttributes)
				return
			}
			if latest = append(latest, make([]jsontree.Node, len(t.columns)-len(latest))...); latest[n] > r.Node {
				f.failTwice(latest[n], key)
			}
			if t.dumped && f.Kind(value) == jsontree.Array && !t.columns[n].isNumbered() {
				t.columns[n].vector = true
			}
			latest[n], place = key, place+1
		}
	}
}

// columnOf returns the column of the key at a place in its object, and adds it if it is new.
func (f *jsonFile) columnOf(t *jsonTable, key jsontree.Node, place int) int32 {
	text := f.Text(key)
	if place == len(t.recent) {
		t.recent = append(t.recent, keyColumn{})
	} else if t.recent[place].key == text {
		return t.recent[place].column
	}
	n, known := t.byKey[f.fold(text)]
	if !known {
		n = f.addColumn(t, text, f.Offset(key))
	}
	t.recent[place] = keyColumn{text, n}
	return n
}

func (f *jsonFile) addColumn(t *jsonTable, name string, offset int) int32 {
	name = strings.Clone(name) // the schema outlives the text of the file
	c, n := column{heading: name, attribute: name, pos: f.at(offset)}, int32(len(t.columns))
	if field, numbered := fieldNumber(name); t.dumped && numbered {
		c.attribute, c.offset = "", field
	}
	t.columns, t.byKey[f.fold(name)] = append(t.columns, c), n
	return n
}

// divide makes the tables of the outermost objects: the file's own, and those that the lines of a
// dump name. It returns the file's own, which is nil if all is a dump.
func (f *jsonFile) divide() (own *jsonTable) {
	dumped, start := map[dumpedClass]*jsonTable{}, 0
	var current *jsonTable
	for i := range f.records {
		t := own
		if class, fields, ok := f.dumpLine(f.records[i].Node); ok {
			if dumped[class] == nil {
				dumped[class] = f.newTable(strings.Clone(class.name), true)
				dumped[class].numeral = class.numeral
			}
			t, f.records[i].Node = dumped[class], fields
		} else if own == nil {
			own = f.newTable(f.class, false)
			t = own
		}
		if t != current && i > 0 {
			f.addRun(current, f.records[start:i])
			start = i
		}
		current = t
	}
	if current == nil {
		return f.newTable(f.class, false)
	}
	f.addRun(current, f.records[start:])
	f.addVectorPlaces()
	return own
}

func (f *jsonFile) tables() []*table {
	tables := make([]*table, len(f.classes))
	for i, t := range f.classes {
		tables[i] = &t.table
	}
	return tables
}

func (f *jsonFile) rows(_ *diag.List, visit func(*table, []cell) bool) {
	var cells []cell
	for _, run := range f.runs {
		t := run.table
		// The items of one array share what they take from their parent.
		owners, shared := make([]*record, len(t.derived)), make([]cell, len(t.derived))
		for i := 0; i < len(run.records) && !f.failed; i++ {
			r := &run.records[i]
			cells = cells[:0]
			for key, value := range f.members(r.Node) {
				cells = append(cells, jsonCell(f.Tree, value, f.columnOf(t, key, len(cells))))
			}
			if decimals, ok := f.exact[r.Node]; ok {
				cells = f.exactCells(cells[:0], t, r.Node, decimals)
			}
			for j, d := range t.derived {
				if d.isKey && hasColumn(cells, d.column) {
					continue
				}
				if owner := nested.Owner(d.Attribute, r); owner != owners[j] {
					owners[j], shared[j] = owner, f.derivedCell(d, r)
				}
				cells = append(cells, shared[j])
			}
			if f.failed || !visit(&t.table, cells) {
				return
			}
		}
	}
}

// arrayItems returns the items of a nested cell that holds an array.
func arrayItems(array *cell) (items []cell) {
	tree, _ := jsontree.Parse(array.text, 0) // cannot fail: the value was parsed before
	for node := range tree.Items(0) {
		item := jsonCell(tree, node, array.column)
		item.offset = array.offset
		items = append(items, item)
	}
	return items
}

func jsonCell(tree *jsontree.Tree, node jsontree.Node, column int32) cell {
	kinds := [...]kind{jsontree.Null: nullCell, jsontree.Boolean: booleanCell, jsontree.Number: numberCell,
		jsontree.String: stringCell, jsontree.Array: nestedCell, jsontree.Object: nestedCell}
	return cell{text: tree.Text(node), offset: tree.Offset(node), column: column, kind: kinds[tree.Kind(node)]}
}

// jsonNumber is plainNumber for JSON, where the zero of 0e1 cannot be the padding of a code.
func jsonNumber(text string) (wm.Value, bool) {
	if digits := strings.TrimPrefix(text, "-"); strings.HasPrefix(digits, "0e") || strings.HasPrefix(digits, "0E") {
		return plainNumber(strings.TrimSuffix(text, digits) + "0.0")
	}
	return plainNumber(text)
}
