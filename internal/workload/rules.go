package workload

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// ruleShapes are the subset automata of the corpus's network rule sets: all those
// that Determinize makes within its default limit.
var ruleShapes = []shape{
	ruleSet("chat"), ruleSet("classification-100g"), ruleSet("dos"), ruleSet("netbios"), ruleSet("nntp"),
	ruleSet("pop3"), ruleSet("smtp-malicious"), ruleSet("sprobe"), ruleSet("tftp"), ruleSet("web-frontpage"),
}

// ruleSet returns the shape of one rule set. A scale above 1 adds nothing to it.
func ruleSet(name string) shape {
	return shape{"rules-" + name, 1, func(s source) (*Automaton, error) {
		if s.Corpus == "" {
			return nil, fmt.Errorf("%w (it needs the corpus; set DFAMIN_CORPUS)", os.ErrNotExist)
		}
		d, err := determinized(filepath.Join(s.Corpus, "nfas", name+".mata.gz"))
		if err != nil {
			return nil, err
		}
		return fromDFA(d).pruned(s.scaled(d.NumStates())), nil
	}}
}

// pruned keeps the first n states, as a filter does that must fit into hardware: a
// text that goes further is accepted, whatever follows.
func (a *Automaton) pruned(n int) *Automaton {
	if n >= len(a.arcs) {
		return a
	}
	a.arcs, a.tags = append(a.arcs[:n], nil), append(a.tags[:n], dfamin.Accept)
	for _, row := range a.arcs {
		for i := range row {
			row[i].to = min(row[i].to, dfamin.State(n))
		}
	}
	for on := range 256 {
		a.add(n, on+1, n)
	}
	return a
}

// latest is the last subset automaton made. One takes up to seconds, and is often
// wanted again at once, in another size or variant.
var latest struct {
	sync.Mutex
	path string
	d    *dfamin.DFA
}

func determinized(path string) (*dfamin.DFA, error) {
	latest.Lock()
	defer latest.Unlock()
	if latest.path == path {
		return latest.d, nil
	}
	a, _, err := format.ReadFile(path, format.Options{})
	if err != nil {
		return nil, err
	}
	n, err := a.NFA()
	if err != nil {
		return nil, err
	}
	d, err := n.Determinize(context.Background(), 0)
	if err != nil {
		return nil, err
	}
	latest.path, latest.d = path, d
	return d, nil
}
