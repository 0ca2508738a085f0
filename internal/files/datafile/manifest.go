package datafile

import (
	"encoding/json"
	"hash/crc32"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// ManifestName is the name of the file that a dump of CSV leaves in its directory.
const ManifestName = ".c5-dump"

// ManifestFormat is the format of a directory with a manifest. In format 1 there was none.
const ManifestFormat = 2

// A Manifest says which CSV files a dump wrote, and what CSV cannot say of their values. The files stay
// plain for other tools, yet are read back without any guessing.
type Manifest struct {
	Format int                    `json:"format"`
	Files  map[string]*DumpedFile `json:"files"` // by name
}

// A DumpedFile describes one file. Once that is edited its checksum differs, and it is ordinary CSV.
type DumpedFile struct {
	CRC32   uint32         `json:"crc32"`
	Numeral bool           `json:"numeral,omitempty"` // the class is a number
	Columns []DumpedColumn `json:"columns"`
}

// A DumpedColumn describes one column.
type DumpedColumn struct {
	Attribute string `json:"attribute,omitempty"`
	// Place counts from 0 within a vector. For a field without a name it is the field's index.
	Place   int  `json:"place,omitempty"`
	Vector  bool `json:"vector,omitempty"`
	Unnamed bool `json:"unnamed,omitempty"`
	// Decimals lists the rows that hold a decimal, as ranges [from, to) that may also span empty cells.
	Decimals [][2]int `json:"decimals,omitempty"`
	// Bytes has, by row, each text that is not UTF-8.
	Bytes map[int][]byte `json:"bytes,omitempty"`
}

// A dumpedCSV is a file that is as its manifest describes it.
type dumpedCSV struct {
	table
	described []DumpedColumn
	body      *records
}

// ManifestPath returns where the manifest of a file would be, or "" if a dump cannot have written it.
func ManifestPath(name string) string {
	if !strings.HasSuffix(name, ".csv") {
		return ""
	}
	return filepath.Join(filepath.Dir(name), ManifestName)
}

// OpenDumped is Open for a CSV file that the text of a manifest vouches for. It returns nil for any other.
func OpenDumped(file *diag.File, class, manifest string, problems *diag.List) *File {
	dumped := describe(file, manifest, problems)
	if dumped == nil || len(dumped.Columns) == 0 {
		return nil
	}
	described := dumped.Columns
	if class == "" {
		class = ClassOfStem(strings.TrimSuffix(filepath.Base(file.Name), ".csv"))
	}
	f := &dumpedCSV{table: table{class: class, numeral: dumped.Numeral, dumped: true, delimiter: ','}, described: described,
		body: &records{file: file, text: file.Text, delimiter: ','}}
	if f.body.cut(); len(f.body.cells) != len(described) {
		return nil
	}
	for i, d := range described {
		if d.Place < 0 || d.Place >= ir.MaxFields || d.Unnamed && d.Place == 0 {
			return nil
		}
		heading := f.body.cells[i]
		f.columns = append(f.columns, column{heading: heading.text, pos: f.body.at(heading.offset), attribute: d.Attribute, offset: d.Place, vector: d.Vector})
	}
	return &File{file: file, format: f, problems: problems}
}

// describe returns what a manifest says of a file, if the checksum agrees.
func describe(file *diag.File, text string, problems *diag.List) *DumpedFile {
	if text == "" {
		return nil
	}
	var manifest Manifest
	if json.Unmarshal([]byte(text), &manifest) != nil || manifest.Format != ManifestFormat {
		problems.Warnf(diag.Pos{File: file}, "%s is damaged or from a later release; reading this file as ordinary CSV", ManifestPath(file.Name))
		return nil
	}
	described := manifest.Files[filepath.Base(file.Name)]
	if described == nil {
		return nil
	}
	sum := crc32.NewIEEE()
	_, _ = io.Copy(sum, io.LimitReader(strings.NewReader(file.Text), int64(len(file.Text)))) // in pieces, not as one copy
	if sum.Sum32() != described.CRC32 {
		return nil
	}
	return described
}

func (f *dumpedCSV) tables() []*table { return []*table{&f.table} }

func (f *dumpedCSV) rows(_ *diag.List, visit func(*table, []cell) bool) {
	columns := slices.Clone(f.described) // their ranges are used up
	for rows, row := f.body.fork(), 0; rows.next(); row++ {
		cells := rows.cells[:min(len(rows.cells), len(columns))]
		for i := range cells {
			columns[i].classify(&cells[i], row)
		}
		if !visit(&f.table, cells) {
			return
		}
	}
}

// classify gives a cell the kind of the value that was dumped. Rows must come in order.
func (d *DumpedColumn) classify(c *cell, row int) {
	for len(d.Decimals) > 0 && d.Decimals[0][1] <= row {
		d.Decimals = d.Decimals[1:]
	}
	switch _, isNumber := plainNumber(c.text); {
	case c.text == "":
		c.kind = nullCell
	case len(d.Decimals) > 0 && d.Decimals[0][0] <= row:
		c.kind = decimalCell
	case isNumber:
		c.kind = numberCell
	case d.Bytes[row] != nil:
		c.text, c.kind = string(d.Bytes[row]), stringCell
	default:
		c.text, c.kind = unguard(c.text), stringCell
	}
}
