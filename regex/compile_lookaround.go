package regex

import (
	"slices"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
)

// Lookaround is regular. In a pattern's automaton each one is at first a marker: a symbol of its own,
// which stands between runes. Equal lookarounds have one marker. Each is then resolved in three steps.
//
//  1. Build the DFA of the texts, with one place marked, where the lookaround's body matches.
//  2. From that and the pattern's DFA, build the words that have the marker at a wrong place.
//  3. Take those away, and erase the marker from the rest.
//
// A body is a pattern too, and its own lookarounds have been resolved by then.

// A lookaround is (?=body), (?!body), (?<=body) or (?<!body).
type lookaround struct {
	behind, negated bool
	body            *tree
	matches         *dfamin.DFA // the DFA of step 1
}

// A marker is a label that reads no rune, but is a symbol of the automaton.
type marker int32

const (
	placeMarker     marker = iota // the place that a lookaround is asked about, or the start of a token
	endMarker                     // the end of a token
	firstLookaround               // and one more for each that follows
)

// A resolver makes the DFAs of trees that have markers. Their symbols are the classes of runes, and
// then the markers.
type resolver struct {
	*compilation
	classes     *runeClasses
	anyText     *tree // (?s:.*)
	lookarounds []lookaround
}

// prepare does step 1 for each lookaround. An inner one comes before the one around it.
func (r *resolver) prepare() {
	place := markerLeaf(placeMarker)
	for i, l := range r.lookarounds {
		if l.behind {
			r.lookarounds[i].matches = r.resolve(r.inText(l.body, place))
		} else {
			r.lookarounds[i].matches = r.resolve(r.inText(place, l.body))
		}
	}
}

// inText returns the sequence of some trees, with any text on both sides.
func (r *resolver) inText(parts ...*tree) *tree {
	return join(sequence, append(append([]*tree{r.anyText}, parts...), r.anyText))
}

// usualRounds bounds how often steps 2 and 3 rebuild a pattern's DFA. One marker a round keeps the automata
// on the way smallest, but would take quadratic time for a list of words that each have their own.
const usualRounds = 8

// resolve returns the minimal DFA of a tree, with its lookarounds resolved.
func (r *resolver) resolve(t *tree) *dfamin.DFA {
	tr := r.newTranslator(r.classes)
	tr.addTree(t, dfamin.Accept)
	d := r.minimize(tr)
	symbols := d.Alphabet()
	first, _ := slices.BinarySearch(symbols, r.classes.symbolOf(firstLookaround))
	marks := symbols[first:]
	perRound := max(1, (len(marks)+r.rounds-1)/r.rounds)
	for round := range slices.Chunk(marks, perRound) {
		right := r.must(dfamin.Product(r.ctx, d, r.wrongWords(d, round), dfamin.Difference, r.lim.statesOnTheWay()))
		tr := r.newTranslator(r.classes)
		tr.addDFA(right, dfamin.Accept, round)
		d = r.minimize(tr)
	}
	return d
}

// wrongWords is step 2, for some markers. Its NFA runs d beside a DFA of step 1, and guesses which
// marker in the word is the wrong one.
//
// Most lookaheads do not care what comes before their place. For those the NFA runs d alone until it
// guesses, and one such run serves them all.
func (r *resolver) wrongWords(d *dfamin.DFA, marks []dfamin.Symbol) *dfamin.DFA {
	const anyLookahead = -1
	type node struct {
		q, m    dfamin.State  // of d, and of the DFA of step 1
		mark    dfamin.Symbol // the marker that is watched, or anyLookahead
		guessed bool
	}
	place := r.classes.symbolOf(placeMarker)
	tr := r.newTranslator(r.classes)
	var nodes numbering[node]
	tr.starts = append(tr.starts, nodes.stateOf(node{q: d.Start(), mark: anyLookahead}))
	isLookahead := map[dfamin.Symbol]bool{}
	for _, mark := range marks {
		matches := r.lookaroundOf(mark).matches
		isLookahead[mark] = r.ignoresText(matches, matches.Start())
		if !isLookahead[mark] {
			tr.starts = append(tr.starts, nodes.stateOf(node{q: d.Start(), m: matches.Start(), mark: mark}))
		}
	}

	// after returns a node once the DFA of step 1 has read a symbol there.
	after := func(at node, on dfamin.Symbol) node {
		at.m = r.lookaroundOf(at.mark).matches.Next(at.m, on)
		return at
	}
	add := func(from dfamin.State, on dfamin.Symbol, to node) {
		if to.m == dfamin.NoState && r.lookaroundOf(to.mark).negated {
			return // the body cannot match, so all is well
		}
		tr.count(1)
		tr.addSymbol(from, on, nodes.stateOf(to))
	}
	for from, at := range nodes.all {
		if at.guessed {
			l := r.lookaroundOf(at.mark)
			if matched := l.matches.Tag(at.m) != dfamin.Reject; matched == l.negated {
				tr.out.SetTag(from, d.Tag(at.q))
			}
		}
		for on, q := range d.Transitions(at.q) {
			to := node{q, at.m, at.mark, at.guessed}
			if on < place && at.mark != anyLookahead {
				to = after(to, on)
			}
			add(from, on, to)
			switch {
			case at.mark == anyLookahead && on > place && isLookahead[on]:
				add(from, on, after(node{q, r.lookaroundOf(on).matches.Start(), on, true}, place))
			case at.mark == on && !at.guessed:
				add(from, on, after(node{q, at.m, on, true}, place))
			}
		}
	}
	return r.minimize(tr)
}

func (r *resolver) lookaroundOf(mark dfamin.Symbol) *lookaround {
	return &r.lookarounds[mark-r.classes.symbolOf(firstLookaround)]
}

// ignoresText reports whether every rune leads from state q back to it.
func (r *resolver) ignoresText(d *dfamin.DFA, q dfamin.State) bool {
	for class := range r.classes.symbolOf(placeMarker) {
		if d.Next(q, class) != q {
			return false
		}
	}
	return true
}

func (r *resolver) minimize(tr *translator) *dfamin.DFA {
	return r.must(tr.nfa().Minimize(r.ctx, r.lim.statesOnTheWay()))
}

// A refusal is what [Options.Tokens] has against a pattern, and how else to write it.
type refusal string

func (r refusal) Error() string { return string(r) }

const (
	errLazy refusal = `a token is the longest match, so a repeat cannot be lazy; ` +
		`say where it stops, as in "[^"]*" or /\*(?:(?!\*/).)*\*/`
	errLooksBefore refusal = `an assertion can look at the text before the token; ` +
		`drop it, and check that text yourself if it matters`
	errLooksAfter refusal = `an assertion can look at the text after the token, and Longest cannot; ` +
		`without it the tokens may differ. Where it only forbids a longer word, as in \d+ms\b, drop it and add a later rule ` +
		`such as \d+\w+. Where it picks a shorter token, as \d+\.(?!\.) does in 3..9, no rule helps: check the next text in your lexer`
)

// checkToken returns why a pattern's matches depend on the text around the token, or nil if they do not.
//
// Take the minimal DFA of the texts with such a token marked. What comes before the token does not
// matter just if the start is never left there, and what comes after it just if all is accepted.
func (r *resolver) checkToken(t *tree) error {
	d := r.resolve(r.inText(markerLeaf(placeMarker), t, markerLeaf(endMarker)))
	if d.NumTransitions() > 0 && !r.ignoresText(d, d.Start()) {
		return errLooksBefore
	}
	for q := range dfamin.State(d.NumStates()) {
		after := d.Next(q, r.classes.symbolOf(endMarker))
		if after != dfamin.NoState && !r.ignoresText(d, after) {
			return errLooksAfter
		}
	}
	return nil
}

// A numbering gives states to the nodes of a search, in the order in which they are met.
type numbering[N comparable] struct{ hashing.Numbering[N] }

func (n *numbering[N]) stateOf(node N) dfamin.State { return dfamin.State(n.Of(node)) }

// all yields the nodes, also those that are met meanwhile.
func (n *numbering[N]) all(yield func(dfamin.State, N) bool) {
	for q := 0; q < len(n.Values); q++ {
		if !yield(dfamin.State(q), n.Values[q]) {
			return
		}
	}
}
