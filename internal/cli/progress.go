package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/proxlab/proxlab/internal/fit"
)

// terminalColumns returns the width of a terminal, and 0 for anything else.
func terminalColumns(out io.Writer) int {
	if file, ok := out.(*os.File); ok {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil {
			return columns
		}
	}
	return 0
}

// showProgress draws a bar on a terminal, and returns what clears it.
func (c *experimentCommand) showProgress(out io.Writer) (clearBar func()) {
	columns := terminalColumns(out)
	if columns == 0 {
		return func() {}
	}
	bar := progressbar.NewOptions(100, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetPredictTime(false), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionShowDescriptionAtLineEnd())
	c.options.Progress = func(done float64, what string) {
		bar.Describe(fmt.Sprintf("%.*s", max(0, columns-40), what))
		_ = bar.Set(int(100 * done)) // a bar that cannot be drawn is no reason to stop
	}
	return func() { _ = bar.Clear() }
}

// fitProgress draws a bar for a path, and a spinner for one fit, whose end cannot be foretold. It draws
// on a terminal only, and only once a run has lasted long enough to wonder about.
type fitProgress struct {
	terminal io.Writer // nil elsewhere
	next     time.Time
	bar      *progressbar.ProgressBar
}

func newFitProgress(out io.Writer) *fitProgress {
	p := &fitProgress{next: time.Now().Add(300 * time.Millisecond)}
	if terminalColumns(out) > 0 {
		p.terminal = out
	}
	return p
}

func (p *fitProgress) show(progress fit.Progress) {
	if p.terminal == nil || time.Now().Before(p.next) {
		return
	}
	p.next = time.Now().Add(100 * time.Millisecond)
	if p.bar == nil {
		total, options := -1, []progressbar.Option{
			progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetWidth(24), progressbar.OptionClearOnFinish(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetSpinnerChangeInterval(0),
		}
		if progress.Total > 1 {
			total, options = progress.Total, append(options, progressbar.OptionShowCount())
		}
		p.bar = progressbar.NewOptions(total, options...)
	}
	p.bar.Describe(fmt.Sprintf("step %-4d η = %.1e", progress.K, progress.Residual))
	_ = p.bar.Set(progress.Done) // a bar that cannot be drawn is no reason to stop
}

func (p *fitProgress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
