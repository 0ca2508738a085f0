package random

import (
	"fmt"
	"strings"
)

func (d *draft) actions(name string) []string {
	report := "(write " + name
	for _, v := range d.variables {
		report += " " + v.name
	}
	if d.Values {
		report += " " + d.shown()
	}
	lines := []string{report + " " + d.aggregate() + " " + d.aggregate() + " (crlf))"}
	for range d.IntN(4) {
		lines = append(lines, d.action(0))
	}
	if len(d.positives) > 0 && d.positives[0].class == "phase" && d.chance(50) {
		lines = append(lines, "(modify 1 ^x "+d.pick("0", "1")+")")
	}
	if d.Order && d.chance(20) && !strings.HasPrefix(name, "late") {
		lines = append(lines, d.arrangement())
	}
	if d.Events && !d.Order && d.chance(15) {
		lines = append(lines, "(if "+d.test()+" (rollback refused))")
	}
	if d.Halts && d.chance(15) {
		lines = append(lines, "(make "+d.class()+" ^x 1 ^y 2 ^k (genatom))")
	}
	if d.Halts && d.chance(25) {
		lines = append(lines, "(halt)")
	}
	if d.Guards && d.chance(40) {
		lines = append(lines, d.pick("(halt)", "(if "+d.test()+" (rollback refused))"))
	}
	return lines
}

func (d *draft) assignment() string {
	attribute := d.pick(d.attributes()...)
	return " ^" + attribute + " " + d.value(attribute)
}

func (d *draft) action(depth int) string {
	regular, set := d.position(false), d.position(true)
	switch roll := d.IntN(100); {
	case set >= 0 && roll < 30 && depth < 2:
		return d.foreach(set, depth)
	case set >= 0 && roll < 45:
		defer d.narrow(set)()
		return "(set-modify " + d.positives[set].name + d.assignment() + ")"
	case set >= 0 && roll < 52:
		return "(set-remove " + d.positives[set].name + ")"
	case regular >= 0 && roll < 35:
		return fmt.Sprintf("(modify %d%s)", regular+1, d.assignment())
	case regular >= 0 && roll < 62:
		return fmt.Sprintf("(remove %d)", regular+1)
	case d.Sets && roll > 92 && depth < 2:
		return "(if " + d.test() + " " + d.action(depth+1) + " else " + d.action(depth+1) + ")"
	}
	return d.make(d.value)
}

// narrow makes the variables that a set condition binds scalar, until the result is called.
func (d *draft) narrow(position int) (restore func()) {
	var narrowed []*variable
	for _, v := range d.variables {
		if v.set && v.position == position {
			v.set, narrowed = false, append(narrowed, v)
		}
	}
	return func() {
		for _, v := range narrowed {
			v.set = true
		}
	}
}

func (d *draft) foreach(position, depth int) string {
	subject := d.positives[position].name
	shown := ""
	if v := d.variable(func(v *variable) bool { return v.set }); v != nil && d.chance(50) {
		subject, shown, v.set = v.name, v.name, false
		defer func() { v.set = true }()
	} else {
		d.positives[position].set = false
		defer func() { d.positives[position].set = true }()
		defer d.narrow(position)()
	}
	return fmt.Sprintf("(foreach %s %s (write %s %s (crlf)) %s)", subject, d.pick("", "ascending", "descending"),
		shown, d.aggregate(), d.action(depth+1))
}
