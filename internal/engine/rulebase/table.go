package rulebase

const pageSize = 32

// A table holds the states of rules by number. It makes a page when a rule on it is first needed,
// so that an engine pays little for the rules that it never meets.
type table []*[pageSize]*Rule

// reserve makes room for the numbers below n.
func (t *table) reserve(n int) {
	if missing := (n+pageSize-1)/pageSize - len(*t); missing > 0 {
		*t = append(*t, make(table, missing)...)
	}
}

// at returns nil for a rule that has no state yet.
func (t table) at(id int) *Rule {
	if page := t[uint(id)/pageSize]; page != nil {
		return page[uint(id)%pageSize]
	}
	return nil
}

func (t table) set(id int, r *Rule) {
	if t[id/pageSize] == nil {
		t[id/pageSize] = new([pageSize]*Rule)
	}
	t[id/pageSize][id%pageSize] = r
}

func (t table) each(yield func(*Rule) bool) {
	for _, page := range t {
		if page == nil {
			continue
		}
		for _, r := range page {
			if r != nil && !yield(r) {
				return
			}
		}
	}
}
