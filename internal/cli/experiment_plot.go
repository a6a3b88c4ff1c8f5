package cli

import (
	"fmt"

	"github.com/proxlab/proxlab/internal/experiments"
	"github.com/proxlab/proxlab/internal/figure"
)

func experimentFigure(report *experiments.Report) figure.Figure {
	const fewPoints = 25
	axis := func(a experiments.Axis) figure.Axis { return figure.Axis{Label: a.Label, Log: a.Log, Whole: a.Whole} }
	page := figure.Figure{Title: fmt.Sprintf("%s (seed %d; %s)", report.Title, report.Seed, report.Size), Columns: 2}
	for _, f := range report.Figures {
		panel := figure.Panel{Title: f.Title, X: axis(f.X), Y: axis(f.Y)}
		for _, s := range f.Series {
			panel.Series = append(panel.Series, figure.Series{Name: s.Name, X: s.X, Y: s.Y, Points: !s.Dashed && len(s.X) <= fewPoints})
		}
		page.Panels = append(page.Panels, panel)
	}
	return page
}
