package cli

// A run as a person reads it: a summary, or a row of a table.

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/draw"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/db"
	"github.com/revdb/revdb/synth"
)

// A circuit up to this size is drawn below its summary.
const (
	maxDrawnLines = 8
	maxDrawnGates = 40
)

// printRun prints the summary of a run whose circuit went to out, which may be nil.
func (c *call) printRun(run *db.Run, out *files.Output, detailed bool) error {
	if c.json {
		return writeJSON(c.stdout, newRunJSON(run, out))
	}
	w := c.stdout
	if out != nil && out.IsStdout() {
		w = c.stderr
	}
	summary := summarize(run, detailed)
	if out != nil && !out.IsStdout() {
		summary.add("output", "%s", out.Path)
	} else if out == nil && run.ID != 0 && run.Result.Circuit != nil && !detailed {
		summary.add("output", "none; \"revdb show %d -o FILE\" writes the circuit", run.ID)
	}
	if err := summary.write(w); err != nil {
		return err
	}
	if drawn := run.Result.Circuit; drawn != nil && run.Lines <= maxDrawnLines && run.Gates > 0 && run.Gates <= maxDrawnGates {
		fmt.Fprintln(w)
		return draw.Text(w, drawn, draw.Options{Width: terminalColumns(w), LSBFirst: c.Bool("lsb-first")})
	}
	return nil
}

// terminalColumns is 0 for anything but a terminal.
func terminalColumns(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			return width
		}
	}
	return 0
}

func summarize(run *db.Run, detailed bool) (summary fields) {
	summary.add("name", "%s", run.Name)
	if detailed || run.Status != db.OK {
		summary.add("status", "%s", describeStatus(run))
	}
	if run.Error != "" {
		summary.add("error", "%s", strings.ReplaceAll(run.Error, "\n", "; "))
	}
	if run.Lines > 0 {
		summary.add("lines", "%s", describeLines(run))
	}
	if run.Found {
		summary.add("gates", "%s", describeGates(run))
		summary.add("cost", "%s", describeCost(run))
		summary.add("method", "%s", describeMethod(run))
		summary.add("verified", "%s", describeVerification(run.Result.Verification))
		summary.add("cache", "%s", describeCache(run))
	}
	summary.add("time", "%s", describeTime(run))
	for _, note := range run.Result.Notes {
		summary.add("note", "%s", note)
	}
	if detailed {
		addDetails(&summary, run)
	}
	if run.ID == 0 {
		summary.add("run", "not recorded")
	} else {
		summary.add("run", "%d", run.ID)
	}
	return summary
}

func describeStatus(run *db.Run) string {
	if run.Status == db.Interrupted && run.Found {
		return "interrupted; this is the best circuit until then"
	}
	return string(run.Status)
}

// tally is a number of things, for a list that leaves out those there are none of.
type tally struct {
	count int
	what  string
}

// inBrackets writes " (2 NOT, 5 CNOT)", or nothing.
func inBrackets(tallies ...tally) string {
	var parts []string
	for _, t := range tallies {
		if t.count > 0 {
			parts = append(parts, grouped(t.count)+" "+t.what)
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

func describeLines(run *db.Run) string {
	constant, garbage, spare := tally{what: "constant"}, tally{what: "garbage"}, tally{what: "spare"}
	if c := run.Result.Circuit; c != nil {
		for i := range c.Lines() {
			if c.Line(i).Start != circuit.Free {
				constant.count++
			}
			if c.Line(i).Garbage {
				garbage.count++
			}
		}
		if run.Options.SpareLine {
			spare.count++
		}
	}
	return grouped(run.Lines) + inBrackets(constant, garbage, spare)
}

func describeGates(run *db.Run) string {
	text := grouped(run.Gates)
	if c := run.Result.Circuit; c != nil {
		n := c.Counts()
		text += inBrackets(tally{n.Not, "NOT"}, tally{n.CNOT, "CNOT"}, tally{n.Toffoli, "Toffoli"}, tally{n.Wide, "wider"}, tally{n.V, "V"})
	}
	if run.Command == "optimize" {
		text += ", " + change(run.Result.GatesBefore, run.Gates)
	}
	if run.Result.Optimal && run.Options.Metric == circuit.GateCount {
		text += ", proven optimal"
	}
	return text
}

func describeCost(run *db.Run) string {
	text := grouped(run.Cost)
	if before := run.Result.CostBefore; run.Command == "optimize" {
		text += ", " + change(before, run.Cost)
	} else if before > run.Cost {
		text += fmt.Sprintf(" (%s before post-processing)", grouped(before))
	}
	if run.Result.Optimal && run.Options.Metric != circuit.GateCount {
		text += ", proven optimal"
	}
	return text
}

func change(before, after int) string {
	switch {
	case before == after:
		return "as before"
	case before == 0:
		return "was 0"
	}
	return fmt.Sprintf("was %s (%+.1f%%)", grouped(before), 100*float64(after-before)/float64(before))
}

func describeMethod(run *db.Run) string {
	if asked := run.Options.Method; asked != run.Result.Method && run.Command != "optimize" {
		return fmt.Sprintf("%s, chosen by %s", run.Result.Method, asked)
	}
	return string(run.Result.Method)
}

func describeVerification(v circuit.Verification) string {
	if v.Exhaustive {
		return fmt.Sprintf("exhaustive, on all %s inputs", grouped(v.Inputs))
	}
	return fmt.Sprintf("sampled, on %s inputs; --verify full simulates all", grouped(v.Inputs))
}

func describeCache(run *db.Run) string {
	var parts []string
	if run.Cached {
		parts = append(parts, fmt.Sprintf("stored result of run %d; --fresh searches again", run.ReusedRun))
	} else if run.ReusedRun != 0 {
		parts = append(parts, fmt.Sprintf("no method beat the circuit of run %d", run.ReusedRun))
	}
	if use := run.Blocks; use != (synth.BlockUse{}) {
		parts = append(parts, fmt.Sprintf("%s of %s reused", grouped(use.Hits), counted(use.Hits+use.Misses, "block")))
	}
	if len(parts) == 0 {
		return "nothing reused"
	}
	return strings.Join(parts, "; ")
}

func describeTime(run *db.Run) string {
	if !run.Found || run.Cached {
		return elapsed(run.Elapsed)
	}
	times := run.Result.Times
	return fmt.Sprintf("%s (synthesis %s, post-processing %s, verification %s)",
		elapsed(run.Elapsed), elapsed(times.Synthesis), elapsed(times.PostProcessing), elapsed(times.Verification))
}

// addDetails adds what show tells beyond synth's summary.
func addDetails(summary *fields, run *db.Run) {
	for _, a := range run.Result.Attempts {
		what, result := string(a.Method), fmt.Sprintf("%s, cost %s", counted(a.Gates, "gate"), grouped(a.Cost))
		if a.Inverse {
			what += " on the inverse"
		}
		if a.GaveUp {
			result = "gave up"
		}
		summary.add("tried", "%s: %s, %s", what, result, elapsed(a.Time))
	}
	for _, kind := range slices.Sorted(maps.Keys(run.Result.Blocks)) {
		use := run.Result.Blocks[kind]
		summary.add("blocks", "%s: %s reused, %s searched for", kind, grouped(use.Hits), grouped(use.Misses))
	}
	if run.Result.TableDepth > 0 {
		summary.add("tables", "4 lines to depth %d", run.Result.TableDepth)
	}
	summary.add("command", "%s", commandOf(run))
	if run.Tag != "" {
		summary.add("tag", "%s", run.Tag)
	}
	summary.add("started", "%s UTC on %s, revdb %s", run.Started.UTC().Format(time.DateTime), run.Host, run.Version)
}

// commandOf spells the run's options as flags.
func commandOf(run *db.Run) string {
	o := run.Options
	words := []string{run.Command}
	for _, flag := range []struct {
		given bool
		text  string
	}{
		{run.Command == "synth", "--method " + string(o.Method)},
		{true, fmt.Sprintf("--effort %s --metric %s --gates %s --seed %d", o.Effort, o.Metric, o.Gates, o.Seed)},
		{o.Time > 0, "--time " + o.Time.String()},
		{o.SpareLine, "--spare-line"},
		{o.LNN, "--lnn"},
		{o.Embedding == synth.XOR, "--embed xor"},
		{o.KeepStructure, "--keep-structure"},
		{run.Reuse == db.ReuseBlocks, "--fresh"},
		{run.Reuse == db.ReuseNone, "--no-cache"},
	} {
		if flag.given {
			words = append(words, flag.text)
		}
	}
	return strings.Join(words, " ")
}

func runHeader() []string {
	return []string{"run", "name", "lines", "gates", "cost", "method", "time", "status"}
}

func runRow(run runJSON) []string {
	number := func(n *int) string {
		if n == nil {
			return "-"
		}
		return grouped(*n)
	}
	id, status := "-", string(run.Status)
	if run.Run != nil {
		id = strconv.FormatInt(*run.Run, 10)
	}
	if run.Cached {
		status += ", cached"
	}
	if run.Optimal {
		status += ", optimal"
	}
	if run.Verified != nil && *run.Verified == "sampled" {
		status += ", sampled"
	}
	return []string{id, run.Name, number(run.Lines), number(run.Gates), number(run.Cost), string(run.Method),
		fmt.Sprintf("%.3f s", run.Seconds), status}
}
