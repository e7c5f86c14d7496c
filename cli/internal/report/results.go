package report

// The best results, each with its pictures and its place in the literature.

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"html/template"
	"math"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/draw"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/stats"
)

const (
	// Pictures take time and room, so only so many results get them, with so many rows in all.
	maxPictured     = 150
	maxPicturedRows = 1 << 26
	// A larger circuit is not drawn.
	maxDrawnGates, maxDrawnLines = 200, 24
	// drawnColumns fit beside the plot.
	drawnColumns = 24
)

type result struct {
	stats.Best
	Published *benchmark.Entry // if it is a function of the paper, under the paper's constraints
	Pictured  bool
	Plot      *plot
	Drawing   template.URL
}

// byInterest puts the paper's functions first, and then the latest results.
func byInterest(results []*result) []*result {
	return slices.SortedFunc(slices.Values(results), func(a, b *result) int {
		if (a.Published == nil) != (b.Published == nil) {
			return map[bool]int{true: 1, false: -1}[a.Published == nil]
		}
		return cmp.Compare(b.ID, a.ID)
	})
}

// chooseResults keeps the order of the best results. What they say of Published is still only a guess by name.
func chooseResults(best []stats.Best) []*result {
	results, paper := make([]*result, len(best)), benchmark.Paper()
	for i, b := range best {
		results[i] = &result{Best: b}
		entry := slices.IndexFunc(paper, func(e benchmark.Entry) bool { return e.Name == b.Name })
		if entry >= 0 && b.Constraints() == "mct" {
			results[i].Published = &paper[entry]
		}
	}
	shown := map[*result]bool{}
	for _, r := range byInterest(results)[:min(len(results), maxResults)] {
		shown[r] = true
	}
	return slices.DeleteFunc(results, func(r *result) bool { return !shown[r] })
}

func addDetails(ctx context.Context, results []*result, options Options) error {
	rows := 0
	for i, r := range byInterest(results) {
		guess := r.Published
		r.Published = nil
		if i >= maxPictured || rows >= maxPicturedRows {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		options.Progress("drawing", i, min(len(results), maxPictured))
		r.Pictured = true
		if table := options.Source.Function(r.ID); table != nil {
			r.Plot = plotOf(table)
			rows += len(table.Values())
			if guess != nil && isBenchmark(guess.Name, table) {
				r.Published = guess
			}
		}
		if r.Gates <= maxDrawnGates && r.Lines <= maxDrawnLines {
			r.Drawing = drawingOf(options.Source.Circuit(r.ID))
		}
	}
	return nil
}

// isBenchmark guards against another function that a user gave the same name.
func isBenchmark(name string, table *circuit.Table) bool {
	f, err := files.Builtin(name)
	return err == nil && table.Complete() && slices.Equal(f.Values(), table.Values())
}

// dataURL holds a picture. As an image, an SVG can run no script and load nothing.
func dataURL(mediaType string, content []byte) template.URL {
	return template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(content))
}

func drawingOf(c *circuit.Circuit) template.URL {
	var svg bytes.Buffer
	if c == nil || draw.SVG(&svg, c, draw.Options{Width: drawnColumns}) != nil {
		return ""
	}
	return dataURL("image/svg+xml", svg.Bytes())
}

// comparison is a bar from the record to our cost, on a scale of ratios from 1/8 to 8.
type comparison struct {
	*result
	Ratio       float64
	Left, Width float64 // in percent
}

func compare(results []*result) (comparisons []comparison) {
	for _, r := range results {
		if r.Published != nil {
			ratio := float64(r.Cost) / float64(r.Published.Record)
			end := 50 + 50*max(-1, min(1, math.Log2(ratio)/3))
			comparisons = append(comparisons, comparison{r, ratio, tenths(min(end, 50)), tenths(math.Abs(end - 50))})
		}
	}
	return comparisons
}
