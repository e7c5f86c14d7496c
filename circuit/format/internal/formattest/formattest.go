// Package formattest has the checks that the tests of all formats share. They go
// through format.Read, so that every case tests detection too.
package formattest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
)

// Describe writes a table as its rows of bits, and a circuit as gates such as "0,-1>2".
func Describe(content *format.Content) string {
	var items []string
	switch {
	case content == nil:
	case content.Table != nil:
		for x, y := range content.Table.Values() {
			row := []byte(fmt.Sprintf("%0*b", content.Table.Outputs(), y))
			for k := range row {
				if content.Table.Open(uint32(x))>>(len(row)-1-k)&1 == 1 {
					row[k] = '-'
				}
			}
			items = append(items, string(row))
		}
	default:
		for _, g := range content.Circuit.Gates() {
			var controls []string
			for _, control := range g.Controls {
				controls = append(controls, fmt.Sprint(map[bool]string{true: "-"}[control.Negative], control.Line))
			}
			items = append(items, fmt.Sprint(strings.Join(controls, ","), [...]string{">", "v", "w"}[g.Kind], g.Target))
		}
	}
	return strings.Join(items, " ")
}

// Read reads a text that must be valid.
func Read(t testing.TB, text string, options format.ReadOptions) *format.Content {
	t.Helper()
	content, err := format.Read(strings.NewReader(text), "t", options)
	if err != nil {
		t.Fatalf("%.200s\n%v", text, err)
	}
	return content
}

// Write writes a circuit that must fit the format.
func Write(t testing.TB, c *circuit.Circuit, f format.Format, options format.WriteOptions) string {
	t.Helper()
	var text strings.Builder
	if err := format.Write(&text, c, f, options); err != nil {
		t.Fatalf("%s: %v", f, err)
	}
	return text.String()
}

// CheckReads holds each text to its description.
func CheckReads(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		content, err := format.Read(strings.NewReader(text), "t", format.ReadOptions{})
		if err != nil || Describe(content) != want {
			t.Errorf("%s\ngives %s, not %s: %v", text, Describe(content), want, err)
		}
	}
}

// CheckFaults holds each text to a piece of its message.
func CheckFaults(t *testing.T, options format.ReadOptions, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		content, err := format.Read(strings.NewReader(text), "t", options)
		if fault, ok := errors.AsType[*format.Error](err); !ok || !strings.Contains(fault.Error(), want) {
			t.Errorf("%.300q\ngives %.100s, %v\nwant %s", text, Describe(content), err, want)
		}
	}
}

func CheckEquivalent(t testing.TB, want, got *circuit.Circuit) {
	t.Helper()
	_, err := circuit.Equivalent(t.Context(), want, got, circuit.VerifyOptions{})
	if err != nil || want.Lines() != got.Lines() {
		t.Fatalf("%d lines became %d: %v", want.Lines(), got.Lines(), err)
	}
}
