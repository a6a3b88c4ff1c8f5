package syntax

import "unicode/utf8"

// Parse reads text as a formula in x, or in x and y if dim is 2.
func Parse(text string, dim int) (root *Node, fault *Error) {
	if length := utf8.RuneCountInString(text); length > MaxLength {
		return nil, Span{MaxLength, length}.Errorf("The formula is too long: the limit is 4,000 characters.")
	}
	defer func() {
		if thrown := recover(); thrown != nil {
			var ours bool
			if fault, ours = thrown.(*Error); !ours {
				panic(thrown)
			}
		}
	}()
	p := parser{text: []rune(text), dim: dim}
	p.tokens = scan(p.text)
	resolveBars(p.tokens)
	if p.peek().kind == endToken {
		return nil, p.peek().Errorf("The formula is empty. Type one, such as x^2 + |x|.")
	}
	tree := p.sum()
	if p.peek().kind != endToken {
		p.unexpected()
	}
	return tree, nil
}

type parser struct {
	text   []rune
	tokens []token
	dim    int
	at     int
	depth  int
}

func (p *parser) peek() token { return p.tokens[p.at] }

func (p *parser) take() token {
	p.at++
	return p.tokens[p.at-1]
}

func (p *parser) accept(operator string) bool {
	found := p.peek().is(operator)
	if found {
		p.at++
	}
	return found
}

// fail reports a token, which format quotes first.
func (p *parser) fail(t token, format string, args ...any) {
	panic(t.Errorf(format, append([]any{Quote(p.text, t.Span)}, args...)...))
}

// nested parses one level further in, on behalf of the token t.
func (p *parser) nested(t token, parse func() *Node) *Node {
	if p.depth++; p.depth > MaxDepth {
		p.fail(t, "%s is nested too deeply: the limit is a depth of %d.", MaxDepth)
	}
	node := parse()
	p.depth--
	return node
}

func (p *parser) sum() *Node {
	terms := []*Node{p.signed(p.product)}
	for p.peek().isSign() {
		terms = append(terms, p.signed(p.product))
	}
	return chain(Sum, terms)
}

// signed parses any number of signs and then an operand.
func (p *parser) signed(operand func() *Node) *Node {
	start, negative := p.peek().Start, false
	for p.peek().isSign() {
		negative = negative != p.take().is("-")
	}
	node := operand()
	if negative {
		node = branch(Negation, node)
		node.Start = start
	}
	return node
}

// product gives a written and an implied product the same rank, so 1/2x is (1/2)·x.
func (p *parser) product() *Node {
	factors := []*Node{p.power()}
	for {
		switch {
		case p.accept("*"):
			factors = append(factors, p.signed(p.power))
		case p.accept("/"):
			factors = append(factors, branch(Divisor, p.signed(p.power)))
		case p.peek().startsOperand():
			if p.peek().kind == numberToken && p.tokens[p.at-1].kind == numberToken && !p.afterFraction(factors) {
				p.fail(p.peek(), "%s follows another number. Put an operator such as + or * between them.")
			}
			factors = append(factors, p.power())
		default:
			return chain(Product, factors)
		}
	}
}

// afterFraction reports whether the last factor is a fraction such as \frac12, which a number may follow.
func (p *parser) afterFraction(factors []*Node) bool { return factors[len(factors)-1].Kind == Product }

func (p *parser) power() *Node {
	base := p.operand()
	if !p.peek().is("^") {
		return base
	}
	return branch(Power, base, p.nested(p.take(), func() *Node { return p.signed(p.power) }))
}

func (p *parser) operand() *Node {
	switch t := p.peek(); t.kind {
	case numberToken, constantToken:
		return &Node{Span: p.take().Span, Kind: Number, Name: t.name, Value: t.value}
	case variableToken:
		if t.name == "y" && p.dim < 2 {
			p.fail(t, "%s is a second variable, but the start has one entry. Give the start two entries, or use x alone.")
		}
		return &Node{Span: p.take().Span, Kind: Variable, Name: t.name}
	case functionToken:
		return p.call(p.take())
	case openToken:
		node := p.bracketed(false)[0]
		if t.name == "|" {
			return p.called(t, "abs", node)
		}
		return node
	case operatorToken:
		p.fail(t, "%s needs a number, a variable or a bracket before it.")
	}
	if p.at == 0 {
		p.unexpected()
	}
	if last := p.tokens[p.at-1]; last.kind == openToken && p.peek().kind == endToken {
		p.fail(last, "%s has no partner. Add the missing one, or remove it.")
	}
	p.fail(p.tokens[p.at-1], "%s needs a number, a variable or a bracket after it.")
	return nil
}

// bracketed parses an opening bracket, one sum or a list of them, and the closing partner.
func (p *parser) bracketed(list bool) []*Node {
	open := p.take()
	items := []*Node{p.nested(open, p.sum)}
	for list && p.accept(",") {
		items = append(items, p.nested(open, p.sum))
	}
	closer := map[string]string{"(": ")", "[": "]", "{": "}", "|": "|"}[open.name]
	switch t := p.peek(); {
	case t.kind == closeToken && t.name == open.name:
		p.at++
	case t.kind == endToken || t.kind == closeToken && open.name == "|":
		p.fail(open, "%s is never closed. Add the matching “%s”.", closer)
	case t.kind == closeToken:
		p.fail(t, "%s does not match the %s before it. Close that with “%s”.", Quote(p.text, open.Span), closer)
	default:
		p.unexpected()
	}
	return items
}

// unexpected reports a token that cannot continue a finished sum.
func (p *parser) unexpected() {
	t := p.peek()
	if t.kind == closeToken {
		p.fail(t, "%s closes nothing. Remove it, or add its opening partner.")
	}
	if !t.is(",") {
		p.fail(t, "%s cannot be used here. Subscripts belong to x_1, x_2 and the base of a log.")
	}
	if before, after := p.tokens[p.at-1], p.tokens[p.at+1]; before.kind == numberToken && after.kind == numberToken &&
		before.End == t.Start && t.End == after.Start {
		p.fail(t, "%s is not a decimal point. Write decimals with a full stop, as in 0.5.")
	}
	p.fail(t, "%s separates arguments, and only max and min take more than one.")
}
