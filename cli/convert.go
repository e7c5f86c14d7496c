package cli

// revdb convert: from one file format or gate set to another.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/synth"
)

func init() { register(convertCommand) }

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a circuit or a table in another format or gate set",
		ArgsUsage: "IN",
		Description: `Circuits: .real, .tfc, .qc, .qasm (OpenQASM 2), .qasm3 and .json.
Tables: .spec, .pla, .txt (a list), .csv, .tsv, .cycles and .json.
A further .gz or .zst compresses. A circuit can be written as its table; to get
a circuit for a table, use synth.

The gates stay as they are unless --gates, --spare-line or --lnn is given. The
new circuit is then checked against the old one before it is written.

Examples:
  revdb convert adder.real -o adder.qasm
  revdb convert adder.real --to qasm3
  revdb convert hwb5.tfc --gates ncv --spare-line -o hwb5.real
  revdb convert sbox.c -o sbox.pla
  revdb convert hwb4 --to cycles`,
		Flags: slices.Concat(files.OutputFlags(), []cli.Flag{
			&cli.StringFlag{Name: "gates", Usage: "rewrite in the gate `SET` mct, mixed (negative controls too), nct or ncv"},
			&cli.BoolFlag{Name: "spare-line", Usage: "add one line, which comes back unchanged whatever its value"},
			&cli.BoolFlag{Name: "lnn", Usage: "use gates between neighbouring lines only"},
		}, files.ReadFlags()),
		Action: action(runConvert),
	}
}

// conversion is what convert reports.
type conversion struct {
	Name   string        `json:"name"`
	From   format.Format `json:"from,omitempty"`
	To     format.Format `json:"to"`
	Output string        `json:"output"`
	// Of a circuit that was written:
	Lines    int    `json:"lines,omitempty"`
	Gates    *int   `json:"gates,omitempty"`
	Cost     *int   `json:"cost,omitempty"`
	Verified string `json:"verified,omitempty"` // if the gates were rewritten
	// Of a table:
	Inputs  int `json:"inputs,omitempty"`
	Outputs int `json:"outputs,omitempty"`
}

func runConvert(c *call) error {
	args, err := c.operands(1, 2)
	if err != nil {
		return err
	}
	if len(args) == 2 {
		return usageErrorf("revdb convert takes one input: to write %[1]s, put -o before it", args[1])
	}
	if c.String("output") == "" && c.String("to") == "" {
		return usageErrorf("revdb convert needs -o FILE, or --to FORMAT for standard output")
	}
	if _, err := gateset.ParseSet(c.String("gates")); err != nil {
		return badInput(err)
	}
	if err := c.spareTheStore(); err != nil {
		return err
	}
	out, err := files.NewOutput(c.Context, c.String("output"), "")
	if err != nil {
		return err
	}
	in, err := c.readSpec(args[0])
	if err != nil {
		return err
	}
	if out.Format == "" { // a stream, and no --to
		if out.Format = format.List; in.Circuit != nil {
			out.Format = format.Real
		}
	}
	report := &conversion{Name: in.Name, From: in.Format, To: out.Format, Output: out.Path}
	if in.Circuit != nil && out.Format.HoldsCircuit() {
		err = c.convertCircuit(in.Circuit, out, report)
	} else {
		err = c.convertTable(in, out, report)
	}
	if err != nil {
		return err
	}
	return c.printConversion(report, out)
}

func (c *call) rewritesGates() bool {
	return c.String("gates") != "" || c.Bool("spare-line") || c.Bool("lnn")
}

func (c *call) convertCircuit(given *circuit.Circuit, out *files.Output, report *conversion) (err error) {
	converted := given
	if c.rewritesGates() {
		if converted, report.Verified, err = c.rewriteGates(given); err != nil {
			return err
		}
	}
	report.Lines, report.Gates, report.Cost = converted.Lines(), new(converted.Len()), new(converted.Cost())
	return out.WriteCircuit(c.ctx, converted)
}

func (c *call) rewriteGates(given *circuit.Circuit) (converted *circuit.Circuit, verified string, err error) {
	options := gateset.Options{Set: gateset.Set(c.String("gates")), SpareLine: c.Bool("spare-line"), LNN: c.Bool("lnn")}
	if options.Set == "" {
		options.Set = gateset.Set(synth.GateSetOf(given))
	}
	progress := c.startProgress()
	defer progress.stop()
	progress.report("converting", 0, 0)
	converted, err = gateset.Convert(c.ctx, given, options)
	if _, odd := errors.AsType[*gateset.OddError](err); odd || errors.Is(err, gateset.ErrTooLarge) || errors.Is(err, gateset.ErrTangled) {
		return nil, "", badInput(err)
	} else if err != nil {
		return nil, "", err
	}
	progress.report("verifying", 0, 0)
	verification, err := circuit.Equivalent(c.ctx, given, converted, circuit.VerifyOptions{})
	if err != nil {
		return nil, "", fmt.Errorf("nothing was written, as the converted circuit failed its check: %w", err)
	}
	return converted, verification.String(), nil
}

func (c *call) convertTable(in *files.Input, out *files.Output, report *conversion) error {
	switch {
	case !out.Format.HoldsTable():
		return usageErrorf("%s is a truth table, and the format %s holds circuits: make one with \"revdb synth\"", in.Name, out.Format)
	case c.rewritesGates():
		return usageErrorf("--gates, --spare-line and --lnn apply to circuits, but this would write a truth table")
	}
	table, err := in.Function(c.ctx)
	if err != nil {
		return err
	}
	report.Inputs, report.Outputs = table.Inputs(), table.Outputs()
	return out.WriteTable(c.ctx, table)
}

func (c *call) printConversion(report *conversion, out *files.Output) error {
	if c.json {
		return writeJSON(c.stdout, report)
	}
	if out.IsStdout() {
		return nil
	}
	what := counted(report.Inputs, "input") + ", " + counted(report.Outputs, "output")
	if report.Gates != nil {
		what = fmt.Sprintf("%s, %s, quantum cost %s", counted(report.Lines, "line"), counted(*report.Gates, "gate"), grouped(*report.Cost))
	}
	if report.Verified != "" {
		what += fmt.Sprintf("; same function (%s check)", report.Verified)
	}
	_, err := fmt.Fprintf(c.stdout, "wrote %s (%s): %s\n", printable(out.Path), out.Format, what)
	return err
}
