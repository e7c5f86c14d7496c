package search

// Several inputs in one call of synth or optimize. They are read in order, which
// fixes the names of their files, and worked on side by side.

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/cli/internal/summary"
	"github.com/revdb/revdb/cli/internal/table"
	"github.com/revdb/revdb/db"
	"github.com/revdb/revdb/internal/parallel"
)

// outcome is what became of one input.
type outcome struct {
	summary summary.JSON
	err     error
}

func runBatch(c *call.Call, request db.Request, read Reader) error {
	if err := checkBatch(c, c.Operands); err != nil {
		return err
	}
	folder, err := files.NewFolder(c, c.Operands)
	if err != nil {
		return err
	}
	searcher, err := NewSearcher(c)
	if err != nil {
		return err
	}
	progress := c.StartProgress("inputs")
	progress("inputs", 0, len(c.Operands))

	var outcomes []*outcome
	var workers errgroup.Group
	var reporting sync.Mutex
	done := 0
	workers.SetLimit(parallel.Workers())
	for _, arg := range c.Operands {
		if c.Ctx.Err() != nil {
			break
		}
		subject, result := read.subject(c, arg), new(outcome)
		var out *files.Output
		if subject.err == nil {
			out, subject.err = folder.OutputFor(c, subject.Name)
		}
		outcomes = append(outcomes, result)
		workers.Go(func() error {
			result.summary, result.err = solveOne(searcher, subject, request, out)
			result.summary.Input = shortened(arg)
			reporting.Lock()
			defer reporting.Unlock()
			if result.err != nil && c.Ctx.Err() == nil {
				c.Complain(withPlace(result.err, result.summary.Input))
			}
			done++
			progress("inputs", done, len(c.Operands))
			return nil
		})
	}
	_ = workers.Wait() // each outcome has its own error
	return reportBatch(c, outcomes)
}

// fragment matches a piece of a list or of cycles that the shell has split at blanks.
var fragment = regexp.MustCompile(`^[(\[]?\d+(\)\(\d+)?[,)\]]?$`)

// checkBatch refuses what makes no sense with several inputs.
func checkBatch(c *call.Call, args []string) error {
	if i := slices.Index(args, "-"); i >= 0 && slices.Contains(args[i+1:], "-") {
		return exit.Usagef("standard input can be read only once: give - once")
	}
	if len(args) > 1 && c.IsSet("name") {
		return exit.Usagef("--name goes with one input: --tag labels several")
	}
	isWhole := func(arg string) bool {
		_, notFile := os.Stat(arg)
		return notFile == nil || !fragment.MatchString(arg)
	}
	if len(args) > 1 && !slices.ContainsFunc(args, isWhole) {
		return exit.Usagef("each of these numbers would be an input of its own: put quotes round the list, as in %q",
			shortened(strings.Join(args, " ")))
	}
	return nil
}

func solveOne(s *Searcher, subject Subject, request db.Request, out *files.Output) (j summary.JSON, err error) {
	j = summary.JSON{Name: subject.Name, Status: db.Failed}
	defer func() {
		if err != nil && j.Status != db.Interrupted {
			j.Status, j.Error, j.Output = db.Failed, err.Error(), ""
		}
	}()
	defer parallel.Recover(&err)
	run, err := s.Solve(subject, request)
	if err != nil {
		return summary.NewJSON(run, nil), err
	}
	return summary.NewJSON(run, out), writeCircuit(s.Call, out, run)
}

// withPlace names the input in an error that does not.
func withPlace(err error, place string) error {
	if strings.Contains(err.Error(), place) {
		return err
	}
	return fmt.Errorf("%s: %w", place, err)
}

// reportBatch prints the outcomes. Its error is exit 2 if bad input was all that went wrong, and else exit 1.
func reportBatch(c *call.Call, outcomes []*outcome) error {
	summaries := make([]summary.JSON, len(outcomes))
	rows := make([][]string, len(outcomes))
	failed, code := 0, exit.Usage
	for i, outcome := range outcomes {
		summaries[i] = outcome.summary
		rows[i] = append(outcome.summary.Row(), outcome.summary.Output)
		if outcome.err != nil {
			failed++
			code = min(code, exit.Code(outcome.err))
		}
	}
	header := summary.Header()
	if c.String("output") != "" {
		header = append(header, "output")
	}
	if err := cmp.Or(c.Print(summaries, table.Text(header, rows)), c.Ctx.Err()); err != nil || failed == 0 {
		return err
	}
	return exit.WithCode(fmt.Errorf("%d of %s failed", failed, phrase.Count(len(outcomes), "input")), code)
}
