package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// maxTableStates is the most states whose table still fits a wide terminal.
const maxTableStates = 40

func (s *session) explain(ctx context.Context, operands []string) error {
	a, d, err := s.loadDFA(ctx, operands[0])
	if err != nil {
		return err
	}
	if len(operands) > 1 {
		return s.explainPair(a, d, operands[1:])
	}
	name := func(q dfamin.State) string { return display(a.Name(q)) }
	stop := s.showProgress("finding the classes")
	var classes [][]string
	for q, class := range dfamin.Classes(d) {
		if int(class) == len(classes) {
			classes = append(classes, nil)
		}
		classes[class] = append(classes[class], name(dfamin.State(q)))
	}
	unreachable, dead := useless(a)
	stop()

	s.printf("Classes of equivalent states (%d, of %s):\n", len(classes), count(d.NumStates(), "state"))
	for _, members := range classes {
		s.printf("  %s\n", strings.Join(members, " "))
	}
	if len(unreachable)+len(dead) > 0 {
		s.printf("\nMinimizing also drops the states that are\n  unreachable: %s\n  dead:        %s\n", some(unreachable), some(dead))
	}
	if d.NumStates() > maxTableStates {
		s.note("the table is printed for at most %d states; name two states to see why they differ", maxTableStates)
		return nil
	}
	s.printf("\nA shortest word that tells each pair apart (\"\" is the empty word), or – if none does:\n\n")
	s.printf("%s\n", dfamin.NewPairTable(d).Text(name, a.Spell))
	return nil
}

func (s *session) explainPair(a *format.Automaton, d *dfamin.DFA, names []string) error {
	var pair [2]dfamin.State
	for i, name := range names {
		if pair[i] = a.State(name); pair[i] == dfamin.NoState {
			all := make([]string, len(a.Tags))
			for q := range all {
				all[q] = a.Name(dfamin.State(q))
			}
			return fmt.Errorf("no state is named %q; there are %s", name, some(all))
		}
	}
	word, differ := dfamin.Distinguish(d, pair[0], pair[1])
	if !differ {
		s.printf("%s and %s are equivalent\n", display(names[0]), display(names[1]))
		return nil
	}
	s.printf("%s and %s differ: %s\n", display(names[0]), display(names[1]), a.Spell(word))
	for i, q := range pair {
		end, where := follow(d, q, word), "a missing transition"
		if end != dfamin.NoState {
			where = display(a.Name(end))
		}
		s.printf("  from %s it leads to %s, which %s\n", display(names[i]), where, verdict(a, d.Tag(end)))
	}
	return nil
}

// display returns a name as it is, or quoted if it has spaces or special characters.
func display(name string) string {
	if quoted := strconv.Quote(name); strings.Contains(name, " ") || quoted[1:len(quoted)-1] != name {
		return quoted
	}
	return name
}
