package ir

import (
	"regexp"
	"time"

	"github.com/c5/c5/internal/datepattern"
	"github.com/c5/c5/wm"
)

// A Signature says how a function, an action or a command is written.
type Signature struct {
	Least, Most int    // arguments; Most may be Many
	Usage       string // shown if their number is wrong
}

// Many is the Most of a signature that takes any number of arguments.
const Many = -1

// A Builtin is a built-in function. Package builtin holds the table of them.
// Each has either Eval or Form.
type Builtin struct {
	Signature
	Summary string // for help: what it does, as a command in lower case
	// Impure is set if the same arguments may give another value. A :test and a deductive rule
	// refuse such a function.
	Impure  bool
	Instead string // what to do about that; it ends the message, and starts with "; "
	// Reserved is set for the functions of OPS5. Any other gives way to an external of its
	// name, so that a new one cannot change the meaning of an existing program.
	Reserved bool

	// Eval computes a plain function: one that takes a value for each argument and gives one
	// value, of the kinds in Result. It must not keep the arguments. The caller adds the
	// position, the rule and the function's name to an error. In a condition or a :test it is not
	// called with nil, which fails the match instead.
	Eval   func(env *Env, arguments []wm.Value) (wm.Value, error)
	Result Kinds
	// Takes and Gives say what the arguments and the result stand for, which decides how a column
	// of data that meets them is read. Takes may stop short.
	Takes []Sort
	Gives Sort
	// KeepsKind is set if the result is always of the kind of an argument.
	KeepsKind bool
	// Check, if not nil, finds at load what is wrong with the constant arguments of a call.
	Check func(symbols *wm.Symbols, arguments []Expr) error
	// SQL is nil unless some database is sure to compute the function as Eval does.
	SQL *SQLForm

	// Form marks a special form, whose arguments are not just values or which does not give just
	// one. It is the expression that the resolver builds, with the operands left out.
	Form Expr
}

// Kinds is a set of kinds of value.
type Kinds uint8

// The kinds of value.
const (
	Integers Kinds = 1 << iota
	Floats
	Decimals
	Symbols
	Numbers  = Integers | Floats | Decimals
	Anything = Numbers | Symbols
)

// A Sort is what a value stands for.
type Sort uint8

// The sorts.
const (
	AnySort Sort = iota
	NumberSort
	DateSort
	OrderedSort // a number or a date; as a result, one of the arguments
	BooleanSort
	TextSort
)

// An Env is what a plain function may use besides its arguments. Each engine has its own.
type Env struct {
	Symbols  *wm.Symbols
	Genatoms int64 // the number in the name that genatom tried last
	// HasGenatom, if not nil, reports whether the name with a number is in use outside memory.
	HasGenatom func(number int64) (bool, error)
	// Now gives the time of the transaction. Only an Impure function may call it.
	Now func() time.Time

	// The patterns that have been compiled, by their text.
	Regexps      map[string]*regexp.Regexp
	DatePatterns map[string]*datepattern.Pattern
}
