package syntax

import (
	"math"
	"strings"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	constantToken
	variableToken
	functionToken
	operatorToken // + - * / ^ , _
	openToken     // ( [ { |
	closeToken    // the name is that of the opening partner
	barToken      // a | whose side is not yet known
)

type token struct {
	Span
	kind  tokenKind
	name  string // the one spelling that the parser knows
	value float64
}

func (t token) is(operator string) bool { return t.kind == operatorToken && t.name == operator }

func (t token) isSign() bool { return t.is("+") || t.is("-") }

func (t token) startsOperand() bool {
	return t.kind != endToken && t.kind != operatorToken && t.kind != closeToken
}

func (t token) endsOperand() bool {
	return t.kind == numberToken || t.kind == constantToken || t.kind == variableToken || t.kind == closeToken
}

// names are the words that need no backslash. A name precedes its own prefixes, for greedy matching.
var names = []string{
	"sqrt", "sinh", "cosh", "tanh", "abs", "max", "min", "exp", "log", "sin", "cos", "tan", "ln", "pi", "e", "x", "y",
}

func nameToken(name string) token {
	switch name {
	case "x", "y":
		return token{kind: variableToken, name: name}
	case "e":
		return token{kind: constantToken, name: name, value: math.E}
	case "pi":
		return token{kind: constantToken, name: name, value: math.Pi}
	}
	return token{kind: functionToken, name: name}
}

// symbolToken returns the token that one character stands for.
func symbolToken(r rune) (token, bool) {
	for _, operator := range [...]string{"+＋", "-−–—‐‑－", "*·×⋅∗∙•", "/÷∕⁄", "^ˆ", ",;", "_"} {
		if strings.ContainsRune(operator, r) {
			return token{kind: operatorToken, name: operator[:1]}, true
		}
	}
	for _, pair := range [...]string{"()", "[]", "{}"} {
		if side := strings.IndexRune(pair, r); side >= 0 {
			return token{kind: openToken + tokenKind(side), name: pair[:1]}, true
		}
	}
	switch r {
	case '|', '∣', '‖', '∥':
		return token{kind: barToken, name: "|"}, true
	case '√':
		return nameToken("√"), true
	case 'π', '𝜋':
		return nameToken("pi"), true
	case '𝑥':
		return nameToken("x"), true
	case '𝑦':
		return nameToken("y"), true
	case 'ℯ', '𝑒':
		return nameToken("e"), true
	case '½', '⅓', '¼', '¾':
		return token{kind: numberToken, value: map[rune]float64{'½': 0.5, '⅓': 1.0 / 3, '¼': 0.25, '¾': 0.75}[r]}, true
	}
	return token{}, false
}

// nearest returns the candidate that is fewest edits from word, or "" if none is close.
func nearest(word string, candidates []string) string {
	best, bestEdits := "", min(3, (len(word)+2)/2)
	for _, candidate := range candidates {
		if len(candidate) > 2 && strings.HasPrefix(word, candidate) {
			return candidate
		}
		if edits := editDistance(word, candidate); edits < bestEdits && len(candidate) > 1 {
			best, bestEdits = candidate, edits
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	var older, old []int
	for i := 0; i <= len(a); i++ {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = old[j-1]
			default:
				row[j] = 1 + min(old[j-1], old[j], row[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], older[j-2]+1)
				}
			}
		}
		older, old = old, row
	}
	return old[len(b)]
}
