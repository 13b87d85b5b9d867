package dfamin_test

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/dfatest"
)

func marshal(d *dfamin.DFA) []byte {
	data, _ := d.MarshalBinary()
	return data
}

func unmarshal(data []byte) (*dfamin.DFA, error) {
	d := new(dfamin.DFA)
	return d, d.UnmarshalBinary(data)
}

// sealed returns the body with a header and a right checksum.
func sealed(body []byte) []byte {
	data := append([]byte("DFAMIN\x01"), body...)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

func TestBinaryRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Any(), rapid.Just(new(dfamin.DFA))).Draw(t, "d")
		got, err := unmarshal(marshal(d))
		same(t, d, got, err)
		same(t, marshal(dfamin.Minimize(d)), marshal(run(t, dfamin.Brzozowski{}, d)), "equal DFAs, equal bytes")
	})
}

// version1 has what the files that are kept for good hold.
func version1(t testing.TB) map[string]*dfamin.DFA {
	var b dfamin.Builder
	b.SetStart(2)
	b.AddTransition(2, 0, 0)
	b.AddTransition(2, math.MaxInt32, 200)
	b.AddTransition(0, 'a', 2)
	b.SetTag(0, math.MinInt32)
	b.SetTag(1, math.MaxInt32)
	b.SetFinal(200)
	return map[string]*dfamin.DFA{
		"testdata/version1-partial.dfamin":  build(t, &b),
		"testdata/version1-complete.dfamin": table(t, [][]int{{0, 1}, {1, 0}}, 1, 0),
	}
}

func TestVersion1FilesLoad(t *testing.T) {
	for path, want := range version1(t) {
		data, err := os.ReadFile(path)
		same(t, nil, err)
		got, err := unmarshal(data)
		same(t, want, got, path, err)
	}
}

// The example in docs/storage.md.
func TestBinaryLayout(t *testing.T) {
	same(t, sealed([]byte{1, 2, 4, 0, 2, 0, 0, 2, 0, 2, 0, 0, 1}), marshal(version1(t)["testdata/version1-complete.dfamin"]))
}

func TestDamageIsAnError(t *testing.T) {
	for _, d := range version1(t) {
		data := marshal(d)
		damaged := [][]byte{append(slices.Clone(data), 0)}
		for i := range data {
			damaged = append(damaged, data[:i])
			for bit := range 8 {
				flipped := slices.Clone(data)
				flipped[i] ^= 1 << bit
				damaged = append(damaged, flipped)
			}
		}
		for _, bad := range damaged {
			target := table(t, [][]int{{0}}, 7)
			mentions(t, target.UnmarshalBinary(bad), "stored DFA")
			same(t, 7, target.Tag(0), "the receiver is left as it was")
		}
	}
	_, err := unmarshal([]byte("DFAMIN\x02 from the future"))
	mentions(t, err, "version 2", "later release")
}

func TestWrongContentsUnderARightChecksum(t *testing.T) {
	for _, test := range []struct {
		want string
		body []byte
	}{
		{"the symbol layout", []byte{2, 1, 0, 0, 0, 0}},
		{"the number of states", []byte{0, 0xff, 0xff, 0xff, 0xff, 0x07, 0, 0}},
		{"the number of transitions", []byte{0, 1, 0xff, 0xff, 0xff, 0xff, 0x07, 0}},
		{"the number of transitions", []byte{0, 1, 1, 0, 0, 0}},
		{"the start state", []byte{0, 0, 0, 0}},
		{"the start state", []byte{0, 1, 0, 1, 0, 0}},
		{"a tag", []byte{0, 1, 0, 0, 0x80, 0x80, 0x80, 0x80, 0x10, 0}},
		{"a state's symbols", []byte{1, 2, 2, 0, 2, 0, 0}},
		{"a symbol", []byte{0, 1, 2, 0, 0, 2, 0xff, 0xff, 0xff, 0xff, 0x07, 0, 0, 0}},
		{"a target", []byte{0, 1, 1, 0, 0, 1, 0, 2}},
		{"a target", []byte{0, 1, 1, 0, 0, 1, 0, 1}},
		{"the length", []byte{0, 1, 0, 0, 0, 0, 0}},
	} {
		_, err := unmarshal(sealed(test.body))
		mentions(t, err, test.want)
	}
}

// The fuzzer could never guess a checksum, so it gets a right one.
func FuzzUnmarshalBinary(f *testing.F) {
	for seed := range 20 {
		data := marshal(dfatest.Any().Example(seed))
		f.Add(data[7 : len(data)-4])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		d, err := unmarshal(sealed(body))
		if err != nil {
			return
		}
		var b dfamin.Builder
		copyInto(&b, d, shifted(0))
		same(t, build(t, &b), d, "it is a valid DFA")
		again, err := unmarshal(marshal(d))
		same(t, d, again, err)
		same(t, nil, dfatest.Verify(d, dfamin.Minimize(d)))
	})
}
