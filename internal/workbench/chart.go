package workbench

import (
	"math"

	"github.com/proxlab/proxlab/internal/scene"
	"github.com/proxlab/proxlab/internal/wire"
)

// chart is a panel of the lab, with a legend and a summary. Only the legend may hold text from a file: the
// page sets the rest as mathematics.
type chart struct {
	Title   string     `json:"title"`
	X       scene.Axis `json:"x"`
	Y       scene.Axis `json:"y"`
	Marks   []mark     `json:"marks"`
	Legend  []legend   `json:"legend"`
	Summary string     `json:"summary"`
}

type mark struct {
	scene.Mark
	Series *int `json:"series,omitempty"` // picks a colour and a shape
}

// legend names the marks that have this look.
type legend struct {
	Name   string     `json:"name"`
	Kind   string     `json:"kind"` // of the mark, or empty for a line with markers
	Role   scene.Role `json:"role"`
	Style  string     `json:"style,omitempty"`
	Series *int       `json:"series,omitempty"`
}

// colours is how many series the page tells apart.
const colours = 6

func (c *chart) add(marks ...scene.Mark) {
	for _, m := range marks {
		c.Marks = append(c.Marks, mark{Mark: m})
	}
}

// addNamed adds a mark with an entry in the legend.
func (c *chart) addNamed(name string, m scene.Mark) {
	c.add(m)
	c.Legend = append(c.Legend, legend{Name: name, Kind: m.Kind, Role: m.Role, Style: m.Style})
}

// addSeries adds a line with a few markers, whose shape tells it apart where colour does not.
func (c *chart) addSeries(series int, name string, line []scene.XY, markers int) {
	colour := new(series % colours)
	c.Marks = append(c.Marks, mark{scene.Curve(scene.Iterate, "", line...), colour}, mark{scene.Point(scene.Iterate, "", spread(line, markers)...), colour})
	if name != "" {
		c.Legend = append(c.Legend, legend{Name: name, Role: scene.Iterate, Series: colour})
	}
}

// addReference adds a bound or a level, which is no measurement.
func (c *chart) addReference(series int, name string, line []scene.XY) {
	curve, colour := scene.Curve(scene.Iterate, "", line...).Dashed(), new(series%colours)
	c.Marks, c.Legend = append(c.Marks, mark{curve, colour}), append(c.Legend, legend{name, curve.Kind, scene.Iterate, curve.Style, colour})
}

// addErrorBars draws a bar of half the given height about each point.
func (c *chart) addErrorBars(points []scene.XY, errors []float64) {
	var bars []scene.XY
	for i, p := range points {
		low := p[1] - errors[i]
		if c.Y.Log {
			low = math.Max(low, p[1]/10)
		}
		bars = append(bars, scene.XY{p[0], low}, scene.XY{p[0], p[1] + errors[i]}, scene.Gap)
	}
	c.add(scene.Curve(scene.Guide, "", bars...).Faint())
}

func (c chart) packed(out *wire.Writer) chart {
	marks := make([]mark, len(c.Marks))
	for i, m := range c.Marks {
		marks[i] = mark{out.Marks([]scene.Mark{m.Mark})[0], m.Series}
	}
	c.Marks = marks
	return c
}

func zip(x, y []float64) []scene.XY {
	points := make([]scene.XY, min(len(x), len(y)))
	for i := range points {
		points[i] = scene.XY{x[i], y[i]}
	}
	return points
}

// spread returns at most so many of the items, evenly spaced, with the first and the last among them.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	kept := make([]T, most)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/max(1, most-1)]
	}
	return kept
}
