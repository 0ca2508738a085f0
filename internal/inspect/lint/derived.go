package lint

import (
	"fmt"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// checkUpdatesOfDerived finds rules that wait for a derived tuple to be modified, which none ever is.
func (c *checker) checkUpdatesOfDerived() {
	derived := map[wm.Value]bool{}
	for _, r := range c.rules {
		if c.Catalog.Maintained(r.id) != catalog.None {
			for _, ch := range r.changes {
				derived[ch.class] = true
			}
		}
	}
	for _, r := range c.rules {
		for _, p := range r.Positives {
			if p.Event == ir.Updated && derived[p.Class] {
				c.report(r, p.Pos, "contradiction", false, fmt.Sprintf(
					"%s is derived, so its tuples are never updated; match the new one with :inserted and the old one with :deleted", c.text(p.Class)))
			}
		}
	}
}
