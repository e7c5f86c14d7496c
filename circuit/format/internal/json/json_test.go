package json_test

import (
	"testing"

	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/circuit/format/internal/formattest"
)

func TestCircuits(t *testing.T) {
	formattest.CheckReads(t, map[string]string{
		`{"gates": [{"controls": [1], "target": 0}], "lines": 2}`: "1>0",
	})
	formattest.CheckFaults(t, format.ReadOptions{}, map[string]string{
		"{\"lines\": 2,\n\"gates\": [\n{\"target\": 2}]}": "t:3: gate 1: target 2 is not one of the 2 lines",
		`{"lines": 2, "gates": [{"control": 1}]}`:         `not "control"`,
		`{"lines": 1000000000, "gates": []}`:              "1 to 16384 lines",
		`{"lines": 2, "gates": [{"target": 1}`:            "cut short",
	})
}
