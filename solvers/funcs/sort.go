package funcs

import (
	"math"
	"slices"
)

// entry is a coordinate with the key that it is sorted by.
type entry struct {
	key   float64
	index int
}

// radixFrom is the length from which a radix sort is faster than comparisons.
const radixFrom = 96

// sortEntries puts the largest key first. A long list is sorted by the leading 32 bits of its keys, which
// leaves to comparisons only the keys that agree to six digits.
func (s *scratch) sortEntries() []entry {
	if len(s.entries) < radixFrom {
		slices.SortFunc(s.entries, largerFirst)
		return s.entries
	}
	var counts [4][256]int32
	for _, e := range s.entries {
		bits := leadingBits(e.key)
		counts[0][byte(bits)]++
		counts[1][byte(bits>>8)]++
		counts[2][byte(bits>>16)]++
		counts[3][bits>>24]++
	}
	s.spare = resize(s.spare, len(s.entries))
	for digit := range counts {
		places, total := &counts[digit], int32(0)
		for value, count := range places {
			places[value], total = total, total+count
		}
		for _, e := range s.entries {
			value := byte(leadingBits(e.key) >> (8 * digit))
			s.spare[places[value]] = e
			places[value]++
		}
		s.entries, s.spare = s.spare, s.entries
	}
	for start, end := 0, 0; start < len(s.entries); start = end {
		bits := leadingBits(s.entries[start].key)
		for end = start + 1; end < len(s.entries) && leadingBits(s.entries[end].key) == bits; {
			end++
		}
		if end-start > 1 {
			slices.SortFunc(s.entries[start:end], largerFirst)
		}
	}
	return s.entries
}

// leadingBits never rises as the key does.
func leadingBits(key float64) uint32 {
	bits := uint32(math.Float64bits(key) >> 32)
	return bits ^ (bits>>31-1)>>1
}

func largerFirst(a, b entry) int {
	switch {
	case a.key > b.key:
		return -1
	case a.key < b.key:
		return 1
	}
	return 0
}
