// Package table reads automata as people type them, and writes transition tables.
//
// A text may have titles, the parts of a 5-tuple under keys such as "start:", and then the
// transitions, as a table or as a list. No specification says how, so the reader goes by
// evidence: a cell is a target if it names a row, and a word is a key if it names no state.
package table

import (
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// The names of the formats. They are read alike.
const (
	aligned  = "table"
	csv      = "csv"
	tsv      = "tsv"
	markdown = "markdown"
)

// sampleBytes is about as much of a text as it takes to recognize it.
const sampleBytes = 1 << 15

// Recognize looks for a table, the keys of a 5-tuple, or transitions that join up.
func Recognize(s *draft.Sample) draft.Fit {
	if isSectioned(s) {
		return draft.Sure
	}
	if !slices.ContainsFunc(s.Lines, func(l string) bool { return strings.ContainsAny(strings.TrimSpace(l), " \t,;|│:=>→&^~!/\x1F") }) ||
		isNumbered(s) {
		return draft.Unfit
	}
	text, end := s.Text, min(len(s.Text), sampleBytes)
	for range 3 { // lines, however long
		if i := strings.IndexByte(text[end:], '\n'); i >= 0 {
			end += i + 1
		}
	}
	if len(s.Lines) == 1 || len(text)-end < sampleBytes {
		end = len(text)
	}
	if end > 1<<24 {
		return draft.Unfit
	}
	d := parse(text[:end])
	if _, found := findListHeader(d.body); found {
		return draft.Sure
	}
	if _, v := findLayout(d.body, end < len(text)); v != unlike {
		return draft.Sure
	}

	var keys outline.Role
	for _, p := range d.parts {
		if len(p.values) > 0 {
			keys |= p.role
		}
	}
	var scanner scanner
	lines := d.body[:min(len(d.body), 200)]
	others := 0
	for _, l := range lines {
		if p, ok := wordedPart(l); ok && len(p.values) > 0 {
			keys |= p.role
		} else if !scanner.scan(l) {
			others++
		}
	}
	sources := map[string]bool{}
	for _, e := range scanner.edges {
		sources[nameOf(e.from)] = true
	}
	joined := 0
	for _, e := range scanner.edges {
		if sources[nameOf(e.to)] || e.unordered && sources[e.on] || !e.unordered && !e.overlong {
			joined++
		}
	}
	switch {
	case others*2 > len(lines)+8:
	case keys.Is(both) && len(scanner.edges) > others, keys&both == both && len(d.parts) > 1:
		return draft.Sure
	case joined > 1 && joined*2 >= len(scanner.edges) && others <= 1 && len(scanner.edges) > 2*others:
		return draft.Likely
	}
	return draft.Unfit
}

// isSectioned reports whether a text opens with a heading such as "#states", and has one for
// the transitions, however far on.
func isSectioned(s *draft.Sample) bool {
	isHeading := func(line string, role outline.Role) bool {
		return strings.ContainsAny(line, "#[:") && headingOf(line).Is(role)
	}
	if slices.ContainsFunc(s.Lines, func(line string) bool { return isHeading(line, outline.States|outline.Alphabet|both) }) {
		for line := range strings.Lines(s.Text) {
			if isHeading(line, outline.Transitions) {
				return true
			}
		}
	}
	return false
}

// isNumbered reports whether the lines open with numbers, or are lone symbols, as in the
// formats of programs. Over a table of numbers, the headings are indented.
func isNumbered(s *draft.Sample) bool {
	indent := func(i int) int { return len(s.Lines[i]) - len(strings.TrimLeft(s.Lines[i], " \t")) }
	worded := func(fields []string) bool {
		return !draft.AllIntegers(fields[:1]) && (len(fields) > 1 || len(fields[0]) > 2)
	}
	return draft.AllIntegers(s.Head[0][:1]) && !slices.ContainsFunc(s.Head, worded) &&
		(len(s.Head) < 2 || indent(0) <= indent(1) || len(s.Head[0]) >= len(s.Head[1]))
}

// A parser builds the automaton of a document.
type parser struct {
	*draft.Reader
	document
	titles  []line          // the lines that were passed over
	known   roster          // the states that have a row or a transition, or are listed
	listed  map[string]bool // the list of states, if there is one
	symbols outline.Symbols
	reads   bool // some transition has no output
	finals  []dfamin.State
	writes  bool // some transition has an output
}

// Read reads a table, a list of transitions or a 5-tuple.
func Read(r *draft.Reader, text string) error {
	p := &parser{Reader: r, document: parse(text), known: newRoster(), symbols: outline.Symbols{Reader: r}}
	var err error
	var own style
	if header, found := findListHeader(p.body); found {
		own, err = header.style, p.list()
	} else if l, v := findLayout(p.body, false); v == unlike {
		err = p.list()
	} else {
		lines := l.own(p.body)
		inTable := lines[l.header:]
		for _, next := range p.body {
			if len(inTable) > 0 && next.number == inTable[0].number {
				inTable = inTable[1:]
			} else if part, ok := wordedPart(next); ok && part.role.Is(both) {
				part.doubtful = true
				p.parts = append(p.parts, part)
			} else {
				p.titles = append(p.titles, next)
			}
		}
		own, err = l.style, p.table(l.grid(lines))
	}
	if err != nil {
		return err
	}
	if r.Detected {
		switch {
		case own.separator == '|' && strings.Contains(text, "|-") || strings.Contains(text, "| --") || strings.Contains(text, "|:-"):
			r.Format = markdown
		case own.separator == '\t':
			r.Format = tsv
		case own.separator == ',' || own.separator == ';':
			r.Format = csv
		default:
			r.Format = aligned
		}
	}
	p.finish()
	return nil
}

// declare takes in the lists of states and of symbols.
func (p *parser) declare() error {
	var states []string
	var symbols []label.Item
	line := 0
	for _, part := range p.parts {
		switch {
		case part.role == outline.States:
			states = append(states, part.values...)
		case part.role == outline.Epsilon && len(part.values) == 1:
			p.symbols.Epsilon = itemOf(part.values[0]).Name
		case part.role == outline.Alphabet:
			for _, value := range part.values {
				symbols, line = append(symbols, itemOf(value)), part.line
			}
		}
	}
	isGap := func(text string) bool { return strings.Contains(text, "..") || strings.Contains(text, "…") }
	// A count, or a list with dots in it, says nothing about names.
	if len(states) > 1 && !slices.ContainsFunc(states, isGap) || len(states) == 1 && !isNumber(states[0]) && !isGap(states[0]) {
		p.listed = map[string]bool{}
		for _, value := range states {
			_, kind := unmark(value)
			name := nameOf(value)
			p.listed[name] = true
			p.known.add(name)
			p.apply(p.State(name), kind)
		}
	}
	if len(symbols) == 0 || slices.ContainsFunc(symbols, func(it label.Item) bool { return isGap(it.Name) }) {
		return nil
	}
	return p.symbols.List(line, symbols)
}

// mark takes in the start and the final states that keys name.
func (p *parser) mark() error {
	var marked outline.Role // by other means, so that a key may be a legend
	if len(p.Starts) > 0 {
		marked |= outline.Start
	}
	if p.hasFinals() {
		marked |= outline.Final
	}
	isKnown := func(value string) bool {
		name, _ := p.known.find(value)
		_, ok := p.IDs[name]
		return ok
	}
	bare := len(p.Tags) == 0
	for _, doubtful := range []bool{false, true} {
		for _, part := range p.parts {
			if !part.role.Is(both) || part.doubtful != doubtful || doubtful && part.role == outline.Start && len(p.Starts) > 0 {
				continue
			}
			values := slices.DeleteFunc(slices.Clone(part.values), func(value string) bool { return (isNone(value) || value == "and") && !isKnown(value) })
			unknown := slices.IndexFunc(values, func(value string) bool { return !isKnown(value) })
			if whole := strings.Join(values, " "); unknown >= 0 && isKnown(whole) {
				values, unknown = []string{whole}, -1
			} else if set := strings.Join(values, ","); (unknown >= 0 || part.role == outline.Start) && isKnown(set) {
				values, unknown = []string{set}, -1
			}
			switch {
			case unknown < 0 || bare && !doubtful:
				for _, value := range values {
					name, _ := p.known.find(value)
					p.apply(p.State(name), part.role)
				}
			case doubtful || marked.Is(part.role):
				p.Warn(part.line, "", "this line is ignored, as %s is no state", draft.Show(values[unknown]))
			default:
				return draft.ErrorAt(part.line, "%s is named as a start or final state, but there is no such state", draft.Show(values[unknown]))
			}
		}
	}
	return nil
}

// apply makes a state a start state or final, as its marks say.
func (p *parser) apply(q dfamin.State, kind outline.Role) {
	if kind.Is(outline.Start) {
		p.Starts = append(p.Starts, q)
	}
	if kind.Is(outline.Final) {
		p.finals = append(p.finals, q)
	}
}

func (p *parser) hasFinals() bool { return len(p.finals) > 0 }

// add adds the transitions of a label to one target.
func (p *parser) add(line int, from dfamin.State, on label.Item, to target) error {
	var output *label.Item
	if to.writes {
		it := itemOf(to.output)
		output, p.writes = &it, true
	} else {
		p.reads = true
	}
	if p.writes && p.reads {
		p.Warn(line, "", `only some targets have the form "state/output"; those are read as pairs of an input and an output`)
	}
	return p.symbols.Add(line, from, on, output, p.State(to.state))
}

// finish gives the states their tags, and tells of the titles that may have been more.
func (p *parser) finish() {
	outline.Accept(p.Reader, p.finals, p.writes && !p.hasFinals() && !p.has(outline.Final))
	p.symbols.Finish()
	for _, l := range p.titles {
		words := strings.FieldsFunc(l.text, func(c rune) bool { return strings.ContainsRune(" \t,;:|(){}[]=.*>→", c) })
		states, named := 0, false
		for _, word := range words {
			if _, ok := p.IDs[word]; ok {
				states, named = states+1, named || len(word) > 1 && !isNumber(word)
			}
		}
		if named || states*2 > len(words) {
			p.Warn(l.number, "", "this line is taken for a title and ignored, though it names a state: %s", draft.Show(strings.TrimSpace(l.text)))
		}
	}
}
