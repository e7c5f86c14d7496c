// Package phrase puts numbers and metrics into words for people.
package phrase

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/words"
)

// Number has commas between the thousands.
func Number[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// Count writes "1 gate" or "1,024 gates".
func Count[N int | int64](n N, noun string) string {
	return Number(n) + strings.TrimPrefix(words.Count(int(n), noun), fmt.Sprint(n))
}

// Some writes "2 NOT", or nothing if there are none.
func Some(count int, what string) string {
	if count <= 0 {
		return ""
	}
	return Number(count) + " " + what
}

// Brackets writes " (2 NOT, 5 CNOT)" for the parts that are not empty, or nothing.
func Brackets(parts ...string) string {
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	if len(parts) == 0 {
		return ""
	}
	return " (" + words.Join(parts) + ")"
}

// Seconds writes a time in seconds, to the precision that a person cares for.
func Seconds(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%.3f s", d.Seconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	}
	return fmt.Sprintf("%.0f s", d.Seconds())
}

// Bytes writes "512 B" or "1.5 MB".
func Bytes(bytes int64) string {
	if bytes < humanize.KByte {
		return fmt.Sprintf("%d B", bytes)
	}
	value, prefix := humanize.ComputeSI(float64(bytes))
	return fmt.Sprintf("%.1f %sB", value, prefix)
}

// Metrics lists the metrics as choices: "quantum (cost) or gates".
func Metrics() string {
	names := circuit.Metrics()
	names[0] += circuit.Metric(Brackets(cost.Metrics[0].Label))
	return words.Or(names)
}
