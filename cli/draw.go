package cli

// revdb draw: a circuit as terminal text, SVG or quantikz.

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
	"github.com/revdb/revdb/cli/internal/files"
)

func init() { register(drawCommand) }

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
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write to `FILE`: .txt, .svg or .tex"},
			&cli.StringFlag{Name: "to", Usage: "draw as `KIND`, whatever the extension: text, svg or quantikz"},
			&cli.StringFlag{Name: "range", Usage: "draw the gates `FIRST-LAST`, counted from 1; FIRST- goes to the end"},
			&cli.IntFlag{Name: "width", Usage: "wrap text at `N` characters (default: the terminal's), a picture after N columns"},
			&cli.BoolFlag{Name: "ascii", Usage: "use only ASCII characters in text"},
		}, files.CircuitFlags()...),
		Action: action(runDraw),
	}
}

var (
	drawers = map[string]func(io.Writer, *circuit.Circuit, draw.Options) error{
		"text": draw.Text, "svg": draw.SVG, "quantikz": draw.Quantikz,
	}
	drawingExtensions = map[string]string{"txt": "text", "tex": "quantikz", "tikz": "quantikz", "latex": "quantikz"}
)

func runDraw(c *call) error {
	args, err := c.operands(1, 1)
	if err != nil {
		return err
	}
	path := cmp.Or(c.String("output"), "-")
	kind, err := drawingKind(c.String("to"), path)
	if err != nil {
		return err
	}
	if c.IsSet("width") && c.Int("width") < 1 {
		return usageErrorf("--width must be at least 1, not %d", c.Int("width"))
	}
	if err := cmp.Or(c.spareTheStore(), files.CheckPath(path)); err != nil {
		return err
	}
	in, err := c.readCircuit(args[0])
	if err != nil {
		return err
	}
	options := draw.Options{Width: c.Int("width"), LSBFirst: c.Bool("lsb-first"), ASCII: c.Bool("ascii")}
	if options.From, options.To, err = gateRange(c.String("range"), in.Circuit.Len()); err != nil {
		return err
	}
	if kind == "text" && files.IsStdout(path) && !c.json {
		options.Width = cmp.Or(options.Width, terminalColumns(c.stdout))
	}
	stdout, captured := c.stdout, &strings.Builder{}
	if c.json {
		stdout = captured
	}
	err = files.WriteFile(c.ctx, path, stdout, func(w io.Writer) error { return drawers[kind](w, in.Circuit, options) })
	if errors.Is(err, draw.ErrTooLarge) {
		return usageErrorf("%w: draw a part with --range, such as --range 1-100", errors.Unwrap(err))
	}
	if err != nil || !c.json {
		return err
	}
	return writeJSON(c.stdout, struct {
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
		return "", usageErrorf("--to takes text, svg or quantikz, not %q", to)
	}
	return "", usageErrorf("cannot draw a .%s file: use .txt, .svg or .tex", extension)
}

var rangePattern = regexp.MustCompile(`^(\d{0,9})(-|:|\.\.)?(\d{0,9})$`)

// gateRange turns "FIRST-LAST" into the indices from to to-1. A LAST beyond the end is the end.
func gateRange(text string, gates int) (from, to int, err error) {
	if text == "" {
		return 0, gates, nil
	}
	match := rangePattern.FindStringSubmatch(text)
	if match == nil || match[2] == "" && match[3] != "" {
		return 0, 0, usageErrorf("--range takes gates such as 10-20, 10- or 10, not %q", text)
	}
	if match[2] == "" {
		match[3] = match[1]
	}
	first, _ := strconv.Atoi(cmp.Or(match[1], "1"))
	last, _ := strconv.Atoi(cmp.Or(match[3], strconv.Itoa(gates)))
	if last = min(last, gates); first < 1 || first > last {
		return 0, 0, usageErrorf("--range %s is no range of gates: the circuit has %s, counted from 1", text, counted(gates, "gate"))
	}
	return first - 1, last, nil
}
