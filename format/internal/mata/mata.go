// Package mata reads and writes the explicit NFAs of the Mata library, and reads
// those of its forerunner, the .vtf format.
package mata

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Recognize looks for the line that opens a section, after any comments.
var Recognize = draft.Signature(`^(\s|#.*\n)*@(NFA|DFA|AFA|NFT|NTA)(-\w+)?[ \t]*(#.*)?\n\s*(%|#|@|\S+[ \t]+\S+[ \t]+\S)`)

// plainKey matches the other keys that are known, and formula a name that stands for several.
var (
	plainKey = regexp.MustCompile(`^%(Alphabet|Epsilon|Name|States-)`)
	formula  = regexp.MustCompile(`.[&|].|^[(\[]..|^!.|^\\(true|false)$`)
)

// A parser holds what the key lines say, which may come anywhere.
type parser struct {
	*draft.Reader
	epsilons map[string]bool
	listed   bool // the alphabet is, so any other symbol is a slip
	formulas bool // the section is of Mata's own kind, where a name with an operator is a formula
}

// Read reads one automaton.
func Read(r *draft.Reader, text string) {
	p := &parser{Reader: r, epsilons: map[string]bool{"()": true}}
	p.alphabet(text)
	r.Transitions = make([]draft.Transition, 0, min(strings.Count(text, "\n"), len(text)/len("0 a 0\n")))
	var starts, finals []selection
	var tokens []label.Item
	for number, line := range lines(text) {
		switch tokens = split(tokens[:0], line); {
		case line[0] == '@':
		case tokens[0] == label.Item{Name: "%Initial"}:
			starts = p.selection(starts, number, tokens[1:])
		case tokens[0] == label.Item{Name: "%Final"}:
			finals = p.selection(finals, number, tokens[1:])
		case tokens[0] == label.Item{Name: "%States"}, tokens[0] == label.Item{Name: "%States-enum"}:
			p.selection(nil, number, tokens[1:])
		case line[0] != '%':
			p.transition(number, line, tokens)
		case !plainKey.MatchString(line):
			r.Ignore(number, "key %s is unknown, and is ignored", draft.Show(tokens[0].Name))
		}
	}
	r.WarnOfRunOns()
	r.Starts = selected(starts, len(r.Tags))
	for _, q := range selected(finals, len(r.Tags)) {
		r.Tags[q] = dfamin.Accept
	}
}

// alphabet checks the type of the section, and reads the keys that bear on symbols.
func (p *parser) alphabet(text string) {
	var symbols []label.Item
	opened := false
	for number, line := range lines(text) {
		if opened && line[0] != '@' && line[0] != '%' {
			continue
		}
		tokens := split(nil, line)
		switch key := tokens[0].Name; {
		case !opened && !slices.Contains([]string{"@NFA", "@NFA-explicit", "@DFA", "@DFA-explicit"}, key):
			draft.Fail(number, "found %s where @NFA-explicit should be: only Mata's NFAs with explicit symbols are read", draft.Show(key))
		case key == "%Epsilon":
			p.addEpsilons(number, tokens[1:])
		case key == "%Alphabet", key == "%Alphabet-enum":
			symbols, p.listed = append(symbols, tokens[1:]...), len(tokens) > 1
		case key == "%Alias", strings.HasPrefix(key, "%Tracks"), strings.HasPrefix(key, "%Levels"):
			draft.Fail(number, "Mata's key %s is not supported", draft.Show(key))
		case opened && line[0] == '@' && !strings.HasPrefix(key, "@Alphabet"):
			draft.Fail(number, "several automata in one file")
		}
		opened, p.formulas = true, p.formulas || strings.HasSuffix(tokens[0].Name, "FA-explicit")
	}
	for _, it := range symbols {
		if it.Quoted || !p.epsilons[it.Name] {
			p.Pair(it.Name, it.Name)
		}
	}
}

// addEpsilons takes in the symbols of the key %Epsilon: "e f" or "e | f".
func (p *parser) addEpsilons(number int, tokens []label.Item) {
	for i, it := range tokens {
		if it == (label.Item{Name: "|"}) && 0 < i && i < len(tokens)-1 {
			continue
		}
		hasOperator := len(tokens) > 1 && it.Name != "()" && strings.ContainsAny(it.Name, "&|!()")
		if p.formulas && !it.Quoted && (hasOperator || formula.MatchString(it.Name)) {
			draft.Fail(number, "%s is part of a formula, which is not supported: list the symbols, or put a name in quotes", draft.Show(it.Name))
		}
		p.epsilons[it.Name] = true
	}
}

func (p *parser) transition(number int, line string, tokens []label.Item) {
	if len(tokens) != 3 {
		draft.Fail(number, "found %s where a transition should be: source, symbol and target", draft.Show(line))
	}
	for i, it := range tokens {
		if p.formulas && !it.Quoted && strings.ContainsAny(it.Name, `&|!([\`) && formula.MatchString(it.Name) &&
			(i == 1 && !p.Knows(label.Plain(it.Name)) || i != 1 && strings.ContainsAny(it.Name, "&|!")) {
			draft.Fail(number, "%s is a formula or a class, which is not supported: give each transition a line, or put a name in quotes", draft.Show(it.Name))
		}
	}
	name := p.Side(tokens[1].Name)
	if !p.Knows(label.Plain(name)) {
		if p.epsilons[name] && !(name == "()" && tokens[1].Quoted) || label.NameOf(tokens[1]) == "" {
			name = ""
		} else if p.listed && name != "" {
			draft.Fail(number, "symbol %s is not in %%Alphabet", draft.Show(name))
		}
	}
	p.Add(p.State(tokens[0].Name), p.Symbol(label.Plain(name)), p.State(tokens[2].Name))
}

// A selection is some states, or all but those.
type selection struct {
	states []dfamin.State
	others bool
}

// selection adds to list the states of a key: "p q", "p | q", or "!p & !q" for all others.
func (p *parser) selection(list []selection, number int, tokens []label.Item) []selection {
	var s selection
	var operators []rune
	bracketed := false
	isOperator := func(c rune) bool { return c == '!' || c == '&' || c == '|' }
	for _, it := range tokens {
		if it.Quoted {
			s.states = append(s.states, p.State(it.Name))
			continue
		}
		bracketed = bracketed || strings.ContainsAny(it.Name, "()")
		for _, c := range it.Name {
			if isOperator(c) {
				operators = append(operators, c)
			}
		}
		for name := range strings.FieldsFuncSeq(it.Name, isOperator) {
			if truth := strings.TrimPrefix(name, `\`); len(tokens) == 1 && (truth == "true" || truth == "false") {
				s.others = truth == "true"
			} else {
				s.states = append(s.states, p.State(name))
			}
		}
	}
	if n := len(s.states); n > 0 && !bracketed && string(operators) == "!"+strings.Repeat("&!", n-1) {
		s.others = true
	} else if strings.Trim(string(operators), "|") != "" || bracketed && operators != nil {
		draft.Fail(number, `this formula is not supported: list the states, or write "!p & !q" for all but some`)
	}
	return append(list, s)
}

// selected returns the union of some selections from n states.
func selected(list []selection, n int) (states []dfamin.State) {
	excluded := make([]int, n) // the length of the first run of complements that leave a state out
	complements := 0
	for _, s := range list {
		if !s.others {
			states = append(states, s.states...)
			continue
		}
		for _, q := range s.states {
			if excluded[q] == complements {
				excluded[q]++
			}
		}
		complements++
	}
	for q, count := range excluded {
		if count < complements {
			states = append(states, dfamin.State(q))
		}
	}
	return states
}

// lines yields the lines that are neither blank nor comments, with their numbers. A
// backslash at the end joins a line to the next.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		var joined strings.Builder
		number, line := 0, ""
		for number, line = range draft.Lines(text) {
			if line = strings.TrimSpace(line); line[0] == '#' {
				continue
			}
			if first, ok := strings.CutSuffix(line, `\`); ok {
				joined.WriteString(first + " ")
				continue
			}
			if joined.Len() > 0 {
				line = strings.TrimSpace(joined.String() + line)
				joined.Reset()
			}
			if !yield(number, line) {
				return
			}
		}
		if line := strings.TrimSpace(joined.String()); line != "" {
			yield(number, line)
		}
	}
}

// split appends the tokens of a line, up to any comment. In quotes, a backslash takes
// the meaning from the next character.
func split(tokens []label.Item, line string) []label.Item {
	isKey, isAlphabet := line[0] == '%', strings.HasPrefix(line, "%Alphabet")
	for line != "" {
		end := strings.IndexFunc(line, unicode.IsSpace)
		if end < 0 {
			end = len(line)
		}
		it := label.Item{Name: line[:end]}
		if line[0] == '"' && strings.Contains(line[1:], `"`) {
			var name []byte
			for end = 1; end < len(line) && line[end] != '"'; end++ {
				if line[end] == '\\' && end+1 < len(line) {
					end++
				}
				name = append(name, line[end])
			}
			it, end = label.Item{Name: string(name), Quoted: true}, min(end+1, len(line))
		} else if line[0] == '#' && len(tokens) > 0 && !isAlphabet && (isKey || len(tokens) > 1) {
			break // but where a symbol should be, "#" is one
		}
		tokens, line = append(tokens, it), strings.TrimLeftFunc(line[end:], unicode.IsSpace)
	}
	return tokens
}

// Write writes an automaton, with its states as q0, q1 and so on.
func Write(w *draft.Writer) {
	names := map[dfamin.Symbol]string{draft.Epsilon: "<eps>"}
	for _, on := range w.Used {
		name := w.Label(on).In
		if strings.ContainsAny(name, "\n\r\x00") {
			w.CannotHold("the symbol %s", draft.Show(name))
		}
		if names[on] = name; label.QuoteSymbol(name, ` &|!@()%"\#[]`) != name {
			names[on] = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(name) + `"`
		}
	}
	w.WriteString("@NFA-explicit\n%Alphabet-auto\n")
	if w.Has&draft.Epsilons != 0 {
		for w.Symbol(func(name string) bool { return name == names[draft.Epsilon] }) != "" {
			names[draft.Epsilon] += "'"
		}
		w.Printf("%%Epsilon %s\n", names[draft.Epsilon])
	}
	list := func(key string, states []dfamin.State) {
		w.WriteString(key)
		for _, q := range states {
			w.Printf(" q%d", q)
		}
		w.WriteString("\n")
	}
	list("%Initial", w.Starts)
	list("%Final", w.Finals())
	for _, t := range w.Transitions {
		w.WriteString("q")
		w.Number(t.From, " ")
		w.WriteString(names[t.On])
		w.WriteString(" q")
		w.Number(t.To, "\n")
	}
}
