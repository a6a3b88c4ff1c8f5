package dataset

import "slices"

// schema is what a second file must match.
type schema struct {
	named   bool     // the file had a header
	columns []Column // of a table

	// Of a LIBSVM or Matrix Market file:
	sources   []int // for each of the file's columns, its column in the matrix, or −1
	target    int   // the file's column that is the response, or −1
	zeroBased bool
}

// matchColumns gives the columns of a second file the roles they have in the first.
func (t *table) matchColumns() error {
	first := t.like.schema
	if first.columns == nil {
		return problem("The first file is in the format %s, so this one must be too.", t.like.Report.Format)
	}
	present := t.where(func(c *column) bool { return c.Role == Numeric })
	for _, c := range present {
		c.Role = Dropped
	}
	wanted := slices.DeleteFunc(slices.Clone(first.columns), func(c Column) bool { return c.Role == Blank || c.Role == RowNumbers })
	match, err := t.matcher(&wanted, present)
	if err != nil {
		return err
	}
	for rank, original := range wanted {
		switch c := match(rank); {
		case c != nil && original.Role != Dropped:
			c.Role, c.Levels, c.rank, c.literal = original.Role, original.Levels, rank, original.Role == Category
			if c.Role == Response {
				t.target = c
			}
		case original.Role == Numeric || original.Role == Category:
			return problem("This file has no column %s, which the model needs.", quote(original.Name))
		}
	}
	var unused []string
	for _, c := range t.where(func(c *column) bool { return c.Role == Dropped }) {
		unused = append(unused, c.Name)
	}
	if unused != nil {
		t.report.note("Not in the model, so not used: %s.", list(unused))
	}
	return nil
}

// matcher returns the function that finds the counterpart of (*wanted)[i]. By position, it first
// shortens wanted to the columns that this file can have.
func (t *table) matcher(wanted *[]Column, present []*column) (func(i int) *column, error) {
	if t.like.schema.named && t.report.Header != "no" {
		byName := map[string]*column{}
		for _, c := range present {
			byName["~"+fold(c.Name)], byName["="+c.Name] = c, c
		}
		return func(i int) *column {
			name := (*wanted)[i].Name
			if c := byName["="+name]; c != nil {
				return c
			}
			if c := byName["~"+fold(name)]; c != nil && !slices.ContainsFunc(*wanted, func(w Column) bool { return w.Name == c.Name }) {
				return c
			}
			return nil
		}, nil
	}
	total := len(*wanted)
	for _, optional := range []Role{Response, Dropped} {
		if len(*wanted) != len(present) {
			*wanted = slices.DeleteFunc(*wanted, func(c Column) bool { return c.Role == optional })
		}
	}
	if len(*wanted) != len(present) {
		return nil, problem("Without a header in both files columns are matched by position, but this file has %d and the first has %d.", len(present), total)
	}
	t.report.note("Columns are matched by position, since a file has no header.")
	return func(i int) *column { return present[i] }, nil
}
