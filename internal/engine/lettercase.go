package engine

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Words ignore letter case and data does not, so a condition can miss in a way that its author
// has never met. A caseCheck watches one field of loaded data for that.
type caseCheck struct {
	field     int
	constants map[string]wanted // by lower case
	exact     map[wm.Value]bool
}

type wanted struct {
	pos   diag.Pos
	value wm.Value
}

// checkCase warns, once for each constant, of data that equals it but for letter case.
func (e *Engine) checkCase(fields []wm.Value) {
	if e.caseChecks == nil {
		e.planCaseChecks()
	}
	for _, check := range e.caseChecks[fields[0]] {
		if check.field >= len(fields) || fields[check.field].IsNumber() || check.exact[fields[check.field]] {
			continue
		}
		text := e.symbols.Text(fields[check.field])
		if constant, ok := check.constants[strings.ToLower(text)]; ok {
			delete(check.constants, strings.ToLower(text))
			e.warn(diag.Errorf(constant.pos, "the data has %s, which differs from %s only in letter case; to match it, write %[1]s",
				syntax.Quote(text), e.symbols.Text(constant.value)))
		}
	}
}

func (e *Engine) planCaseChecks() {
	e.caseChecks = map[wm.Value][]*caseCheck{}
	for _, rule := range e.program.Final.Rules() {
		for c := range rule.Patterns() {
			for _, test := range c.Constants {
				for _, value := range append([]wm.Value{test.Value}, test.Choices...) {
					if test.Field > 0 && !value.IsNumber() && !value.IsNil() {
						check := e.caseCheck(c.Class, test.Field)
						check.constants[strings.ToLower(e.symbols.Text(value))], check.exact[value] = wanted{test.Pos, value}, true
					}
				}
			}
		}
	}
}

func (e *Engine) caseCheck(class wm.Value, field int) *caseCheck {
	for _, check := range e.caseChecks[class] {
		if check.field == field {
			return check
		}
	}
	check := &caseCheck{field: field, constants: map[string]wanted{}, exact: map[wm.Value]bool{}}
	e.caseChecks[class] = append(e.caseChecks[class], check)
	return check
}
