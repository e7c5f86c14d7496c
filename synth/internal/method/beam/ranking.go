package beam

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/hash"
)

// ranking estimates from its spectrum how far a function is from an affine map.
//
// Each entry has a price by its size. The squares in a row have a fixed sum, so
// a concave price favours few large entries, and an affine component has just
// one. Sizes that 2, 4 or 8 divide get a discount, as they go with low degree.
//
// The rank is a weighted mean of the logarithms of the prices of the rows and
// columns. The weights favour the cheapest independent components: once such a
// component is affine, half of all moves keep it so, and the gain is not lost again.
type ranking struct {
	even  int32           // the share of every component
	extra [MaxLines]int32 // what the cheapest independent ones get more
}

const (
	rankUnit  = 1 << 16 // the rank of a factor e
	shareUnit = 1 << 12
)

var (
	// focused goes for one component after another, which gets a function with no structure started.
	focused = &ranking{even: 82, extra: [...]int32{4014, 3010, 2258, 1693, 1270, 953, 714, 536}}
	// even looks at all components alike. It sees structure, and minds less to
	// disturb a finished line, as the last gates must.
	even = &ranking{even: 3277, extra: [...]int32{819, 819, 819, 819, 819, 819, 819, 819}}
)

// priceBySize is 13·(√size + a tenth for each of 2, 4 and 8 that does not
// divide it). The last is the price of 16 and stands for all sizes from 15 up.
var priceBySize = [16]byte{0, 17, 21, 26, 27, 33, 34, 38, 36, 42, 43, 46, 46, 50, 51, 51}

// priceAndHash has an entry's price in the low 16 bits, under a hash of its size.
var priceAndHash = func() (table [256]uint64) {
	for entry := range table {
		size := max(entry-bias, bias-entry)
		table[entry] = hash.Mix(uint64(size))<<16 | uint64(priceBySize[min(size, 15)])
	}
	return table
}()

// logarithms has the rank of each price that a row can have.
var logarithms = sync.OnceValue(func() *[64 << MaxLines]int32 {
	var table [64 << MaxLines]int32
	for price := 1; price < len(table); price++ {
		table[price] = int32(math.Round(rankUnit * math.Log(float64(price))))
	}
	return &table
})

// appraisal is what a spectrum says of a function. It is the same for the
// inverse, and with any affine maps at the two ends.
type appraisal struct {
	rank       int    // 0 for an affine map
	unfinished int    // the lines less the independent components that are affine
	class      uint64 // a hash of the sizes in each row and column; a finer one fills the beam with near copies
}

// appraise judges the function with these values, and leaves its spectrum in s.
func (r *ranking) appraise(s *spectrum, values []uint8) (a appraisal) {
	s.set(values)
	var rows, columns [1 << MaxLines]uint64
	s.sum(&rows, &columns)
	logarithm, affine, count := logarithms(), priceAndHash[bias+s.rows/4], 0
	for _, sums := range [2][]uint64{rows[:s.rows], columns[:s.rows]} {
		var shares [1 << MaxLines]int32
		r.share(sums, shares[:])
		for i := 1; i < len(sums); i++ {
			a.rank += int(shares[i]) * int(logarithm[uint16(sums[i])]-logarithm[uint16(affine)])
			if sums[i] == affine {
				count++
			}
			a.class += hash.Mix(sums[i])
		}
	}
	a.rank /= 2 * shareUnit
	a.unfinished = bits.Len(uint(s.rows-1)) - bits.Len(uint(count/2))
	return a
}

// sum adds up priceAndHash over each row and each column.
func (s *spectrum) sum(rows, columns *[1 << MaxLines]uint64) {
	for u := 1; u < s.rows; u++ {
		var sum uint64
		row := s.row(u)
		columns := columns[:len(row)]
		for w, entry := range row {
			sum += priceAndHash[entry]
			columns[w] += priceAndHash[entry]
		}
		rows[u] = sum
	}
}

// share says how much each component counts in the rank, given their sums.
func (r *ranking) share(sums []uint64, shares []int32) {
	lines := bits.Len(uint(len(sums) - 1))
	var keys [1 << MaxLines]uint32
	for i := 1; i < len(sums); i++ {
		keys[i], shares[i] = uint32(uint16(sums[i]))<<8|uint32(i), max(r.even>>lines, 1)
	}
	var span [1 << MaxLines]uint8
	for k := range lines {
		least := uint8(slices.Min(keys[1:len(sums)]))
		shares[least] += r.extra[k] / int32(lines)
		for i, member := range span[:1<<k] {
			span[1<<k+i] = member ^ least
			keys[member^least] = math.MaxUint32
		}
	}
}
