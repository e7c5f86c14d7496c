package blob

// A table's content is its layout, inputs and outputs, and then its values one byte plane
// at a time, the lowest first. A partial table has the planes of its don't-care masks after those.

import (
	"slices"

	"github.com/revdb/revdb/circuit"
)

// EncodeTable returns the content of a table, without its names.
func EncodeTable(table *circuit.Table) []byte {
	layout, parts := completeLayout, [][]uint32{table.Values()}
	if !table.Complete() {
		open := make([]uint32, len(table.Values()))
		for x := range open {
			open[x] = table.Open(uint32(x))
		}
		layout, parts = partialLayout, append(parts, open)
	}
	content := appendNumbers(nil, layout, table.Inputs(), table.Outputs())
	content = slices.Grow(content, len(parts)*len(table.Values())*planes(table.Outputs()))
	for _, part := range parts {
		for plane := range planes(table.Outputs()) {
			for _, value := range part {
				content = append(content, byte(value>>(8*plane)))
			}
		}
	}
	return content
}

func planes(outputs int) int { return (outputs + 7) / 8 }

func DecodeTable(content []byte) (*circuit.Table, error) {
	r := &numbers{rest: content}
	layout := int(r.below(partialLayout + 1))
	rows, outputs := 1<<r.below(circuit.MaxTableLines+1), int(r.below(circuit.MaxTableLines+1))
	count := 1 + layout - completeLayout
	if r.bad || count < 1 || len(r.rest) != count*rows*planes(outputs) {
		return nil, ErrDamaged
	}
	var parts [2][]uint32
	for i := range count {
		parts[i] = make([]uint32, rows)
		for plane := range planes(outputs) {
			for x, b := range r.rest[:rows] {
				parts[i][x] |= uint32(b) << (8 * plane)
			}
			r.rest = r.rest[rows:]
		}
	}
	table, err := circuit.NewTable(outputs, parts[0], parts[1])
	if err != nil {
		return nil, ErrDamaged
	}
	return table, nil
}
