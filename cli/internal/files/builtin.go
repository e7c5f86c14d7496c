package files

import (
	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
)

// Builtin returns the built-in function of that name. Its errors are those of benchmark.Values.
func Builtin(name string) (circuit.Permutation, error) {
	values, err := benchmark.Values(name)
	if err != nil {
		return circuit.Permutation{}, err
	}
	return circuit.NewPermutation(values)
}
