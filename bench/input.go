package main

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// writeLine writes a line of AT&T text: source, target and label, or a final state.
// The peers' driver takes the first state named for the start.
func writeLine(out *bufio.Writer, fields ...int) {
	line := out.AvailableBuffer()
	for _, f := range fields {
		line = append(strconv.AppendInt(line, int64(f), 10), '\t')
	}
	line[len(line)-1] = '\n'
	out.Write(line) // Flush reports a failure
}

// writeDFA writes a workload for the peers. They know no tags, so a state with a
// tag above Accept gets a loop on a symbol that stands for that tag. Just the same
// states are then equivalent.
func writeDFA(w io.Writer, d *dfamin.DFA) error {
	out, last := bufio.NewWriter(w), int(slices.Max(append(d.Alphabet(), 0)))
	for q := range d.NumStates() {
		for on, to := range d.Transitions(dfamin.State(q)) {
			writeLine(out, q, int(to), int(on))
		}
		tag := d.Tag(dfamin.State(q))
		if tag > dfamin.Accept {
			writeLine(out, q, q, last+int(tag))
		}
		if tag != dfamin.Reject {
			writeLine(out, q)
		}
	}
	return out.Flush()
}

// tagLoops returns the number of transitions that writeDFA adds to d.
func tagLoops(d *dfamin.DFA) int {
	n := 0
	for q := range dfamin.State(d.NumStates()) {
		if d.Tag(q) > dfamin.Accept {
			n++
		}
	}
	return n
}

// writeNFA writes an acceptor without epsilons for the peers. They take one start,
// so several give way to a new state that does what any of them does.
func writeNFA(w io.Writer, a *format.Automaton) error {
	out, start := bufio.NewWriter(w), len(a.Tags)
	if len(a.Starts) == 1 {
		start = int(a.Starts[0])
	}
	for _, t := range a.Transitions {
		if slices.Contains(a.Starts, t.From) {
			writeLine(out, start, int(t.To), int(t.On)+1)
		}
	}
	if slices.ContainsFunc(a.Starts, func(q dfamin.State) bool { return a.Tags[q] != dfamin.Reject }) {
		writeLine(out, start)
	}
	for _, t := range a.Transitions {
		if int(t.From) != start {
			writeLine(out, int(t.From), int(t.To), int(t.On)+1)
		}
	}
	for q, tag := range a.Tags {
		if tag != dfamin.Reject && q != start {
			writeLine(out, q)
		}
	}
	return out.Flush()
}
