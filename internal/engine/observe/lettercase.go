package observe

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

// A CaseChecker warns of data that a condition misses only through letter case. Words in a program
// ignore case and data does not, which surprises most people once.
type CaseChecker struct {
	symbols *wm.Symbols
	warn    func(*diag.Error)
	byClass map[wm.Value][]*caseCheck
}

// A caseCheck has the constants that rules compare one field with.
type caseCheck struct {
	field     int
	constants map[string]wanted // by lower case
	exact     map[wm.Value]bool
}

type wanted struct {
	pos   diag.Pos
	value wm.Value
}

// Check warns, once for each constant, of data that equals it but for letter case.
func (cc *CaseChecker) Check(fields []wm.Value) {
	for _, check := range cc.byClass[fields[0]] {
		if check.field >= len(fields) || fields[check.field].IsNumber() || check.exact[fields[check.field]] {
			continue
		}
		text := cc.symbols.Text(fields[check.field])
		if constant, ok := check.constants[strings.ToLower(text)]; ok {
			delete(check.constants, strings.ToLower(text))
			cc.warn(diag.Errorf(constant.pos, "the data has %s, which differs from %s only in letter case; to match it, write %[1]s",
				syntax.Quote(text), cc.symbols.Text(constant.value)))
		}
	}
}

// NewCaseChecker returns a checker for some rules.
func NewCaseChecker(rules *catalog.Catalog, symbols *wm.Symbols, warn func(*diag.Error)) *CaseChecker {
	cc := &CaseChecker{symbols: symbols, warn: warn, byClass: map[wm.Value][]*caseCheck{}}
	for _, rule := range rules.Rules() {
		for c := range rule.Patterns() {
			for _, test := range c.Constants {
				for _, value := range append([]wm.Value{test.Value}, test.Choices...) {
					if test.Field > 0 && !value.IsNumber() && !value.IsNil() {
						check := cc.caseCheck(c.Class, test.Field)
						check.constants[strings.ToLower(cc.symbols.Text(value))], check.exact[value] = wanted{test.Pos, value}, true
					}
				}
			}
		}
	}
	return cc
}

// CheckRows is a workspace.Listener that checks the rows which are read from a database.
func (cc *CaseChecker) CheckRows(c wm.Change, cause workspace.Cause) {
	if cause == workspace.Loaded || cause == workspace.Fetched {
		cc.Check(c.New.Fields)
	}
}

func (cc *CaseChecker) caseCheck(class wm.Value, field int) *caseCheck {
	for _, check := range cc.byClass[class] {
		if check.field == field {
			return check
		}
	}
	check := &caseCheck{field: field, constants: map[string]wanted{}, exact: map[wm.Value]bool{}}
	cc.byClass[class] = append(cc.byClass[class], check)
	return check
}
