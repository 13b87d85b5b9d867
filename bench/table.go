package main

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// A table is rows of cells, the headings first.
type table [][]string

// add starts a row.
func (t *table) add(cells ...string) { *t = append(*t, cells) }

// extend adds cells to the last row.
func (t table) extend(cells ...string) { t[len(t)-1] = append(t[len(t)-1], cells...) }

// print writes t as Markdown that is also aligned as plain text. A table of
// headings alone is left out.
func (t table) print(w io.Writer) {
	if len(t) < 2 {
		return
	}
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], 2, utf8.RuneCountInString(cell))
		}
	}
	fmt.Fprintln(w)
	for r, row := range t {
		fmt.Fprintf(w, "| %-*s |", widths[0], row[0])
		for i, cell := range row[1:] {
			fmt.Fprintf(w, " %*s |", widths[i+1], cell)
		}
		if r == 0 {
			fmt.Fprintf(w, "\n|%s|", strings.Repeat("-", widths[0]+2))
			for _, width := range widths[1:] {
				fmt.Fprintf(w, "%s:|", strings.Repeat("-", width+1))
			}
		}
		fmt.Fprintln(w)
	}
}

// none fills a cell that has no figure.
const none = "–"

// codeCell shows a pattern, whose bars would otherwise end the cell.
func codeCell(pattern string) string { return "`" + strings.ReplaceAll(pattern, "|", `\|`) + "`" }

func duration(seconds float64) string {
	switch {
	case seconds < 1e-5:
		return fmt.Sprintf("%.1f µs", seconds*1e6)
	case seconds < 1e-3:
		return fmt.Sprintf("%.0f µs", seconds*1e6)
	case seconds < 0.01:
		return fmt.Sprintf("%.1f ms", seconds*1e3)
	}
	return fmt.Sprintf("%.0f ms", seconds*1e3)
}

func megabytes(bytes float64) string {
	if bytes < 1e7 {
		return fmt.Sprintf("%.1f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.0f MB", bytes/1e6)
}

func times(ratio float64) string { return fmt.Sprintf("%.1f×", ratio) }

func fraction(ratio float64) string { return fmt.Sprintf("%.2f", ratio) }

// count returns n with commas between its thousands.
func count(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}
