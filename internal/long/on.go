//go:build long

package long

// Run says whether this is a long run.
const Run = true
