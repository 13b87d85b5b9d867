// Package table reads automata as people type them, and writes transition tables.
//
// A text may have titles, the parts of a 5-tuple under keys such as "start:", and then the
// transitions, as a table or as a list. No specification says how, so the reader goes by
// evidence: a cell is a target if it names a row, and a word is a key if it names no state.
package table

import (
	"regexp"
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

// A parser builds the automaton of a document.
type parser struct {
	outline.Marks
	document
	titles  []line          // the lines that were passed over
	known   roster          // the states that have a row or a transition, or are listed
	listed  map[string]bool // the list of states, if there is one
	symbols outline.Symbols
	reads   bool // some transition has no output
	writes  bool // some transition has an output
}

// Read reads a table, a list of transitions or a 5-tuple.
func Read(r *draft.Reader, text string) {
	p := &parser{Marks: outline.Marks{Reader: r}, document: parse(text), known: newRoster(), symbols: outline.Symbols{Reader: r}}
	own := p.transitions()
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
	for _, l := range p.headings {
		r.Ignore(l.number, "heading %s is unknown, and is taken for a comment", draft.Show(l.text))
	}
	p.Accept(p.writes && !p.Given.Is(outline.Final) && !p.keyed().Is(outline.Final))
	p.symbols.Finish()
}

// transitions reads the body as a table or as a list, and returns how its lines are split.
func (p *parser) transitions() style {
	if header, found := findListHeader(p.body); found {
		p.list(&header)
		return header.style
	}
	l, v := findLayout(p.body, false)
	if v == unlike {
		p.list(nil)
		return style{}
	}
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
	p.table(l.grid(lines))
	return l.style
}

// declare takes in the lists of states and of symbols.
func (p *parser) declare() {
	var states []string
	var at []int // the line of each
	var symbols []label.Item
	line := 0
	for _, part := range p.parts {
		switch {
		case part.role == outline.States:
			states, at = append(states, part.values...), append(at, slices.Repeat([]int{part.line}, len(part.values))...)
		case part.role == outline.Epsilon && len(part.values) == 1:
			p.symbols.Epsilon = itemOf(part.values[0]).Name
		case part.role == outline.Epsilon && len(part.values) > 1:
			p.Ignore(part.line, "this line is ignored, as it has more than one name for epsilon")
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
		for i, value := range states {
			_, kind := unmark(value)
			name := nameOf(value)
			p.listed[name] = true
			p.known.add(name)
			p.Mark(p.Mention(at[i], name), kind)
		}
	}
	if len(symbols) > 0 && !slices.ContainsFunc(symbols, func(it label.Item) bool { return isGap(it.Name) }) {
		p.symbols.List(line, symbols)
	}
}

// clause matches the start or the final states within a sentence.
var clause = regexp.MustCompile(`\b(F|(?i:start|initial|final|accept)(?:ing)?(?: states?)?)( is | are | ?[=:] ?| )(\{[^{}]*\}|[\pL\pN_]+)`)

// mark takes in the start and the final states that keys name, or failing those a title.
func (p *parser) mark() {
	marked := p.Given // by other means, so that a key may be a legend
	isUnknown := func(value string) bool {
		name, _ := p.known.find(value)
		return !p.IsState(name)
	}
	apply := func(values []string, role outline.Role) {
		for _, value := range values {
			name, _ := p.known.find(value)
			p.Mark(p.Mention(0, name), role)
		}
	}
	bare := len(p.Tags) == 0
	for _, doubtful := range []bool{false, true} {
		for _, part := range p.parts {
			if !part.role.Is(both) || part.doubtful != doubtful {
				continue
			}
			values := slices.DeleteFunc(slices.Clone(part.values), func(value string) bool { return (isNone(value) || value == "and") && isUnknown(value) })
			unknown := slices.IndexFunc(values, isUnknown)
			if whole := strings.Join(values, " "); unknown >= 0 && !isUnknown(whole) {
				values, unknown = []string{whole}, -1
			} else if set := strings.Join(values, ","); (unknown >= 0 || part.role == outline.Start) && !isUnknown(set) {
				values, unknown = []string{set}, -1
			}
			switch {
			case doubtful && part.role == outline.Start && len(p.Starts) > 0:
				p.Skip(part.line, strings.Join(slices.DeleteFunc(values, func(value string) bool { return value == p.Names[p.Starts[0]] }), " "))
			case unknown < 0 || bare && !doubtful:
				apply(values, part.role)
			case doubtful || marked.Is(part.role):
				p.Ignore(part.line, "this line is ignored, as %s is no state", draft.Show(values[unknown]))
			default:
				draft.ErrorAt(part.line, "%s is named as a start or final state, but there is no such state", draft.Show(values[unknown])).
					Guide(len(p.Transitions), p.Given.Is(outline.Start), p.Given.Is(outline.Final)).Raise()
			}
		}
	}
	for _, l := range p.titles {
		p.Skip(l.number, clause.ReplaceAllStringFunc(l.text, func(text string) string {
			m := clause.FindStringSubmatch(text)
			key, link, value := m[1], m[2], m[3]
			role := partOf(key) & both &^ p.Given
			values := valuesOf(value)
			if role == 0 || slices.ContainsFunc(values, isUnknown) {
				return text
			}
			// In a list of states, such as "A B F G", the key is just one more name.
			others := valuesOf(strings.Replace(l.text, text, "", 1))
			amongStates := len(others) > 0 && !slices.ContainsFunc(others, isUnknown)
			if link == " " && value[0] != '{' && (p.IsState(key) || key == "F" && amongStates) {
				return text
			}
			p.Warn(l.number, "", "%s is read from this sentence; a line of its own leaves no doubt", draft.Show(text))
			apply(values, role)
			return "…"
		}))
	}
}

// add adds the transitions of a label to one target.
func (p *parser) add(line int, from dfamin.State, on label.Item, to target) {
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
	p.symbols.Add(line, from, on, output, p.State(to.state))
}
