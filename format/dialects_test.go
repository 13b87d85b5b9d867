package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dfamin/dfamin/format"
)

// TestDialects checks that files as other tools and people write them get their authors'
// meaning, which a plain twin has, or else a message that names the cause.
func TestDialects(t *testing.T) { checkTwins(t, "dialects") }

func TestTypedFiles(t *testing.T) { checkTwins(t, "typed") }

func TestGuesses(t *testing.T) { checkTwins(t, "guesses") }

func checkTwins(t *testing.T, folder string) {
	for _, fields := range expected(t, folder) {
		file, expect, says := fields[0], fields[1], regexp.MustCompile("(?i)"+fields[2])
		t.Run(file, func(t *testing.T) {
			// The name counts by its extension, and must not be what the message matches.
			text := string(must(os.ReadFile(corpus(t, folder+"/"+file))))
			a, warnings, err := format.Read(strings.NewReader(text), "x"+filepath.Ext(file), options{})
			if expect == "speaks" {
				if !says.MatchString(fmt.Sprint(warnings, err)) {
					t.Errorf("got %v, %v; want a message with %s", warnings, err, says)
				}
				return
			}
			if err != nil {
				if !strings.HasSuffix(expect, "refuse") || !says.MatchString(err.Error()) {
					t.Errorf("got %q, want %s with %s", err, expect, says)
				}
				return
			} else if expect == "refuse" {
				t.Fatalf("read as %s, want it refused with %s", a.Format, says)
			}
			twin, _, err := format.ReadFile(corpus(t, folder+"/"+strings.TrimSuffix(file, filepath.Ext(file))+".want.att"), options{})
			if err != nil {
				t.Fatal(err)
			}
			checkEquivalent(t, a, twin)
			if expect == "warn" && !says.MatchString(fmt.Sprint(warnings)) {
				t.Errorf("warnings %v, want %s", warnings, says)
			}
		})
	}
}
