// Package benchmark generates the built-in functions from their definitions,
// and lists the costs that have been published for them.
//
// It is for the command line and for tests. No algorithm imports it.
package benchmark

import (
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"strconv"

	"github.com/revdb/revdb/internal/mct"
)

// ErrUnknown means that a name is neither a built-in function nor a member of a family.
var ErrUnknown = errors.New("unknown function")

// Families describes the names that take a size, for help and error messages.
const Families = "hwbN, nth_primeN_inc, cycleN_K and modNadder (N a power of two)"

// definition is a function that has not been tabulated yet.
type definition struct {
	lines int
	fill  func(values []uint32)
}

var (
	hwbName   = regexp.MustCompile(`^hwb([1-9]\d*)$`)
	primeName = regexp.MustCompile(`^nth_prime([1-9]\d*)_inc$`)
	cycleName = regexp.MustCompile(`^cycle([1-9]\d*)_([1-9]\d*)$`)
	adderName = regexp.MustCompile(`^mod([1-9]\d*)adder$`)
)

// Values returns the permutation of that name. The error wraps ErrUnknown unless
// the name belongs to a family and only its size is at fault.
func Values(name string) ([]uint32, error) {
	d, err := define(name)
	if err != nil {
		return nil, err
	}
	if d.lines > mct.MaxTableLines {
		return nil, fmt.Errorf("%s needs more than the limit of %d lines", name, mct.MaxTableLines)
	}
	values := make([]uint32, 1<<d.lines)
	d.fill(values)
	return values, nil
}

func define(name string) (definition, error) {
	if d, ok := singles[name]; ok {
		return d, nil
	}
	if n := sizes(hwbName, name); n != nil {
		return hiddenWeightedBit(n[0]), nil
	}
	if n := sizes(primeName, name); n != nil {
		return definition{n[0], primesFirst}, nil
	}
	if n := sizes(cycleName, name); n != nil {
		return addHighToLow(n[0], n[1]), nil
	}
	if n := sizes(adderName, name); n != nil {
		if n[0] < 2 || n[0]&(n[0]-1) != 0 {
			return definition{}, fmt.Errorf("%s is not defined: the modulus is 5 or one of 2, 4, 8, ..., %d",
				name, 1<<(mct.MaxTableLines/2))
		}
		return addLowToHigh(bits.TrailingZeros(uint(n[0]))), nil
	}
	return definition{}, fmt.Errorf("%w %q", ErrUnknown, name)
}

// sizes returns the numbers in a name, or nil if it is not of the family.
func sizes(family *regexp.Regexp, name string) (numbers []int) {
	const tooLarge = 1 << 28
	match := family.FindStringSubmatch(name)
	for i := 1; i < len(match); i++ {
		number, err := strconv.Atoi(match[i])
		if err != nil || number > tooLarge {
			number = tooLarge
		}
		numbers = append(numbers, number)
	}
	return numbers
}
