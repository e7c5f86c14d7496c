package terminal

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	progressDelay   = time.Second            // quick work shows no bar
	progressRefresh = 100 * time.Millisecond // looks smooth
	barWidth        = 24                     // leaves room for the stage in 80 columns

	// EraseLine removes a progress bar.
	EraseLine = "\r\x1b[K"
)

// Progress is a bar that follows one piece of work through its stages.
// Workers just note where they are; a ticker draws.
type Progress struct {
	mutex    sync.Mutex
	position position
	// Stop removes the bar. Calling it again does no harm.
	Stop func()
}

type position struct {
	stage       string
	done, total int
}

// StartProgress shows a bar on w if that is a terminal.
func StartProgress(w io.Writer, stage string) *Progress {
	p := &Progress{position: position{stage: stage}, Stop: func() {}}
	if Is(w) && os.Getenv("TERM") != "dumb" {
		var drawing sync.WaitGroup
		stopping := make(chan struct{})
		drawing.Go(func() { p.draw(w, stopping) })
		p.Stop = sync.OnceFunc(func() {
			close(stopping)
			drawing.Wait()
		})
	}
	return p
}

// Report notes how far a stage is; total is 0 when unknown. It is cheap, and safe for concurrent use.
func (p *Progress) Report(stage string, done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.position = position{stage, done, total}
}

func (p *Progress) draw(terminal io.Writer, stopping <-chan struct{}) {
	var bar *progressbar.ProgressBar
	var drawn position
	start := time.Now()
	for wait := progressDelay; ; wait = progressRefresh {
		select {
		case <-stopping:
			if bar != nil {
				fmt.Fprint(terminal, EraseLine)
			}
			return
		case <-time.After(wait):
		}
		p.mutex.Lock()
		now := p.position
		p.mutex.Unlock()
		if bar == nil || now.stage != drawn.stage || now.total != drawn.total || now.done < drawn.done {
			fmt.Fprint(terminal, EraseLine)
			bar = newBar(terminal, now.total)
		}
		// The bar's own clock would start anew with each stage.
		bar.Describe(fmt.Sprintf("[%v] %s", time.Since(start).Truncate(time.Second), Printable(now.stage)))
		// A full bar would count as finished and stop being drawn. An error only means that nothing shows.
		_ = bar.Set(max(0, min(now.done, now.total-1)))
		_ = bar.RenderBlank()
		drawn = now
	}
}

func newBar(terminal io.Writer, total int) *progressbar.ProgressBar {
	if total <= 0 {
		total = -1 // a spinner
	}
	return progressbar.NewOptions(total, progressbar.OptionSetWriter(terminal), progressbar.OptionSetWidth(barWidth),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionUseANSICodes(true))
}
