package dot

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

var (
	htmlBreak  = regexp.MustCompile(`(?i)<br\b[^>]*>`)
	htmlRows   = regexp.MustCompile(`(?i)</tr>\s*(<hr/>\s*)?<tr\b[^>]*>`)
	htmlCell   = regexp.MustCompile(`(?is)<td\b[^>]*>(.*?)</td>`)
	htmlTag    = regexp.MustCompile(`<[^>]*>`)
	htmlEntity = regexp.MustCompile(`&#?\w+;`)

	anyEscape = regexp.MustCompile(`(?s)\\.`)

	// typedEscape first tries the escapes of other languages, which people and tools put
	// in labels though Graphviz shows them without the backslash.
	typedEscape = regexp.MustCompile(`(?s)\\(?:lambda\b|u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|x[[:xdigit:]]{2}|[dws]\b|t\b|.)`)
)

// shownText returns the text that Graphviz shows for a label of the node with the given
// id. The cells of a table are joined by "|", as in a record.
func shownText(text, id string) string {
	if source, ok := strings.CutPrefix(text, htmlMark); ok {
		return strings.Join(cells(source), "|")
	}
	return unescape(text, anyEscape, func(escape string) string {
		if escape != `\N` {
			return escape[1:]
		}
		name := id
		id = "" // once is enough, and keeps the text linear in the file
		return name
	})
}

// edgeText returns the text of an edge's label, with a line for each row of a table. If
// it may have been typed, the escapes that label.Parse knows are left in it.
func edgeText(text string, typed bool) string {
	switch source, isHTML := strings.CutPrefix(text, htmlMark); {
	case isHTML:
		rows := htmlRows.Split(source, -1)
		for i, row := range rows {
			rows[i] = rowText(cells(row))
		}
		text = strings.Join(rows, "\n")
	case typed:
		text = unescape(text, typedEscape, func(escape string) string {
			if len(escape) > 2 && escape[1] < 0x80 || strings.Contains("dwst-]", escape[1:]) {
				return escape
			}
			return escape[1:]
		})
	default:
		text = shownText(text, "")
	}
	return strings.Trim(text, "\n")
}

// unstack rewrites the labels of a Mealy machine that has each input above its output, as
// in <in<br/>out>, as rows of a table.
func unstack(r *draft.Reader, g *graph) {
	if r.Opts.Labels != "" || slices.ContainsFunc(g.nodes, func(n node) bool { return n.final() }) || !all(g.edges, func(e edge) bool {
		if !strings.HasPrefix(e.label, htmlMark) {
			return e.label == ""
		}
		lines := htmlBreak.Split(e.label, 3)
		return len(lines) == 2 && !strings.ContainsAny(lines[0], "/<")
	}) {
		return
	}
	for i, e := range g.edges {
		if lines := htmlBreak.Split(plain(e.label), 2); len(lines) == 2 {
			r.Warn(e.line, "Labels", "no final state, so the two lines of each label are read as an input and an output")
			g.edges[i].label = htmlMark + "<td>" + lines[0] + "</td><td>/</td><td>" + lines[1] + "</td>"
		}
	}
}

// rowText joins the cells of a row as a list, or as a pair if they are input, "/" and
// output, as LearnLib writes them.
func rowText(cells []string) string {
	if len(cells) != 3 || strings.TrimSpace(cells[1]) != "/" {
		return strings.Join(cells, ", ")
	}
	side := func(cell string) string {
		if cell = strings.TrimSpace(cell); cell == "" {
			return "ε"
		}
		return label.Quote(cell, "/")
	}
	return side(cells[0]) + "/" + side(cells[2])
}

// unescape resolves line breaks, entities and, by a function, the other escapes.
func unescape(text string, escapes *regexp.Regexp, other func(string) string) string {
	if !strings.ContainsAny(text, `\&`) {
		return text
	}
	text = escapes.ReplaceAllStringFunc(text, func(escape string) string {
		if escape == `\n` || escape == `\l` || escape == `\r` {
			return "\n"
		}
		return other(escape)
	})
	return htmlEntity.ReplaceAllStringFunc(text, html.UnescapeString)
}

// cells returns the text of each cell in some HTML, or else all its text as one.
func cells(source string) (texts []string) {
	for _, m := range htmlCell.FindAllStringSubmatch(source, -1) {
		texts = append(texts, m[1])
	}
	if texts == nil {
		texts = []string{source}
	}
	for i, text := range texts {
		text = htmlBreak.ReplaceAllString(strings.ReplaceAll(text, "\n", " "), "\n")
		texts[i] = htmlEntity.ReplaceAllStringFunc(htmlTag.ReplaceAllString(text, ""), html.UnescapeString)
	}
	return texts
}
