package lab_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/proxlab/proxlab/lab"
)

// TestLimits tries each limit of a Spec in docs/limits.md at its edge and just past it.
func TestLimits(t *testing.T) {
	number := func(format string) func(int) string { return func(n int) string { return fmt.Sprintf(format, n) } }
	list := func(entry string, n int) string { return "[" + strings.Repeat(entry+",", n-1) + entry + "]" }
	formula := func(text string) string { return `"f": {"formula": "` + text + `"}` }
	for name, c := range map[string]struct {
		edge    int
		keys    func(int) string
		message string
	}{
		"bytes":          {16 << 20, func(n int) string { return `"v": 1` + strings.Repeat(" ", n-len(specWith(`"v": 1`))) }, "16 MB"},
		"formula length": {4000, func(n int) string { return formula("x" + strings.Repeat(" ", n-3) + "+y") }, "4,000"},
		"formula depth":  {200, func(n int) string { return formula(strings.Repeat("(", n) + "x" + strings.Repeat(")", n)) }, "200"},
		"iterations":     {1e6, number(`"stop": {"maxIter": %d}`), "1,000,000"},
		"size":           {1e12, number(`"start": [%d, 1]`), "1e12"},
		"order":          {20, number(`"method": {"name": "secant", "p": %d}`), "20"},
		"runs":           {6, func(n int) string { return `"compare": ` + list("{}", n-1) }, "at most 6"},
		"label":          {200, func(n int) string { return `"label": "` + strings.Repeat("é", n) + `"` }, "200"},
		"samples":        {1000, number(`"method": {"name": "direction-ppm", "samples": %d}`), "1000"},
		"inner steps":    {1e5, number(`"method": {"name": "proximal-point", "innerSteps": %d}`), "100000"},
		"low-rank size":  {60, number(`"f": {"name": "low-rank", "size": %d, "rank": 1}, "start": null, "method": {"name": "subgradient"}, "stop": {"maxIter": 0}`), "60"},
		"low-rank rank":  {10, number(`"f": {"name": "low-rank", "size": 12, "rank": %d}, "start": null, "method": {"name": "subgradient"}, "stop": {"maxIter": 0}`), "10"},
		"quadratic": {1000, func(n int) string {
			return `"f": {"name": "quadratic", "A": ` + list(list("0", n), n) + `}, "start": ` + list("1", n)
		}, "1,000"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := lab.Run(t.Context(), specWith(c.keys(c.edge))); err != nil {
				t.Errorf("at the edge: %v", err)
			}
			// The caps are far above what a refusal needs: they catch work done before it, not a slow machine.
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			past := specWith(c.keys(c.edge + 1))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := lab.Run(ctx, past)
			runtime.ReadMemStats(&after)
			if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), c.message) || ctx.Err() != nil || allocated > 1<<20+64*uint64(len(past)) {
				t.Errorf("past the edge: %v, after allocating %d bytes", err, allocated)
			}
		})
	}
}

func TestTheLongestRunKeepsEveryStep(t *testing.T) {
	result, err := lab.Run(t.Context(), specWith(`"method": {"name": "subgradient"}, "stop": {"tol": 0, "maxIter": 1000000}`))
	if err != nil || len(result.Steps) != 1_000_001 {
		t.Fatal(err, len(result.Steps))
	}
}
