// Package solvers is the vocabulary that proxlab's functions and methods share.
//
// A function declares what it can do through small interfaces. A method is an endless, deterministic
// iterator of typed steps, and [Run] is the one driver that stops it. Throughout,
//
//	prox^p(c) = argmin_y f(y) + σ/(p+1)·‖y − c‖^(p+1),
//
// so p = 1 is the classical prox with step 1/σ.
//
// The functions are in the packages funcs, formula, regression and lowrank, and the methods in highorder,
// envelope, direction, classic, newton, primaldual and splitting. Whatever builds a function or sets a method
// up checks its arguments, and reports a bad one as an [*InputError]. An option of zero asks for its default.
// Value, Subgradient and Prox are inner loops, which expect vectors of the right length.
package solvers

// Function is a closed, proper function on ℝⁿ.
type Function interface {
	// Value returns f(x), and +Inf outside the domain. It never returns NaN for a finite x.
	Value(x []float64) float64
}

// Subdifferentiable is a function with a subgradient at every point of its domain.
type Subdifferentiable interface {
	Function
	// Subgradient writes one subgradient at x into g, which must not share memory with x.
	Subgradient(g, x []float64)
}

// Proximable is a function with a classical prox.
type Proximable interface {
	Function
	// Prox writes argmin_y t·f(y) + ½‖y − c‖² into y, for t > 0. y must not share memory with c.
	Prox(y, c []float64, t float64)
}

// Searchable is a function that minimises its penalised form directly. A nonconvex f needs this,
// because its high-order prox need not be a classical prox point.
type Searchable interface {
	Function
	// SearchProx returns the best points found for prox^p(c), best first: one, or several at a tie.
	SearchProx(c []float64, p, sigma float64) [][]float64
}

// Traits are facts about a function that its methods do not show. The zero value describes a convex,
// possibly kinked function of any dimension whose prox, if it has one, is exact.
type Traits struct {
	Dim       int     // the number of variables, or 0 for any
	Nonconvex bool    // the convex theory does not apply
	Smooth    bool    // differentiable throughout the interior of its domain
	Indicator bool    // 0 on a set and +Inf elsewhere
	ProxError float64 // Prox is numerical and good to about ProxError·(1 + ‖c‖)
}

// TraitsOf returns the result of f's Traits method, or the zero value if it has none.
func TraitsOf(f Function) Traits {
	if described, ok := f.(interface{ Traits() Traits }); ok {
		return described.Traits()
	}
	return Traits{}
}
