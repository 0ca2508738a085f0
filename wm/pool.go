package wm

// A pool hands out elements from slabs and takes dead ones back, so that a run over a memory of
// steady size allocates nothing. Slabs start small, because most embedded engines stay small.
type pool struct {
	spare    [widestPooled + 1][]*Element // recycled elements by number of fields; at 0, those with no slice
	elements []Element                    // the unused rest of the current slab
	values   []Value                      // likewise, for fields
	slabSize int
	off      bool
}

const (
	widestPooled = 32
	largestSlab  = 1024
)

func (p *pool) copyOf(fields []Value) *Element {
	n := len(fields)
	e := p.reuse(n)
	if e == nil {
		e = p.element()
		e.Fields = p.fields(n)
	}
	copy(e.Fields, fields)
	return e
}

func (p *pool) reuse(width int) *Element {
	if width > widestPooled || len(p.spare[width]) == 0 {
		return nil
	}
	last := len(p.spare[width]) - 1
	e := p.spare[width][last]
	p.spare[width] = p.spare[width][:last]
	return e
}

func (p *pool) element() *Element {
	if p.off {
		return new(Element)
	}
	if e := p.reuse(0); e != nil {
		return e
	}
	if len(p.elements) == 0 {
		p.slabSize = min(2*p.slabSize+4, largestSlab)
		p.elements = make([]Element, p.slabSize)
	}
	e := &p.elements[0]
	p.elements = p.elements[1:]
	return e
}

func (p *pool) fields(n int) []Value {
	if p.off || n > widestPooled {
		return make([]Value, n)
	}
	if len(p.values) < n {
		p.values = make([]Value, max(n, 4*p.slabSize))
	}
	fields := p.values[:n:n]
	p.values = p.values[n:]
	return fields
}

func (p *pool) put(e *Element) {
	if e.slot&borrowed != 0 || len(e.Fields) > widestPooled {
		e.Fields = nil
	}
	e.Tag, e.slot = 0, 0
	p.spare[len(e.Fields)] = append(p.spare[len(e.Fields)], e)
}
