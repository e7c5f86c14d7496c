package report

// The charts all have lines along the bottom and a logarithmic scale up the
// side. That is too little to justify a plotting library, whose fonts and
// tables every command would carry.

import (
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strconv"

	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/stats"
)

// The drawing area within the SVG's viewBox of 560 by 340.
const (
	chartLeft, chartRight = 62, 548
	chartTop, chartBottom = 12, 296
)

type chart struct {
	Unit           string
	XTicks, YTicks []tick
	Series         []series
}

type tick struct {
	At    float64
	Label string
}

type series struct {
	Name, Class string
	Joined      bool    // by a line
	Shift       float64 // sideways, so that series do not hide each other
	Points      []point
}

type point struct {
	lines int64
	value float64
	Title string
	X, Y  float64
}

// newChart scales the axes to the series and places their points. Values below least are drawn there.
func newChart(unit string, least float64, all []series) chart {
	all = slices.DeleteFunc(all, func(s series) bool { return len(s.Points) == 0 })
	if len(all) == 0 {
		return chart{}
	}
	fewest, most, low, high := math.Inf(1), 0.0, math.Inf(1), math.Inf(-1)
	for _, s := range all {
		for _, p := range s.Points {
			fewest, most = min(fewest, float64(p.lines)), max(most, float64(p.lines))
			exponent := math.Log10(max(p.value, least))
			low, high = min(low, math.Floor(exponent)), max(high, math.Ceil(exponent))
		}
	}
	high = max(high, low+1)
	c := chart{Unit: unit, Series: all}
	across, ticks := lineScale(max(1, fewest), max(1, most))
	x := func(lines float64) float64 { return tenths(chartLeft + (chartRight-chartLeft)*across(max(1, lines))) }
	y := func(exponent float64) float64 {
		return tenths(chartBottom - (chartBottom-chartTop)*(exponent-low)/(high-low))
	}
	for _, lines := range ticks {
		c.XTicks = append(c.XTicks, tick{x(lines), fmt.Sprint(lines)})
	}
	for exponent := low; exponent <= high; exponent++ {
		c.YTicks = append(c.YTicks, tick{y(exponent), powerOfTen(int(exponent))})
	}
	for _, s := range all {
		for i, p := range s.Points {
			s.Points[i].X, s.Points[i].Y = tenths(x(float64(p.lines))+s.Shift), y(math.Log10(max(p.value, least)))
		}
	}
	return c
}

// lineScale maps numbers of lines to 0..1: evenly, or by powers of two if very wide circuits would crowd out the rest.
func lineScale(fewest, most float64) (across func(lines float64) float64, ticks []float64) {
	const (
		widestEvenRange = 32
		mostTicks       = 22 // labels of two digits that fit side by side
	)
	// The fractions keep the outer points clear of the frame.
	if most-fewest > widestEvenRange {
		first, last := math.Floor(math.Log2(fewest)), math.Ceil(math.Log2(most))
		for exponent := first; exponent <= last; exponent++ {
			ticks = append(ticks, math.Exp2(exponent))
		}
		return func(lines float64) float64 { return (math.Log2(lines) - first + 0.2) / (last - first + 0.4) }, ticks
	}
	for lines := fewest; lines <= most; lines += math.Ceil((most - fewest + 1) / mostTicks) {
		ticks = append(ticks, lines)
	}
	return func(lines float64) float64 { return (lines - fewest + 0.6) / (most - fewest + 1.2) }, ticks
}

func tenths(x float64) float64 { return math.Round(10*x) / 10 }

// powerOfTen writes 0.01, 100, 10k or 1M.
func powerOfTen(exponent int) string {
	suffixes := []string{"", "k", "M", "G", "T", "P", "E"}
	if exponent >= 0 && exponent < 3*len(suffixes) {
		return "100"[:1+exponent%3] + suffixes[exponent/3]
	}
	return strconv.FormatFloat(math.Pow10(exponent), 'f', -1, 64)
}

func costChart(results []*result) chart {
	const aside = 6 // about the width of a dot
	paper := series{Name: "paper", Class: "paper", Shift: -aside}
	record := series{Name: "record", Class: "record", Shift: aside}
	ours := series{Name: "revdb, benchmarks", Class: "ours"}
	others := series{Name: "revdb, other results", Class: "others"}
	add := func(s *series, lines, cost int64, title string) {
		title += ": " + phrase.Number(cost)
		s.Points = append(s.Points, point{lines: lines, value: float64(cost), Title: title})
	}
	for _, entry := range benchmark.Paper() {
		add(&paper, int64(entry.Lines), int64(entry.HybridCost), entry.Name+", the paper")
		add(&record, int64(entry.Lines), int64(entry.Record), entry.Name+", the record by "+entry.RecordBy)
	}
	for _, r := range results {
		if r.Published != nil {
			add(&ours, r.Lines, r.Cost, r.Name)
		} else {
			add(&others, r.Lines, r.Cost, r.Name+", "+r.Constraints())
		}
	}
	return newChart("quantum cost", 1, []series{paper, record, others, ours})
}

// methodChart has a line for each method, through the medians of its searches.
func methodChart(methods []stats.Method, unit string, median func(stats.Method) float64) chart {
	var all []series
	least, write := 1.0, func(cost float64) string { return phrase.Number(int64(math.Round(cost))) }
	if unit == "seconds" {
		least, write = 0.001, seconds
	}
	for _, m := range methods {
		if len(all) == 0 || all[len(all)-1].Name != m.Method {
			all = append(all, series{Name: m.Method, Class: methodClass(m.Method), Joined: true})
		}
		s := &all[len(all)-1]
		title := fmt.Sprintf("%s, %d lines: %s (searches: %s)",
			m.Method, m.Lines, write(median(m)), phrase.Number(m.Cost.Count))
		s.Points = append(s.Points, point{lines: m.Lines, value: median(m), Title: title})
	}
	return newChart(unit, least, all)
}

// methodClass gives a method the same one of the style sheet's ten colours in every chart and every report.
func methodClass(method string) string {
	common := []string{"young", "kcycle", "rm", "exact", "hybrid"} // all others share the last five
	colour := slices.Index(common, method)
	if colour < 0 {
		colour = len(common) + int(crc32.ChecksumIEEE([]byte(method))%5)
	}
	return fmt.Sprint("c", colour)
}
