package workload

import (
	"context"
	"strings"

	"github.com/dfamin/dfamin"
)

// name returns a word that can be pronounced. Such words share beginnings and ends
// as real names do.
func (s source) name() string {
	const consonants, vowels = "bcdfghklmnprstvw", "aeiou"
	var w []byte
	for range 2 + s.IntN(3) {
		w = append(w, consonants[s.IntN(len(consonants))], vowels[s.IntN(len(vowels))])
	}
	return string(w) + []string{"", "", "s", "ing", "er", "net"}[s.IntN(6)]
}

// lexer is a scanner's table over bytes, with a tag for each kind of token: keywords
// of eight kinds in either case, identifiers, numbers, strings, comments, operators
// and white space. Its symbols are the bytes plus 1.
func lexer(s source) *Automaton {
	keywords := make([]string, s.scaled(2000))
	for i := range keywords {
		keywords[i] = s.name()
	}
	a := trie(keywords)
	prefixes := len(a.arcs)
	state := func(tag dfamin.Tag) int {
		a.arcs, a.tags = append(a.arcs, nil), append(a.tags, tag)
		return len(a.arcs) - 1
	}
	identifier, whole, point, fraction, space, operator, slash := state(1), state(2), state(0), state(3), state(4), state(5), state(5)
	quoted, escape, closed, comment, star, ended := state(0), state(0), state(6), state(0), state(0), state(7)

	// link adds an arc for each byte in a set that q has none for yet.
	link := func(q int, set string, to int) {
		for _, c := range []byte(set) {
			if a.find(q, int(c)+1) < 0 {
				a.add(q, int(c)+1, to)
			}
		}
	}
	span := func(first, last int) string {
		var set []byte
		for c := first; c <= last; c++ {
			set = append(set, byte(c))
		}
		return string(set)
	}
	digits, letters, anything := span('0', '9'), span('a', 'z')+span('A', 'Z')+"_"+span(0x80, 0xFF), span(0, 0xFF)

	for q := range prefixes {
		row := a.arcs[q]
		a.arcs[q] = nil
		for _, t := range row {
			link(q, string([]byte{byte(t.on), byte(t.on) - 'a' + 'A'}), int(t.to))
		}
		link(q, letters, identifier)
		if q == 0 {
			continue
		}
		link(q, digits, identifier)
		if a.tags[q] == dfamin.Reject {
			a.tags[q] = a.tags[identifier]
		} else {
			a.tags[q] = dfamin.Tag(8 + s.IntN(8))
		}
	}
	for _, l := range []struct {
		from int
		set  string
		to   int
	}{
		{identifier, letters + digits, identifier},
		{0, digits, whole}, {whole, digits, whole}, {whole, ".", point}, {point, digits, fraction}, {fraction, digits, fraction},
		{0, " \t\r\n", space}, {space, " \t\r\n", space},
		{0, "+-*%=<>()[]{},;.", operator},
		{0, `"`, quoted}, {quoted, `"`, closed}, {quoted, `\`, escape}, {quoted, anything, quoted}, {escape, anything, quoted},
		{0, "/", slash}, {slash, "*", comment}, {comment, "*", star}, {comment, anything, comment},
		{star, "/", ended}, {star, "*", star}, {star, anything, comment},
	} {
		link(l.from, l.set, l.to)
	}
	return a
}

// urlFilter is the subset automaton of rules with wildcards, such as
// "*.example.com/ads/*". Tag 1 allows, and wins over tag 2, which blocks. In a host
// name a wildcard matches no slash.
func urlFilter(s source) (*Automaton, error) {
	const hostCharacters = "abcdefghijklmnopqrstuvwxyz0123456789.-_"
	forms := []string{"H/*", "H/*", "*.H/*", "*.H/*", "H/P/*", "H/P/P.js", "H/*/P/*", "*.H/P?*", "H/*.gif"}
	rules := []string{"*/ads/*"}
	for range s.scaled(1500) - 1 {
		host := s.name() + []string{".com", ".com", ".net", ".org", ".io"}[s.IntN(5)]
		rules = append(rules, strings.NewReplacer("H", host, "P", s.name()).Replace(forms[s.IntN(len(forms))]))
	}

	// The NFA is the trie of the rules, in which a wildcard is a state with loops.
	var b dfamin.Builder
	node := map[string]dfamin.State{"": b.AddState()}
	for _, rule := range rules {
		for i, c := range rule {
			if _, ok := node[rule[:i+1]]; ok {
				continue
			}
			from, to := node[rule[:i]], b.AddState()
			node[rule[:i+1]] = to
			if c != '*' {
				b.AddTransition(from, dfamin.Symbol(c), to)
				continue
			}
			b.AddEpsilon(from, to)
			matched := hostCharacters
			if strings.Contains(rule[:i], "/") {
				matched += "/?=&%"
			}
			for _, c := range matched {
				b.AddTransition(to, dfamin.Symbol(c), to)
			}
		}
		b.SetTag(node[rule], dfamin.Tag(min(2, 1+s.IntN(10))))
	}
	n, err := b.NFA()
	if err != nil {
		return nil, err
	}
	d, err := n.Determinize(context.Background(), max(1<<20, 1000*len(rules)))
	if err != nil {
		return nil, err
	}
	return fromDFA(d, d.NumStates(), 1), nil
}
