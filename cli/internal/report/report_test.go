package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"image/png"
	"regexp"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/stats"
	"github.com/revdb/revdb/internal/testkit"
)

const hostileName = `</title><script>document.title="taken"</script>`

// sampleSource has the built-in function of each run's name, except that run 3 only claims to be hwb4.
type sampleSource []*stats.Run

func (s sampleSource) Function(run int64) *circuit.Table {
	if f, err := files.Builtin(s[run-1].Name); err == nil && run != 3 {
		return f
	}
	return testkit.Must(circuit.NewPermutation(testkit.Random(testkit.Rand(1), 4))).Table()
}

func (s sampleSource) Circuit(int64) *circuit.Circuit {
	c := (*circuit.Circuit)(cascade.FromPacked(4, testkit.Gates(testkit.Rand(1), 4, 12, 3)))
	c.SetLine(0, circuit.Line{Name: hostileName})
	return c
}

func sampleRuns() (runs sampleSource) {
	for i, r := range []struct {
		name, method string
		lines, cost  int64
	}{{"hwb10", "young", 10, 13000}, {"4_49", "exact", 4, 32}, {"hwb4", "rm", 4, 9}, {hostileName, hostileName, 4, 0}, {"wide", "rm", 900, 2000}} {
		runs = append(runs, &stats.Run{Problem: stats.Problem{Function: int64(i), GateSet: "mct", Embedding: "min"},
			ID: int64(i + 1), Name: r.name, Method: r.method, Lines: r.lines, Gates: r.cost / 4, Cost: r.cost, Finished: true})
	}
	return runs
}

func pageOf(t *testing.T, runs sampleSource) string {
	summary := stats.Summarize(runs)
	if summary.Runs = int64(len(runs)); len(runs) > 0 {
		summary.Blocks = []stats.BlockUse{{Kind: "(5,5)", Hits: 3, Misses: 1}}
	}
	var page strings.Builder
	if err := Write(context.Background(), &page, summary, Options{Source: runs, Progress: func(string, int, int) {}}); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestPageIsSelfContainedAndWellFormed(t *testing.T) {
	for _, page := range []string{pageOf(t, nil), pageOf(t, sampleRuns())} {
		withoutImages := regexp.MustCompile(`base64,[^"]*`).ReplaceAllString(page, "")
		// ZgotmplZ is what html/template leaves of a value that it distrusts.
		if found := regexp.MustCompile(`https?:|(src|href)="[^#d]|url\(|NaN|Inf\b|ZgotmplZ`).FindString(withoutImages); found != "" {
			t.Errorf("the page has %q", found)
		}
		if !strings.HasPrefix(page, "<!DOCTYPE html>") || strings.Count(page, "<script") != 1 {
			t.Errorf("the page starts %.20q and has %d scripts", page, strings.Count(page, "<script"))
		}
	}
}

func TestOnlyThePapersFunctionsMeetItsRecords(t *testing.T) {
	page := pageOf(t, sampleRuns())
	for _, want := range []string{"1 <small>of 2</small>", `title="13,000 against 26,099`, `class="loss"`, "75.0%"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestPlotMarksEachRow(t *testing.T) {
	if dots := plotOf(testkit.Must(circuit.NewPermutation(testkit.Tabulate(2, func(x uint32) uint32 { return x ^ 1 }))).Table()).Dots; dots != "M10 264h0M136 390h0M263 10h0M390 137h0" {
		t.Errorf("the dots are %s", dots)
	}
	f := testkit.Must(circuit.NewPermutation(testkit.Random(testkit.Rand(2), 8)))
	_, encoded, _ := strings.Cut(string(densityOf(f.Table())), ",")
	content, _ := base64.StdEncoding.DecodeString(encoded)
	picture, err := png.Decode(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	for x, value := range f.Values() {
		for y := range 256 {
			if _, _, _, alpha := picture.At(x, 255-y).RGBA(); (alpha > 0) != (y == int(value)) {
				t.Fatalf("f(%d) = %d, and the cell at %d has opacity %d", x, value, y, alpha)
			}
		}
	}
}

func TestManyResultsAreCutShort(t *testing.T) {
	runs := sampleRuns()
	for len(runs) < maxResults+50 {
		run := *runs[4]
		run.ID = int64(len(runs) + 1)
		run.Function = run.ID
		runs = append(runs, &run)
	}
	page := pageOf(t, runs)
	if rows, pictured := strings.Count(page, `<td class="name">`), strings.Count(page, "<article"); rows != maxResults || pictured != maxPictured ||
		!strings.Contains(page, "<h3>hwb10</h3>") || !strings.Contains(page, "1,000 of 1,050") {
		t.Errorf("%d rows and %d pictures, or no word of the rest", rows, pictured)
	}
}
