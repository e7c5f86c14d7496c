// Package filter has the flags by which stats and report choose runs.
package filter

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/internal/stats"
)

func Flags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "name", Usage: "only functions called `NAME`, where * stands for any text"},
		&cli.StringFlag{Name: "tag", Usage: "only runs with this `TAG`"},
		&cli.StringFlag{Name: "method", Usage: "only runs that asked for `METHOD`, or whose circuit it found"},
		&cli.StringFlag{Name: "gates", Usage: "only circuits of this gate `SET`"},
		&cli.StringFlag{Name: "lines", Usage: "only circuits of `N` lines, or of a range such as 4-8"},
		&cli.StringFlag{Name: "since",
			Usage: "only runs from `WHEN` on: a date or time in UTC, or an age such as 12h or 7d"},
		&cli.StringFlag{Name: "until", Usage: "only runs up to `WHEN`; a date counts as a whole day"},
	}
}

var lineRange = regexp.MustCompile(`^0*([1-9]\d{0,5})(?:(?:-|\.\.)0*([1-9]\d{0,5}))?$`)

func Parse(c *call.Call) (filter stats.Filter, err error) {
	filter = stats.Filter{Name: c.String("name"), Tag: c.String("tag"), Method: c.String("method")}
	filter.GateSet = c.String("gates")
	if _, err := gateset.ParseSet(filter.GateSet); err != nil {
		return filter, exit.BadInput(err)
	}
	if lines := c.String("lines"); lines != "" {
		if match := lineRange.FindStringSubmatch(lines); match != nil {
			filter.MinLines, _ = strconv.Atoi(match[1])
			filter.MaxLines, _ = strconv.Atoi(cmp.Or(match[2], match[1]))
		}
		if filter.MinLines == 0 || filter.MaxLines < filter.MinLines {
			return filter, exit.Usagef("--lines takes a number or a range such as 4-8, not %q", lines)
		}
	}
	now := time.Now()
	if filter.Since, _, err = parsePeriod(c.String("since"), now); err != nil {
		return filter, exit.Usagef("--since takes %v, not %q", err, c.String("since"))
	}
	if _, filter.Before, err = parsePeriod(c.String("until"), now); err != nil {
		return filter, exit.Usagef("--until takes %v, not %q", err, c.String("until"))
	}
	return filter, nil
}

var ageInDays = regexp.MustCompile(`^(\d{1,5})d$`)

// parsePeriod returns the start and the end of the day, minute or second that a text names.
func parsePeriod(text string, now time.Time) (start, end time.Time, err error) {
	if text == "" {
		return start, end, nil
	}
	if match := ageInDays.FindStringSubmatch(text); match != nil {
		days, _ := strconv.Atoi(match[1])
		return now.AddDate(0, 0, -days), now.AddDate(0, 0, -days), nil
	}
	if age, err := time.ParseDuration(text); err == nil && age > 0 {
		return now.Add(-age), now.Add(-age), nil
	}
	for layout, length := range map[string]time.Duration{
		time.DateOnly: 24 * time.Hour, "2006-01-02T15:04": time.Minute, "2006-01-02 15:04": time.Minute,
		"2006-01-02T15:04:05": time.Second, time.DateTime: time.Second, time.RFC3339: time.Second,
	} {
		if start, err := time.Parse(layout, text); err == nil {
			if start.Nanosecond() != 0 {
				length = time.Millisecond // as exact as the store
			}
			return start, start.Add(length), nil
		}
	}
	return start, end, errors.New("a date such as 2025-03-31, a time such as 2025-03-31T14:00, " +
		"or an age such as 12h or 7d")
}
