package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
)

// maxTableStates is the most states whose table still fits a wide terminal.
const maxTableStates = 40

func (s *session) explainFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&s.steps, "steps", false, "show the partition after each round and what split each block, in place of the table")
	flags.StringVar(&s.to, "to", "text", "the `style` of the output: text or markdown")
}

func (s *session) explain(ctx context.Context, operands []string) error {
	p := page{s.results, s.to == "markdown"}
	if !p.markdown && s.to != "text" {
		return fmt.Errorf("cannot explain in format %q: --to takes text or markdown", s.to)
	}
	in, err := s.loadStates(ctx, operands[0])
	if err != nil {
		return err
	}
	var pair []dfamin.State
	for _, name := range operands[1:] {
		q := in.State(name)
		if q == dfamin.NoState {
			all := make([]string, len(in.Tags))
			for q := range all {
				all[q] = in.Name(dfamin.State(q))
			}
			return fmt.Errorf("no state is named %q; there are %s", name, some(all))
		}
		pair = append(pair, q)
	}
	if s.steps {
		s.explainSteps(in, p)
	}
	if pair != nil {
		s.explainPair(in, p, pair)
		return nil
	}
	s.explainClasses(in, p)
	if !s.steps {
		s.explainTable(in, p)
	}
	return nil
}

func (s *session) explainClasses(in *input, p page) {
	stop := s.showProgress("finding the classes")
	var classes [][]string
	for q, class := range dfamin.Classes(in.dfa()) {
		if int(class) == len(classes) {
			classes = append(classes, nil)
		}
		classes[class] = append(classes[class], display(in.Name(dfamin.State(q))))
	}
	unreachable, dead := in.useless()
	stop()

	p.heading(fmt.Sprintf("Classes of equivalent states (%d, of %s):", len(classes), count(len(in.Tags), "state")))
	for _, members := range classes {
		p.item(p.code(strings.Join(members, " ")))
	}
	if len(unreachable)+len(dead) > 0 {
		s.printf("\n")
		p.heading("Minimizing also drops the states that are")
		p.item("unreachable: " + p.code(some(unreachable)))
		p.item("dead:        " + p.code(some(dead)))
	}
}

func (s *session) explainTable(in *input, p page) {
	n := dfamin.State(len(in.Tags))
	if n > maxTableStates {
		s.note("the table is printed for at most %d states; name two states to see why they differ", maxTableStates)
		return
	}
	s.printf("\nA shortest word that tells each pair apart (%s is the empty word), or – if none does:\n\n", p.code(`""`))
	table := dfamin.NewPairTable(in.dfa())
	name := func(q dfamin.State) string { return display(in.Name(q)) }
	if !p.markdown {
		s.printf("%s\n", table.Text(name, in.spell))
		return
	}
	head := []string{""}
	for q := range max(n-1, 1) {
		head = append(head, p.code(name(q)))
	}
	p.row(head)
	s.printf("|%s\n", strings.Repeat("---|", len(head)))
	for r := dfamin.State(1); r < n; r++ {
		cells := make([]string, len(head))
		cells[0] = p.code(name(r))
		for q := range r {
			if word, differ := table.Word(q, r); differ {
				cells[1+q] = p.code(in.spell(word))
			} else {
				cells[1+q] = "–"
			}
		}
		p.row(cells)
	}
}

func (s *session) explainPair(in *input, p page, pair []dfamin.State) {
	name := func(q dfamin.State) string { return p.code(display(in.Name(q))) }
	word, differ := dfamin.Distinguish(in.dfa(), pair[0], pair[1])
	if !differ {
		s.printf("%s and %s are equivalent\n", name(pair[0]), name(pair[1]))
		return
	}
	p.heading(fmt.Sprintf("%s and %s differ: %s", name(pair[0]), name(pair[1]), p.code(in.spell(word))))
	for _, q := range pair {
		end := follow(in.dfa(), q, word)
		where := "a missing transition"
		if end != dfamin.NoState {
			where = name(end)
		}
		p.item(fmt.Sprintf("from %s it leads to %s, which %s", name(q), where, verdict(in.Automaton, in.dfa().Tag(end))))
	}
}

// A page prints lists under headings, as plain text or as Markdown.
type page struct {
	out      io.Writer
	markdown bool
}

func (p page) heading(text string) {
	if p.markdown {
		text = "**" + text + "**\n"
	}
	fmt.Fprintln(p.out, text)
}

func (p page) item(text string) {
	bullet := " "
	if p.markdown {
		bullet = "-"
	}
	fmt.Fprintln(p.out, bullet, text)
}

// row prints a row of a Markdown table.
func (p page) row(cells []string) {
	for _, cell := range cells {
		fmt.Fprintf(p.out, "| %s ", strings.ReplaceAll(cell, "|", `\|`))
	}
	fmt.Fprintln(p.out, "|")
}

// code returns names or words so that Markdown shows them as they are.
func (p page) code(text string) string {
	if !p.markdown {
		return text
	}
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + text + fence
}
