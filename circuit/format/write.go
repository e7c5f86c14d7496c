package format

import (
	"io"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
)

// WriteOptions steer Write and WriteTable. The zero value is the default.
type WriteOptions struct {
	LSBFirst bool   // the first line or column of bits is bit 0
	Comment  string // opens the file, in the formats that have comments
}

// Write writes a circuit. If the format cannot hold it, Write writes nothing
// and returns an error that matches errors.ErrUnsupported.
func Write(out io.Writer, c *circuit.Circuit, f Format, options WriteOptions) (err error) {
	if !f.HoldsCircuit() {
		return codec.Unsupported("the format %q does not hold circuits", f)
	}
	return write(out, c, f.entry().WriteCircuit, options)
}

// WriteTable writes a truth table. If the format cannot hold it, WriteTable
// writes nothing and returns an error that matches errors.ErrUnsupported.
func WriteTable(out io.Writer, t *circuit.Table, f Format, options WriteOptions) (err error) {
	if !f.HoldsTable() {
		return codec.Unsupported("the format %q does not hold tables", f)
	}
	return write(out, t, f.entry().WriteTable, options)
}

func write[T any](out io.Writer, content T, writer func(*codec.Writer, T) error, options WriteOptions) error {
	w := codec.NewWriter(out, options.LSBFirst, options.Comment)
	if err := writer(w, content); err != nil {
		return err
	}
	return w.Flush()
}
