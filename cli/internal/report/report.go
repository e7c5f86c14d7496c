// Package report writes the statistics of a store as one web page that needs
// nothing else. The charts are drawn here, as SVG, so the page reads without
// scripts; its one script sorts the table and switches between functions.
package report

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"reflect"
	"strings"
	"time"
	"unicode"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/internal/stats"
	"github.com/revdb/revdb/internal/version"
)

//go:embed page.html page.css page.js
var assets embed.FS

// Source loads the function and the circuit of a run, or gives nil.
type Source interface {
	Function(run int64) *circuit.Table
	Circuit(run int64) *circuit.Circuit
}

// Options say where a summary came from.
type Options struct {
	Filter   stats.Filter // that chose the runs
	Source   Source
	Progress func(stage string, done, total int)
}

// maxResults keeps the page light. Of more best results, the benchmarks and the latest are shown.
const maxResults = 1000

// page is what the template shows.
type page struct {
	*stats.Summary
	Version, Written, Filter string
	Results                  []*result
	Comparisons              []comparison
	Cost, Time, MethodCost   chart
	Beaten                   int    // records
	ScriptHash               string // lets the browser run our script and no other
	Style                    template.CSS
	Script                   template.JS
}

func Write(ctx context.Context, w io.Writer, summary *stats.Summary, options Options) error {
	p := page{Summary: summary, Version: version.String(), Written: time.Now().UTC().Format("2006-01-02 15:04 UTC"),
		Filter: describe(options.Filter), Results: chooseResults(summary.Best)}
	if err := addDetails(ctx, p.Results, options); err != nil {
		return err
	}
	p.Comparisons = compare(p.Results)
	p.Cost = costChart(p.Results)
	p.Time = methodChart(summary.Methods, "seconds", func(m stats.Method) float64 { return m.Seconds.Median })
	p.MethodCost = methodChart(summary.Methods, "quantum cost", func(m stats.Method) float64 { return m.Cost.Median })
	for _, c := range p.Comparisons {
		if c.Ratio < 1 {
			p.Beaten++
		}
	}
	p.Style, p.Script = template.CSS(asset("page.css")), template.JS(asset("page.js"))
	hash := sha256.Sum256([]byte(p.Script))
	p.ScriptHash = "sha256-" + base64.StdEncoding.EncodeToString(hash[:])
	// Parsed here and not at start-up, which every other command would pay for.
	t, err := template.New("page").Funcs(template.FuncMap{
		"number":  func(n any) string { return phrase.Number(reflect.ValueOf(n).Int()) },
		"text":    visible,
		"seconds": seconds,
		"percent": func(part, whole int64) string { return fmt.Sprintf("%.1f", stats.Percent(part, whole)) },
		"add":     func(a, b int64) int64 { return a + b },
		"colour":  methodClass,
	}).Parse(asset("page.html"))
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

func asset(name string) string {
	content, _ := assets.ReadFile(name)                      // it is part of the program
	return strings.ReplaceAll(string(content), "\r\n", "\n") // as a browser reads it before hashing
}

func describe(filter stats.Filter) string {
	var parts []string
	add := func(given bool, format string, args ...any) {
		if given {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	add(filter.Name != "", "name %s", filter.Name)
	add(filter.Tag != "", "tag %s", filter.Tag)
	add(filter.Method != "", "method %s", filter.Method)
	add(filter.GateSet != "", "gate set %s", filter.GateSet)
	add(filter.MinLines != 0, "%d to %d lines", filter.MinLines, filter.MaxLines)
	add(!filter.Since.IsZero(), "since %s", filter.Since.UTC().Format(time.DateTime))
	add(!filter.Before.IsZero(), "before %s", filter.Before.UTC().Format(time.DateTime))
	return strings.Join(parts, ", ")
}

func seconds(s float64) string {
	switch {
	case s < 1:
		return fmt.Sprintf("%.0f ms", 1000*s)
	case s < 100:
		return fmt.Sprintf("%.1f s", s)
	case s < 2*3600:
		return fmt.Sprintf("%.0f min", s/60)
	}
	return fmt.Sprintf("%.1f h", s/3600)
}

// visible replaces the characters of a name that would hide or turn the text around it.
func visible(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			return unicode.ReplacementChar
		}
		return r
	}, name)
}
