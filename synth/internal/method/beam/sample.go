package beam

import (
	"encoding/binary"
	"slices"
)

// sample is the columns of a spectrum that count most in its rank, each with
// the weight that a change of its price has there. The weighted change of price
// predicts the rank after a move well enough to pick the moves worth appraising.
type sample struct {
	rows    int
	entries [sampleColumns << MaxLines]byte
	weights [sampleColumns]byte
	slope   int // the rank that 1<<16 units of weighted price are worth
}

const (
	sampleColumns = 32
	maxWeight     = 63 // so that two weighted quads fit in 15 bits
)

// soften is added to a column's price for its weight, as a tangent overrates the harm of a step up a logarithm.
const soften = 100

// pricePairs has the prices of two sizes that lie side by side in a word.
var pricePairs = func() (table [1 << 12]uint16) {
	for pair := range table {
		table[pair] = uint16(priceBySize[pair&15]) | uint16(priceBySize[pair>>8])<<8
	}
	return table
}()

func (s *sample) set(from *spectrum, r *ranking) {
	s.rows = from.rows
	var rows, columns [1 << MaxLines]uint64
	var shares [1 << MaxLines]int32
	from.sum(&rows, &columns)
	r.share(columns[:s.rows], shares[:])
	var buffer [1 << MaxLines]int32
	ranked := buffer[:max(s.rows, sampleColumns)]
	for w := 1; w < s.rows; w++ {
		ranked[w] = shares[w]<<14/int32(int(uint16(columns[w]))+soften)<<8 | int32(w)
	}
	slices.Sort(ranked)
	ranked = ranked[len(ranked)-sampleColumns:]
	most := ranked[sampleColumns-1] >> 8
	s.slope = int(most) * (rankUnit << 2 / shareUnit) / maxWeight
	for i, key := range ranked {
		s.weights[i] = byte((key>>8*maxWeight + most/2) / most)
	}
	for u := range s.rows {
		row, to := from.row(u), s.entries[u*sampleColumns:][:sampleColumns]
		for i, key := range ranked {
			to[i] = row[uint8(key)]
		}
	}
}

// priceRows sets sums[u] to the weighted price of row u.
func (s *sample) priceRows(sums []int32) {
	for u := range sums {
		var sum int32
		for i, entry := range s.entries[u*sampleColumns:][:sampleColumns] {
			sum += int32(s.weights[i]) * int32(uint16(priceAndHash[entry]))
		}
		sums[u] = sum
	}
}

// quad has the offsets of the rows u, u+a, u+b and u+a+b of a sample. Adding
// the product of a and b to these four components turns each entry into the
// difference between one of them and half their sum.
type quad [4]uint16

// priceQuadsPortable is priceQuads on eight entries at a time.
func (s *sample) priceQuadsPortable(quads []quad, sums []int32) {
	const high = 0x80 * everyByte
	pairs := &pricePairs
	price := func(half, entries uint64) uint64 {
		difference := half - entries // plus 128
		negative := ^difference & high >> 7
		size := (difference ^ high ^ negative*0xff) + negative
		large := (size + 0x70*everyByte) & high >> 7
		size = (size | large*15) & (15 * everyByte)
		return uint64(pairs[size&0xfff]) | uint64(pairs[size>>16&0xfff])<<16 |
			uint64(pairs[size>>32&0xfff])<<32 | uint64(pairs[size>>48&0xfff])<<48
	}
	for i, q := range quads {
		var sum int32
		for w := 0; w < sampleColumns; w += 8 {
			word := func(k int) uint64 { return binary.LittleEndian.Uint64(s.entries[int(q[k])+w:]) }
			a, b, c, d := word(0), word(1), word(2), word(3)
			half := (a+b+c+d-2*bias*everyByte)>>1 + high
			prices := price(half, a) + price(half, b) + price(half, c) + price(half, d)
			for _, weight := range s.weights[w : w+8] {
				sum += int32(weight) * int32(uint8(prices))
				prices >>= 8
			}
		}
		sums[i] = sum
	}
}
