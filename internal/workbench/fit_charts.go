package workbench

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/fit"
	"github.com/proxlab/proxlab/internal/scene"
)

const (
	wholeTable   = 24 // up to so many features are listed in the file's order, zeros too
	longestTable = 200
	mostPoints   = 1500 // in one chart
	mostRings    = 30   // more true values than this are drawn as a line
)

type coefficient struct {
	Number int      `json:"number"` // of the feature, from 1
	Name   string   `json:"name"`
	Value  float64  `json:"value"`
	Truth  *float64 `json:"truth"`
}

// largest returns the features at which x or truth is not zero: at most so many, the largest first.
func largest(x, truth []float64, most int) (features []int) {
	for j, value := range x {
		if value != 0 || truth != nil && truth[j] != 0 {
			features = append(features, j)
		}
	}
	slices.SortStableFunc(features, func(a, b int) int { return cmp.Compare(math.Abs(x[b]), math.Abs(x[a])) })
	return features[:min(len(features), most)]
}

func coefficientTable(r *fit.Result, truth []float64) (table []coefficient, unlisted int) {
	features := largest(r.X, truth, longestTable)
	if len(r.X) <= wholeTable {
		features = nil
		for j := range r.X {
			features = append(features, j)
		}
	}
	table, unlisted = []coefficient{}, r.Nonzeros
	for _, j := range features {
		row := coefficient{Number: j + 1, Name: r.Features[j], Value: r.X[j]}
		if truth != nil {
			row.Truth = &truth[j]
		}
		if table = append(table, row); row.Value != 0 {
			unlisted--
		}
	}
	return table, unlisted
}

func stemChart(r *fit.Result, truth []float64) chart {
	n := float64(len(r.X))
	c := chart{
		X: scene.Axis{Label: "feature", Integer: true}.Between(1-0.02*n, 1.02*n), Y: scene.Axis{Label: "coefficient"},
		Summary: scene.Sentence("The coefficients in the order of the features: %s of %s are not zero, and they run from %s to %s.",
			r.Nonzeros, len(r.X), floats.Min(r.X), floats.Max(r.X)),
	}
	tips := func(x []float64) (points []scene.XY) {
		for _, j := range slices.Sorted(slices.Values(largest(x, nil, mostPoints))) {
			points = append(points, scene.XY{float64(j + 1), x[j]})
		}
		return points
	}
	c.add(scene.Horizontal(scene.Guide, "", 0).Faint())
	if truth == nil {
		c.add(scene.Stems(scene.Iterate, "", tips(r.X)...))
		return c
	}
	fitted := scene.Stems(scene.Iterate, "", tips(r.X)...)
	if rings := tips(truth); len(rings) <= mostRings || len(truth) > mostPoints {
		c.addNamed("true", scene.Point(scene.Goal, "", rings...).Hollow())
		c.addNamed("fitted", fitted)
		return c
	}
	var steps []scene.XY
	for j, value := range truth {
		steps = append(steps, scene.XY{float64(j) + 0.5, value}, scene.XY{float64(j) + 1.5, value})
	}
	c.addNamed("true", scene.Curve(scene.Goal, "", steps...))
	c.addNamed("fitted", fitted)
	return c
}

// predictionChart sets the response against the model: over the feature if there is only one, else over the fit.
func predictionChart(p problem, r *fit.Result) chart {
	across, fitted, observed := r.Predictions.Values, r.Predictions.Values, r.Predictions.Observed
	c := chart{X: scene.Axis{Label: "fitted"}, Y: scene.Axis{Label: "observed"}}
	c.Summary = scene.Sentence("The response against the fitted value, for %s rows. The %s is %s.", r.Rows, r.Score.Measure, r.Score.Error)
	model, rows := "perfect fit", "rows"
	if r.Predictions.Probabilities != nil {
		c.X.Label, c.Y.Label, model = "fitted log odds", "class", "fitted probability"
		fitted, observed = r.Predictions.Probabilities, slices.Clone(observed)
		for i, sign := range observed {
			_, jitter := math.Modf(float64(i) * math.Phi)
			observed[i] = (sign+1)/2 + 0.1*(jitter-0.5)
		}
		if r.Classes != nil { // a constant response has none
			rows = "rows: " + r.Classes[0] + " near 0, " + r.Classes[1] + " near 1"
		}
	}
	if _, columns := p.raw.A.Dims(); columns == 1 {
		across, c.X.Label, model = make([]float64, r.Rows), "feature", "fit"
		p.raw.A.AddColumn(across, 0, 1)
	}
	points := scene.Point(scene.Iterate, "", spread(zip(across, observed), mostPoints)...)
	if r.Rows > 40 {
		points = points.Faint()
	}
	if r.Rows > mostPoints {
		rows = scene.Sentence("%s of the %s %s", mostPoints, r.Rows, rows)
	}
	curve := zip(across, fitted)
	slices.SortFunc(curve, func(a, b scene.XY) int { return cmp.Compare(a[0], b[0]) })
	c.addNamed(rows, points)
	c.addNamed(model, scene.Curve(scene.Goal, "", spread(curve, mostPoints)...).Dashed())
	return c
}
