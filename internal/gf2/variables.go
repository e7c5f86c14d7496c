package gf2

// Operations on the variables of a truth table.

import (
	"math/bits"
	"slices"
)

// CubeWord is word i of the truth table of the product of the variables in the mask.
func CubeWord(i int, variables uint32) uint64 {
	if high := int(variables >> 6); i&high != high {
		return 0
	}
	word := ^uint64(0)
	for low := variables & 63; low != 0; low &= low - 1 {
		word &^= LowHalf[bits.TrailingZeros32(low)]
	}
	return word
}

// TranslatedWord is word i of the truth table of x → v(x xor shift).
func (v Vector) TranslatedWord(i int, shift uint32) uint64 {
	word := v[i^int(shift>>6)]
	for low := shift & 63; low != 0; low &= low - 1 {
		k := bits.TrailingZeros32(low)
		word = word&LowHalf[k]<<(1<<k) | word>>(1<<k)&LowHalf[k]
	}
	return word
}

// DependsOn reports whether variable k ever matters.
func (v Vector) DependsOn(k int) bool {
	for i, word := range v {
		if word != v.TranslatedWord(i, 1<<k) {
			return true
		}
	}
	return false
}

// Substitute puts a Toffoli gate in front of the function: it exchanges the rows
// that differ in the target variable alone and have all the controls set.
func (v Vector) Substitute(controls uint32, target int) {
	inWord, high := CubeWord(0, controls&63), int(controls>>6)
	if target < 6 {
		inWord &= LowHalf[target]
		for i := high; i < len(v); i = (i + 1) | high {
			differ := (v[i] ^ v[i]>>(1<<target)) & inWord
			v[i] ^= differ | differ<<(1<<target)
		}
		return
	}
	step := 1 << (target - 6)
	high |= step
	for i := high; i < len(v); i = (i + 1) | high {
		differ := (v[i] ^ v[i-step]) & inWord
		v[i] ^= differ
		v[i-step] ^= differ
	}
}

// Cofactor returns the table of the other variables when variable k has the value 0 or 1.
func (v Vector) Cofactor(k, value int) Vector {
	half := make(Vector, (len(v)+1)/2)
	if k >= 6 {
		step := 1 << (k - 6)
		for start := 0; start < len(half); start += step {
			copy(half[start:start+step], v[2*start+value*step:])
		}
		return half
	}
	for i, word := range v {
		word = word >> (value << k) & LowHalf[k]
		for j := k; j < 5; j++ {
			word = (word | word>>(1<<j)) & LowHalf[j+1]
		}
		half[i/2] |= word << (i % 2 * 32)
	}
	return half
}

// Complement returns the table of the opposite function of n variables.
func (v Vector) Complement(n int) Vector {
	opposite := make(Vector, len(v))
	for i, word := range v {
		opposite[i] = word ^ ^uint64(0)>>(64-1<<min(n, 6))
	}
	return opposite
}

// Spectrum is ReedMuller on a copy.
func (v Vector) Spectrum(n int) Vector {
	spectrum := slices.Clone(v)
	spectrum.ReedMuller(n)
	return spectrum
}

// Literals counts the variables in all the terms of a spectrum.
func (v Vector) Literals() (literals int) {
	for i, word := range v {
		if word != 0 {
			literals += bits.OnesCount64(word) * bits.OnesCount(uint(i))
			for _, low := range LowHalf {
				literals += bits.OnesCount64(word &^ low)
			}
		}
	}
	return literals
}

// Column returns bit k of each value.
func Column(values []uint32, k int) Vector {
	v := NewVector(len(values))
	for i := range v {
		var word uint64
		for _, value := range slices.Backward(values[64*i : min(64*i+64, len(values))]) {
			word = word<<1 | uint64(value>>(k&31)&1)
		}
		v[i] = word
	}
	return v
}
