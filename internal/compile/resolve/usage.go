package resolve

import "github.com/c5/c5/internal/compile/usage"

// Usage says what the load does with its classes. It is worked out when first asked for, which must
// be after all files are added and before the first form is resolved. Fields that are reached by
// number or by position count only once declare has numbered them.
func (r *Resolver) Usage() *usage.Usage {
	if r.usage == nil {
		r.usage = usage.Of(r.forms, r.Symbols, r.Schema, func(name string) bool {
			_, known := r.findExternal(name)
			return known
		})
	}
	return r.usage
}
