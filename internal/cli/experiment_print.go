package cli

import (
	"fmt"
	"strings"

	"github.com/proxlab/proxlab/internal/experiments"
)

func experimentTitles() string {
	var rows [][]string
	for _, e := range experiments.List() {
		rows = append(rows, []string{"  " + e.Name, e.Title})
	}
	return align(rows, 0)
}

func describeExperiments(width int) string {
	var page strings.Builder
	for _, e := range experiments.List() {
		page.WriteString(hang(e.Name+": ", e.Title, width) + hang("  ", e.Introduction, width) +
			hang("  Paper  ", e.Paper, width) + hang("  Full   ", e.Full, width) + hang("  Quick  ", e.Quick, width) + "\n")
	}
	return page.String() + "Run one with: proxlab experiment NAME\n"
}

// describeReport sets the verdicts in a column of their own, so that the eye can run down it.
func describeReport(report *experiments.Report, width int) string {
	const margin = "       "
	var page strings.Builder
	page.WriteString(hang("", report.Title, width) + hang("", report.Paper, width) + hang("", fmt.Sprintf("Seed %d; %s.", report.Seed, report.Size), width))
	holding := 0
	for _, claim := range report.Claims {
		verdict := "FAILS  "
		if claim.Holds {
			verdict = "holds  "
			holding++
		}
		page.WriteString("\n" + hang(verdict, claim.Claim+" ["+claim.Source+"]", width) +
			hang(margin+"Test      ", claim.Criterion, width) + hang(margin+"Measured  ", claim.Measured, width))
	}
	return page.String() + fmt.Sprintf("\n%d of %d claims hold. The run took %.1f s.\n", holding, len(report.Claims), report.Seconds)
}
