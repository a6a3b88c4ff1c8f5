package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// The scanner and the parser report a fault by panicking with an *Error, which Parse recovers.

type scanner struct {
	text   []rune
	at     int
	tokens []token
}

func scan(text []rune) []token {
	s := scanner{text: text, at: headLength(text)}
	for s.at < len(text) {
		s.next()
	}
	s.emit(s.at, token{kind: endToken})
	return s.tokens
}

// headLength measures a leading "f(x, y) =" or "z =".
func headLength(text []rune) int {
	equals := slices.Index(text, '=')
	if equals < 0 {
		return 0
	}
	head := strings.Join(strings.Fields(strings.ToLower(string(text[:equals]))), "")
	for _, decoration := range []string{"$", `\left`, `\right`, `\(`, `\[`, `\,`, `\displaystyle`, ":"} {
		head = strings.ReplaceAll(head, decoration, "")
	}
	name, arguments, _ := strings.Cut(head, "(")
	letters := []rune(name)
	if len(letters) != 1 || !unicode.IsLetter(letters[0]) || name == "x" ||
		strings.Trim(arguments, "abcdefghijklmnopqrstuvwxyz𝑥𝑦12₁₂_{},;)") != "" {
		return 0
	}
	return equals + 1
}

// peek returns the character at an offset in lower case, or 0 past the end.
func (s *scanner) peek(offset int) rune {
	if s.at+offset >= len(s.text) {
		return 0
	}
	return unicode.ToLower(s.text[s.at+offset])
}

// take consumes the characters that match and returns them in lower case.
func (s *scanner) take(match func(rune) bool) string {
	start := s.at
	for s.at < len(s.text) && match(s.peek(0)) {
		s.at++
	}
	return strings.ToLower(string(s.text[start:s.at]))
}

func (s *scanner) emit(start int, t token) {
	t.Span = Span{start, s.at}
	s.tokens = append(s.tokens, t)
}

// fail reports the text scanned since start, which format quotes first.
func (s *scanner) fail(start int, format string, args ...any) {
	span := Span{start, s.at}
	panic(span.Errorf(format, append([]any{Quote(s.text, span)}, args...)...))
}

// Quote returns a stretch of the text in quotation marks, shortened if it is long.
func Quote(text []rune, span Span) string {
	const longest = 24
	shown := text[span.Start:span.End]
	if len(shown) > longest {
		shown = append(shown[:longest:longest], '…')
	}
	if len(shown) == 1 && !unicode.IsGraphic(shown[0]) {
		return strconv.QuoteToASCII(string(shown))
	}
	return "“" + string(shown) + "”"
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isLetter(r rune) bool { return 'a' <= r && r <= 'z' }

// isBlank includes TeX's delimiters and the invisible characters that come with pasted mathematics.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '$' || r == '~' || r == '\u200b' || r == '\ufeff' || '\u2061' <= r && r <= '\u2063'
}

func (s *scanner) next() {
	start, r := s.at, s.peek(0)
	switch {
	case isBlank(r):
		s.at++
	case isDigit(r) || r == '.' && isDigit(s.peek(1)):
		s.number()
	case isLetter(r):
		s.word()
	case r == '\\':
		s.command()
	case r == '*' && s.peek(1) == '*':
		s.at += 2
		s.emit(start, token{kind: operatorToken, name: "^"})
	case lowered(r) != 0:
		s.superscript()
	default:
		s.symbol(start)
	}
}

// symbol scans one character, as a token that begins at start.
func (s *scanner) symbol(start int) {
	r := s.peek(0)
	s.at++
	t, known := symbolToken(r)
	switch {
	case known && t.kind == variableToken:
		s.variable(start, t.name)
	case known:
		s.emit(start, t)
	case strings.ContainsRune("=<>≤≥", r):
		s.fail(start, "%s cannot be used here. Type one expression to minimise, such as x^2 + |y|, and no equation or constraint.")
	default:
		s.fail(start, "%s has no meaning in a formula. Use numbers, x, y, + - * / ^, brackets, |bars| and functions such as sqrt.")
	}
}

func (s *scanner) number() {
	start := s.at
	digits := s.take(func(r rune) bool { return isDigit(r) || r == '.' })
	if s.peek(0) == 'e' {
		sign, _ := symbolToken(s.peek(1))
		if isDigit(s.peek(1)) {
			s.at++
			digits += "e" + s.take(isDigit)
		} else if sign.isSign() && isDigit(s.peek(2)) {
			s.at += 2
			digits += "e" + sign.name + s.take(isDigit)
		}
	}
	if strings.Count(digits, ".") > 1 {
		s.fail(start, "%s has more than one decimal point.")
	}
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		s.fail(start, "%s is too large: numbers end at about 1e308.")
	}
	s.emit(start, token{kind: numberToken, value: value})
}

// word splits a run of letters such as "xsiny" into names.
func (s *scanner) word() {
	start := s.at
	word := s.take(isLetter)
	end := s.at
	for s.at = start; s.at < end; {
		from := s.at
		i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(word[from-start:], name) })
		if i < 0 {
			s.at = end
			if guess := nearest(word, names); guess != "" {
				s.fail(start, "%s is not a known name. Did you mean “%s”?", guess)
			}
			s.fail(start, "%s is not a known name. The variables are x and y, the constants are pi and e, "+
				"and the functions are abs, max, min, sqrt, exp, log, ln, sin, cos, tan, sinh, cosh and tanh.")
		}
		s.at += len(names[i])
		s.name(from, names[i])
	}
}

// name emits a name that has just been scanned, with the digits that belong to it.
func (s *scanner) name(start int, name string) {
	if name == "x" || name == "y" {
		s.variable(start, name)
		return
	}
	s.emit(start, nameToken(name))
	if name != "log" {
		return
	}
	from := s.at
	digits := s.take(func(r rune) bool { return isDigit(r) || isSubscript(r) })
	base, err := strconv.ParseFloat(strings.Map(unsubscript, digits), 64)
	if err != nil || isDigit(s.text[from]) && s.peek(0) != '(' {
		s.at = from // log2(x) has a base, but log2x is log(2x)
		return
	}
	s.emit(from, token{kind: operatorToken, name: "_"})
	s.emit(from, token{kind: numberToken, value: base})
}

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

func unsubscript(r rune) rune {
	if isSubscript(r) {
		return r - '₀' + '0'
	}
	return r
}

// variable emits x or y, reading the index of x1, x_2, x_{1} or x₂.
func (s *scanner) variable(start int, name string) {
	end, closed := s.at, true
	if s.peek(0) == '_' {
		s.at++
		if closed = s.peek(0) != '{'; !closed {
			s.at++
		}
	}
	index := strings.Map(unsubscript, s.take(func(r rune) bool {
		return isDigit(r) || isSubscript(r) || r == '.' && isDigit(s.peek(1))
	}))
	if !closed && s.peek(0) == '}' {
		s.at, closed = s.at+1, true
	}
	if s.at > end {
		if name != "x" || !closed || index != "1" && index != "2" {
			s.fail(start, "%s is not a variable. The variables are x and y, or x1 and x2; write a power with ^, as in x^3.")
		}
		if index == "2" {
			name = "y"
		}
	}
	s.emit(start, nameToken(name))
}

// lowered returns the ordinary form of a superscript character, or 0.
func lowered(r rune) rune {
	if i := slices.Index([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸ"), r); i >= 0 {
		return rune("0123456789+-()xy"[i])
	}
	return 0
}

// superscript scans a run of raised characters as ^( … ).
func (s *scanner) superscript() {
	start := s.at
	raised := s.take(func(r rune) bool { return lowered(r) != 0 })
	s.emit(start, token{kind: operatorToken, name: "^"})
	s.emit(start, token{kind: openToken, name: "("})
	defer func() {
		if fault, ok := recover().(*Error); ok && fault != nil {
			s.fail(start, "%s cannot be read as an exponent.")
		}
	}()
	exponent := scan([]rune(strings.Map(lowered, raised)))
	for _, t := range exponent[:len(exponent)-1] {
		s.emit(start, t)
	}
	s.emit(start, token{kind: closeToken, name: "("})
}
