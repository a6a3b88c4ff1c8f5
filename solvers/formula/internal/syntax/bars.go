package syntax

// resolveBars turns every bar into an opening or a closing one. Bars pair up within their own brackets.
func resolveBars(tokens []token) {
	groups := [][]int{nil}
	for i, t := range tokens {
		last := len(groups) - 1
		switch {
		case t.kind == barToken:
			groups[last] = append(groups[last], i)
		case t.kind == openToken:
			groups = append(groups, nil)
		case t.kind == closeToken && last > 0:
			pairBars(tokens, groups[last])
			groups = groups[:last]
		}
	}
	for _, bars := range groups {
		pairBars(tokens, bars)
	}
}

// pairBars prefers a reading in which no factor starts with a sign: |2|x|-1| is not |2|·x·|-1|.
// If there is no reading at all, it closes each bar early and leaves the parser to name the fault.
func pairBars(tokens []token, bars []int) {
	if len(bars) == 0 {
		return
	}
	for _, signedFactors := range []bool{false, true} {
		search := barSearch{tokens, bars, signedFactors, make([][MaxDepth + 1][2]bool, len(bars))}
		if search.pair(0, 0) {
			return
		}
	}
	depth := 0
	for _, at := range bars {
		if depth > 0 && tokens[at-1].endsOperand() {
			tokens[at].kind, depth = closeToken, depth-1
		} else {
			tokens[at].kind, depth = openToken, depth+1
		}
	}
}

// barSearch tries closing before opening, and visits each state once.
type barSearch struct {
	tokens        []token
	bars          []int
	signedFactors bool
	tried         [][MaxDepth + 1][2]bool // by bar, depth and whether an operand precedes it
}

func (s *barSearch) pair(i, depth int) bool {
	if depth > MaxDepth || depth > len(s.bars)-i {
		return false
	}
	if i == len(s.bars) {
		return true
	}
	at := s.bars[i]
	afterOperand := at > 0 && s.tokens[at-1].endsOperand()
	tried := &s.tried[i][depth][0]
	if afterOperand {
		tried = &s.tried[i][depth][1]
	}
	if *tried {
		return false
	}
	*tried = true
	s.tokens[at].kind = closeToken
	if afterOperand && depth > 0 && s.pair(i+1, depth-1) {
		return true
	}
	next := s.tokens[at+1]
	nextIsBar := i+1 < len(s.bars) && s.bars[i+1] == at+1
	canOpen := nextIsBar || next.startsOperand() || next.isSign() && (s.signedFactors || !afterOperand)
	s.tokens[at].kind = openToken
	return canOpen && s.pair(i+1, depth+1)
}
