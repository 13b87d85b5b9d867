package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/regex"
)

func Example() {
	main()
	// Output:
	// keyword  if
	// name     größe
	// operator >=
	// number   2.5
	// operator {
	// keyword  return
	// name     iffy
	// operator }
}

func compile(t *testing.T, patterns ...string) *dfamin.DFA {
	d, err := regex.Compile(t.Context(), patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestTableIsTheDFA(t *testing.T) {
	d := compile(t, `if`, `\pL+`, `"[^"]*"`)
	packed := pack(d)
	for q := range dfamin.State(d.NumStates()) {
		for b, column := range packed.column {
			if got, want := packed.next[q][column], d.Next(q, dfamin.Symbol(b)); got != want {
				t.Fatalf("state %d, byte %d: got %d, want %d", q, b, got, want)
			}
		}
	}
}

func TestEmittedGo(t *testing.T) {
	var code strings.Builder
	packed := pack(compile(t, `[a-z]+`, `[0-9]`))
	packed.writeGo(&code)
	const want = "var tag = [...]int32{0, 2, 1}\n\nvar next = [...][3]int32{\n\t{-1, 1, 2},\n\t{-1, -1, -1},\n\t{-1, -1, 2},\n}\n"
	if !strings.HasSuffix(code.String(), want) {
		t.Errorf("got:\n%s\nwant it to end in:\n%s", &code, want)
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "scanner.go", code.String(), 0)
	if err == nil {
		_, err = new(types.Config).Check("scanner", files, []*ast.File{file}, nil)
	}
	if err != nil {
		t.Errorf("it does not compile: %v", err)
	}
}
