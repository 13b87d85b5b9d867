package json

import (
	"encoding/json"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// Write lays the text out as a person would, with a transition a line.
func Write(w *draft.Writer) {
	var scratch strings.Builder
	enc := json.NewEncoder(&scratch)
	enc.SetEscapeHTML(false)
	quoted := func(text string) string {
		scratch.Reset()
		enc.Encode(text) // a string always can be
		return strings.TrimSuffix(scratch.String(), "\n")
	}
	names := make([]string, len(w.Tags))
	for q := range names {
		names[q] = quoted(w.Name(dfamin.State(q)))
	}
	list := func(states []dfamin.State) string {
		items := make([]string, len(states))
		for i, q := range states {
			items[i] = names[q]
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	block := func(lines []string) string {
		if len(lines) == 0 {
			return ""
		}
		return "\n    " + strings.Join(lines, ",\n    ") + "\n  "
	}

	var alphabet, tags, transitions []string
	keys := map[dfamin.Symbol]string{draft.Epsilon: `"on": ""`}
	for _, on := range w.Alphabet {
		l := w.Label(on)
		entry := quoted(l.In)
		if keys[on] = `"on": ` + entry; l.In != l.Out || w.Has&draft.SymbolPairs != 0 {
			keys[on] += `, "output": ` + quoted(l.Out)
			entry = "{" + keys[on] + "}"
		}
		alphabet = append(alphabet, entry)
	}
	start := list(w.Starts)
	if len(w.Starts) == 1 {
		start = names[w.Starts[0]]
	}
	w.Printf("{\n  \"states\": [%s],\n  \"alphabet\": [%s],\n  \"start\": %s,\n", strings.Join(names, ", "), strings.Join(alphabet, ", "), start)
	if w.Has&draft.Weights != 0 {
		w.Printf("  %q: true,\n", weightedKey)
	}
	if w.Has&draft.StateTags == 0 {
		w.Printf("  \"finals\": %s,\n", list(w.Finals()))
	} else {
		for _, q := range w.Finals() {
			tags = append(tags, names[q]+": "+quoted(w.Output(w.Tags[q])))
		}
		w.Printf("  \"tags\": {%s},\n", block(tags))
	}
	for _, t := range w.Transitions {
		transitions = append(transitions, `{"from": `+names[t.From]+", "+keys[t.On]+`, "to": `+names[t.To]+"}")
	}
	w.Printf("  \"transitions\": [%s]\n}\n", block(transitions))
}
