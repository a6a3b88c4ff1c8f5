package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/proxlab/proxlab/solvers/regression"
)

// raceTable races on a table at each ratio λ₁/λ_max.
func (b *bench) raceTable(t table, ratios ...float64) error {
	name, model, err := t.load(b.data)
	if err != nil {
		return err
	}
	for _, ratio := range ratios {
		gain, err := b.race(fmt.Sprintf("%s, %.0e", name, ratio), model, ratio)
		if err != nil {
			return err
		}
		if t.loss == regression.Squares && gain > 0 {
			b.gains = append(b.gains, gain)
		}
	}
	return nil
}

// race prints a row for each solver, and returns how many times faster ours is than the faster peer, or
// 0 without peers. A later peer is ended once it has taken half as long again as an earlier one.
func (b *bench) race(name string, model regression.Model, ratios ...float64) (gain float64, err error) {
	t, err := newTask(name, model, ratios...)
	if err != nil {
		return 0, err
	}
	ours, err := timeOurs(t.problems...)
	if err != nil {
		return 0, err
	}
	m, n := model.A.Dims()
	fmt.Printf("\n%s (%d×%d)\n", name, m, n)
	printRow("proxlab", ours, fmt.Sprintf("%d non-zeros", ours.nonzeros))
	if len(b.peers) == 0 {
		return 0, nil
	}
	folder, err := os.MkdirTemp("", "proxlab-bench")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	if err := export(folder, t); err != nil {
		return 0, err
	}
	gain, limit := math.Inf(1), b.limit
	for _, p := range b.peers {
		run, err := p.best(folder, t, limit, func(run timing) {
			if b.verbose {
				printRow("  trial", run, run.setting)
			}
		})
		if err != nil {
			return 0, err
		}
		bound := "at least "
		if run.reached() {
			bound, limit = "", min(limit, 1.5*run.seconds)
		}
		printRow(p.name, run, fmt.Sprintf("%s%.3g× our time (%s)", bound, run.seconds/ours.seconds, run.setting))
		gain = min(gain, run.seconds/ours.seconds)
	}
	return gain, nil
}

func printRow(name string, t timing, note string) {
	figures := fmt.Sprintf("η %.1e  objective %-14.10g", t.residual, t.objective)
	if math.IsInf(t.residual, 1) {
		figures = "ended unfinished" + strings.Repeat(" ", 19)
	}
	fmt.Printf("  %-20s %9.4f s  %s  %s\n", name, t.seconds, figures, note)
}

func (b *bench) raceSparse() error {
	model, err := wordCounts(20_000, 200_000)
	if err == nil {
		_, err = b.race(fmt.Sprintf("sparse, %d entries, 1e-03", model.A.Stored()), model, 1e-3)
	}
	return err
}

func (b *bench) racePath(name string, rows, cols int, last float64) error {
	model, err := gaussian(rows, cols, 50)
	if err == nil {
		_, err = b.race(fmt.Sprintf("%s, 100 values down to %.0e", name, last), model, geometric(100, last)...)
	}
	return err
}

func (b *bench) summarise() {
	if len(b.gains) < 2 {
		return
	}
	sum := 0.0
	for _, gain := range b.gains {
		sum += math.Log(gain)
	}
	fmt.Printf("\nAgainst the faster peer, the geometric mean over %d polynomial instances is %.3g×.\n", len(b.gains), math.Exp(sum/float64(len(b.gains))))
}
