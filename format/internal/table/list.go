package table

import (
	"cmp"
	"maps"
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

// list reads the body as a list of transitions, under headings if there is a header.
func (p *parser) list(header *listHeader) {
	var s scanner
	var keywords []worded
	var unread []line
	scan, begun := s.scan, false
	if header != nil {
		scan = func(l line) bool { return begun && header.scan(&s, l) }
	}
	for i, l := range p.body {
		if header != nil && i == header.index {
			header.check(p.Reader, l)
			begun = true
			continue
		}
		count := len(s.edges)
		scanned, inOrder := scan(l), l
		if scanned && header != nil && slices.Index(header.roles, outline.From) > 0 {
			e := s.edges[count]
			inOrder.text = e.from + "," + e.on + "," + e.to
		}
		if part, ok := wordedPart(inOrder); ok {
			edges := slices.DeleteFunc(slices.Clone(s.edges[count:]), func(e edge) bool { return e.to == "" })
			keywords, s.edges = append(keywords, worded{part, edges}), s.edges[:count]
		} else if scanned {
			begun, p.Opening = begun || len(s.edges) > 0, cmp.Or(p.Opening, l.number)
		} else if !begun || isProse(l.text) {
			p.titles = append(p.titles, l)
		} else {
			unread = append(unread, l)
		}
		if len(unread)+len(p.titles) > 2*window+4*len(s.edges) { // it is some other text
			p.refuse(append(unread, p.titles...)[0], len(s.edges), keywords)
		}
	}
	if len(s.edges) == 0 && !slices.ContainsFunc(keywords, func(k worded) bool { return len(k.edges) > 0 }) {
		unread = append(unread, p.titles...)
	}
	if len(unread) > 0 {
		p.refuse(unread[0], len(s.edges), keywords)
	}
	edges := p.settle(s.edges, keywords)
	p.edges(edges, header != nil)
	p.mark()
	// Any three words can be a transition, so with nothing else they must join up.
	if p.Detected && header == nil && p.Given|p.keyed() == 0 && p.Opts.Start == "" &&
		len(slices.DeleteFunc(edges, func(e edge) bool { return p.known.knowsAny(e.to) }))*2 >= len(p.Transitions) {
		draft.Unknown().Guide(0, false, false).Raise()
	}
}

// refuse raises the error for a line that is not understood.
func (p *parser) refuse(l line, transitions int, keywords []worded) {
	for _, k := range keywords {
		p.parts = append(p.parts, k.part)
	}
	e := draft.ErrorAt(l.number, "found %s where a transition, a key or the headings of a table should be", draft.Show(strings.TrimSpace(l.text)))
	if p.Detected && p.keyed() == 0 && transitions == 0 {
		e = draft.Unknown()
	}
	e.Guide(transitions, p.keyed().Is(outline.Start), p.keyed().Is(outline.Final)).Raise()
}

// isProse reports whether a line is a sentence.
func isProse(text string) bool {
	return len(strings.Fields(text)) > 5 && !relation.MatchString(text) && !strings.ContainsAny(text, "=(")
}

// settle decides which cell of a triple is the symbol, and which worded lines are keys.
// It returns the transitions, with their parts in order.
func (p *parser) settle(edges []edge, keywords []worded) []edge {
	reached := map[string]bool{}
	for _, e := range edges {
		if p.known.add(nameOf(e.from)); len(keywords) > 0 {
			reached[e.to] = true
		}
	}
	undecided := slices.DeleteFunc(keywords, func(k worded) bool {
		isKey := len(k.edges) == 0 || !k.role.Is(both) && !reached[k.edges[0].from]
		if k.doubtful = k.role.Is(both) && len(edges) > 0 && k.line < edges[0].line && len(k.values) > 1; isKey {
			p.parts = append(p.parts, k.part)
		}
		return isKey
	})
	p.declare()
	ends, words := p.ends(), map[string]bool{}
	ends[p.Opts.Start] = true
	for _, k := range undecided {
		word := k.edges[0].from
		if ends[word], words[word] = true, true; k.role == outline.Final && word != "end" {
			for _, value := range k.values {
				ends[value] = true
			}
		}
	}
	// A title such as "My first DFA" has three cells too, but they are nowhere else.
	if len(edges) > 2 && edges[0].unordered && !ends[edges[0].from] && !p.listed[edges[0].from] && isIsolated(edges) {
		p.Ignore(edges[0].line, "this line is taken for a title, as no other has its words")
		edges = edges[1:]
	}
	var triples []outline.Triple
	for _, e := range edges {
		if e.unordered {
			triples = append(triples, outline.Triple{Line: e.line, Second: e.on, Third: e.to})
		}
	}
	last := outline.SymbolLast(p.Reader, triples, func(cell string) bool { return p.known.knowsAll(cell) || ends[nameOf(cell)] },
		func(cell string) bool { return p.symbols.Lists(itemOf(cell).Name) })
	states := maps.Clone(p.known.names)
	accept := func(edges []edge) {
		for i := range edges {
			if e := &edges[i]; e.unordered && last {
				e.on, e.to = e.to, e.on
			}
			for _, t := range p.known.targets(nil, edges[i].to) {
				states[t.state] = true
			}
		}
	}
	accept(edges)
	for _, k := range undecided { // a line that names anything but states has a symbol
		if slices.ContainsFunc(k.values, func(value string) bool { return !states[nameOf(value)] && !words[value] }) {
			accept(slices.Clone(k.edges))
			states[k.edges[0].from] = true
		}
	}
	var first []edge // those of a state named "start", which should come first as they did
	for _, k := range undecided {
		if states[k.edges[0].from] {
			first = append(first, k.edges...)
		} else {
			p.parts = append(p.parts, k.part)
		}
	}
	accept(first)
	return append(first, edges...)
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
func (p *parser) edges(edges []edge, headed bool) {
	// A Mealy machine has no final state, and "in/out" on every transition.
	sources := map[string]bool{}
	mealy, lookAlike := !p.keyed().Is(outline.Final), 0
	for i, e := range edges {
		_, kind := unmark(e.from)
		name, _ := p.known.find(e.from)
		p.mention(e, name, kind)
		p.known.add(name)
		edges[i].from, sources[name] = name, true
		mealy = mealy && !kind.Is(outline.Final) && len(fields(e.on, "/")) == 2
	}
	ends := p.ends()
	var targets []target
	for i, e := range edges {
		if mealy {
			sides := fields(e.on, "/")
			e.on, e.output = sides[0], sides[1]
		}
		if p.known.names[e.on] && !isNumber(e.on) && !p.symbols.Lists(e.on) && (e.unordered || e.overlong) {
			lookAlike++
			// A first line such as "A B F" may list the states.
			mayListStates := i == 0 && !slices.ContainsFunc(edges[1:], func(other edge) bool { return other.on == e.on })
			if !headed && (len(e.on) > 1 || mayListStates) {
				p.Warn(e.line, "", "%s is read as a symbol, though it is a state too", draft.Show(e.on))
			}
		}
		to, kind := unmark(e.to)
		if targets = p.known.targets(targets[:0], to); ends[to] && !p.known.names[to] {
			targets = append(targets[:0], target{state: to})
		}
		for _, t := range targets {
			if e.output != "" {
				t.output, t.writes = e.output, true
			}
			if e.overlong && !p.known.names[t.state] && !ends[t.state] {
				draft.Fail(e.line, `this line has more cells than source, symbol and target, and %s is no state: give the columns headings, such as "from,symbol,to,output"`, draft.Show(t.state))
			}
			p.mention(e, t.state, kind)
			p.add(e.line, p.State(e.from), itemOf(e.on), t)
		}
	}
	if !headed && lookAlike*2 > len(edges) && len(sources) == len(edges) {
		draft.Fail(edges[0].line, `every cell names a state: a table needs a first line with its symbols, such as "state,a,b", and a list "from,symbol,to"`)
	}
}

// mention takes in a state of a transition, and its marks.
func (p *parser) mention(e edge, name string, kind outline.Role) {
	if p.listed != nil && !p.listed[name] {
		draft.Fail(e.line, "state %s is not in the list of states", draft.Show(name))
	} else if kind != 0 || e.output != "" {
		e.line = 0
	}
	p.Mark(p.Mention(e.line, name), kind)
}
