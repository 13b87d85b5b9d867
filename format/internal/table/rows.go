package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
	"github.com/dfamin/dfamin/format/internal/outline"
)

// This file reads a grid as a transition table.

// table reads a grid with a row for each state and a column for each symbol.
func (p *parser) table(g *grid) {
	heads, _, _ := g.heads()
	roles := p.columns(g, heads)
	rows := p.states(g, heads, roles)
	for _, r := range rows {
		p.attributes(g, r, roles)
	}
	p.declare()
	labels := p.labels(g, roles)
	acceptor := p.keyed().Is(outline.Final) || p.Given.Is(outline.Final) || slices.ContainsFunc(p.Tags, func(t dfamin.Tag) bool { return t != dfamin.Reject })
	var targets []target
	for _, r := range rows {
		for column, cell := range r.cells {
			if column >= len(roles) || roles[column] != outline.On {
				continue
			}
			targets = p.known.targets(targets[:0], cell)
			if !acceptor && len(targets) == 2 && cell[0] != '{' && !p.known.names[targets[1].state] && isNumber(targets[1].state) {
				targets = append(targets[:0], target{targets[0].state, targets[1].state, true}) // "B,0" in a Mealy machine
			}
			for _, t := range targets {
				if p.Mention(0, t.state); !p.known.names[t.state] {
					p.Ignore(r.line, "state %s has no row, so it has no transitions", draft.Show(t.state))
				}
				p.add(r.line, r.state, labels[column], t)
			}
		}
	}
	p.mark()
	if len(p.Starts) == 0 && p.Opts.Start == "" && len(rows) > 0 {
		p.Starts = []dfamin.State{rows[0].state}
		p.Warn(rows[0].line, "Start", `no state is marked with "->", so the first, %s, is the start`, draft.Show(p.Names[rows[0].state]))
	}
}

// columns returns what each column holds. On is the targets of a symbol, Kind is marks, and
// Start or Final is yes or no. A heading such as "start" may also be a symbol, so the cells decide.
func (p *parser) columns(g *grid, heads roster) []outline.Role {
	type survey struct{ filled, states, marks, truths int }
	surveys := make([]survey, len(g.headings.cells))
	for _, r := range g.rows {
		if len(r.cells) > len(surveys) {
			surveys = append(surveys, make([]survey, len(r.cells)-len(surveys))...)
		}
		for column, cell := range r.cells {
			if s := &surveys[column]; column != g.key && !isNone(cell) && r.at(g.key) != "" {
				s.filled++
				if heads.knowsAny(cell) {
					s.states++
				} else if _, ok := onlyMarks(cell); ok {
					s.marks++
				}
				if _, ok := outline.Truth(cell); ok {
					s.truths++
				}
			}
		}
	}
	roles := make([]outline.Role, len(surveys))
	for column, s := range surveys {
		heading := g.headings.at(column)
		role := outline.RoleOf(heading)
		if isShort(heading) && (s.states > 0 || s.filled == 0) && column > g.key {
			role = 0
		}
		flag := role & both
		switch {
		case column == g.key:
			roles[column] = outline.State
		case flag != 0 && s.truths == s.filled && (s.filled > 0 || column < g.key):
			if roles[column] = flag; column > g.key && s.states == s.filled && strings.EqualFold(heading, "start") {
				p.Warn(g.headings.line, "", "column %s is read as yes or no; if it is a symbol, put it in quotes", draft.Show(heading))
			}
		case role.Is(outline.Output) && (s.states < s.filled || s.filled == 0 || s.truths == s.filled || strings.EqualFold(heading, "output")):
			roles[column] = outline.Output
		case s.filled > 0 && s.marks == s.filled && (heading == "" || role != 0 || column < g.key || strings.Contains(heading, "/")):
			roles[column] = outline.Kind
		case column < g.key && heading == "" && s.filled > 0 && s.marks+s.states == s.filled && s.filled < len(g.rows):
			roles[column] = outline.Kind // S and F, which are states too
		case role.Is(outline.Remark) && (s.states < s.filled || strings.ContainsAny(heading, "*c")) && !isShort(heading):
			roles[column] = outline.Remark
		case g.mayBeSymbol(column) && (s.states > 0 || s.filled == 0 || s.marks == s.filled && flag == 0):
			roles[column] = outline.On
		case column > g.key && heading == "":
		case s.filled > 0:
			if roles[column] = outline.Remark; column > g.key && len(p.parts) > 0 && flag == 0 {
				roles[column] = outline.On // its states may be declared
			} else {
				p.Ignore(g.headings.line, "column %d, %s, is ignored: it holds neither targets nor marks", column+1, draft.Show(heading))
			}
		}
	}
	return roles
}

// A stateRow is a row that has been found to stand for a state.
type stateRow struct {
	row
	state dfamin.State
}

// states makes a state of each row, but for notes and for lines such as "final,q2".
func (p *parser) states(g *grid, heads roster, roles []outline.Role) (rows []stateRow) {
	mentioned, exact := p.ends(), map[string]bool{}
	mentioned[p.Opts.Start] = true
	var marked outline.Role
	var targets []target
	for _, r := range g.rows {
		head, kind := unmark(r.at(g.key))
		exact[head], marked = true, marked|kind
		for column, cell := range r.cells {
			if roles[column] == outline.On {
				targets = heads.targets(targets[:0], cell)
				for _, t := range targets {
					mentioned[t.state] = true
				}
			}
		}
	}
	for _, part := range p.parts {
		if part.role == outline.States {
			for _, value := range part.values {
				mentioned[nameOf(value)] = true
			}
		}
	}
	given := marked | p.keyed()
	for i, r := range g.rows {
		head, kind := unmark(r.at(g.key))
		name, quoted := unquote(head)
		doubtful := !quoted && !mentioned[name]
		stem, more, output := doubt(head)
		if more == outline.Start && marked.Is(outline.Start) && strings.ContainsAny(head, ">→") {
			more = outline.Final // the arrow leads out
		}
		if doubtful && stem != "" && !exact[stem] && (mentioned[stem] || more != outline.Final || strings.ContainsAny(head, "0123456789 (+")) {
			if name, kind, doubtful = stem, kind|more, false; more != 0 && (!mentioned[stem] || strings.ContainsAny(head, "+-→←")) {
				p.Warn(r.line, "", `row %s is read as %s with a mark; "->" and "*" leave no doubt`, draft.Show(head), draft.Show(stem))
			}
		} else {
			output = ""
		}
		if (doubtful || name == "") && (i > 0 || name == "") {
			cells := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
			if len(cells) == 1 {
				cells = fields(cells[0], " ")
			}
			if len(r.cells) > g.key+1 && kind == 0 && (name == g.headings.at(g.key) && r.at(g.key+1) == g.headings.at(g.key+1) || isTitled(head) && !heads.knowsAny(r.at(g.key+1))) {
				draft.Fail(r.line, "this line opens a second table: a file holds one table")
			} else if part, ok := keyword(r.line, cells); ok && kind == 0 && part.role != outline.Transitions && !given.Is(part.role) {
				part.doubtful = true
				p.parts = append(p.parts, part)
				continue
			} else if g.isNote(r, heads, roles) {
				p.Ignore(r.line, "this line is ignored, as it is not a row of the table: %s", draft.Show(strings.Join(cells, " ")))
				continue
			}
		}
		switch {
		case name == "":
			draft.Fail(r.line, "this row names no state")
		case len(r.cells) == 1 && strings.Contains(head, " ") && !quoted && !mentioned[name] && g.unplaced != 0:
			draft.Fail(r.line, `this row has too few cells, and they are not under their headings: write "-" for a missing one`)
		case p.known.names[name]:
			draft.Fail(r.line, "there is a second row for %s: a file holds one table, with one row for each state", draft.Show(name))
		}
		p.known.add(name)
		q := p.State(name)
		if p.Mark(q, kind); output != "" {
			p.Tags[q] = p.Tag(output)
		}
		rows = append(rows, stateRow{r, q})
	}
	return rows
}

// isNote reports whether a row that no cell mentions is prose, such as a legend.
func (g *grid) isNote(r row, heads roster, roles []outline.Role) bool {
	known, unknown := 0, 0
	for column, cell := range r.cells {
		if column == g.key || column < g.key && roles[column] == 0 || isNone(cell) || roles[column]&^outline.On != 0 {
			continue
		}
		if heads.knowsAll(cell) {
			known++
		} else {
			unknown++
		}
	}
	if known+unknown > 0 {
		return (known == 0 || unknown > 2*known) && r.at(g.key) != ""
	}
	head, _ := unmark(r.at(g.key))
	parts := fields(head, " ")
	return head == "" || len(parts) > 1 && slices.ContainsFunc(parts[1:], func(word string) bool { return !isNone(word) && !heads.knowsAll(word) })
}

// attributes reads the cells of a row that are about its state.
func (p *parser) attributes(g *grid, r stateRow, roles []outline.Role) {
	output := ""
	for column, cell := range r.cells {
		switch role := roles[column]; {
		case cell == "":
		case role.Is(both):
			if yes, _ := outline.Truth(cell); yes {
				p.Mark(r.state, role)
			}
		case role == outline.Output && (cell != "-" && cell != "–" && cell != "—"):
			output = cell
		case role == outline.Kind || role == 0 && !isNone(cell):
			kind, ok := onlyMarks(cell)
			if !ok {
				draft.Fail(r.line, "cell %s is under no heading: the row has more cells than the table has columns", draft.Show(cell))
			}
			p.Mark(r.state, kind)
		}
	}
	if output != "" {
		output, _ = unquote(output)
		p.Tags[r.state] = p.Tag(output)
	}
}

// wrapped is a heading that says more than its symbol: "δ(q,a)", "on a" or "x=0".
var wrapped = regexp.MustCompile(`^(?:δ|delta|d|f|move)\s*\([^,]*,\s*(.+?)\s*\)$|` +
	`^(?i)(?:(?:next state|next|to|transition)[ _]*)?\(?(?:(?:on|for|if|with|when|input|symbol|read)[ _:=]+|\pL\s*=\s*)+([^\s()]+)\)?$`)

// labels returns the label of each column of targets.
func (p *parser) labels(g *grid, roles []outline.Role) []label.Item {
	labels, bare := make([]label.Item, len(roles)), make([]label.Item, len(roles))
	seen := map[label.Item]bool{}
	example, all := "", p.Opts.Labels != draft.Whole
	for column, role := range roles {
		if role != outline.On {
			continue
		}
		heading := g.headings.at(column)
		labels[column] = itemOf(heading)
		if bare[column] = labels[column]; seen[labels[column]] {
			draft.Fail(g.headings.line, "there is a second column for %s", draft.Show(heading))
		}
		seen[labels[column]] = true
		if m := wrapped.FindStringSubmatch(heading); m != nil && !p.symbols.Lists(heading) {
			example, bare[column] = heading, itemOf(m[1]+m[2])
		} else if !label.LooksLikeEpsilon(heading) {
			all = false
		}
	}
	if len(seen) == 0 {
		draft.ErrorAt(g.headings.line, "no column holds the names of rows, so this is not a transition table").See("Format").Raise()
	}
	if all && example != "" {
		labels = bare
		p.Warn(g.headings.line, "Labels", "a heading such as %s is read as the symbol that ends it", draft.Show(example))
	}
	for column, role := range roles {
		if role == outline.On && p.Opts.Labels != draft.Letters { // an empty column is a symbol too
			p.symbols.Of(g.headings.line, labels[column])
		}
	}
	return labels
}

func itemOf(text string) label.Item {
	name, quoted := unquote(text)
	return label.Item{Name: name, Quoted: quoted}
}
