package dot

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format/internal/draft"
)

// An author writes random graphs that use all of the grammar.
type author struct {
	*rand.Rand
	strict bool
}

func (a author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

// several joins from one to n results of a function.
func (a author) several(n int, glue string, write func() string) string {
	parts := make([]string, 1+a.IntN(n))
	for i := range parts {
		parts[i] = write()
	}
	return strings.Join(parts, glue)
}

func (a author) id() string {
	return a.pick("a", "b", "c", "d", `"a"`, "<b>", "é_1", "-1.5", ".5", "7.", `"node"`, `"a" + "b"`, "ab", "\"a\\\nb\"", `"\""`, `"\\"`, `"\n"`, `""`, "<<i>x</i>>", `"/*"`)
}

func (a author) attrs(keys ...string) string {
	return a.several(2, "", func() string {
		return "[" + a.several(2, a.pick(",", ";", " "), func() string { return a.pick(keys...) + "=" + a.id() }) + a.pick("", ",") + "]"
	})
}

func (a author) edgeAttrs(more ...string) string {
	if a.strict { // where Graphviz loses labels that we keep
		return a.attrs("dir", "color")
	}
	return a.attrs(append(more, "label", `"label"`, "dir", "color")...)
}

func (a author) nodes() string {
	return a.several(2, ", ", func() string { return a.id() + a.pick("", "", ":p", ":p:ne") })
}

func (a author) ends(depth int) string {
	if depth == 3 || a.IntN(3) > 0 {
		return a.nodes()
	}
	return a.pick("", "subgraph ", "subgraph s ", "SubGraph s ", "subgraph t ") + a.body(depth+1)
}

func (a author) body(depth int) string {
	return "{ " + a.several(5-depth, a.pick(";", " ", "\n", " // }\n", "\n# {\n", " /* ] */ "), func() string {
		switch a.IntN(8) {
		case 0:
			return a.pick("node", "NODE") + a.attrs("shape", "label")
		case 1:
			return "edge" + a.edgeAttrs()
		case 2:
			return a.pick("label=x", "graph [shape=y]", "{}")
		case 3:
			return a.nodes() + a.attrs("shape", "label")
		case 4:
			return a.ends(depth)
		}
		return a.ends(depth) + " -> " + a.several(2, " -> ", func() string { return a.ends(depth) }) + a.pick("", a.edgeAttrs("key"))
	}) + " }"
}

// listing has gvpr print each graph as list does.
const listing = `N { printf("%s|%s|%s\n", name, aget($, "shape"), aget($, "label")) }
E { printf("%s>%s|%s|%s\n", tail.name, head.name, aget($, "label"), aget($, "dir")) }
END_G { print("END") }`

func list(g *graph) (lines []string) {
	for _, n := range g.nodes {
		lines = append(lines, fmt.Sprintf("%s|%s|%s", n.id, n.shape, plain(n.label)))
	}
	for _, e := range g.edges {
		lines = append(lines, fmt.Sprintf("%s>%s|%s|%s", g.nodes[e.from].id, g.nodes[e.to].id, plain(e.label), e.dir))
	}
	return lines
}

func TestParserAgreesWithGraphviz(t *testing.T) {
	if _, err := exec.LookPath("gvpr"); err != nil && os.Getenv("DFAMIN_NO_SKIP") == "" {
		t.Skip("Graphviz is not installed")
	}
	texts := make([]string, 2000)
	for i := range texts {
		a := author{rand.New(rand.NewPCG(1, uint64(i))), i%5 == 0}
		if texts[i] = a.pick("digraph ", "DiGraph g ", `digraph "a" + "b" `) + a.body(0); a.strict {
			texts[i] = "strict " + texts[i]
		}
	}
	gvpr := exec.Command("gvpr", "-q", listing)
	gvpr.Stdin = strings.NewReader(strings.Join(texts, "\n"))
	out, err := gvpr.Output()
	listings := strings.Split(string(out), "END\n")
	if err != nil || len(listings) != len(texts)+1 {
		t.Fatalf("gvpr listed %d of %d graphs: %v", len(listings)-1, len(texts), err)
	}
	for i, text := range texts {
		var g *graph
		if err := draft.Catch(func() { g = parse(draft.NewReader("", draft.Options{}, len(text)), text) }); err != nil {
			t.Fatalf("%v, parsing\n%s", err, text)
		}
		got, want := list(g), strings.FieldsFunc(listings[i], func(c rune) bool { return c == '\n' })
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("%s\ngot  %q\nwant %q", text, got, want)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"digraph {\na [b] }":            `2: invalid DOT: expected "=", and found "]"`,
		"digraph {\n\"a\nb\" + c }":     `3: invalid DOT: expected a string, and found "c"`,
		"digraph { a ->\n}":             `2: invalid DOT: expected a name, and found "}"`,
		"digraph { node\n-> a }":        `2: invalid DOT: expected "[", and found "->"`,
		"digraph { a:b:c:d }":           `1: invalid DOT: expected a name, and found ":"`,
		"digraph { subgraph s; }":       `1: invalid DOT: expected "{", and found ";"`,
		"digraph { a /*\n*/ // {\n":     `3: invalid DOT: expected "}", and found the end of the file`,
		"digraph { a } b":               `1: invalid DOT: expected the end of the file, and found "b"`,
		"digraph {\na [label=<<b>] }\n": `2: invalid DOT: the string that opens with < never ends`,
	} {
		err := draft.Catch(func() { parse(draft.NewReader("", draft.Options{}, 0), text) })
		if e, ok := err.(*draft.Error); !ok || fmt.Sprint(e.Line, ": ", e) != want {
			t.Errorf("%q: got %#v, want %s", text, err, want)
		}
	}
}
