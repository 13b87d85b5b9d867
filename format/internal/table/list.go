package table

import (
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file makes an automaton of a list of transitions.

// A worded line opens with a word such as "start", which may be a key or a state.
type worded struct {
	part
	edges []edge // what it is if the word is a state
}

// wordedPart returns the part on a line such as "final,q2,q3", "q2 final" or "*q2".
func wordedPart(l line) (part, bool) {
	words := fields(l.text, ",;| ")
	if len(words) == 0 {
		return part{}, false
	}
	words[0] = strings.Trim(words[0], `"`)
	if p, ok := keyword(l.number, words); ok || len(words) > 2 {
		return p, ok && p.role != outline.Transitions
	}
	state, kind := unmark(strings.Join(words, " "))
	if len(words) == 2 && kind == 0 && len(words[1]) > 1 {
		state = words[0]
		kind, _ = onlyMarks(words[1])
	}
	return part{role: kind, line: l.number, values: []string{state}}, kind != 0 && !strings.Contains(state, " ")
}

// list reads the body as a list of transitions, under headings if it has any.
func (p *parser) list() error {
	header, headed := findListHeader(p.body)
	var s scanner
	scan := s.scan
	var keywords []worded
	for i, l := range p.body {
		if headed && i == header.index {
			if err := header.check(p.Reader, l); err != nil {
				return err
			}
			scan = func(l line) bool { return header.scan(&s, l) }
			continue
		}
		count := len(s.edges)
		begun := headed && i > header.index || count > 0
		scanned := (begun || !headed) && scan(l)
		inOrder := l
		if scanned && headed && slices.Index(header.roles, outline.From) > 0 {
			e := s.edges[count]
			inOrder.text = e.from + "," + e.on + "," + e.to
		}
		if part, ok := wordedPart(inOrder); ok {
			edges := slices.DeleteFunc(slices.Clone(s.edges[count:]), func(e edge) bool { return e.to == "" })
			keywords, s.edges = append(keywords, worded{part, edges}), s.edges[:count]
		} else if !scanned {
			if begun && !isProse(l.text) {
				return notUnderstood(l)
			}
			p.titles = append(p.titles, l)
		}
	}
	if len(s.edges) == 0 && len(p.titles) > 0 && !slices.ContainsFunc(keywords, func(k worded) bool { return len(k.edges) > 0 }) {
		return notUnderstood(p.titles[0]).See("Format")
	}
	edges, err := p.settle(s.edges, keywords)
	if err != nil {
		return err
	}
	if err := p.edges(edges, headed); err != nil {
		return err
	}
	return p.mark()
}

func notUnderstood(l line) *draft.Error {
	return draft.ErrorAt(l.number, `found %s where a transition such as "q0,a,q1", a key such as "start: q0", `+
		"or a table under a heading for each symbol should be", draft.Show(strings.TrimSpace(l.text)))
}

// isProse reports whether a line is a sentence.
func isProse(text string) bool {
	return len(strings.Fields(text)) > 5 && !relation.MatchString(text) && !strings.ContainsAny(text, "=(")
}

// settle decides which cell of a triple is the symbol, and which worded lines are keys.
// It returns the transitions, with their parts in order.
func (p *parser) settle(edges []edge, keywords []worded) ([]edge, error) {
	for _, e := range edges {
		p.known.add(nameOf(e.from))
	}
	var undecided []worded
	reached := map[string]bool{}
	for _, k := range keywords {
		if len(k.edges) > 0 && !k.role.Is(both) {
			reached[k.edges[0].from] = false
		}
	}
	for _, e := range edges {
		if _, ok := reached[e.to]; ok {
			reached[e.to] = true
		}
	}
	for _, k := range keywords {
		if len(k.edges) > 0 && (k.role.Is(both) || reached[k.edges[0].from]) {
			undecided = append(undecided, k)
		} else {
			k.doubtful = k.role.Is(both) && len(edges) > 0 && k.line < edges[0].line && len(k.values) > 1
			p.parts = append(p.parts, k.part)
		}
	}
	if err := p.declare(); err != nil {
		return nil, err
	}
	ends := map[string]bool{p.Opts.Start: true}
	for _, part := range p.parts {
		for _, value := range part.values {
			ends[nameOf(value)] = ends[nameOf(value)] || part.role.Is(both)
		}
	}
	for _, k := range undecided {
		word := k.edges[0].from
		if ends[word] = true; k.role == outline.Final && word != "end" {
			for _, value := range k.values {
				ends[value] = true
			}
		}
	}
	// A title such as "My first DFA" has three cells too, but they are nowhere else.
	if len(edges) > 2 && edges[0].unordered && !ends[edges[0].from] && !p.listed[edges[0].from] && isIsolated(edges) {
		p.Warn(edges[0].line, "", "this line is taken for a title, as no other has its words")
		edges = edges[1:]
	}

	order := outline.Order{IsState: func(cell string) bool { return p.known.knowsAll(cell) || ends[nameOf(cell)] }}
	if p.has(outline.Alphabet) {
		order.IsSymbol = func(cell string) bool { return p.symbols.Lists(itemOf(cell).Name) }
	}
	for _, e := range edges {
		if e.unordered {
			order.Add(e.line, e.on, e.to)
		}
	}
	last := order.SymbolLast(p.Reader)
	targets := map[string]bool{}
	arrange := func(edges []edge) {
		for i := range edges {
			if e := &edges[i]; e.unordered && last {
				e.on, e.to = e.to, e.on
			}
		}
	}
	arrange(edges)
	if len(undecided) > 0 {
		for _, e := range edges {
			for _, t := range p.known.targets(nil, e.to) {
				targets[t.state] = true
			}
		}
	}
	words := map[string]bool{}
	for _, k := range undecided {
		words[nameOf(k.edges[0].from)] = true
	}
	isState := func(name string) bool { return p.known.names[nameOf(name)] || targets[nameOf(name)] }
	for _, k := range undecided { // a line that names anything but states has a symbol
		arrange(k.edges)
		if slices.ContainsFunc(k.values, func(value string) bool { return !isState(value) && !words[value] }) {
			targets[nameOf(k.edges[0].from)], targets[nameOf(k.edges[0].to)] = true, true
		}
	}
	var first []edge // those of a state named "start", which should come first as they did
	for _, k := range undecided {
		if isState(k.edges[0].from) {
			first = append(first, k.edges...)
		} else {
			p.parts = append(p.parts, k.part)
		}
	}
	return append(first, edges...), nil
}

// isIsolated reports whether the first transition has no marks, and shares no word with the others.
func isIsolated(edges []edge) bool {
	words := []string{edges[0].from, edges[0].on, edges[0].to}
	return nameOf(words[0]) == words[0] && len(words[0]+words[1]+words[2]) < 100 && !slices.ContainsFunc(edges[1:], func(e edge) bool {
		return strings.Contains(e.to, words[0]) || strings.Contains(e.on, words[0]) ||
			slices.Contains(words, nameOf(e.from)) || slices.Contains(words, e.on) || slices.Contains(words, e.to)
	})
}

// edges adds the transitions of a list.
func (p *parser) edges(edges []edge, headed bool) error {
	// A Mealy machine has no final state, and "in/out" on every transition.
	sources := map[string]bool{}
	mealy, lookAlike := !p.has(outline.Final), 0
	for _, e := range edges {
		from, kind := unmark(e.from)
		name, _ := p.known.find(from)
		if p.listed != nil && !p.listed[name] {
			return notListed(e.line, name)
		}
		p.known.add(name)
		sources[name] = true
		p.apply(p.State(name), kind)
		mealy = mealy && !kind.Is(outline.Final) && len(fields(e.on, "/")) == 2
	}
	finals := map[string]bool{}
	for _, part := range p.parts {
		for _, value := range part.values {
			finals[nameOf(value)] = true
		}
	}
	var targets []target
	for _, e := range edges {
		from, _ := p.known.find(e.from)
		if mealy {
			sides := fields(e.on, "/")
			e.on, e.output = sides[0], sides[1]
		}
		if p.known.names[e.on] && !isNumber(e.on) && !p.symbols.Lists(e.on) && (e.unordered || e.overlong) {
			lookAlike++
		}
		to, kind := unmark(e.to)
		if targets = p.known.targets(targets[:0], to); finals[to] && !p.known.names[to] {
			targets = append(targets[:0], target{state: to})
		}
		for _, t := range targets {
			if p.listed != nil && !p.listed[t.state] {
				return notListed(e.line, t.state)
			} else if e.overlong && !p.known.names[t.state] && !finals[t.state] {
				return draft.ErrorAt(e.line, `this line has more cells than source, symbol and target, and %s is no state: give the columns headings, such as "from,symbol,to,output"`, draft.Show(t.state))
			}
			if e.extra && p.listed == nil && !p.known.names[t.state] && !finals[t.state] && kind == 0 {
				p.Warn(e.line, "", "%s is read as one more target, though it is not final and has no transitions; a stack or a tape is not supported", draft.Show(t.state))
			}
			if e.output != "" {
				t.output, t.writes = e.output, true
			}
			if err := p.add(e.line, p.State(from), itemOf(e.on), t); err != nil {
				return err
			}
			p.apply(p.State(t.state), kind)
		}
	}
	if !headed && lookAlike*2 > len(edges) && len(sources) == len(edges) {
		return draft.ErrorAt(edges[0].line, `every cell names a state: a table needs a first line with its symbols, such as "state,a,b", and a list "from,symbol,to"`)
	}
	return nil
}

func notListed(line int, state string) error {
	return draft.ErrorAt(line, "state %s is not in the list of states", draft.Show(state))
}
