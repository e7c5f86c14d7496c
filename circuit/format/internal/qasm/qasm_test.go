package qasm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/circuit/format/internal/formattest"
)

const (
	qasm2 = "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[4];\n"
	qasm3 = "OPENQASM 3;\ninclude \"stdgates.inc\";\nqubit[4] q;\n"
	// cliffordT is the textbook Toffoli gate.
	cliffordT = "gate tof a,b,c { h c; cx b,c; tdg c; cx a,c; t c; cx b,c; tdg c; " +
		"cx a,c; t b; t c; h c; cx a,b; t a; tdg b; cx a,b; }\n"
)

func TestOpenQASM(t *testing.T) {
	formattest.CheckReads(t, map[string]string{
		qasm2 + "x q[0]; CX q[0],\n q[1]; /* x q[2]; */ ccx q[3],q[1],q[2]; // x q[3];": ">0 0>1 1,3>2",

		qasm2 + "c3x q[0],q[1],q[2],q[3]; cccx q[3],q[2],q[1],q[0]; mcx q[1],q[2];": "0,1,2>3 1,2,3>0 1>2",

		qasm2 + "cswap q[0],q[1],q[2]; id q[0];":                    "2>1 0,1>2 2>1",
		qasm2 + "creg c[4]; x q; barrier q; measure q -> c;":        ">0 >1 >2 >3",
		qasm2 + "x q[1]; qreg r[4]; cx q,r; qreg s[1]; x s;":        ">1 0>4 1>5 2>6 3>7 >8",
		qasm2 + "h q[2]; cz q[2],q[0]; ccz q[0],q[1],q[2]; h q[2];": "0>2 0,1>2",
		qasm2 + cliffordT + "tof q[3],q[0],q[1];":                   "0,3>1",

		qasm2 + "gate maj a,b,c { cx c,b; ccx a,b,c; } gate unused a { t a; } maj q[3],q[1],q[0];":  "0>1 1,3>0",
		qasm2 + "gate g(a) b,c { x b; h c; cp(-(a/2)*2^1+2*pi) b,c; h c; x b; } g(pi) q[0],q[1];":   "-0>1",
		qasm2 + "gate g a,b,c,d { rccx a,b,c; cx c,d; rccx a,b,c; cx c,d; } g q[0],q[1],q[2],q[3];": "0,1>3",

		qasm2 + "u3(pi,0,pi) q[1]; u2(0,pi) q[0]; cu1(pi) q[1],q[0]; " +
			"cp(-pi/2) q[0],q[2]; cp(pi/2) q[0],q[2]; h q[0];": ">1 1>0 2w0 2v0",

		qasm3 + "negctrl @ ctrl(2) @ x q[0], q[1], q[2], q[3];":                  "-0,1,2>3",
		qasm3 + "ctrl @ negctrl @ cx q[0], q[1], q[2], q[3];":                    "0,-1,2>3",
		qasm3 + "ctrl(2) @ swap q[0], q[1], q[2], q[3];":                         "3>2 0,1,2>3 3>2",
		qasm3 + "gate g a, b { x a; cx a, b; } inv @ ctrl @ g q[3], q[0], q[1];": "0,3>1 3>0",
		qasm3 + "ctrl @ sx q[0], q[1]; inv @ csx q[0], q[1];":                    "0v1 0w1",
		qasm3 + "bit[4] c; x q[0]; c[0] = measure q[0]; c = measure q;":          ">0",
		"qubit a; qubit[2] b; cx a, b;":                                          "0>1 0>2",
	})
}

func TestOpenQASMFaults(t *testing.T) {
	bomb := qasm2 + "gate g0 a { x a; x a; }\n"
	for i := range 50 {
		bomb += fmt.Sprintf("gate g%d a { g%d a; g%[2]d a; }\n", i+1, i)
	}
	const phasedMCX = qasm2 + "gate mcx a,b { h b; t b; cx a,b; h b; }\n"
	faults := map[string]string{
		qasm2 + "x q[0];\nt q[1];":                               `t:5: gate "t": it is not classical`,
		qasm2 + "rx(pi/3) q[1];":                                 "not classical",
		qasm2 + "foo q[1];":                                      `t:4: gate "foo": it is not defined`,
		qasm2 + "h q[1];":                                        "no second H",
		qasm2 + "h q[1]; measure q -> c; h q[1];":                "measure follows an H",
		qasm2 + "rccx q[0],q[1],q[2];":                           "no Toffoli or V gate",
		phasedMCX + "mcx q[0],q[1];":                             `t:5: gate "mcx": its definition has "t" in line 4`,
		qasm2 + "gate g a { g a; } g q[0];":                      `its definition has "g"`,
		qasm2 + "cx q[0];":                                       "takes 2 qubits, not 1",
		qasm2 + "cx q[0],q[0];":                                  "uses a qubit twice",
		qasm2 + "x q[4];":                                        "index 4 is out of range",
		qasm2 + "x r[0];":                                        `a declared register, not "r"`,
		qasm2 + "x q[0]":                                         "cut short",
		qasm2 + "barrier q\nx q[0];":                             `t:5: expected ";"`,
		qasm2 + "reset q[0];":                                    "not reversible",
		qasm2 + "if(c==1) x q[0];":                               `"if" is not supported`,
		qasm2 + "qreg r[1000000000];":                            "limit of 1 to 16384",
		qasm2 + "qreg r[2]; cx q,r;":                             "differ in size",
		qasm3 + "ctrl(0) @ x q[0];":                              "1 to 16384 controls",
		qasm3 + "ctrl @ h q[0], q[1];":                           "not classical",
		qasm3 + cliffordT + "ctrl @ tof q[0], q[1], q[2], q[3];": "up to a phase",
		"OPENQASM 2.0; x;":                                       "no qubits",
		"OPENQASM 2.0;":                                          "no qubits",
	}
	if !testing.Short() {
		faults[bomb+"g50 q[0];"] = "expand to more than the limit"
		// No gate comes of this one, but each call has an angle of its own.
		withAngles := strings.NewReplacer(
			"x a; x a;", "", " a {", "(t) a {", " a; g", "(2*t) a; g", " a; }", "(2*t+1) a; }")
		faults[withAngles.Replace(bomb)+"g50(1) q[0];"] = "expand to more than the limit"
	}
	formattest.CheckFaults(t, format.ReadOptions{}, faults)
}

// decomposed is the body of cliffordT on three qubits of q.
func decomposed(a, b, c int) string {
	_, body, _ := strings.Cut(strings.TrimSuffix(cliffordT, "}\n"), "{")
	var names []string
	for name, i := range map[string]int{"a": a, "b": b, "c": c} {
		names = append(names, name+",", fmt.Sprintf("q[%d],", i), name+";", fmt.Sprintf("q[%d];", i))
	}
	return strings.NewReplacer(names...).Replace(body)
}

func TestDecomposedGates(t *testing.T) {
	three := decomposed(3, 0, 1) + "cx q[1],q[2];" + decomposed(1, 2, 0) + decomposed(3, 0, 1)
	wrong := decomposed(0, 1, 2) + "\n" + strings.Replace(decomposed(0, 1, 2), "t q[0];", "tdg q[0];", 1)
	formattest.CheckReads(t, map[string]string{
		qasm2 + "x q[3];" + three: ">3 0,3>1 1>2 1,2>0 0,3>1",
		qasm2 + "h q[3];" + decomposed(0, 1, 2) + "cz q[3],q[0]; h q[3];": "0,1>2 0>3",
		qasm2 + "t q[0]; tdg q[0]; rx(pi) q[1]; rx(2*pi) q[1];":           ">1",
	})
	formattest.CheckFaults(t, format.ReadOptions{}, map[string]string{
		qasm2 + wrong: `t:5: gate "cx": it is not classical after the H gate in line 5, and with the next`,

		qasm2 + "t q[0]; measure q -> c; tdg q[0];":     "spells no Toffoli",
		qasm2 + "t q[0];\nfoo q[0];":                    `t:5: gate "foo": it is not defined`,
		qasm2 + "qreg r[9]; t r; tdg r;":                "spells no Toffoli",
		qasm3 + "t q[0]; inv @ t q[0]; t q[0]; t q[0];": "spells no Toffoli",
	})
}

func wideGate(lines, controls int) *circuit.Circuit {
	c, _ := circuit.New(lines)
	g := circuit.Gate{Target: 0}
	for line := range controls {
		g.Controls = append(g.Controls, circuit.Control{Line: lines - 1 - line})
	}
	if err := c.Append(g); err != nil {
		panic(err)
	}
	return c
}

// Under another name the reader does not know our wide gates, and must work out what their definitions do.
func TestWideDefinitionsAreRight(t *testing.T) {
	for lines := 4; lines <= 12; lines++ {
		for _, controls := range []int{lines - 2, lines - 1} {
			c := wideGate(lines, controls)
			text := strings.ReplaceAll(formattest.Write(t, c, format.QASM2, format.WriteOptions{}), "toffoli", "other")
			formattest.CheckEquivalent(t, c, formattest.Read(t, text, format.ReadOptions{}).Circuit)
		}
	}
}

func TestWideDefinitionsAreNotTakenOnTrust(t *testing.T) {
	text := formattest.Write(t, wideGate(6, 5), format.QASM2, format.WriteOptions{})
	formattest.CheckFaults(t, format.ReadOptions{}, map[string]string{
		strings.Replace(text, "pi/8", "pi/7", 1):                   "no Toffoli or V gate",
		strings.Replace(text, "  ccx c0,c1,b;\n", "", 1):           "no Toffoli or V gate",
		"OPENQASM 2.0; gate h a { }" + text[len("OPENQASM 2.0;"):]: "no Toffoli or V gate",
	})
}

func TestWideDefinitionsStaySmall(t *testing.T) {
	c := wideGate(60, 59)
	text := formattest.Write(t, c, format.QASM2, format.WriteOptions{})
	if statements := strings.Count(text, ";"); statements > 4*60*60 {
		t.Errorf("%d statements", statements)
	}
	back := formattest.Read(t, text, format.ReadOptions{})
	if formattest.Describe(back) != formattest.Describe(&format.Content{Circuit: c}) {
		t.Error(formattest.Describe(back))
	}
}
