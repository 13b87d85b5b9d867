package regex

import (
	"slices"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/arrays"
	"github.com/dfamin/dfamin/internal/work"
)

// A rowSink takes down the rows of the DFA over bytes, with the states numbered breadth-first. Its
// symbols are at first the classes that have ASCII, and then classes of the other bytes.
type rowSink struct {
	*encoder
	number []dfamin.State // by state of the encoder, or NoState
	queue  []dfamin.State // by number
	tags   []dfamin.Tag   // likewise
	stored int64

	// Nearly every state of a search reads every byte, and a table takes less memory for that.
	table   [][]dfamin.State
	cells   []dfamin.State // the memory of its rows
	builder dfamin.Builder // for any other DFA
}

// canonical returns the DFA over bytes. It calls retag with the tag of each state, in the new order.
func (e *encoder) canonical(retag func(dfamin.Tag) dfamin.Tag) (*dfamin.DFA, error) {
	columns := e.classes.ascii()
	asciiClasses := dfamin.Symbol(len(columns))
	var runOf [maxByte + 1]int // only for the ends of runs
	runs := e.byteRuns()
	for i, r := range runs {
		runOf[r.Lo] = i
		runOf[r.Hi] = i
	}
	columnOf := e.runClasses(len(runs), &runOf)
	for i := range runs {
		columnOf[i] += asciiClasses
		if int(columnOf[i]) == len(columns) {
			columns = append(columns, runs[i:i+1:i+1])
		} else {
			columns[columnOf[i]] = append(columns[columnOf[i]], runs[i])
		}
	}

	out := e.newRowSink(len(columns))
	for from := dfamin.State(0); int(from) < len(out.queue); from++ {
		q := out.queue[from]
		var spans []span
		if int(q) >= e.d.NumStates() {
			spans, q = e.innerRow(q)
		} else {
			spans = e.roots[e.trieOf[q]]
		}
		out.tags = append(out.tags, retag(e.d.Tag(q)))
		if e.anyBytes {
			out.addTableRow(q, asciiClasses, len(columns))
		} else if q != dfamin.NoState {
			for class, to := range e.d.Transitions(q) {
				if class < asciiClasses {
					out.add(from, to, class)
				}
			}
		}
		for _, s := range spans {
			out.add(from, s.state(), columnOf[runOf[s.first()]:runOf[s.last()]+1]...)
		}
	}
	return work.Await(e.j, stepsPerTransition*out.stored, func() (*dfamin.DFA, error) {
		d, err := out.dfa()
		if err != nil {
			return nil, err
		}
		return d.Expand(columns)
	})
}

// highRows yields the different rows on the bytes from 0x80.
func (e *encoder) highRows(yield func([]span) bool) {
	for i := range len(e.roots) + e.inner.Keys.Len() {
		var row []span
		if i < len(e.roots) {
			row = e.roots[i]
		} else {
			row, _ = e.innerRow(dfamin.State(e.d.NumStates() + i - len(e.roots)))
		}
		e.j.Spend(1 + len(row))
		if !yield(row) {
			return
		}
	}
}

// runClasses returns a class for each run, numbered as they first come. A table has an entry for each state
// and class, so there the runs that all rows treat alike share one.
func (e *encoder) runClasses(runs int, runOf *[maxByte + 1]int) []dfamin.Symbol {
	if !e.anyBytes {
		return arrays.Identity[dfamin.Symbol](runs)
	}
	class := make([]dfamin.Symbol, runs)
	targets := make([]dfamin.State, runs)
	var finer []uint64 // by class: its old class and its target in this row
	for row := range e.highRows {
		e.j.Spend(stepsPerShapeNode * runs)
		clear(targets)
		for _, s := range row {
			for run := runOf[s.first()]; run <= runOf[s.last()]; run++ {
				targets[run] = 1 + s.state()
			}
		}
		finer = finer[:0]
		for run, to := range targets {
			key := arrays.Pack(class[run], to)
			i := slices.Index(finer, key)
			if i < 0 {
				i = len(finer)
				finer = append(finer, key)
			}
			class[run] = dfamin.Symbol(i)
		}
		if len(finer) == runs {
			break
		}
	}
	return class
}

// byteRuns divides the bytes from 0x80 into the longest runs that each span has whole or not
// at all.
func (e *encoder) byteRuns() (runs []dfamin.Range) {
	var ends [maxByte + 1]bool
	for row := range e.highRows {
		for _, s := range row {
			ends[s.first()-1] = true
			ends[s.last()] = true
		}
	}
	lo := dfamin.Symbol(utf8.RuneSelf)
	for hi := lo; hi <= maxByte; hi++ {
		if ends[hi] || hi == maxByte {
			runs = append(runs, dfamin.Range{Lo: lo, Hi: hi})
			lo = hi + 1
		}
	}
	return runs
}

func (e *encoder) newRowSink(columns int) *rowSink {
	states := e.d.NumStates() + e.inner.Keys.Len()
	out := &rowSink{
		encoder: e,
		number:  slices.Repeat([]dfamin.State{dfamin.NoState}, states),
		queue:   make([]dfamin.State, 0, states),
		tags:    make([]dfamin.Tag, 0, states),
	}
	out.numberOf(e.d.Start())
	if e.anyBytes {
		out.store(int64(states) * int64(columns))
		out.table = make([][]dfamin.State, 0, states)
		out.cells = make([]dfamin.State, states*columns)
	}
	return out
}

// numberOf returns the new number of a state, or NoState for NoState.
func (out *rowSink) numberOf(q dfamin.State) dfamin.State {
	if q == dfamin.NoState {
		return q
	}
	if out.number[q] == dfamin.NoState {
		out.number[q] = dfamin.State(len(out.queue))
		out.queue = append(out.queue, q)
	}
	return out.number[q]
}

func (out *rowSink) store(transitions int64) {
	out.stored += transitions
	if out.stored > out.lim.dfaTransitions {
		work.Abort(out.lim.exceeded("the DFA over bytes", dfamin.ResourceMemory))
	}
}

// addTableRow adds a row that has the transitions of an old state on ASCII, and no others yet.
func (out *rowSink) addTableRow(q dfamin.State, asciiClasses dfamin.Symbol, columns int) {
	out.j.Spend(columns)
	row := out.cells[len(out.table)*columns:][:columns]
	for column := range dfamin.Symbol(columns) {
		row[column] = dfamin.NoState
		if column < asciiClasses {
			row[column] = out.numberOf(out.d.Next(q, column))
		}
	}
	out.table = append(out.table, row)
}

// add adds a transition on each of the columns.
func (out *rowSink) add(from, to dfamin.State, columns ...dfamin.Symbol) {
	to = out.numberOf(to)
	out.j.Spend(len(columns))
	if out.anyBytes {
		for _, column := range columns {
			out.table[from][column] = to
		}
		return
	}
	for _, column := range columns {
		out.builder.AddTransition(from, column, to)
	}
	out.store(int64(len(columns)))
}

func (out *rowSink) dfa() (*dfamin.DFA, error) {
	if out.anyBytes {
		return dfamin.FromTable(out.table, dfamin.NoState, 0, out.tags)
	}
	for q, tag := range slices.Backward(out.tags) { // the last first, so that the Builder grows once
		out.builder.SetTag(dfamin.State(q), tag)
	}
	return out.builder.DFA()
}
