package regex

import (
	"context"

	"github.com/dfamin/dfamin"
)

// CompileSharing is Compile with the sharing of equal parts on or off, whatever their size.
func (o Options) CompileSharing(ctx context.Context, share bool, patterns ...string) (*dfamin.DFA, error) {
	c := o.compilation(ctx, "")
	c.shares = func(*tree, string) bool { return share }
	return c.dfa(patterns)
}
