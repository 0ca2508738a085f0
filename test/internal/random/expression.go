package random

import (
	"fmt"
	"regexp"
	"slices"
)

// A calculator writes expressions over some variables. None raises an error where nil only fails
// the match: divisors are constants, arguments are of the right kind, and what may have many
// digits goes through one operation at most.
type calculator struct {
	*draft
	usable func(*variable) bool
}

func (d *draft) among(usable func(*variable) bool) calculator { return calculator{d, usable} }

// inPattern may use what an optional condition binds only inside that condition.
func (d *draft) inPattern() calculator {
	return d.among(func(v *variable) bool { return !v.optional || v.position == len(d.positives) })
}

// inAction keeps to variables that are never nil.
func (d *draft) inAction() calculator {
	return d.among(func(v *variable) bool { return !v.set && v.domain == "x" })
}

// operand returns a variable of a domain, or else a constant that is not nil.
func (c calculator) operand(domain string) string {
	if v := c.variable(func(v *variable) bool { return v.domain == domain && c.usable(v) }); v != nil && c.chance(85) {
		return v.name
	}
	for {
		if constant := c.constant(domain); constant != "nil" {
			return constant
		}
	}
}

// call returns an expression whose values are like those of an attribute.
func (c calculator) call(attribute string) string {
	if c.Portable && attribute == "d" {
		return "(concat " + c.operand("d") + ")"
	}
	for {
		if call := c.anyCall(attribute); !c.Portable || !unportable.MatchString(call) {
			return call
		}
	}
}

var unportable = regexp.MustCompile(`round|decimal|add-days| / `)

func (c calculator) anyCall(attribute string) string {
	switch {
	case attribute == "k" && c.chance(50):
		return c.pick("(concat "+c.operand("k")+" s)", "(concat re d)")
	case attribute == "k":
		return c.call(c.pick("x", "n", "d"))
	case attribute == "d":
		return c.dateFrom(c.operand("d"))
	case c.chance(8):
		return "(calc " + c.operand(domain(attribute)) + c.pick(" / 3)", " // 3)", " / -7)")
	case attribute == "n" || c.chance(15):
		return c.amountFrom(c.operand("n"))
	case c.chance(8):
		return "(length (concat " + c.operand("k") + " s))"
	case c.chance(8):
		return "(compute " + c.operand("x") + " * 2 - " + c.operand("x") + ")"
	}
	return c.numberFrom(c.operand("x"))
}

func (c calculator) numberFrom(x string) string {
	other := c.operand("x")
	switch c.IntN(10) {
	case 0:
		return "(abs (calc " + x + " - " + other + "))"
	case 1:
		return "(" + c.pick("least", "greatest") + " " + x + " " + other + ")"
	case 2:
		return c.pick("(round "+x+")", "(round (calc "+x+" / 3) 1)", "(decimal "+x+")")
	case 3:
		return fmt.Sprintf("(calc %s %s %s %s 2)", x, c.pick("+", "-", "*"), other, c.pick("+", "-", "*", "/", "//", `\\`))
	case 4:
		return fmt.Sprintf("(calc (%s %s %s) %s 2)", x, c.pick("+", "-"), other, c.pick("*", "/", "//", `\\`))
	}
	return "(calc " + x + " " + c.pick("+ 1", "- 1", "+ 2", "* 2", "+ "+other) + ")"
}

func (c calculator) amountFrom(n string) string {
	other := c.operand("x")
	return c.pick("(abs "+n+")", "(round "+n+" 1)", "(decimal "+n+")", "(least "+n+" "+other+")",
		"(calc "+n+" + 0)", "(calc "+n+" + 1)", "(calc "+n+" - "+other+")", "(calc "+n+" * "+other+")")
}

func (c calculator) dateFrom(date string) string {
	if c.chance(25) {
		return "(" + c.pick("least", "greatest") + " " + date + " " + c.operand("d") + ")"
	}
	return "(add-days " + date + " " + c.pick("0", "1", "1", "-1", "(round "+c.operand("x")+")") + ")"
}

func (c calculator) test() string {
	comparison := func() string {
		if c.chance(15) {
			return "(contains (concat " + c.operand("k") + " s) " + c.pick("re", "ds", "-03-") + ")"
		}
		domain := c.pick("x", "x", "n", "d", "k")
		return c.call(domain) + " " + c.pick("==", "<>", "<>", "<", "<=", ">", ">=") + " " + c.operand(domain)
	}
	switch c.IntN(8) {
	case 0, 1:
		return "(" + comparison() + " or " + comparison() + ")"
	case 2:
		return "(not (" + comparison() + " and " + comparison() + "))"
	case 3:
		return "(not " + comparison() + ")"
	case 4:
		return "(contains (concat " + c.operand("k") + " s) e)"
	}
	return "(" + comparison() + ")"
}

// computed writes the restrictions of a field, with a call among them.
func (d *draft) computed(attribute, predicate string, bind func() string) string {
	call := func() string { return d.inPattern().call(attribute) }
	switch d.IntN(10) {
	case 0, 1, 2:
		return d.pick("", "", "= ") + call()
	case 3:
		return "<< " + call() + " " + d.constant(attribute) + " " + d.pick("", call()) + " >>"
	case 4:
		return "{ " + bind() + " " + predicate + " " + call() + " }"
	case 5, 6:
		return "{ " + d.pick("> ", ">= ") + call() + " " + bind() + d.pick(" < ", " <= ") + call() + " }"
	}
	return predicate + " " + call()
}

// filter sometimes returns a :test to close a pattern or a negated conjunction.
func (d *draft) filter(percent int) string {
	if !d.Values || !d.chance(percent) {
		return ""
	}
	return " :test " + d.inPattern().test()
}

// shown returns a call for a rule to write.
func (d *draft) shown() string { return d.inAction().call(d.pick(d.attributes()...)) }

// stored returns a call to give to an attribute. Numbers stay small however often rules feed each other.
func (d *draft) stored(attribute string) string {
	c := d.inAction()
	if attribute == "d" || attribute == "k" {
		return c.dateFrom(d.someDate())
	}
	places := d.pick("", " 0", " 1", " 2")
	if d.Integers {
		places = ""
	}
	return "(round (calc " + c.numberFrom(c.operand("x")) + ` \\ 4)` + places + ")"
}

// aggregators returns the aggregates that cannot overflow on v.
func (d *draft) aggregators(v *variable) []string {
	if v.domain == "k" && d.extremes {
		return []string{"count", "min", "max"}
	}
	return []string{"count", "sum", "avg", "min", "max"}
}

// aggregateOf returns an aggregate of a set variable, or of an expression in it and any others.
func (d *draft) aggregateOf(v *variable) string {
	c, subject := d.among(func(*variable) bool { return true }), v.name
	switch {
	case d.chance(35):
	case v.domain == "x":
		subject = c.numberFrom(v.name)
	case v.domain == "n":
		subject = c.amountFrom(v.name)
	case v.domain == "d":
		subject = c.dateFrom(v.name)
	}
	if position := d.position(true); position >= 0 && d.chance(35) {
		subject += " :each " + d.positives[position].name
	}
	return "(" + d.pick(slices.Delete(d.aggregators(v), 0, 1)...) + " " + subject + ")"
}
