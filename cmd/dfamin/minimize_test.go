package main

import "testing"

func TestMinimizeWritesARepeatedTransitionOnce(t *testing.T) {
	for _, algorithm := range []string{"auto", "hopcroft"} {
		if got, want := run(t, "0 1 a\n0 1 a\n1\n", "minimize", "-a", algorithm), (outcome{0, "0\t1\ta\n1\n", ""}); got != want {
			t.Errorf("%s: got %+v, want %+v", algorithm, got, want)
		}
	}
}
