package regex

import (
	"context"

	"github.com/dfamin/dfamin"
)

// Choices are what a size chooses in use.
type Choices struct {
	Share    bool // whether equal parts become one tree
	Rounds   int  // in which lookarounds are resolved
	WideEdge int  // the branches from which an edge of Pattern puts off further ones
}

// Forced is Options, with such choices.
type Forced struct {
	Options
	Choices
}

func (f Forced) compilation(ctx context.Context) *compilation {
	c := f.Options.compilation(ctx, optionsMaxStates)
	c.shares = func(*tree, string) bool { return f.Share }
	c.rounds = f.Rounds
	c.wideEdge = f.WideEdge
	return c
}

func (f Forced) Compile(ctx context.Context, patterns ...string) (*dfamin.DFA, error) {
	return f.compilation(ctx).dfa(patterns)
}

func (f Forced) CompileSet(ctx context.Context, patterns ...string) (*dfamin.DFA, [][]int, error) {
	return f.compilation(ctx).dfaWithSets(patterns)
}

func (f Forced) Pattern(ctx context.Context, d *dfamin.DFA) (string, error) {
	return f.compilation(ctx).pattern(d)
}

func (f Forced) NFA(ctx context.Context, patterns ...string) (*dfamin.NFA, error) {
	c := f.compilation(ctx)
	return compileAll(c, patterns, c.buildNFA)
}
