package qasm

// The gates of qelib1.inc and stdgates.inc, and the names that exporters use
// without defining them. Each is a gate on one qubit, or a swap, behind a prefix
// that counts its controls: "ccx", "c3x", or "mcx" for any number.

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/builder"
)

type operation = builder.Operation

// matrix acts on one qubit, row by row.
type matrix [4]complex128

type builtIn struct {
	operation          *operation // nil if the gate cannot be part of a classical circuit, or only at certain angles
	parameters, qubits int
	matrix             func(p []float64) matrix // nil for a swap
	phaseVaries        bool                     // versions of OpenQASM disagree on its global phase
}

func fixed(op *operation, m matrix) builtIn {
	return builtIn{operation: op, qubits: 1, matrix: func([]float64) matrix { return m }}
}

func oneAngle(at func(angle float64) matrix) builtIn {
	return builtIn{parameters: 1, qubits: 1, matrix: func(p []float64) matrix { return at(p[0]) }}
}

// eulerAngles is U or a special case of it.
func eulerAngles(parameters int, at func(p []float64) matrix) builtIn {
	return builtIn{parameters: parameters, qubits: 1, matrix: at, phaseVaries: true}
}

func unit(angle float64) complex128 { return cmplx.Rect(1, angle) }

func phase(angle float64) matrix { return matrix{1, 0, 0, unit(angle)} }

func rotation(theta, phi, lambda float64) matrix {
	sin, cos := math.Sincos(theta / 2)
	s, c := complex(sin, 0), complex(cos, 0)
	return matrix{c, -s * unit(lambda), s * unit(phi), c * unit(phi+lambda)}
}

var (
	flipMatrices = [...]matrix{
		circuit.X:       {0, 1, 1, 0},
		circuit.V:       {0.5 + 0.5i, 0.5 - 0.5i, 0.5 - 0.5i, 0.5 + 0.5i},
		circuit.VDagger: {0.5 - 0.5i, 0.5 + 0.5i, 0.5 + 0.5i, 0.5 - 0.5i},
	}
	baseGates = map[string]builtIn{
		"x":    fixed(&operation{}, flipMatrices[circuit.X]),
		"sx":   fixed(&operation{Kind: circuit.V}, flipMatrices[circuit.V]),
		"sxdg": fixed(&operation{Kind: circuit.VDagger}, flipMatrices[circuit.VDagger]),
		"z":    fixed(&operation{Action: builder.Phase}, matrix{1, 0, 0, -1}),
		"s":    fixed(&operation{Action: builder.Phase, Kind: circuit.V}, matrix{1, 0, 0, 1i}),
		"sdg":  fixed(&operation{Action: builder.Phase, Kind: circuit.VDagger}, matrix{1, 0, 0, -1i}),
		"h":    fixed(&operation{Action: builder.Hadamard}, rotation(math.Pi/2, 0, math.Pi)),
		"swap": {operation: &operation{Action: builder.Swap}, qubits: 2},

		"y":   fixed(nil, matrix{0, -1i, 1i, 0}),
		"t":   fixed(nil, phase(math.Pi/4)),
		"tdg": fixed(nil, phase(-math.Pi/4)),
		"p":   oneAngle(phase), "phase": oneAngle(phase), "u1": oneAngle(phase),
		"rx": oneAngle(func(a float64) matrix { return rotation(a, -math.Pi/2, math.Pi/2) }),
		"ry": oneAngle(func(a float64) matrix { return rotation(a, 0, 0) }),
		"rz": oneAngle(func(a float64) matrix { return matrix{unit(-a / 2), 0, 0, unit(a / 2)} }),
		"u2": eulerAngles(2, func(p []float64) matrix { return rotation(math.Pi/2, p[0], p[1]) }),
		"U":  generalGate, "u": generalGate, "u3": generalGate,
	}
	generalGate = eulerAngles(3, func(p []float64) matrix { return rotation(p[0], p[1], p[2]) })
	aliases     = map[string]string{"CX": "cx", "cnot": "cx", "toffoli": "ccx", "fredkin": "cswap", "c3sqrtx": "c3sx"}
)

// qiskitGates defines the rest of Qiskit's qelib1.inc that its wide Toffoli gates are made of.
const qiskitGates = `
gate id a { }
gate rccx a,b,t { h t; t t; cx b,t; tdg t; cx a,t; t t; cx b,t; tdg t; h t; }
gate rc3x a,b,c,t { h t; t t; cx c,t; tdg t; h t; cx a,t; t t; cx b,t; tdg t;
	cx a,t; t t; cx b,t; tdg t; h t; t t; cx c,t; tdg t; h t; }
`

// operationAt returns what a gate is at certain angles, as u3(pi,0,pi) is X, or nil.
func (g builtIn) operationAt(angles []float64, controlled bool) *operation {
	if g.parameters == 0 || g.phaseVaries && controlled {
		return g.operation
	}
	m := g.matrix(angles)
	for _, name := range [...]string{"x", "h", "z", "s", "sdg"} {
		if other := baseGates[name].matrix(nil); slices.EqualFunc(m[:], other[:], near) {
			return baseGates[name].operation
		}
	}
	return nil
}

// findBuiltIn looks up a name that is used with that many operands.
func findBuiltIn(name string, operands int) (builtIn, error) {
	const mostDigits = len("16384") // of circuit.MaxLines
	base := strings.TrimLeft(name, "c")
	controls := len(name) - len(base)
	gate, known := baseGates[base]
	if !known {
		if other, ok := aliases[name]; ok {
			return findBuiltIn(other, operands)
		}
		if rest, ok := strings.CutPrefix(name, "mc"); ok {
			gate, known = baseGates[rest]
			controls = max(0, operands-gate.qubits)
		} else if rest := strings.TrimLeft(base, "0123456789"); controls == 1 && len(base)-len(rest) <= mostDigits {
			gate, known = baseGates[rest]
			controls, _ = strconv.Atoi(strings.TrimSuffix(base, rest))
		}
	}
	if !known {
		return gate, errors.New("it is not defined, nor a classical gate of the standard library")
	}
	gate.qubits += controls
	return gate, nil
}
