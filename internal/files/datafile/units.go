package datafile

import (
	"fmt"
	"slices"

	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/spelling"
)

// compareUnits refuses columns that have lost different units, if the rules compare or add them.
func (l Load) compareUnits(files []*File) {
	units := map[usage.Key][]*unitPlace{}
	for _, f := range files {
		for _, sheet := range f.sheets {
			for i := range sheet.series {
				if s := &sheet.series[i]; s.unit != nil {
					for _, class := range []string{l.Symbols.Text(sheet.class.Name), usage.AnyClass} {
						key := l.Usage.Key(class, s.attribute)
						units[key] = append(units[key], s.unit)
					}
				}
			}
		}
	}
	if len(units) == 0 {
		return
	}
	unitsOf := func(keys []usage.Key) (all []*unitPlace) {
		for _, key := range keys {
			all = append(all, units[key]...)
		}
		return all
	}
	refused := map[*unitPlace]bool{}
	for m := range l.Usage.Meetings() {
		left := unitsOf(m.Left)
		for _, b := range unitsOf(m.Right) {
			i := slices.IndexFunc(left, func(a *unitPlace) bool { return !refused[a] && !spelling.SameUnit(a.Unit, b.Unit) })
			if i < 0 || refused[b] {
				continue
			}
			refused[b] = true
			a := left[i]
			b.series.refuse(b.cell, fmt.Sprintf("%s is in another unit than %s in %s ^%s, but %s compares or adds them",
				diag.Shorten(b.cell.text), diag.Shorten(a.cell.text), l.Symbols.Text(a.series.sheet.class.Name), a.series.attribute, m.Pos),
				[2]string{"as numbers, whatever their units", b.series.decimalType(convert.Unitless)})
		}
	}
}
