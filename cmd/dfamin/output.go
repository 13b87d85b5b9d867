package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dfamin/dfamin/format"
)

// The formats that Graphviz makes from DOT.
const (
	svg format.Format = "svg"
	png format.Format = "png"
)

func outputFormats() string { return formatsBut(format.Words) + ", svg, png" }

func (s *session) toFile() bool { return s.output != "" && s.output != "-" }

// outputFormat returns the format of --to, else of -o's extension, else of the input.
func (s *session) outputFormat(input format.Format) format.Format {
	if input == format.Words {
		input = "" // which is never written
	}
	named := format.ByExtension(s.output)
	if picture := format.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(s.output), "."))); picture == svg || picture == png {
		named = picture
	} else if named == format.ATT && input == format.ATTAcceptor {
		named = input // they share the extension
	}
	return cmp.Or(format.Format(s.to), named, input, format.ATT)
}

// checkOutput finds, before any work is done, what would keep its result from being written.
func (s *session) checkOutput() error {
	to := s.outputFormat("")
	if !slices.Contains(strings.Split(outputFormats(), ", "), string(to)) {
		return fmt.Errorf("cannot write format %q: --to takes %s", to, outputFormats())
	}
	if to == svg || to == png {
		if _, err := exec.LookPath("dot"); err != nil {
			return fmt.Errorf("%s needs the program \"dot\", which is not on the PATH: install Graphviz, or use --to dot", to)
		}
	}
	if s.toFile() {
		if _, err := os.Stat(filepath.Dir(s.output)); err != nil {
			return fmt.Errorf("cannot write %s: %w", s.output, err)
		}
	}
	return nil
}

func (s *session) write(ctx context.Context, a *format.Automaton, to format.Format) error {
	if (to == png || to == format.Binary) && !s.toFile() && s.isTerminal(s.stdout) {
		return fmt.Errorf("format %s is not for a terminal: use -o, or another format with --to", to)
	}
	written := to
	if to == svg || to == png {
		written = format.DOT
	}
	var text bytes.Buffer
	stop := s.showProgress("writing")
	warnings, err := format.Write(&text, a, written)
	stop()
	if errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("%w; --to json holds everything", err)
	} else if err != nil {
		return err
	}
	s.warn(warnings)
	data := text.Bytes()
	if written != to {
		if data, err = s.draw(ctx, data, to); err != nil {
			return err
		}
	}
	if !s.toFile() {
		_, err = s.results.Write(data)
	} else if err = replaceFile(s.output, data); err != nil {
		err = fmt.Errorf("cannot write %s: %w", s.output, err)
	}
	return err
}

// draw has Graphviz turn DOT into a picture. It gets the timeout anew, so that a partial
// result can be drawn.
func (s *session) draw(ctx context.Context, source []byte, to format.Format) (picture []byte, err error) {
	var complaints strings.Builder
	s.spent = 0
	err = s.compute(ctx, "drawing", func(ctx context.Context) (err error) {
		dot := exec.CommandContext(ctx, "dot", "-T"+string(to))
		dot.Stdin, dot.Stderr = bytes.NewReader(source), &complaints
		if picture, err = dot.Output(); err != nil {
			return cmp.Or(ctx.Err(), fmt.Errorf("dot failed: %w", err))
		}
		return nil
	})
	if text := strings.TrimSpace(complaints.String()); text != "" {
		s.note("dot: %s", text)
	}
	return picture, err
}

// replaceFile gives the named file the content data, or else leaves it as it was. It
// follows links and keeps permissions.
func replaceFile(name string, data []byte) error {
	old, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !old.Mode().IsRegular(): // a device or a pipe, which must not be replaced
		return os.WriteFile(name, data, 0o666)
	default:
		if name, err = filepath.EvalSymlinks(name); err != nil {
			return err
		}
	}
	// Unlike os.CreateTemp, this leaves the permissions of a new file to the umask.
	f, err := os.OpenFile(filepath.Join(filepath.Dir(name), ".dfamin-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = f.Write(data)
	}
	if err = cmp.Or(err, f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), name)
	}
	if err != nil {
		os.Remove(f.Name())
	}
	return err
}
