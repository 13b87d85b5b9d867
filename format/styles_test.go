package format_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// A typist writes a random DFA in a random mix of habits.
type typist struct {
	*rand.Rand
	states, symbols []string
	next            [][]string // "" where a transition is missing
	start           string
	finals          []string
}

func (y *typist) pick(options ...string) string { return options[y.IntN(len(options))] }

func newTypist(seed uint64) *typist {
	y := &typist{Rand: rand.New(rand.NewPCG(seed, 0))}
	y.states = strings.Fields(y.pick("q0 q1 q2 q3 q4 q5", "0 1 2 3 4 5", "1 2 3 4 5 6", "A B C D E F", "S A F B T Q", "p q r s t u",
		"a b c d e f", "s0 s1 s2 s3 s4 s5", "start even odd end dead done", "q_0 q_1 q_2 q_3 q_4 q_f"))[:2+y.IntN(5)]
	y.symbols = strings.Fields(y.pick("a b c", "0 1 2", "x y z", "coin push wait", "+ - ."))[:1+y.IntN(3)]
	gaps := y.IntN(2) * 4
	for i, name := range y.states {
		row := make([]string, len(y.symbols))
		for j := range row {
			if y.IntN(16) >= gaps {
				row[j] = y.pick(y.states...)
			}
		}
		if i+1 < len(y.states) { // so that all can be reached
			row[y.IntN(len(row))] = y.states[i+1]
		}
		if y.next = append(y.next, row); y.IntN(3) == 0 || i == len(y.states)-1 {
			y.finals = append(y.finals, name)
		}
	}
	y.start = y.states[0]
	return y
}

func (y *typist) automaton() *format.Automaton {
	a := &format.Automaton{Names: y.states, Tags: make([]dfamin.Tag, len(y.states)), Starts: []dfamin.State{0}, Symbols: map[dfamin.Symbol]format.Label{}}
	for q, row := range y.next {
		if slices.Contains(y.finals, y.states[q]) {
			a.Tags[q] = dfamin.Accept
		}
		for on, to := range row {
			if a.Symbols[dfamin.Symbol(on)] = (format.Label{In: y.symbols[on], Out: y.symbols[on]}); to != "" {
				a.Transitions = append(a.Transitions, format.Transition{From: dfamin.State(q), On: dfamin.Symbol(on), To: a.State(to)})
			}
		}
	}
	return a
}

// lines joins rows with one separator, or lines them up.
func (y *typist) lines(rows [][]string) (text string) {
	style := y.pick(",", ";", "\t", ", ", "|", "  ")
	for i, row := range rows {
		if style == "|" || style == "  " {
			row = slices.Clone(row)
			for j := range row {
				row[j] = fmt.Sprintf("%-10s", row[j])
			}
		}
		if style != "|" {
			text += strings.Join(row, style) + "\n"
		} else if text += "| " + strings.Join(row, " | ") + " |\n"; i == 0 {
			text += strings.Repeat("|---", len(row)) + "|\n"
		}
	}
	return text
}

// keys returns the start and the final states, perhaps with the other parts.
func (y *typist) keys() (text string) {
	form := y.pick("%s: %s\n", "%s = {%s}\n")
	comma := y.pick(",", ", ", " ")
	if y.IntN(2) == 0 {
		text = fmt.Sprintf(form+form, y.pick("Q", "states"), strings.Join(y.states, comma), y.pick("Σ", "Alphabet"), strings.Join(y.symbols, comma))
	}
	return text + fmt.Sprintf(form+form, y.pick("start", "Initial state"), y.start, y.pick("F", "final", "Accept states"), strings.Join(y.finals, comma))
}

func (y *typist) table() string {
	way, none, arrow := y.pick("marks", "marks", "column", "flags", "keys"), y.pick("-", "∅", ""), y.pick("->", "→", "-> ", "→ ")
	rows := [][]string{append([]string{y.pick("", "state", "δ", "Q", "State")}, y.symbols...)}
	for q, name := range y.states {
		row, marks, flag := []string{name}, "", "no"
		for _, to := range y.next[q] {
			if to == "" {
				to = none
			}
			row = append(row, to)
		}
		if name == y.start {
			marks = arrow
		}
		if way != "flags" && slices.Contains(y.finals, name) {
			marks += "*"
		} else if slices.Contains(y.finals, name) {
			flag = "yes"
		}
		switch way {
		case "flags":
			row = append(row, flag)
			fallthrough
		case "marks":
			row[0] = marks + name
		case "column":
			row = append([]string{marks}, row...)
		}
		rows = append(rows, row)
	}
	title := y.pick("", "", "Exercise 4\n\n", "DFA for a language\n")
	switch way {
	case "flags":
		rows[0] = append(rows[0], "accepting")
	case "column":
		rows[0] = append([]string{""}, rows[0]...)
	case "keys":
		title += y.keys()
	}
	return title + y.lines(rows)
}

func (y *typist) list() string {
	var rows [][]string
	text, form := "", y.pick("", "", "%s,%s,%s\n", "%s %s %s\n", "δ(%s, %s) = %s\n", "%s, %s -> %s\n", "%[1]s -> %[3]s : %[2]s\n")
	for q, name := range y.states {
		for on, to := range y.next[q] {
			if to != "" {
				rows, text = append(rows, []string{name, y.symbols[on], to}), text+fmt.Sprintf(form, name, y.symbols[on], to)
			}
		}
	}
	if form != "" {
		return y.keys() + y.pick("", "transitions:\n") + text
	}
	return y.lines(slices.Concat([][]string{{"from", "symbol", "to"}}, rows, [][]string{{"start", y.start}, append([]string{"final"}, y.finals...)}))
}

// TestMixedHabits checks that what is typed is never misread in silence, and is nearly always read.
func TestMixedHabits(t *testing.T) {
	const n = 1000
	doubts := 0
	for seed := range uint64(n) {
		y := newTypist(seed)
		text := y.pick(y.table(), y.list())
		a, warnings, err := format.Read(strings.NewReader(text), "", options{})
		switch want := describe(y.automaton()); {
		case err == nil && unordered(describe(a)) == unordered(want):
		case err == nil && warnings == nil:
			t.Errorf("%q\ngot  %s\nwant %s", text, describe(a), want)
		default:
			doubts++
			t.Logf("%q: %v %v", text, warnings, err)
		}
	}
	if doubts > n/200 {
		t.Errorf("%d of %d texts are refused, or misread with a warning", doubts, n)
	}
}
