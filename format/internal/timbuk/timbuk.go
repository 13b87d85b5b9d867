// Package timbuk reads and writes the tree automata of Timbuk and VATA that stand for
// automata on words: a symbol of no arguments marks the start, and the others take one.
package timbuk

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for the usual first headings, or for any two on their lines and then a rule.
var Recognize = draft.Signature(`^(\s|#.*\n)*(Ops(\s+\S+:\d+|\s[^\n]*)*?\s+Automaton\s+(\S+\s+)?States\s|` +
	`((Ops|Automaton|States|Final States)([ \t].*)?\n\s*){2,}Transitions\s+[^\s,]+ *-> *[^\s,:]+ *(\n|$))`)

// A comment is a line that opens with a lone "#". Timbuk itself has none, so hashRule matches
// those lines that may be a rule for the symbol "#".
var (
	comment  = regexp.MustCompile(`(?m)^[ \t]*#([ \t].*)?$`)
	hashRule = regexp.MustCompile(`^\s*#\s*(\([^()]*\)\s*)?->`)
)

// uncommented returns text with spaces in place of its comments, so that nothing moves.
func uncommented(text string, hashIsSymbol bool) string {
	if !strings.Contains(text, "#") {
		return text
	}
	return comment.ReplaceAllStringFunc(text, func(line string) string {
		if hashIsSymbol && hashRule.MatchString(line) {
			return line
		}
		return strings.Repeat(" ", len(line))
	})
}

// Read reads one automaton. Line breaks may fall anywhere, and the headings come in any order.
func Read(r *draft.Reader, text string) {
	s := draft.NewStream(uncommented(text, false))
	sections := map[string][]string{} // the names under each heading, without their arities
	for heading := ""; heading != "Transitions"; {
		switch name := s.Field("the heading Transitions"); {
		case name == "States" && heading == "Final" && sections[heading] == nil:
			sections[heading] = []string{}
		case heading == "Automaton" && sections[heading] == nil && name != "States" && name != "Ops":
			sections[heading] = []string{name}
		case slices.Contains([]string{"Ops", "Automaton", "States", "Final", "Transitions"}, name):
			heading = name
		case heading == "" || heading == "Automaton":
			r.Ignore(0, "%s is under no heading, and is ignored", draft.Show(name))
		case strings.Contains(name, "->"):
			s.Fail("found a transition before the heading Transitions")
		default:
			if i := strings.LastIndexByte(name, ':'); i > 0 && draft.AllIntegers([]string{name[i+1:]}) {
				name = name[:i]
			}
			sections[heading] = append(sections[heading], name)
		}
	}
	ops := map[string]bool{}
	for _, name := range sections["Ops"] {
		ops[name] = true
	}
	for _, name := range sections["States"] {
		r.State(name)
	}
	text = uncommented(text, ops["#"] || len(ops) == 0)
	rules(r, text, text[len(text)-len(s.Rest()):], ops)
	for _, name := range sections["Final"] {
		if ok := r.IsState(name); !ok && sections["States"] != nil {
			draft.Fail(0, "final state %s is neither under States nor in a transition", draft.Show(name))
		} else if !ok {
			r.Ignore(0, "final state %s is in no transition, which may be a slip", draft.Show(name))
		}
		q := r.State(name)
		r.Tags[q] = dfamin.Accept
	}
	r.WarnOfRunOns()
}

// rules reads the transitions, which are the rest of the text.
func rules(r *draft.Reader, text, rest string, ops map[string]bool) {
	leaf := ""
	for {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" {
			return
		}
		at := len(text) - len(rest)
		left, right, _ := strings.Cut(rest, "->")
		right = strings.TrimLeftFunc(right, unicode.IsSpace)
		rest = strings.TrimLeftFunc(right, func(c rune) bool { return !unicode.IsSpace(c) })
		target := right[:len(right)-len(rest)]
		symbol, source, applied := strings.Cut(strings.TrimSpace(left), "(")
		source, closed := strings.CutSuffix(source, ")")
		symbol, source = strings.TrimSpace(symbol), strings.TrimSpace(source)
		switch {
		case strings.HasPrefix(symbol, "Automaton ") || strings.HasPrefix(symbol, "Ops "):
			draft.Fail(draft.LineAt(text, at), "several automata in one file")
		case target == "" || symbol == "" || applied != closed || strings.ContainsFunc(symbol, unicode.IsSpace):
			draft.Fail(draft.LineAt(text, at), `found %s where "symbol(source) -> target" should be`, draft.Show(strings.TrimSpace(left)))
		case strings.Contains(source, ",") && !r.IsState(source):
			draft.Fail(draft.LineAt(text, at), "symbol %s takes several states, so this is an automaton on trees, not words", draft.Show(symbol))
		case source != "":
			r.Add(r.State(source), r.Pair(symbol, symbol), r.State(target))
		case !applied && r.IsState(symbol) && !ops[symbol] && len(ops) > 0:
			r.Add(r.State(symbol), draft.Epsilon, r.State(target))
		default:
			if leaf == "" {
				leaf = symbol
			} else if leaf != symbol {
				r.Warn(0, "", "symbols %s and %s take no state, so both are read as marks of the start, and not as letters", draft.Show(leaf), draft.Show(symbol))
			}
			r.Starts = append(r.Starts, r.State(target))
		}
	}
}

// Write writes an automaton, with its states as q0, q1 and so on.
func Write(w *draft.Writer) {
	if name := w.Symbol(func(name string) bool { return label.Quote(name, " ()") != name || strings.Contains(name, "->") }); name != "" {
		w.CannotHold("the symbol %s", draft.Show(name))
	}
	leaf := "x"
	for w.Symbol(func(name string) bool { return name == leaf }) != "" {
		leaf += "x"
	}
	w.WriteString("Ops")
	for _, on := range w.Used {
		w.Printf(" %s:1", w.Label(on).In)
	}
	w.Printf(" %s:0\n\nAutomaton A\nStates", leaf)
	for q := range w.Tags {
		w.Printf(" q%d", q)
	}
	w.WriteString("\nFinal States")
	for _, q := range w.Finals() {
		w.Printf(" q%d", q)
	}
	w.WriteString("\nTransitions\n")
	for _, q := range w.Starts {
		w.Printf("%s -> q%d\n", leaf, q)
	}
	for _, t := range w.Transitions {
		w.Printf("%s(q%d) -> q%d\n", w.Label(t.On).In, t.From, t.To)
	}
}
