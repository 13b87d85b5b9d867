package dot

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Ragel's label is a list of keys and runs such as 'a'..'z', or DEF for the keys on no
// other edge of the state, and then perhaps " / " and actions. A key is a character's
// code, which may be a signed byte; with -p it is quoted if it can be printed.

const ragelKey = `(-?\d{1,9}|SP|'(?:\\[abfnrtv]|.)')`

var ragelItem = regexp.MustCompile(`^` + ragelKey + `(?:\.\.` + ragelKey + `)?(, |$| / )`)

// A keyRun is the keys from low to high.
type keyRun struct{ low, high int }

// ragel reads the output of ragel -V.
func ragel(r *draft.Reader, g *graph) labelReader {
	entry := slices.IndexFunc(g.edges, func(e edge) bool { return g.nodes[e.from].id == "ENTRY" && e.label == "IN" })
	isAid := func(n *node) bool {
		return n.id == "ENTRY" || strings.HasPrefix(n.id, "en_") || strings.HasPrefix(n.id, "eof_") || strings.HasPrefix(n.id, "err_")
	}
	if entry < 0 || !all(g.nodes, func(n node) bool { return isAid(&n) || isNumber(n.id) }) {
		return nil
	}
	start := g.edges[entry].to
	g.nodes[start].role = startState
	for i := range g.nodes {
		if isAid(&g.nodes[i]) {
			g.nodes[i].role = marker
		}
	}
	taken := map[int][]keyRun{} // by each state's edges, those to an error too
	wide := false               // some key is no byte
	for _, e := range g.edges {
		if isAid(&g.nodes[e.from]) {
			if e.to != start {
				r.Warn(e.line, "Start", "only the main machine is read, and not the one at the entry %s", draft.Show(e.label))
			}
			continue
		}
		runs, actions, ok := ragelLabel(e.label)
		if !ok && r.Opts.Labels == "" {
			draft.ErrorAt(e.line, "label %s is more than Ragel's keys and actions, and conditions are not supported", draft.Show(e.label)).See("Labels").Raise()
		} else if actions && r.Opts.Labels == "" {
			r.Warn(e.line, "Labels", "Ragel's actions, as in %s, are left out, so states that differ only by them are merged", draft.Show(e.label))
		}
		taken[e.from] = append(taken[e.from], runs...)
		wide = wide || slices.ContainsFunc(runs, func(run keyRun) bool { return run.low < -128 || run.high > 255 })
	}
	g.edges = slices.DeleteFunc(g.edges, func(e edge) bool { return isAid(&g.nodes[e.from]) || isAid(&g.nodes[e.to]) })

	name := func(key int) string {
		if wide {
			return strconv.Itoa(key)
		}
		return label.ByteName(dfamin.Symbol(byte(key)))
	}
	return func(edges []edge) {
		for _, e := range edges {
			runs, _, _ := ragelLabel(e.label)
			if strings.HasPrefix(e.label, "DEF") {
				if wide {
					draft.ErrorAt(e.line, "DEF stands for too many keys, as they are wider than bytes").See("Labels").Raise()
				}
				others := taken[e.from]
				r.Spend(e.line, len(others), "Labels")
				runs = otherBytes(others)
			}
			for _, run := range runs {
				r.Spend(e.line, 1+run.high-run.low, "Labels")
				for key := run.low; key <= run.high; key++ {
					add(r, e, name(key), name(key))
				}
			}
		}
	}
}

// ragelLabel returns the keys of a label, which are none for DEF and EOF.
func ragelLabel(text string) (runs []keyRun, actions, ok bool) {
	if word, _, actions := strings.Cut(text, " / "); word == "DEF" || word == "EOF" {
		return nil, actions, true
	}
	key := func(text string) int {
		if text == "SP" {
			return ' '
		} else if n, err := strconv.Atoi(text); err == nil {
			return n
		}
		return int(label.Unescape(text))
	}
	for text = strings.ReplaceAll(text, `\\`, `\`); ; {
		m := ragelItem.FindStringSubmatch(text)
		if m == nil {
			return nil, false, false
		}
		run := keyRun{key(m[1]), key(m[1])}
		if m[2] != "" {
			run.high = key(m[2])
		}
		if runs = append(runs, run); m[3] != ", " || run.low > run.high {
			return runs, m[3] != "", run.low <= run.high
		}
		text = text[len(m[0]):]
	}
}

// otherBytes returns the bytes that are in none of some runs of signed or unsigned ones.
func otherBytes(runs []keyRun) (others []keyRun) {
	var taken [256]bool
	for _, run := range runs {
		for key := run.low; key <= run.high; key++ {
			taken[byte(key)] = true
		}
	}
	for key, isTaken := range taken {
		if !isTaken {
			others = append(others, keyRun{key, key})
		}
	}
	return others
}
