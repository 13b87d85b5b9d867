package workload

import (
	"cmp"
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

const rulesPrefix = "rules-"

// ruleSet returns the shape of one rule set. A scale above 1 adds nothing to it.
func ruleSet(name string) shape {
	return shape{rulesPrefix + name, 1, func(s source) (*Automaton, error) {
		path, err := s.rulesFile(name)
		if err != nil {
			return nil, err
		}
		d, err := determinized(path)
		if err != nil {
			return nil, err
		}
		return pruned(d, s.scaled(d.NumStates())), nil
	}}
}

func (s Spec) rulesFile(name string) (string, error) {
	path := filepath.Join(cmp.Or(s.Corpus, os.Getenv("DFAMIN_CORPUS")), "nfas", name+".mata.gz")
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("%w (it needs the corpus; set DFAMIN_CORPUS)", err)
	}
	return path, nil
}

// pruned keeps the first n states, as a filter does that must fit into hardware: a
// text that goes further is accepted, whatever follows.
func pruned(d *dfamin.DFA, n int) *Automaton {
	if n >= d.NumStates() {
		return fromDFA(d, d.NumStates(), 1)
	}
	a := fromDFA(d, n, 1)
	a.arcs, a.tags = append(a.arcs, nil), append(a.tags, dfamin.Accept)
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
