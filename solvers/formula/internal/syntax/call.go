package syntax

// call parses what follows a function's name.
func (p *parser) call(name token) *Node {
	switch name.name {
	case "frac":
		return p.nested(name, func() *Node { return p.fraction(name) })
	case "√":
		return p.radical(name)
	}
	var base, exponent *Node
	if name.name == "log" && p.accept("_") {
		base = p.nested(name, p.operand)
	}
	if p.accept("^") {
		exponent = p.nested(name, func() *Node { return p.signed(p.operand) })
		if exponent.Kind == Negation {
			p.fail(name, "%s with a negative power could mean an inverse function, and those are not known. For a reciprocal, write 1/%s(x).", name.name)
		}
	}
	node := p.called(name, name.name, p.arguments(name)...)
	if base != nil {
		node.Args = append(node.Args, base)
	}
	if exponent != nil {
		return &Node{Span: node.Span, Kind: Power, Args: []*Node{node, exponent}}
	}
	return node
}

// called makes the node of a call that runs from the token first to the last one taken.
func (p *parser) called(first token, name string, args ...*Node) *Node {
	return &Node{Span: Span{first.Start, p.tokens[p.at-1].End}, Kind: Call, Name: name, Args: args}
}

func (p *parser) atBracket() bool { return p.peek().kind == openToken && p.peek().name != "|" }

func (p *parser) arguments(name token) []*Node {
	if name.name == "max" || name.name == "min" {
		if p.atBracket() {
			if args := p.list(); len(args) > 1 {
				return args
			}
		}
		p.fail(name, "%s needs two or more arguments in brackets, as in %s(x, 0).", name.name)
	}
	if p.atBracket() {
		return p.bracketed(false)
	}
	if !p.peek().startsOperand() && !p.peek().isSign() {
		p.fail(name, "%s needs an argument, as in %s(x).", name.name)
	}
	return []*Node{p.nested(name, func() *Node { return p.signed(p.bareArgument) })}
}

// list parses bracketed arguments, which LaTeX may wrap in a group: \max{(x, y)}.
func (p *parser) list() []*Node {
	if p.peek().name != "{" || p.tokens[p.at+1].kind != openToken {
		return p.bracketed(true)
	}
	inner := p.at + 1
	for depth := 1; depth > 0 && p.tokens[inner].kind != endToken; {
		switch inner++; p.tokens[inner].kind {
		case openToken:
			depth++
		case closeToken:
			depth--
		}
	}
	if p.tokens[inner].kind == endToken || p.tokens[inner+1].kind != closeToken || p.tokens[inner+1].name != "{" {
		return p.bracketed(true)
	}
	p.at++
	args := p.bracketed(true)
	p.at++
	return args
}

// bareArgument parses the 2x of sin 2x. It ends at an operator, a bracket or the next function.
func (p *parser) bareArgument() *Node {
	factors := []*Node{p.power()}
	for p.peek().kind == variableToken || p.peek().kind == constantToken ||
		p.peek().kind == openToken && factors[len(factors)-1].Kind == Number {
		factors = append(factors, p.power())
	}
	return chain(Product, factors)
}

func (p *parser) fraction(name token) *Node {
	var parts [2]*Node
	for i := range parts {
		switch {
		case !p.peek().startsOperand():
			p.fail(name, `%s needs two parts in braces, as in \frac{1}{2}.`)
		case p.atBracket():
			p.depth-- // the braces belong to the fraction's own level
			parts[i] = p.operand()
			p.depth++
		default:
			parts[i] = p.operand()
		}
	}
	node := branch(Product, parts[0], branch(Divisor, parts[1]))
	node.Span = Span{name.Start, p.tokens[p.at-1].End}
	return node
}

// radical parses √ and \sqrt, which cover one factor only, and the index of \sqrt[3]{x}.
func (p *parser) radical(name token) *Node {
	if !p.atBracket() {
		return p.called(name, "sqrt", p.nested(name, p.power))
	}
	square := p.peek().name == "["
	first := p.operand()
	if !square || p.peek().kind != openToken || p.peek().name != "{" {
		return p.called(name, "sqrt", first)
	}
	one := &Node{Span: first.Span, Kind: Number, Value: 1}
	node := branch(Power, p.operand(), branch(Product, one, branch(Divisor, first)))
	node.Span = Span{name.Start, p.tokens[p.at-1].End}
	return node
}
