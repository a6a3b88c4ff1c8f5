// Package syntax reads a typed formula into a tree, and typesets the tree.
package syntax

import "fmt"

// The limits on a formula.
const (
	MaxLength = 4000 // characters
	MaxDepth  = 200  // nested brackets, functions and exponents
)

// Kind is the role of a node.
type Kind uint8

// The kinds of node. Sums and products hold all their operands, so a long chain is a shallow tree.
const (
	Number   Kind = iota // Value; Name is set for pi and e
	Variable             // Name is x or y
	Sum
	Negation
	Product
	Divisor // an operand of a Product that divides
	Power
	Call // Name is the function; a log's second argument is its base
)

// Span is a stretch of the text, in runes.
type Span struct{ Start, End int }

// Node is one operation of a formula.
type Node struct {
	Span
	Kind  Kind
	Name  string
	Value float64
	Args  []*Node
}

// Error is a fault in the text.
type Error struct {
	Span
	Message string
}

// Errorf returns an error about the text that s covers.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{s, fmt.Sprintf(format, args...)}
}

func branch(kind Kind, args ...*Node) *Node {
	return &Node{Span: Span{args[0].Start, args[len(args)-1].End}, Kind: kind, Args: args}
}

// chain is branch for a sum or product, which needs no node for a single operand.
func chain(kind Kind, args []*Node) *Node {
	if len(args) == 1 {
		return args[0]
	}
	return branch(kind, args...)
}
