package dfatest_test

import (
	"slices"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

// The flaws of a work list.
const (
	smallerHalfOnly flaw = "only the smaller half of a waiting block waits"
	liveSplitter    flaw = "the splitter shrinks while it is in use"
	shortList       flaw = "a work list of 64"
	waitingMask     flaw = "waiting blocks in a mask"
	byteBlocks      flaw = "block numbers in a byte"
)

// workList is Hopcroft's algorithm, with one flaw.
func workList(f flaw) dfamin.Minimizer {
	return dfatest.Func(string(f), func(d *dfamin.DFA) (*dfamin.DFA, error) {
		d = d.Trim().Complete(nil)
		type arrival struct {
			on dfamin.Symbol
			at dfamin.State
		}
		sources, blockOfTag := map[arrival][]dfamin.State{}, map[dfamin.Tag]int{}
		var blocks [][]dfamin.State
		var waiting []int
		wait := func(b int) {
			if f == byteBlocks {
				b = int(byte(b))
			}
			if (f != shortList || len(waiting) < 64) && (f != waitingMask || b < 64) {
				waiting = append(waiting, b)
			}
		}
		class := make([]int, d.NumStates())
		for q := range dfamin.State(len(class)) {
			for on, to := range d.Transitions(q) {
				sources[arrival{on, to}] = append(sources[arrival{on, to}], q)
			}
			if _, seen := blockOfTag[d.Tag(q)]; !seen {
				wait(len(blocks))
				blockOfTag[d.Tag(q)], blocks = len(blocks), append(blocks, nil)
			}
			class[q] = blockOfTag[d.Tag(q)]
			blocks[class[q]] = append(blocks[class[q]], q)
		}
		split := func(b int, part []dfamin.State) {
			fresh := len(blocks)
			for _, q := range part {
				class[q] = fresh
			}
			blocks = append(blocks, part)
			blocks[b] = slices.DeleteFunc(slices.Clone(blocks[b]), func(q dfamin.State) bool { return class[q] != b })
			if len(part) <= len(blocks[b]) || f != smallerHalfOnly && slices.Contains(waiting, b) {
				wait(fresh)
			} else {
				wait(b)
			}
		}
		for alphabet := d.Alphabet(); len(waiting) > 0; {
			b := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			splitter := blocks[b]
			for _, on := range alphabet {
				if f == liveSplitter {
					splitter = blocks[b]
				}
				var touched []int
				parts := map[int][]dfamin.State{}
				for _, at := range splitter {
					for _, q := range sources[arrival{on, at}] {
						if parts[class[q]] = append(parts[class[q]], q); len(parts[class[q]]) == 1 {
							touched = append(touched, class[q])
						}
					}
				}
				for _, c := range touched {
					if len(parts[c]) < len(blocks[c]) {
						split(c, parts[c])
					}
				}
			}
		}
		return slip{}.quotient(d, class)
	})
}

func TestEachFlawOfAWorkListIsCaught(t *testing.T) {
	for _, f := range []flaw{none, smallerHalfOnly, liveSplitter} {
		r := &recorder{TB: t}
		if dfatest.Small(r, workList(f)); (r.failure == "") != (f == none) {
			t.Errorf("%s: the failure is %q", f, r.failure)
		}
	}
	for _, f := range []flaw{shortList, waitingMask, byteBlocks} {
		if !caught(t, workList(f), "", 0) {
			t.Errorf("missed: %s", f)
		}
	}
}
