package blob

import (
	"bytes"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/testkit"
)

// anyCircuit draws gates from a stock of so many; an exotic one has negative controls and V gates.
func anyCircuit(random *rand.Rand, lines, gates, stock int, exotic bool) *circuit.Circuit {
	choices := make([]circuit.Gate, stock)
	for i := range choices {
		order := random.Perm(lines)
		g := circuit.Toffoli(order[0], order[1:1+random.IntN(min(lines, 30))]...)
		for k := range g.Controls {
			g.Controls[k].Negative = exotic && random.IntN(2) == 0
		}
		if exotic && stock%2 == 0 && len(g.Controls) <= 1 {
			g.Kind = circuit.Kind(random.IntN(gateKinds))
		}
		choices[i] = g
	}
	c, _ := circuit.New(lines)
	for range gates {
		c.Append(choices[random.IntN(stock)])
	}
	return c
}

func sameGates(a, b *circuit.Circuit) bool {
	for i := range min(a.Len(), b.Len()) {
		if !reflect.DeepEqual(a.Gate(i), b.Gate(i)) {
			return false
		}
	}
	return a.Lines() == b.Lines() && a.Len() == b.Len()
}

func packed(c *circuit.Circuit) (data []byte, hash string) {
	content := EncodeCircuit(c)
	return Pack(content), Hash(content)
}

func unpacked(data []byte, hash string) (*circuit.Circuit, error) {
	content, err := Unpack(data, hash)
	if err != nil {
		return nil, err
	}
	return DecodeCircuit(content)
}

func TestCircuitsSurviveStorage(t *testing.T) {
	random := testkit.Rand(1)
	for _, lines := range []int{1, 2, 3, 5, 11, 12, 24, 28, 29, 64, 1010, circuit.MaxLines} {
		for i := range 12 {
			c := anyCircuit(random, lines, i*i*3, 1+random.IntN(40), i%2 == 0)
			data, hash := packed(c)
			if back, err := unpacked(data, hash); err != nil || !sameGates(c, back) || back.Counts() != c.Counts() ||
				back.Cost() != c.Cost() || back.Depth() != c.Depth() {
				t.Fatalf("%d gates on %d lines came back changed: %v", c.Len(), lines, err)
			}
		}
	}
}

func TestEveryFlippedByteIsNoticed(t *testing.T) {
	for _, gates := range []int{10, 400} { // plain and compressed
		c := anyCircuit(testkit.Rand(2), 12, gates, 9, true)
		data, hash := packed(c)
		for i := range data {
			damaged := slices.Clone(data)
			damaged[i] ^= 1 << (i % 8)
			if back, err := unpacked(damaged, hash); err == nil && !sameGates(c, back) {
				t.Fatalf("with byte %d flipped, %d gates came back as others", i, gates)
			}
		}
	}
}

func TestTablesSurviveStorage(t *testing.T) {
	random := testkit.Rand(3)
	for outputs := 1; outputs <= circuit.MaxTableLines; outputs++ {
		values, open := make([]uint32, 2<<random.IntN(6)), []uint32(nil)
		for x := range values {
			if values[x] = random.Uint32N(1 << outputs); outputs%3 == 0 {
				open = append(open, random.Uint32N(1<<outputs))
			}
		}
		table, _ := circuit.NewTable(outputs, values, open)
		content := EncodeTable(table)
		if back, err := DecodeTable(testkit.Must(Unpack(Pack(content), Hash(content)))); err != nil || !reflect.DeepEqual(table, back) {
			t.Fatalf("%v came back as %v: %v", table, back, err)
		}
	}
}

func TestMasksAreRankedBySizeThenValue(t *testing.T) {
	const width = 9
	previous := -1
	for rank := range uint64(1 << width) {
		mask := maskOfRank(rank, width)
		key := bits.OnesCount64(mask)<<width | int(mask)
		if key <= previous || mask>>width != 0 || rankOfMask(mask, width) != rank {
			t.Fatalf("rank %d has mask %b", rank, mask)
		}
		previous = key
	}
}

func TestSmallGatesTakeAtMostTwoBytes(t *testing.T) {
	const header = 5
	for lines := 1; lines <= 28; lines++ {
		for _, gates := range []int{10, 1000} {
			c := (*circuit.Circuit)(cascade.FromPacked(lines, testkit.Gates(testkit.Rand(1), lines, gates, 2)))
			if size := len(Pack(EncodeCircuit(c))); size > 2*gates+header {
				t.Errorf("%d gates on %d lines take %d bytes", gates, lines, size)
			}
		}
	}
}

// The bytes are part of the format, and the hashes of stored rows depend on them.
func TestEncodingsStayAsReleased(t *testing.T) {
	narrow, _ := circuit.New(3)
	narrow.Append(circuit.Toffoli(1, 0, 2))
	narrow.Append(circuit.Toffoli(2))
	wide, _ := circuit.New(100)
	wide.Append(circuit.Gate{Kind: circuit.V, Target: 99, Controls: []circuit.Control{{Line: 4, Negative: true}}})
	wide.Append(circuit.Toffoli(0, 1, 7))
	wide.Append(circuit.Toffoli(0, 1, 7))
	table, _ := circuit.NewTable(9, []uint32{0x102, 4}, []uint32{0, 1})
	for _, c := range [][2][]byte{
		{EncodeCircuit(narrow), {1, 3, 2, 10, 2}},
		{EncodeCircuit(wide), {2, 100, 2, 6, 0, 2, 10, 4, 99, 9, 3, 1, 0, 0}},
		{EncodeTable(table), {4, 1, 9, 2, 4, 1, 0, 0, 1, 0, 0}},
	} {
		if !bytes.Equal(c[0], c[1]) {
			t.Errorf("encoded as %v, want %v", c[0], c[1])
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(EncodeCircuit(anyCircuit(testkit.Rand(1), 5, 10, 5, false)))
	f.Add(EncodeCircuit(anyCircuit(testkit.Rand(1), 40, 10, 4, true)))
	f.Add(EncodeTable(testkit.Must(circuit.NewPermutation(testkit.Random(testkit.Rand(1), 3))).Table()))
	f.Fuzz(func(t *testing.T, content []byte) {
		if c, err := DecodeCircuit(content); err == nil {
			if again, err := DecodeCircuit(EncodeCircuit(c)); err != nil || !sameGates(c, again) {
				t.Errorf("the circuit came back changed: %v", err)
			}
		}
		if table, err := DecodeTable(content); err == nil {
			if again, err := DecodeTable(EncodeTable(table)); err != nil || !reflect.DeepEqual(table, again) {
				t.Errorf("the table came back changed: %v", err)
			}
		}
	})
}

// BenchmarkCircuit codes 10^7 random gates of up to two controls, which have no repeats for zstd to find.
func BenchmarkCircuit(b *testing.B) {
	for _, lines := range []int{16, 24} {
		random := testkit.Rand(1)
		stock := testkit.Gates(random, lines, 1<<16, 2)
		gates := slices.Repeat(stock[:1], 1e7)
		for i := range gates {
			gates[i] = stock[random.IntN(len(stock))]
		}
		c := (*circuit.Circuit)(cascade.FromPacked(lines, gates))
		data, hash := packed(c)
		b.Run(fmt.Sprintf("encode/lines=%d", lines), func(b *testing.B) {
			for b.Loop() {
				packed(c)
			}
			b.ReportMetric(float64(len(data))/float64(c.Len()), "bytes/gate")
		})
		b.Run(fmt.Sprintf("decode/lines=%d", lines), func(b *testing.B) {
			for b.Loop() {
				if _, err := unpacked(data, hash); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
