package outline

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// Marks gathers the start states and the final states.
type Marks struct {
	*draft.Reader
	Given  Role // which of the two there are
	finals []dfamin.State
}

// Mark makes a state a start state or final, or both, or neither.
func (m *Marks) Mark(q dfamin.State, kind Role) {
	if m.Given |= kind; kind.Is(Start) {
		m.Starts = append(m.Starts, q)
	}
	if kind.Is(Final) {
		m.finals = append(m.finals, q)
	}
}

// Accept tags the final states, or all in a Mealy machine. Where other states have
// outputs, a final one without gets the output "accept".
func (m *Marks) Accept(mealy bool) {
	moore := slices.ContainsFunc(m.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject })
	for _, q := range m.finals {
		if !moore {
			m.Tags[q] = dfamin.Accept
		} else if m.Tags[q] == dfamin.Reject {
			m.Tags[q] = m.Tag("accept")
		}
	}
	if mealy && !moore {
		m.Tags = slices.Repeat([]dfamin.Tag{dfamin.Accept}, len(m.Tags))
	}
}
