package filter

import (
	"testing"
	"time"
)

func TestPeriods(t *testing.T) {
	now := time.Date(2025, 3, 31, 12, 0, 0, 0, time.UTC)
	for text, want := range map[string]string{
		"2025-03-01":                "03-01 00:00:00 03-02 00:00:00",
		"2025-03-01T14:00":          "03-01 14:00:00 03-01 14:01:00",
		"2025-03-01T14:00:00+02:00": "03-01 12:00:00 03-01 12:00:01",
		"7d":                        "03-24 12:00:00 03-24 12:00:00",
		"90m":                       "03-31 10:30:00 03-31 10:30:00",
	} {
		start, end, err := parsePeriod(text, now)
		if got := start.UTC().Format("01-02 15:04:05 ") + end.UTC().Format("01-02 15:04:05"); err != nil || got != want {
			t.Errorf("%s: %s, %v; want %s", text, got, err, want)
		}
	}
}
