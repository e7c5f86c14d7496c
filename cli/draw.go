package cli

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/draw"
	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/cli/internal/terminal"
	"github.com/revdb/revdb/internal/words"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name:      "draw",
		Usage:     "draw a circuit as text, SVG or quantikz",
		ArgsUsage: "CIRCUIT",
		Description: `Gates act from left to right, and the file's first line is on top. A long circuit
continues in further bands below.

Examples:
  revdb draw adder.real
  revdb draw adder.real -o adder.svg
  revdb draw hwb8.real --range 100-140 -o part.tex
  revdb show 12 -o - | revdb draw - --ascii`,
		Flags: append([]cli.Flag{
			files.OutputFlag("write to `FILE`: .txt, .svg or .tex"),
			&cli.StringFlag{Name: "to", Usage: "draw as `KIND`, whatever the extension: " + words.Or(drawingKinds)},
			&cli.StringFlag{Name: "range",
				Usage: "draw the gates `FIRST-LAST`, counted from 1; FIRST- goes to the end"},
			&cli.IntFlag{Name: "width",
				Usage: "wrap text at `N` characters (default: the terminal's), a picture after N columns"},
			&cli.BoolFlag{Name: "ascii", Usage: "use only ASCII characters in text"},
		}, files.CircuitFlags()...),
		Action: call.Action(1, 1, runDraw),
	}
}

var (
	drawingKinds = []string{"text", "svg", "quantikz"}
	drawers      = map[string]func(io.Writer, *circuit.Circuit, draw.Options) error{
		"text": draw.Text, "svg": draw.SVG, "quantikz": draw.Quantikz,
	}
	drawingExtensions = map[string]string{"txt": "text", "tex": "quantikz", "tikz": "quantikz", "latex": "quantikz"}
)

func runDraw(c *call.Call) error {
	path := cmp.Or(c.String("output"), "-")
	kind, err := drawingKind(c.String("to"), path)
	if err != nil {
		return err
	}
	if c.IsSet("width") && c.Int("width") < 1 {
		return exit.Usagef("--width must be at least 1, not %d", c.Int("width"))
	}
	if err := cmp.Or(files.ProtectStore(c), files.CheckPath(path)); err != nil {
		return err
	}
	in, err := files.ReadCircuit(c, c.Operands[0])
	if err != nil {
		return err
	}
	options := draw.Options{Width: c.Int("width"), LSBFirst: c.Bool("lsb-first"), ASCII: c.Bool("ascii")}
	if options.From, options.To, err = gateRange(c.String("range"), in.Circuit.Len()); err != nil {
		return err
	}
	if kind == "text" && files.IsStdout(path) && !c.JSON {
		options.Width = cmp.Or(options.Width, terminal.Columns(c.Stdout))
	}
	stdout, captured := c.Stdout, &strings.Builder{}
	if c.JSON {
		stdout = captured
	}
	err = files.WriteFile(c.Ctx, path, stdout, func(w io.Writer) error { return drawers[kind](w, in.Circuit, options) })
	if errors.Is(err, draw.ErrTooLarge) {
		return exit.Usagef("%w: draw a part with --range, such as --range 1-100", errors.Unwrap(err))
	}
	if err != nil || !c.JSON {
		return err
	}
	return terminal.WriteJSON(c.Stdout, struct {
		Name    string `json:"name"`
		Lines   int    `json:"lines"`
		Gates   int    `json:"gates"` // that were drawn
		To      string `json:"to"`
		Output  string `json:"output"`
		Drawing string `json:"drawing,omitempty"` // unless it went to a file
	}{in.Name, in.Circuit.Lines(), options.To - options.From, kind, path, captured.String()})
}

// drawingKind goes by --to, else by the extension. Without either it is text.
func drawingKind(to, path string) (string, error) {
	extension := strings.TrimPrefix(filepath.Ext(files.Uncompressed(path)), ".")
	name := strings.ToLower(cmp.Or(to, extension, "text"))
	if kind := cmp.Or(drawingExtensions[name], name); drawers[kind] != nil {
		return kind, nil
	}
	if to != "" {
		return "", exit.Usagef("--to takes %s, not %q", words.Or(drawingKinds), to)
	}
	return "", exit.Usagef("cannot draw a .%s file: use .txt, .svg or .tex", extension)
}

var rangePattern = regexp.MustCompile(`^(\d{0,9})(-|:|\.\.)?(\d{0,9})$`)

// gateRange turns "FIRST-LAST" into the indices from to to-1. A LAST beyond the end is the end.
func gateRange(text string, gates int) (from, to int, err error) {
	if text == "" {
		return 0, gates, nil
	}
	match := rangePattern.FindStringSubmatch(text)
	if match == nil || match[2] == "" && match[3] != "" {
		return 0, 0, exit.Usagef("--range takes gates such as 10-20, 10- or 10, not %q", text)
	}
	if match[2] == "" {
		match[3] = match[1]
	}
	first, _ := strconv.Atoi(cmp.Or(match[1], "1"))
	last, _ := strconv.Atoi(cmp.Or(match[3], strconv.Itoa(gates)))
	last = min(last, gates)
	if first < 1 || first > last {
		return 0, 0, exit.Usagef("--range %s is no range of gates: the circuit has %s, counted from 1",
			text, phrase.Count(gates, "gate"))
	}
	return first - 1, last, nil
}
