package beam

import (
	"math/bits"
	"sync"
)

// products lists the Toffoli gates of every basis, x → x + (a·x)(b·x)v, once
// for each plane {a, b, a+b} and direction v that the plane's forms leave alone.
//
// Such a gate changes the rows u of a spectrum with u·v = 1, in quads that depend
// on the plane alone. So pricing each quad once, and one Hadamard transform over
// the quads of a plane, prices the gates of all its directions.
type products struct {
	planes int
	// Entry k*planes+i belongs to plane i and to its k-th quad, or its k-th
	// direction. Those with k = 0 stand for no gate.
	quads []quad
	moves []productMove
}

type productMove struct{ a, b, v, distance uint8 }

func (m productMove) shear() shear { return product(m.a, m.b, m.v) }

var productsOf = func() (tables [MaxLines + 1]func() *products) {
	for lines := range tables {
		tables[lines] = sync.OnceValue(func() *products { return newProducts(lines) })
	}
	return tables
}()

func newProducts(lines int) *products {
	rows := 1 << lines
	p := &products{planes: (rows - 1) * (rows - 2) / 6}
	p.quads, p.moves = make([]quad, p.planes*rows/4), make([]productMove, p.planes*rows/4)
	offset := func(u int) uint16 { return uint16(u * sampleColumns) }
	plane := 0
	for a := 1; a < rows; a++ {
		for b := a + 1; b < rows; b++ {
			if a^b < b {
				continue
			}
			topA, topB := 1<<(bits.Len(uint(a))-1), 1<<(bits.Len(uint(b))-1)
			entry := plane
			for u := range rows {
				if u&(topA|topB) != 0 {
					continue
				}
				v := u | int(parity(uint8(u&a)))*topA | int(parity(uint8(u&b)))*topB
				move := productMove{a: uint8(a), b: uint8(b), v: uint8(v)}
				move.distance = uint8(move.shear().distance())
				p.quads[entry], p.moves[entry] = quad{offset(u), offset(u ^ a), offset(u ^ b), offset(u ^ a ^ b)}, move
				entry += p.planes
			}
			plane++
		}
	}
	return p
}

// priceChanges sets changes[i] to what move i adds to the price of the spectrum, for i from p.planes up.
func (p *products) priceChanges(s *sample, changes []int32) {
	var buffer [1 << MaxLines]int32
	before := buffer[:s.rows]
	s.priceRows(before)
	transform(before, 1)
	clear(changes[:p.planes])
	s.priceQuads(p.quads[p.planes:], changes[p.planes:])
	transform(changes, p.planes)
	// The sum over the rows with u·v = 1 is half of a transform at 0 less the same at v.
	for start := p.planes; start < len(changes); start += p.planes {
		after, moves := changes[start:][:p.planes], p.moves[start:][:p.planes]
		for i, all := range changes[:p.planes] {
			after[i] = (all - after[i] - before[0] + buffer[moves[i].v]) >> 1
		}
	}
}
