package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format"
	"github.com/dfamin/dfamin/internal/intervals"
)

func (s *session) outputFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.to, "to", "", "the `format` of the output, if not that of -o's extension or of the input: "+list(outputFormats()))
	flags.StringVarP(&s.output, "output", "o", "", "write to this `file`, compressed if it ends in .gz, and replace it only once the output is whole")
	flags.BoolVar(&s.complete, "complete", false, "send missing transitions to a sink state, as textbooks do")
}

func outputFormats() []format.Format {
	return slices.Concat(format.Formats(), []format.Format{regexOutput}, pictures)
}

func (s *session) toFile() bool { return s.output != "" && s.output != "-" }

// outputName returns the name of the output as far as it bears on the format.
func (s *session) outputName() string { return strings.TrimSuffix(strings.ToLower(s.output), ".gz") }

// outputFormat returns the format of --to, else of -o's extension, else of the input. It is
// empty if none of them says.
func (s *session) outputFormat(from format.Format) format.Format {
	if from == format.Words || !slices.Contains(outputFormats(), from) {
		from = "" // a minimized word list is wanted as an automaton
	}
	name := s.outputName()
	named := format.ByExtension(name)
	extension := filepath.Ext(name)
	picture := format.Format(strings.TrimPrefix(extension, "."))
	switch {
	case isPicture(picture):
		named = picture
	case named == format.ATT && from == format.ATTAcceptor:
		named = from // they share the extension
	case extension == ".jflap":
		named = format.JFLAP8 // which takes the extension for its own version
	case hasPatterns(name):
		named = regexOutput
	}
	return cmp.Or(format.Format(s.to), named, from)
}

// checkOutput finds, before any work is done, what would keep its result from being written.
func (s *session) checkOutput() error {
	to := s.outputFormat("")
	if to != "" && !slices.Contains(outputFormats(), to) {
		return fmt.Errorf("cannot write format %q: --to takes %s", to, list(outputFormats()))
	}
	if isPicture(to) {
		if _, err := exec.LookPath("dot"); err != nil {
			return fmt.Errorf("%s needs the program \"dot\", which is not on the PATH: install Graphviz, or use --to dot", to)
		}
	}
	if s.toFile() {
		folder, _ := filepath.Split(followDangling(s.output))
		if _, err := os.Stat(cmp.Or(folder, ".")); err != nil {
			return fmt.Errorf("cannot write %s: %w", s.output, err)
		}
	}
	return nil
}

// write writes the result that came from an input in the given format.
func (s *session) write(ctx context.Context, in *input, from format.Format) error {
	to := s.outputFormat(from)
	if to == "" {
		to = format.ATT
		if hasTags(in.Automaton) {
			to = format.JSON
		}
	}
	if isBinary(to) && !s.toFile() && s.isTerminal(s.stdout) {
		return fmt.Errorf("format %s is not for a terminal: use -o, or another format with --to", to)
	}
	if to == regexOutput {
		data, err := s.encodeRegex(ctx, in)
		if err != nil {
			return err
		}
		return s.deliver(data)
	}
	in, err := s.inCharacters(in, from, to)
	if err != nil {
		return err
	}
	data, warnings, err := s.encode(in, to)
	if errors.Is(err, errors.ErrUnsupported) {
		advice := "--to json holds everything"
		if in.Weighted() {
			advice += ", and --no-weights drops the weights"
		} else if hasTags(in.Automaton) {
			advice += ", and --no-tags drops the tags"
		}
		return fmt.Errorf("%w; %s", reword(err), advice)
	} else if err != nil {
		return reword(err)
	}
	if format.ByExtension(s.outputName()) == to { // the name says how to read it back
		warnings = slices.DeleteFunc(warnings, func(w format.Warning) bool { return w.Option == "Format" })
	}
	s.warn(warnings)
	if isPicture(to) {
		data, err = s.draw(ctx, data, to)
		if err != nil {
			return err
		}
	}
	return s.deliver(data)
}

// deliver sends the output where -o says.
func (s *session) deliver(data []byte) error {
	if !s.toFile() {
		_, err := s.results.Write(data)
		return err
	}
	if strings.EqualFold(filepath.Ext(s.output), ".gz") {
		data = compressed(data)
	}
	if err := replaceFile(s.output, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", s.output, err)
	}
	return nil
}

// encode returns in as format to has it, or as DOT for a picture.
func (s *session) encode(in *input, to format.Format) ([]byte, []format.Warning, error) {
	if in.ranged && to == format.Binary {
		used := usedSymbols(in.dfa()) // whose names are what the warnings are about
		symbols := sampleOf(used)
		if in.Symbols != nil && in.unlisted == nil {
			symbols = slices.Collect(intervals.Members(used))
		}
		sample := in.listing(slices.Values(symbols)).withLoops(symbols)
		warnings, err := format.Write(io.Discard, sample, to)
		if err != nil {
			return nil, nil, err
		}
		data, err := in.dfa().MarshalBinary()
		return data, warnings, err
	}
	a, err := s.shown(in, to)
	if err != nil {
		return nil, nil, err
	}
	if isPicture(to) {
		to = format.DOT
		s.warnIfHuge(a)
	}
	defer s.showProgress("writing")()
	var text bytes.Buffer
	warnings, err := format.Write(&text, a, to)
	return text.Bytes(), warnings, err
}

// hasTags reports whether a does more than accept and reject.
func hasTags(a *format.Automaton) bool {
	return len(a.Outputs) > 0 || slices.Max(a.Tags) > dfamin.Accept
}

func compressed(data []byte) []byte {
	var packed bytes.Buffer // writing to it cannot fail
	w := gzip.NewWriter(&packed)
	w.Write(data)
	w.Close()
	return packed.Bytes()
}

// replaceFile gives the named file the content data, or else leaves it as it was. It
// follows links and keeps permissions.
func replaceFile(name string, data []byte) error {
	old, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		name = followDangling(name)
	case err != nil:
		return err
	case !old.Mode().IsRegular(): // a device or a pipe, which must not be replaced
		return os.WriteFile(name, data, 0o666)
	default:
		name, err = filepath.EvalSymlinks(name)
		if err != nil {
			return err
		}
	}
	folder, _ := filepath.Split(name)
	// Unlike os.CreateTemp, this leaves the permissions of a new file to the umask.
	f, err := os.OpenFile(folder+".dfamin-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = f.Write(data)
	}
	err = cmp.Or(err, f.Sync(), f.Close())
	if err == nil {
		err = os.Rename(f.Name(), name)
	}
	if err != nil {
		os.Remove(f.Name())
	}
	return err
}

// followDangling returns the missing file that a chain of links ends in, and any other name as it
// is. The result must not be cleaned: after a link to a folder, ".." is the parent of its target.
func followDangling(name string) string {
	for {
		if _, err := os.Stat(name); !errors.Is(err, fs.ErrNotExist) { // a cycle is another error
			return name
		}
		target, err := os.Readlink(name)
		if err != nil {
			return name
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(name)
			target = folder + target
		}
		name = target
	}
}
