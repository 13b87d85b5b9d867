// Package long tells tests whether to run their long sweeps. CI asks for them, with
// go test -tags long.
package long

// Pick returns how much to try: usually the first value, and in a long run the second.
func Pick[T any](usually, ifLong T) T {
	if Run {
		return ifLong
	}
	return usually
}
