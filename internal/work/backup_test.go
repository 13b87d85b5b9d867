package work

import (
	"errors"
	"testing"
)

func TestWithBackup(t *testing.T) {
	errFirst := errors.New("first")
	fail := func(*Job) string { Abort(errFirst); return "" }
	endless := func(j *Job) string {
		for {
			j.Spend(1)
		}
	}
	backed := make(chan struct{})
	afterBackup := func(j *Job) string {
		j.Spend(2 * Grain)
		<-backed
		j.Spend(2 * Grain)
		return "first"
	}
	for name, test := range map[string]struct {
		first  func(*Job) string
		backup func(*Job) (string, bool)
		want   string
		err    error
	}{
		"the same result ends the first": {endless, func(*Job) (string, bool) { return "backup", true }, "backup", nil},
		"another result waits":           {afterBackup, func(*Job) (string, bool) { close(backed); return "backup", false }, "first", nil},
		"it serves if the first fails":   {fail, func(*Job) (string, bool) { return "backup", false }, "backup", nil},
		"the first stops the backup":     {func(j *Job) string { j.Spend(2 * Grain); return "first" }, func(j *Job) (string, bool) { return endless(j), true }, "first", nil},
		"both fail":                      {fail, func(*Job) (string, bool) { Abort(errors.New("backup")); return "", true }, "", errFirst},
	} {
		var got string
		err := Try(func() { got = WithBackup(Unstoppable(), 0, test.first, test.backup) })
		if got != test.want || err != test.err {
			t.Errorf("%s: got %q and error %v", name, got, err)
		}
	}
}
