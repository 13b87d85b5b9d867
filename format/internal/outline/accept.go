package outline

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// Accept makes some states final, or all in a Mealy machine. Where other states have
// outputs, a final one without gets the output "accept".
func Accept(r *draft.Reader, finals []dfamin.State, mealy bool) {
	moore := slices.ContainsFunc(r.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject })
	for _, q := range finals {
		if !moore {
			r.Tags[q] = dfamin.Accept
		} else if r.Tags[q] == dfamin.Reject {
			r.Tags[q] = r.Tag("accept")
		}
	}
	if mealy && !moore {
		r.Tags = slices.Repeat([]dfamin.Tag{dfamin.Accept}, len(r.Tags))
	}
}
