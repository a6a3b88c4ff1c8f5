package tape

import "math"

// builder appends instructions, folding constants and sharing repeated parts.
type builder struct {
	code  []instruction
	known map[instruction]int32
	shape []shape
	logs  map[int32]int32
}

// shape is what the rewrites need to know about a register.
type shape struct {
	exponential bool // built from exponentials and positive constants by sums, products and quotients
	logarithmic bool // infinite only as a logarithm is
}

func newBuilder() builder {
	return builder{
		code:  []instruction{{op: opX}, {op: opY}},
		shape: make([]shape, 2),
		known: map[instruction]int32{},
		logs:  map[int32]int32{},
	}
}

func (c *builder) constantAt(r int32) (float64, bool) { return c.code[r].m, c.code[r].op == opConstant }

func (c *builder) constant(value float64) int32 { return c.emit(instruction{op: opConstant, m: value}) }

func (c *builder) unary(op opcode, a int32) int32 { return c.binary(op, a, a) }

func (c *builder) binary(op opcode, a, b int32) int32 { return c.emit(instruction{op: op, a: a, b: b}) }

func (c *builder) emit(in instruction) int32 {
	a, constantA := c.constantAt(in.a)
	b, constantB := c.constantAt(in.b)
	if constantA && constantB {
		in.a, in.b = 0, 1
		return c.constant(NewMachine(&Program{code: []instruction{{}, {}, in}, result: 2}).Value(a, b))
	}
	r, seen := c.known[in]
	if !seen {
		r = int32(len(c.code))
		c.code, c.shape, c.known[in] = append(c.code, in), append(c.shape, c.shapeOf(in)), r
	}
	return r
}

func (c *builder) shapeOf(in instruction) shape {
	a, b := c.shape[in.a], c.shape[in.b]
	switch in.op {
	case opConstant:
		return shape{exponential: in.m > 0, logarithmic: true}
	case opExp:
		return shape{exponential: true}
	case opLog:
		return shape{logarithmic: true}
	case opAffine:
		return shape{a.exponential && in.k > 0 && in.m >= 0, a.logarithmic}
	case opAdd, opMul, opDiv, opSquare:
		return shape{a.exponential && b.exponential, a.logarithmic && b.logarithmic}
	case opSub, opAbs:
		return shape{logarithmic: a.logarithmic && b.logarithmic}
	}
	return shape{}
}

func (c *builder) scale(k float64, a int32) int32 {
	if in := c.code[a]; k == -1 && in.op == opAffine {
		in.k, in.m = -in.k, 0-in.m
		return c.emit(in)
	}
	if k == 1 {
		return a
	}
	return c.emit(instruction{op: opAffine, a: a, b: a, k: k})
}

func (c *builder) add(a, b int32) int32 {
	if c.code[a].op == opConstant {
		a, b = b, a
	}
	first, second := c.code[a], c.code[b]
	switch {
	case second.op == opConstant && first.op == opAffine && first.m == 0:
		first.m = second.m
		return c.emit(first)
	case second.op == opConstant:
		return c.emit(instruction{op: opAffine, a: a, b: a, k: 1, m: second.m})
	case second.op == opAffine && second.k == -1 && second.m == 0:
		return c.binary(opSub, a, second.a)
	}
	return c.binary(opAdd, a, b)
}

func (c *builder) multiply(a, b int32) int32 {
	if k, ok := c.constantAt(a); ok {
		return c.scale(k, b)
	}
	if k, ok := c.constantAt(b); ok {
		return c.scale(k, a)
	}
	switch {
	case a == b:
		return c.unary(opSquare, a)
	case c.shape[b].logarithmic:
		return c.binary(opMulLog, a, b)
	case c.shape[a].logarithmic:
		return c.binary(opMulLog, b, a)
	}
	return c.binary(opMul, a, b)
}

func (c *builder) divide(a, b int32) int32 {
	if k, ok := c.constantAt(b); ok {
		if fraction, _ := math.Frexp(k); fraction == 0.5 && finite(1/k) {
			return c.scale(1/k, a)
		}
	}
	return c.binary(opDiv, a, b)
}

func (c *builder) power(a, b int32) int32 {
	base, constantBase := c.constantAt(a)
	k, constantExponent := c.constantAt(b)
	switch {
	case constantBase && base == math.E:
		return c.unary(opExp, b)
	case !constantExponent:
		return c.binary(opPow, a, b)
	case k == 0:
		return c.add(c.scale(0, a), c.constant(1))
	case k == 1:
		return a
	case k == 2:
		return c.unary(opSquare, a)
	case k == 0.5:
		return c.unary(opSqrt, a)
	case k == math.Trunc(k):
		return c.emit(instruction{op: opPowInt, a: a, b: a, k: k})
	}
	return c.emit(instruction{op: opPowReal, a: a, b: a, k: k})
}

// log takes the logarithm of a sum of exponentials without forming them, so that it cannot overflow.
func (c *builder) log(a int32) int32 {
	if r, done := c.logs[a]; done {
		return r
	}
	var r int32
	switch in := c.code[a]; {
	case !c.shape[a].exponential || in.op == opConstant:
		r = c.unary(opLog, a)
	case in.op == opExp:
		r = in.a
	case in.op == opAdd:
		r = c.binary(opLogAddExp, c.log(in.a), c.log(in.b))
	case in.op == opDiv:
		r = c.binary(opSub, c.log(in.a), c.log(in.b))
	case in.op == opAffine:
		if r = c.add(c.log(in.a), c.constant(math.Log(in.k))); in.m > 0 {
			r = c.binary(opLogAddExp, r, c.constant(math.Log(in.m)))
		}
	default:
		r = c.add(c.log(in.a), c.log(in.b))
	}
	c.logs[a] = r
	return r
}

// link returns the program of the instructions that result depends on.
func (c *builder) link(result int32) *Program {
	live := make([]bool, len(c.code))
	live[result] = true
	for i := result; i >= 2; i-- {
		if in := c.code[i]; live[i] && in.op != opConstant {
			live[in.a], live[in.b] = true, true
		}
	}
	p := &Program{Uses: [2]bool{live[0], live[1]}}
	moved := make([]int32, len(c.code))
	for i, in := range c.code {
		if i >= 2 && !live[i] {
			continue
		}
		moved[i] = int32(len(p.code))
		in.a, in.b = moved[in.a], moved[in.b]
		p.code = append(p.code, in)
		p.kinked = append(p.kinked, in.op == opAbs || in.op == opMax || i >= 2 && (p.kinked[in.a] || p.kinked[in.b]))
	}
	p.result = moved[result]
	return p
}
