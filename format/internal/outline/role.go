// Package outline has what the formats without a specification share: tables, lists
// of transitions, 5-tuples and other programs' JSON. Their authors all name the same
// parts of an automaton, each in words of their own.
package outline

import (
	"strings"
	"unicode"
)

// A Role is a set of things that a key or a heading may stand for. Where it is used
// decides among them: "start" is a part of an automaton, and an end of a transition.
type Role int

// The roles.
const (
	States Role = 1 << iota
	Alphabet
	Start
	Final
	Transitions
	Epsilon // the name that stands for the empty word

	From
	On
	To
	Output

	State   // the name of one
	Kind    // of a state or an automaton
	Remark  // for people, or for a drawing
	Machine // the automaton itself
	Beyond  // a part of something more than a finite automaton

	Parts = States | Alphabet | Start | Final | Transitions | Epsilon
)

// vocabulary has the words for each role, as RoleOf reduces them.
var vocabulary = map[Role]string{
	States:   "states nodes vertices allstates q k estados états etats zustände",
	Alphabet: "alphabet alphabets sigma σ ∑ symbols inputsymbols inputalphabet inputs letters chars characters terminals events alfabeto",
	Start:    "start starts starting initial initials init entry begin q0 s0 s i inicial iniciales initiaux startzustand",
	Final: "final finals accept accepts accepting accepted acceptance finalaccepting acceptingfinal end ending terminal terminating f " +
		"finales finais finaux endzustand endzustände",
	Transitions: "transitions transition transitionfunction transitionfunctions transitiontable transitionmatrix transitionrelation " +
		"transitionrules transitionmap trans delta δ ∆ edges links arcs rules moves table transiciones transições transicoes übergänge",
	Epsilon: "epsilon epsilonsymbol",

	From:   "from source src origin current present state node start statea nodea origen",
	On:     "on symbol symbols sym input inputs inputsymbol label labels read char character letter event trigger text by with via value consume símbolo simbolo",
	To:     "to target targets dest destination destinations dst next new goto end stateb nodeb destino",
	Output: "output outputs out token tag tags",

	State: "state name node current present ps estado état etat zustand",
	Kind:  "type kind fatype automatontype group role status",
	Remark: "name title description comment comments note notes meaning author version language regex deterministic allowpartial tests " +
		"testcases bulktests examples metadata x y top left position pos color radius layout id key displayid deltax deltay " +
		"sourcename targetname width height anchorangle lineangleadjust parallelpart perpendicularpart εclosure eclosure epsilonclosure closure ε*",
	Machine: "dfa nfa enfa fa fsa fsm afd afn automaton automata machine",
	Beyond: "stack stacksymbols stackalphabet initialstacksymbol push pop tape tapesymbols tapealphabet blank blanksymbol write move " +
		"direction weight probability guard",
}

var roles = func() map[string]Role {
	roles := map[string]Role{}
	for role, words := range vocabulary {
		for word := range strings.FieldsSeq(words) {
			roles[word] |= role
		}
	}
	return roles
}()

// RoleOf returns what a key may stand for. Case, spacing and filler do not count, so
// "Set of final states (F)", "final_states" and "isFinal" are all "final".
func RoleOf(key string) Role {
	if len(key) > 50 {
		return 0
	}
	if i := strings.IndexByte(key, '('); i > 0 && strings.HasSuffix(key, ")") {
		key = key[:i]
	}
	key = strings.Map(func(c rune) rune {
		switch c {
		case ' ', '_', '-', '/', '?':
			return -1
		case '₀':
			return '0'
		}
		return unicode.ToLower(c)
	}, key)
	role := roles[key]
	for _, filler := range []string{"the", "setof", "listof", "is", "estados", "estado", "états", "état"} {
		if rest, ok := strings.CutPrefix(key, filler); ok && role == 0 && len(rest) > 2 {
			key, role = rest, roles[rest]
		}
	}
	for _, filler := range []string{"set", "list", "names", "name", "ids", "id", "states", "state", "nodes", "node"} {
		if rest, ok := strings.CutSuffix(key, filler); ok && role == 0 && len(rest) > 1 {
			key, role = rest, roles[rest]
			if key == "state" && (filler == "set" || filler == "list" || filler[len(filler)-1] == 's') {
				return States
			}
		}
	}
	return role
}

// Is reports whether r has any of the given roles.
func (r Role) Is(some Role) bool { return r&some != 0 }

// Truth returns the value of a word for yes or no.
func Truth(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "t", "1", "x", "+", "*", "✓", "✔", "✔️", "✅", "ja", "oui", "sí", "si", "sim", "wahr", "vrai":
		return true, true
	case "no", "n", "false", "0", "", "-", "–", "—", "✗", "✘", "❌", "nein", "non", "não", "falsch", "faux":
		return false, true
	}
	return false, false
}

// KindOf returns what words such as "start, accepting" or "normal" say of a state:
// Start, Final, both or neither.
func KindOf(text string) (kind Role, ok bool) {
	words := strings.FieldsFunc(strings.ToLower(text), func(c rune) bool { return strings.ContainsRune(" ,;/+&_-", c) })
	negated := false
	for _, word := range words {
		switch role := roles[word] & (Start | Final); {
		case word == "non", word == "not":
			negated = true
		case role != 0 && word != "q0" && word != "s0":
			if !negated {
				kind |= role
			}
			negated = false
		case word == "both":
			kind = Start | Final
		case !strings.Contains(" and state normal none regular intermediate reject rejecting nonfinal dead trap n ", " "+word+" "):
			return 0, false
		}
	}
	return kind, len(words) > 0
}
