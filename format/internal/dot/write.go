package dot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Sizes, in characters, that keep a picture readable.
const (
	nodeWidth   = 10 // a merged state's name breaks after a comma from here on
	edgeWidth   = 24 // and so does a list of symbols
	loopWidth   = 6  // sooner on a loop, for whose label Graphviz leaves no room at the sides
	longestName = 60 // a longer name is cut short, and is whole in the tooltip
)

// Write writes a picture of the automaton.
func Write(w *draft.Writer) {
	k := kind{pairs: w.Has&draft.SymbolPairs != 0, outputs: w.Has&draft.StateTags != 0, allAccept: w.IsMealy()}
	if w.Has&draft.Weights != 0 {
		w.Warn("format %s only shows the weights: read back, they are part of the names", w.Format)
	}
	w.WriteString("digraph {\n")
	for name, known := range kinds {
		if known == k {
			w.Printf("\t%s=%s;\n", kindAttr, name)
		}
	}
	w.WriteString("\trankdir=LR;\n\tnode [shape=circle];\n")
	// Double circles say nothing in a Mealy or Moore machine, and other tools take
	// them for the sign of an acceptor.
	showFinals := !k.allAccept && (!k.outputs || slices.Contains(w.Tags, dfamin.Reject))
	for q, tag := range w.Tags {
		name, output := label.Quote(w.Name(dfamin.State(q)), ""), ""
		if k.outputs {
			if name = label.Quote(w.Name(dfamin.State(q)), "/|"); tag != dfamin.Reject {
				output = " / " + label.Quote(w.Output(tag), "/|")
			}
		}
		shown, more := name, ""
		if utf8.RuneCountInString(name) > longestName {
			shown, more = fmt.Sprintf("%.*s…", longestName, name), ", tooltip="+dotString(name+output)
		}
		if showFinals && tag != dfamin.Reject {
			more += ", shape=doublecircle"
		}
		w.Printf("\t%d [label=%s%s];\n", q, dotString(wrap(strings.SplitAfter(shown, ","), "", nodeWidth)+output), more)
	}
	for i, q := range w.Starts {
		w.Printf("\t__start%d [label=\"\", shape=none, width=0, height=0];\n\t__start%d -> %d;\n", i, i, q)
	}
	for _, row := range w.BySource() {
		slices.SortFunc(row, func(s, t draft.Transition) int { return cmp.Or(cmp.Compare(s.To, t.To), cmp.Compare(s.On, t.On)) })
		for row = slices.Compact(row); len(row) > 0; {
			var labels []label.Label
			first, width := row[0], edgeWidth
			if first.From == first.To {
				width = loopWidth
			}
			for ; len(row) > 0 && row[0].To == first.To; row = row[1:] {
				labels = append(labels, w.Label(row[0].On))
			}
			w.Printf("\t%d -> %d [label=%s];\n", first.From, first.To, dotString(edgeLabel(labels, k, width)))
		}
	}
	w.WriteString("}\n")
}

// edgeLabel returns one label for parallel edges: a pair a line, or else a list.
func edgeLabel(labels []label.Label, k kind, width int) string {
	items := make([]string, len(labels))
	for i, l := range labels {
		if items[i] = l.In; k.pairs {
			items[i] = label.QuoteSymbol(l.In, "/") + "/" + label.QuoteSymbol(l.Out, "/")
		}
	}
	if k.pairs {
		return strings.Join(items, "\n")
	}
	items = label.FoldRuns(items)
	for i := range len(items) - 1 {
		items[i] += ","
	}
	return wrap(items, " ", width)
}

// wrap joins pieces with glue, or with a line break once a line has the given width.
func wrap(pieces []string, glue string, width int) string {
	var text strings.Builder
	column := 0
	for i, piece := range pieces {
		if column >= width {
			text.WriteByte('\n')
			column = 0
		} else if i > 0 {
			text.WriteString(glue)
			column += len(glue)
		}
		text.WriteString(piece)
		column += utf8.RuneCountInString(piece)
	}
	return text.String()
}

// dotString returns the quoted string that Graphviz shows as text.
func dotString(text string) string {
	const longestLine = 4096 // Graphviz fails on 16 KiB without a break
	quoted, lineStart := []byte{'"'}, 0
	for i, c := range text {
		switch {
		case c == '"' || c == '\\':
			quoted = append(quoted, '\\', byte(c))
		case c == '\n':
			quoted = append(quoted, `\n`...)
		case c == '&' && !strings.HasPrefix(text[i:], "& "): // it might open an entity
			quoted = append(quoted, "&amp;"...)
		case c == utf8.RuneError: // which some parsers take for bad UTF-8
			quoted = append(quoted, "&#65533;"...)
		default:
			quoted = utf8.AppendRune(quoted, c)
		}
		if len(quoted)-lineStart > longestLine {
			quoted = append(quoted, "\\\n"...)
			lineStart = len(quoted)
		}
	}
	return string(append(quoted, '"'))
}
