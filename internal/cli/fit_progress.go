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

// fitProgress draws a bar for a path, and a spinner for one fit, whose end cannot be foretold. It draws
// on a terminal only, and only once a run has lasted long enough to wonder about.
type fitProgress struct {
	terminal io.Writer // nil elsewhere
	next     time.Time
	bar      *progressbar.ProgressBar
}

func newFitProgress(out io.Writer) *fitProgress {
	p := &fitProgress{next: time.Now().Add(300 * time.Millisecond)}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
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
