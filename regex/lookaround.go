package regex

import (
	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/internal/hashing"
)

// Lookaround is regular. In a pattern's automaton each one is at first a marker: a symbol of its own,
// which stands between runes. The markers are then resolved one at a time.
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
	matches     []*dfamin.DFA // by lookaround: the DFA of step 1
}

// prepare does step 1 for each lookaround. An inner one comes before the one around it.
func (r *resolver) prepare() {
	for _, l := range r.lookarounds {
		place := markerLeaf(placeMarker)
		if l.behind {
			r.matches = append(r.matches, r.resolve(r.inText(l.body, place)))
		} else {
			r.matches = append(r.matches, r.resolve(r.inText(place, l.body)))
		}
	}
}

// inText returns the sequence of some trees, with any text on both sides.
func (r *resolver) inText(parts ...*tree) *tree {
	return join(sequence, append(append([]*tree{r.anyText}, parts...), r.anyText))
}

// resolve returns the minimal DFA of a tree, with its lookarounds resolved.
func (r *resolver) resolve(t *tree) *dfamin.DFA {
	tr := r.newTranslator(r.classes)
	tr.addTree(t, dfamin.Accept)
	d := r.minimize(tr)
	for _, on := range d.Alphabet() {
		i := int(on - r.classes.symbolOf(firstLookaround))
		if i < 0 {
			continue
		}
		wrong := r.wrongWords(d, on, r.matches[i], r.lookarounds[i].negated)
		right := r.must(dfamin.Product(r.ctx, d, wrong, dfamin.Difference, r.lim.statesOnTheWay()))
		tr := r.newTranslator(r.classes)
		tr.addDFA(right, dfamin.Accept, on)
		d = r.minimize(tr)
	}
	return d
}

// wrongWords is step 2. Its NFA runs d beside the DFA of step 1, and guesses which of the
// markers is the wrong one.
func (r *resolver) wrongWords(d *dfamin.DFA, mark dfamin.Symbol, matches *dfamin.DFA, negated bool) *dfamin.DFA {
	type node struct {
		q, m    dfamin.State // of d and of matches
		guessed bool
	}
	tr := r.newTranslator(r.classes)
	place := r.classes.symbolOf(placeMarker)
	var nodes numbering[node]
	add := func(from dfamin.State, on dfamin.Symbol, to node) {
		if negated && to.m == dfamin.NoState {
			return // the body cannot match, so all is well
		}
		tr.count(1)
		tr.b.AddTransition(from, on, nodes.stateOf(to))
	}
	tr.starts = append(tr.starts, nodes.stateOf(node{d.Start(), matches.Start(), false}))
	for from, at := range nodes.all {
		matched := matches.Tag(at.m) != dfamin.Reject
		if at.guessed && matched == negated {
			tr.b.SetTag(from, d.Tag(at.q))
		}
		for on, q := range d.Transitions(at.q) {
			if on < place {
				add(from, on, node{q, matches.Next(at.m, on), at.guessed})
				continue
			}
			add(from, on, node{q, at.m, at.guessed})
			if on == mark && !at.guessed {
				add(from, on, node{q, matches.Next(at.m, place), true})
			}
		}
	}
	return r.minimize(tr)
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
	errLooksAfter refusal = `an assertion can look at the text after the token; ` +
		`drop it, and add a later rule for the longer text, as \d+\w+ is for \d+ms`
)

// checkToken returns why a pattern's matches depend on the text around the token, or nil if they do not.
//
// Take the minimal DFA of the texts with such a token marked. What comes before the token does not
// matter just if the start is never left there, and what comes after it just if all is accepted.
func (r *resolver) checkToken(t *tree) error {
	d := r.resolve(r.inText(markerLeaf(placeMarker), t, markerLeaf(endMarker)))
	ignoresText := func(q dfamin.State) bool {
		for class := range r.classes.symbolOf(placeMarker) {
			if d.Next(q, class) != q {
				return false
			}
		}
		return true
	}
	if d.NumTransitions() > 0 && !ignoresText(d.Start()) {
		return errLooksBefore
	}
	for q := range dfamin.State(d.NumStates()) {
		after := d.Next(q, r.classes.symbolOf(endMarker))
		if after != dfamin.NoState && !ignoresText(after) {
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
