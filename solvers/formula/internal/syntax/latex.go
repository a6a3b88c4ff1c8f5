package syntax

import (
	"slices"
	"strings"
)

// commands are the LaTeX commands to suggest for a misspelt one.
var commands = slices.Concat(names, []string{"frac", "left", "right", "cdot", "times", "lvert", "rvert", "operatorname"})

// command scans what follows a backslash.
func (s *scanner) command() {
	start := s.at
	s.at++
	switch word := s.take(isLetter); word {
	case "":
		s.escapedSymbol(start)
	case "left", "right":
		s.delimiter(start, word == "left")
	case "big", "bigl", "bigr", "bigg", "biggl", "biggr", "quad", "qquad", "displaystyle", "textstyle":
	case "operatorname", "mathrm", "mathit", "text":
		s.uprightName(start)
	case "frac", "dfrac", "tfrac":
		s.emit(start, nameToken("frac"))
		s.loneDigits(2)
	case "sqrt":
		s.emit(start, nameToken("√"))
		s.loneDigits(1)
	case "cdot", "times", "ast":
		s.emit(start, token{kind: operatorToken, name: "*"})
	case "div":
		s.emit(start, token{kind: operatorToken, name: "/"})
	case "lvert":
		s.emit(start, token{kind: openToken, name: "|"})
	case "rvert":
		s.emit(start, token{kind: closeToken, name: "|"})
	case "vert", "mid":
		s.emit(start, token{kind: barToken, name: "|"})
	default:
		if slices.Contains(names, word) {
			s.name(start, word)
		} else if guess := nearest(word, commands); guess != "" {
			s.fail(start, `%s is not a known command. Did you mean “\%s”?`, guess)
		} else {
			s.fail(start, `%s is not a known command. Try plain text, such as x^2 + |y|, or \frac, \sqrt, \left and \right.`)
		}
	}
}

func (s *scanner) escapedSymbol(start int) {
	switch r := s.peek(0); {
	case strings.ContainsRune("{}|", r):
		s.symbol(start)
	case strings.ContainsRune(",;:! ()[]", r): // spaces, and the delimiters of a display
		s.at++
	default:
		s.fail(start, `%s must begin a command such as \frac. To divide, use /.`)
	}
}

// delimiter scans the bracket after \left or \right, which tells a bar's side.
func (s *scanner) delimiter(start int, left bool) {
	s.take(isBlank)
	rest := string(s.text[s.at:min(s.at+6, len(s.text))])
	count := len(s.tokens)
	if rest != "" && !strings.HasPrefix(rest, `\left`) && !strings.HasPrefix(rest, `\right`) {
		s.next()
	}
	if len(s.tokens) != count+1 || s.tokens[count].kind < openToken {
		s.fail(start, `%s needs a bracket or a bar, as in \left( x \right).`)
	}
	t := &s.tokens[count]
	t.Start = start
	if t.kind == barToken {
		t.kind = closeToken
		if left {
			t.kind = openToken
		}
	}
}

// uprightName scans the {name} of \operatorname and its like.
func (s *scanner) uprightName(start int) {
	if s.take(isBlank); s.peek(0) == '{' {
		s.at++
		if s.take(isBlank); isLetter(s.peek(0)) {
			s.word()
			if s.take(isBlank); s.peek(0) == '}' {
				s.at++
				return
			}
		}
	}
	s.fail(start, `%s needs a name in braces, as in \operatorname{abs}(x).`)
}

// loneDigits scans up to count arguments that are single digits, as in \frac12.
func (s *scanner) loneDigits(count int) {
	for range count {
		if s.take(isBlank); !isDigit(s.peek(0)) || s.peek(1) == '.' {
			return
		}
		value := float64(s.peek(0) - '0')
		s.at++
		s.emit(s.at-1, token{kind: numberToken, value: value})
	}
}
