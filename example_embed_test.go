package dfamin_test

import (
	_ "embed"
	"fmt"
	"log"

	"github.com/dfamin/dfamin"
)

// The keys, as stored by MinimizeWords and MarshalBinary, or by
//
//	dfamin minimize colours.words -o colours.dfamin
//
//go:embed testdata/colours.dfamin
var colourNames []byte

// The values, of any type, in the order of the keys: black, blue, green, grey, red.
var colourValues = []uint32{0x000000, 0x0000FF, 0x008000, 0x808080, 0xFF0000}

// A map from words to values, whose keys are embedded as their minimal DFA.
func ExampleIndex_embeddedMap() {
	var keys dfamin.DFA
	if err := keys.UnmarshalBinary(colourNames); err != nil {
		log.Fatal(err)
	}
	index, err := dfamin.NewIndex(&keys)
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"green", "gray"} {
		if rank, ok := index.Rank(name); ok {
			fmt.Printf("%s is #%06X\n", name, colourValues[rank])
		} else {
			fmt.Println(name, "is unknown")
		}
	}
	// Output:
	// green is #008000
	// gray is unknown
}
