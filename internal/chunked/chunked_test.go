package chunked

import (
	"slices"
	"testing"
)

func TestListAgainstASlice(t *testing.T) {
	var l List[int]
	var want []int
	for i := range 300_000 {
		l.Add(3 * i)
		if want = append(want, 3*i); l.Len() != i+1 || l.At(i) != 3*i || l.At(i/2) != want[i/2] {
			t.Fatalf("after %d items: Len is %d, and At gives %d and %d", i+1, l.Len(), l.At(i), l.At(i/2))
		}
	}
	if !slices.Equal(l.Slice(), want) {
		t.Error("Slice is not the items in order")
	}
}
