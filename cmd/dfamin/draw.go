package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
)

// pictures are the formats that Graphviz makes from DOT. Each is also an extension. Which
// of them work depends on how Graphviz was built, and it says so itself.
var pictures = []format.Format{"svg", "png", "pdf", "eps", "ps", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "svgz"}

func isPicture(f format.Format) bool { return slices.Contains(pictures, f) }

// isBinary reports whether a format would garble a terminal.
func isBinary(f format.Format) bool {
	return f == format.Binary || isPicture(f) && f != "svg" && f != "eps" && f != "ps"
}

// manyArrows is where Graphviz may begin to be slow. On a tangled automaton it needs under
// a second for 100 arrows, and over 20 seconds for 250.
const manyArrows = 200

// warnIfHuge warns of a drawing that may take very long.
func (s *session) warnIfHuge(a *format.Automaton) {
	arrows := map[[2]dfamin.State]bool{}
	for _, t := range a.Transitions {
		arrows[[2]dfamin.State{t.From, t.To}] = true
		if len(arrows) > manyArrows {
			break
		}
	}
	if max(len(arrows), len(a.Tags)) > manyArrows {
		s.note("warning: drawing %s and %s may take very long; stop it with Ctrl-C or --timeout, or use --to dot",
			count(len(a.Tags), "state"), count(len(a.Transitions), "transition"))
	}
}

// draw has Graphviz turn DOT into a picture. It gets the timeout anew, so that a partial
// result can be drawn.
func (s *session) draw(ctx context.Context, source []byte, to format.Format) (picture []byte, err error) {
	var complaints strings.Builder
	s.spent = 0
	err = s.compute(ctx, "drawing", func(ctx context.Context) (err error) {
		dot := exec.CommandContext(ctx, "dot", "-T"+string(to))
		dot.Stdin = bytes.NewReader(source)
		dot.Stderr = &complaints
		picture, err = dot.Output()
		if err != nil {
			return cmp.Or(ctx.Err(), fmt.Errorf("dot failed: %w", err))
		}
		return nil
	})
	if text := strings.TrimSpace(complaints.String()); text != "" {
		s.note("dot: %s", text)
	}
	return picture, err
}
