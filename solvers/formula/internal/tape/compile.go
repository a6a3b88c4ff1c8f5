package tape

import (
	"math"
	"slices"

	"github.com/proxlab/proxlab/solvers/formula/internal/syntax"
)

// Compile translates a tree. It fails where a constant part has no finite value.
func Compile(root *syntax.Node) (*Program, *syntax.Error) {
	c := compiler{builder: newBuilder()}
	result := c.node(root)
	if c.fault != nil {
		return nil, c.fault
	}
	program := c.link(result)
	program.Numbers = c.numbers
	return program, nil
}

type compiler struct {
	builder
	numbers []float64
	fault   *syntax.Error
}

func (c *compiler) node(n *syntax.Node) int32 {
	r := c.translate(n)
	if value, ok := c.constantAt(r); ok {
		if !finite(value) && c.fault == nil {
			c.fault = n.Errorf("is not a finite real number. Look for a division by 0, a root or log of a negative number, or an overflow.")
		}
		if value = math.Abs(value); value > 0 && !slices.Contains(c.numbers, value) {
			c.numbers = append(c.numbers, value)
		}
	}
	return r
}

func (c *compiler) translate(n *syntax.Node) int32 {
	switch n.Kind {
	case syntax.Number:
		return c.constant(n.Value)
	case syntax.Variable:
		return int32(n.Name[0] - 'x')
	case syntax.Negation:
		return c.scale(-1, c.node(n.Args[0]))
	case syntax.Power:
		return c.power(c.node(n.Args[0]), c.node(n.Args[1]))
	case syntax.Call:
		return c.call(n)
	}
	r := c.node(n.Args[0])
	for _, arg := range n.Args[1:] {
		switch {
		case n.Kind == syntax.Sum:
			r = c.add(r, c.node(arg))
		case arg.Kind == syntax.Divisor:
			divisor := c.node(arg.Args[0])
			if value, ok := c.constantAt(divisor); ok && value == 0 && c.fault == nil {
				c.fault = arg.Errorf("cannot be a divisor, because it equals zero.")
			}
			r = c.divide(r, divisor)
		default:
			r = c.multiply(r, c.node(arg))
		}
	}
	return r
}

func (c *compiler) call(n *syntax.Node) int32 {
	a := c.node(n.Args[0])
	switch n.Name {
	case "max", "min":
		sign := 1.0
		if n.Name == "min" {
			sign = -1
		}
		a = c.scale(sign, a)
		for _, arg := range n.Args[1:] {
			a = c.binary(opMax, a, c.scale(sign, c.node(arg)))
		}
		return c.scale(sign, a)
	case "log", "ln":
		if len(n.Args) == 2 {
			return c.divide(c.log(a), c.log(c.node(n.Args[1])))
		}
		return c.log(a)
	case "tan":
		return c.divide(c.unary(opSin, a), c.unary(opCos, a))
	case "cosh":
		return c.scale(0.5, c.add(c.unary(opExp, a), c.unary(opExp, c.scale(-1, a))))
	case "sinh":
		return c.scale(0.5, c.binary(opSub, c.unary(opExp, a), c.unary(opExp, c.scale(-1, a))))
	case "tanh":
		one := c.constant(1)
		return c.add(one, c.divide(c.constant(-2), c.add(one, c.unary(opExp, c.scale(2, a)))))
	}
	return c.unary(map[string]opcode{"abs": opAbs, "sqrt": opSqrt, "exp": opExp, "sin": opSin, "cos": opCos}[n.Name], a)
}
