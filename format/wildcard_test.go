package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// difference returns a word on which two automata differ, or "".
func difference(t *testing.T, a, b *format.Automaton) string {
	a, b = format.Align(a, b)
	word, differ := dfamin.Counterexample(must(minimal(t, a).DFA()), must(minimal(t, b).DFA()))
	if !differ {
		return ""
	}
	return a.Spell(word)
}

func TestAlignWidensWildcards(t *testing.T) {
	expand := strings.NewReplacer("@@", "@_IDENTITY_SYMBOL_@", "?", "@_UNKNOWN_SYMBOL_@", ";", "\n").Replace
	for _, c := range []struct{ a, b, want string }{
		{"0 1 @@;1", "0 1 @@;0 1 a;1", ""},
		{"0 1 @@;1", "0 1 @@;0 2 a;1", `"a"`},
		{"0 1 @@;0 2 0x20;1", "0\t1\t@@;0\t2\t ;1", ""},
		{"0 1 @@;1", "0 1 @@;0 2 @U.F.X@;1", ""},
		{"0 1 ? x;0 1 x x;1", "0 1 ? x;0 1 x x;0 1 a x;1", ""},
		{"0 1 x ?;1", "0 1 x ?;0 2 a a;1", "[x/a]"},
		{"0 1 ? ?;1", "0 1 ? ?;0 1 a ?;0 1 ? a;0 1 b ?;0 1 ? b;0 1 a b;0 1 b a;1", ""},
		{"0 1 @@ 0.5;1", "0 1 @@ 0.5;0 1 a 0.5;1", ""},
		{"0 1 @@;1", "0 1 @@;0 1 a 0.5;0 1 a;1", "[a/0.5]"},
		{"0 1 @@;0 2 a;1", "0 1 @@;0 2 a 0.5;1", ""},
		{"0 1 ? x 2;0 1 x x;1", "0 1 ? x 2;0 1 x x;0 1 a x 2;1", ""},
	} {
		a, b := read(t, expand(c.a), options{}), read(t, expand(c.b), options{})
		if got := [2]string{difference(t, a, b), difference(t, b, a)}; got != [2]string{c.want, c.want} {
			t.Errorf("%s and %s differ on %q, want %q", c.a, c.b, got, c.want)
		}
	}
}

func TestLostSymbolBesideAWeightedWildcard(t *testing.T) {
	for text, warns := range map[string]bool{
		"0 1 @_IDENTITY_SYMBOL_@ 0.5\n0 2 b\n1":        true,
		"0 1 @_IDENTITY_SYMBOL_@\n0 1 b\n0 2 b 0.5\n1": false,
	} {
		warnings := must(format.Write(new(strings.Builder), minimal(t, read(t, text, options{})), format.ATT))
		if warns != strings.Contains(fmt.Sprint(warnings), "will now match") {
			t.Errorf("%q is written with %v, want a warning: %v", text, warnings, warns)
		}
	}
}

// Each group is one relation, which foma writes over different alphabets.
func TestWildcardsOfFoma(t *testing.T) {
	w := newWorkshop(t, "foma")
	var all []*format.Automaton
	var group []int
	for i, same := range [][]string{{"?*", "[?|a]*", "[?|b|c]*"}, {"?:x", "?:x | a:x"}, {"?:?", "?:? | a:b"}, {"a -> b", "[a -> b] .o. [?|c]*"}, {"a -> c"}} {
		for _, expression := range same {
			w.run("foma", "-q", "-e", fmt.Sprintf("regex %s;", expression), "-e", "write att out.att", "-s")
			all, group = append(all, read(t, string(must(os.ReadFile(filepath.Join(w.dir, "out.att")))), options{})), append(group, i)
		}
	}
	for i, a := range all {
		for j, b := range all {
			if word := difference(t, a, b); (word == "") != (group[i] == group[j]) {
				t.Errorf("expressions %d and %d differ on %q", i, j, word)
			}
		}
	}
}
