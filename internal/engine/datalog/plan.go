package datalog

// A goal says which instantiations of a clause a plan finds.
//
// The inputs of a clause are numbered: its atoms, then its negations. An instantiation that is
// lost or gained through several changes belongs to the first input that has changed, so a plan
// that starts from one input sees only the unchanged rows of those before it. Each instantiation
// is thus met exactly once, and always within one state of memory, the old or the new.
type goal struct {
	kind  goalKind
	input int
	side  uint32 // was for the old state, is for the new
}

type goalKind uint8

const (
	everything goalKind = iota
	byInput             // those through a change to an input from outside the component
	byRound             // those through a row of the component that enters or leaves in this round
	suspects            // the values for which a change to a pattern may flip the negation around it
	byHead              // those that derive a given tuple
)

// A view admits the rows whose flags, under a mask, are as wanted.
type view struct{ mask, want uint32 }

func having(flags uint32) view { return view{flags, flags} }

// A plan is a chain of steps, each of which calls the next for every way in which it succeeds.
type plan struct {
	first    *step
	indexes  []*index
	inverses []*inverse
	sizes    []int // of the tables of the body's patterns, when it was made
}

type stepKind uint8

const (
	matchGiven   stepKind = iota // the rows that the plan starts from
	matchAll                     // every row
	matchIndexed                 // the rows that have a key
	matchWhole                   // the rows that equal a tuple
	matchInverse                 // the rows for which a formula may equal a register
	compare                      // perform a check
	assign                       // put the value of a formula in a register, to be used as a key
	deny                         // go on unless a negation is blocked
	block                        // the end of a negation's steps
	derive                       // the ends of plans
	suspect
	explain
)

// A demand is what a step asks of a negation, besides that it holds on the plan's side.
type demand uint8

const (
	holds     demand = iota
	unchanged        // it holds on both sides
	flipped          // it does not
)

type step struct {
	kind stepKind
	next *step

	table    *table
	view     view
	inside   bool   // the table is of the clause's own component, so ranks count
	keyed    []term // found by the key
	binds    []term
	tested   []term // compared after binding
	respells []term // variables that were known by an equal value, and now get their own spelling
	key      []id
	index    *index
	matched  uint32 // the row that it is at
	atom     *atom

	// For a last step that only fills a tuple: the word of its row that goes to each column, or 0.
	copies []int
	tuple  []id

	check *check

	demand        demand
	denied, other *step  // the steps of a negation, on the plan's side and on the other
	witness       uint32 // the row, plus one, with which this step last blocked a negation
	witnesses     bool   // it is worth trying that row first
}
