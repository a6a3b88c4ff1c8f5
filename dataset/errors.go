package dataset

import (
	"fmt"
	"strings"
	"unicode"
)

// Error says why a file cannot be read as it stands.
type Error struct {
	Row     int     `json:"row,omitempty"`    // from 1, as an editor or spreadsheet counts; 0 if no row is to blame
	Column  int     `json:"column,omitempty"` // from 1, or 0
	Name    string  `json:"name,omitempty"`   // the column's name
	Cell    string  `json:"cell,omitempty"`
	Problem string  `json:"problem"`          // whole sentences, complete without the place
	Fixes   []Fix   `json:"fixes,omitempty"`  // alternatives, the likeliest first
	Report  *Report `json:"report,omitempty"` // how the file was being read, if that is known
}

// Fix is one way to settle an [Error].
type Fix struct {
	Settings []Setting `json:"settings"` // to apply together
	Effect   string    `json:"effect"`   // completes "Pass these options ..."
}

// Setting is a value for a field of [Options].
type Setting struct {
	Option string `json:"option"` // the field's JSON name
	Value  string `json:"value"`  // "" for a switch; an addition for a list; in capitals if the reader must choose it
}

// Flag returns the setting as the fit command takes it.
func (s Setting) Flag() string {
	flag := "--"
	for _, r := range s.Option {
		if unicode.IsUpper(r) {
			flag += "-"
		}
		flag += string(unicode.ToLower(r))
	}
	switch {
	case s.Value == "":
		return flag
	case strings.ContainsFunc(s.Value, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }):
		return flag + " '" + strings.ReplaceAll(s.Value, "'", `'\''`) + "'"
	}
	return flag + " " + s.Value
}

func (e *Error) Error() string {
	var place []string
	if e.Row > 0 {
		place = append(place, fmt.Sprintf("row %d", e.Row))
	}
	if e.Column > 0 {
		place = append(place, columnLabel(e.Column, e.Name))
	}
	message := e.Problem
	if place != nil {
		message = strings.Join(place, ", ") + ": " + message
	}
	for i, fix := range e.Fixes {
		if i == 0 {
			message += " Pass"
		} else {
			message += ", or"
		}
		for _, setting := range fix.Settings {
			message += " " + setting.Flag()
		}
		message += " " + fix.Effect
	}
	if e.Fixes != nil {
		message += "."
	}
	return message
}

func columnLabel(number int, name string) string {
	if name == "" || name == unnamed(number-1) {
		return fmt.Sprintf("column %d", number)
	}
	return fmt.Sprintf("column %d (%s)", number, shorten(name))
}

func problem(format string, args ...any) *Error {
	return &Error{Problem: fmt.Sprintf(format, args...)}
}

func (e *Error) onRow(row int) *Error {
	e.Row = row
	return e
}

// at places the error at a cell, whose column counts from 0.
func (e *Error) at(row, column int, name, cell string) *Error {
	e.Row, e.Column, e.Name, e.Cell = row, column+1, name, shorten(cell)
	return e
}

// fix adds a way out, given as pairs of option and value.
func (e *Error) fix(effect string, pairs ...string) *Error {
	fix := Fix{Effect: effect}
	for i := 0; i < len(pairs); i += 2 {
		fix.Settings = append(fix.Settings, Setting{pairs[i], pairs[i+1]})
	}
	e.Fixes = append(e.Fixes, fix)
	return e
}

// quote shows a cell in a message, with control characters escaped.
func quote(cell string) string { return fmt.Sprintf("%q", shorten(cell)) }

// SizeError refuses a problem that would not fit in memory.
type SizeError struct {
	What  string  `json:"what"`  // such as "The 506 × 77520 matrix"
	Bytes float64 `json:"bytes"` // what it needs; 0 if it is only known to exceed the limit
	Limit int64   `json:"limit"`
}

func (e *SizeError) Error() string {
	if e.Bytes == 0 {
		return fmt.Sprintf("%s needs more memory than the limit of %s.", e.What, byteSize(float64(e.Limit)))
	}
	return fmt.Sprintf("%s needs %s of memory, more than the limit of %s.", e.What, byteSize(e.Bytes), byteSize(float64(e.Limit)))
}

func byteSize(bytes float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB"}
	for bytes >= 1000 && len(units) > 1 {
		bytes, units = bytes/1024, units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
