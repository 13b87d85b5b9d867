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
func sealed(version byte, body []byte) []byte {
	data := append(append([]byte("DFAMIN"), version), body...)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

func TestBinaryRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := rapid.OneOf(dfatest.Any(), dfatest.Ranged(), rapid.Just(new(dfamin.DFA))).Draw(t, "d")
		got, err := unmarshal(marshal(d))
		same(t, d, got, err)
		same(t, marshal(dfamin.Minimize(d)), marshal(run(t, dfamin.Brzozowski{}, d)), "equal DFAs, equal bytes")
	})
}

// keptFiles has what the files that are kept for good hold.
func keptFiles(t testing.TB) map[string]*dfamin.DFA {
	var b dfamin.Builder
	b.SetStart(2)
	b.AddTransition(2, 0, 0)
	b.AddTransition(2, math.MaxInt32, 200)
	b.AddTransition(0, 'a', 2)
	b.SetTag(0, math.MinInt32)
	b.SetTag(1, math.MaxInt32)
	b.SetFinal(200)
	var ranged dfamin.Builder
	ranged.AddRange(0, 'a', 'z', 1)
	ranged.AddRange(1, '0', '9', 1)
	ranged.AddRange(1, 'a', 'z', 1)
	ranged.SetFinal(1)
	return map[string]*dfamin.DFA{
		"testdata/version2.dfamin":          build(t, &ranged),
		"testdata/version1-partial.dfamin":  build(t, &b),
		"testdata/version1-complete.dfamin": table(t, [][]int{{0, 1}, {1, 0}}, 1, 0),
	}
}

func TestKeptFilesLoad(t *testing.T) {
	for path, want := range keptFiles(t) {
		data, err := os.ReadFile(path)
		same(t, nil, err)
		got, err := unmarshal(data)
		same(t, want, got, path, err)
	}
}

// The example in docs/storage.md.
func TestBinaryLayout(t *testing.T) {
	same(t, sealed(1, []byte{1, 2, 4, 0, 2, 0, 0, 2, 0, 2, 0, 0, 1}), marshal(keptFiles(t)["testdata/version1-complete.dfamin"]))
	same(t, sealed(2, []byte{2, 0x30, 9, 0, 0x27, 25, 1, 0, 2, 3, 0, 0, 1, 1, 2, 2, 2, 0, 0, 0, 0}), marshal(keptFiles(t)["testdata/version2.dfamin"]))
}

func TestDamageIsAnError(t *testing.T) {
	for _, d := range keptFiles(t) {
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
	_, err := unmarshal([]byte("DFAMIN\x03 from the future"))
	mentions(t, err, "version 3", "later release")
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
		_, err := unmarshal(sealed(1, test.body))
		mentions(t, err, test.want)
	}
}

func TestWrongClassesUnderARightChecksum(t *testing.T) {
	for want, body := range map[string][]byte{
		"the number of ranges":  {0xff, 0xff, 0xff, 0xff, 0x07, 0, 0, 0},
		"the start of a range":  {2, 0xff, 0xff, 0xff, 0xff, 0x07, 0, 0, 0, 0, 0},
		"the length of a range": {1, 1, 0xff, 0xff, 0xff, 0xff, 0x07, 0},
		"the class of a range":  {1, 0, 0, 1},
		"a symbol":              {1, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 0},
	} {
		_, err := unmarshal(sealed(2, body))
		mentions(t, err, want)
	}
}

// The fuzzer could never guess a checksum, so it gets a right one.
func FuzzUnmarshalBinary(f *testing.F) {
	for seed := range 40 {
		data := marshal(rapid.OneOf(dfatest.Any(), dfatest.Ranged()).Example(seed))
		f.Add(data[6], data[7:len(data)-4])
	}
	f.Fuzz(func(t *testing.T, version byte, body []byte) {
		d, err := unmarshal(sealed(version, body))
		if err != nil {
			return
		}
		rebuilt := build(t, byRanges(d))
		same(t, rebuilt, d, "it is a valid DFA")
		same(t, marshal(rebuilt), marshal(d))
		again, err := unmarshal(marshal(d))
		same(t, d, again, err)
		same(t, nil, dfatest.Verify(d, dfamin.Minimize(d)))
	})
}
