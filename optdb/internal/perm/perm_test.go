package perm

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
)

func TestAlgebraAgreesWithGates(t *testing.T) {
	random := testkit.Rand(1)
	for range 200 {
		first, second := testkit.Gates(random, 4, 15, 3), testkit.Gates(random, 4, 15, 3)
		f, p := testkit.Must(circuit.NewPermutation(mct.Values(first, 4))), Of(first)
		if p != FromValues(f.Values()) || p.Odd() != f.Odd() || !p.Valid() || (p ^ 1).Valid() || (p|15).Restore() != p {
			t.Fatalf("%v packs as %x", first, p)
		}
		if p.Then(Of(second)) != Of(slices.Concat(first, second)) || p.Inverse() != Of(mct.Inverse(first)) {
			t.Fatalf("%v and %v compose or invert wrongly", first, second)
		}
		for _, m := range Moves(cost.Quantum, 4) {
			if m.After(p) != p.Then(Of(m.Gates)) || m.UndoneBefore(p) != Of(m.Gates).Inverse().Then(p) {
				t.Fatalf("the move %v acts wrongly", m.Gates)
			}
		}
	}
}

func TestClassIsRelabellingAndInversion(t *testing.T) {
	random := testkit.Rand(2)
	for count := range 40 {
		gates := testkit.Gates(random, 4, count/2, 3)
		members := map[Perm]bool{}
		for range 400 {
			moved := Of(mct.Relabel(gates, random.Perm(4)))
			members[moved], members[moved.Inverse()] = true, true
		}
		class := Of(gates).Class()
		for member := range members {
			if !slices.Contains(class[:], member) || member.Canonical() != slices.Min(class[:]) || member.ClassSize() != len(members) {
				t.Fatalf("%x is treated as no member of the class of %v", member, gates)
			}
		}
	}
}

func TestCanonicalIsTheLeastOfTheClass(t *testing.T) {
	random := testkit.Rand(4)
	for range 20_000 {
		p := FromValues(testkit.Random(random, 4))
		if class := p.Class(); p.Canonical() != slices.Min(class[:]) {
			t.Fatalf("%x gives %x, not %x", p, p.Canonical(), slices.Min(class[:]))
		}
	}
}

func BenchmarkCanonical(b *testing.B) {
	random, functions := testkit.Rand(3), make([]Perm, 1<<16)
	for i := range functions {
		functions[i] = FromValues(testkit.Random(random, 4))
	}
	for i := 0; b.Loop(); i++ {
		functions[i%len(functions)].Canonical()
	}
}
