package main

import (
	"reflect"
	"testing"
)

func Example() {
	main()
	// Output:
	// 7 rows become 5
	// 0: next [1 2], token 0, was ["code"]
	// 1: next [1 1], token 1, was ["first letter" "later letter" "template word"]
	// 2: next [4 2], token 2, was ["digits"]
	// 3: next [1 4], token 0, was ["template"]
	// 4: next [4 4], token 0, was ["error"]
	// the entries are now [0 3] and the error row is 4
}

func TestWhatStopsTheScanner(t *testing.T) {
	for name, test := range map[string]struct{ table, want scanner }{
		"an error row whose old number goes to a live row": {
			scanner{next: []int32{1, 4, 2, 2, 2, 2, 3, 3, 3, 4}, token: []int{0, 1, 1, 0, 2}, none: 3},
			scanner{next: []int32{1, 3, 1, 1, 2, 2, 2, 3}, token: []int{0, 1, 0, 2}, none: 2},
		},
		"a trap that looks like the error row": {
			scanner{next: []int32{1, 2, 1, 1, 2, 2}, token: []int{1, 0, 0}, none: 2},
			scanner{next: []int32{1, 2, 1, 1, 2, 2}, token: []int{1, 0, 0}, none: 2},
		},
		"a negative number": {
			scanner{next: []int32{1, 2, -1, -1, -1, -1}, token: []int{0, 1, 1}, none: -1},
			scanner{next: []int32{1, 1, -1, -1}, token: []int{0, 1}, none: -1},
		},
		"a number past the last row": {
			scanner{next: []int32{1, 2, 3, 3, 3, 3}, token: []int{0, 1, 1}, none: 3},
			scanner{next: []int32{1, 1, 3, 3}, token: []int{0, 1}, none: 3},
		},
	} {
		if got, _, err := shrink(test.table); err != nil || !reflect.DeepEqual(got, test.want) {
			t.Errorf("%s: got %+v, error %v; want %+v", name, got, err, test.want)
		}
	}
}
