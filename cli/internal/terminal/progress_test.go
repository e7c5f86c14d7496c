package terminal

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestTheProgressClockRunsThroughAllStages(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		p, stopping := new(Progress), make(chan struct{})
		go func() {
			defer close(stopping)
			for i, stage := range []string{"first", "second"} {
				p.Report(stage, 0, 10*i)
				time.Sleep(2550 * time.Millisecond)
			}
		}()
		p.draw(&terminal, stopping)
		if got := terminal.String(); !strings.Contains(got, "[2s] first") || !strings.Contains(got, "[4s] second") ||
			strings.Contains(got, "[0s]") || !strings.HasSuffix(got, EraseLine) {
			t.Errorf("%q", got)
		}
	})
}
