package text

import "strings"

// Flag returns the command's flag for a JSON key: --max-iter for maxIter.
func Flag(key string) string {
	flag := "--"
	for _, r := range key {
		if 'A' <= r && r <= 'Z' {
			flag += "-"
		}
		flag += string(r)
	}
	return strings.ToLower(flag)
}

// ShellWord quotes word for a POSIX shell, if it needs that.
func ShellWord(word string) string {
	const safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:"
	if word != "" && strings.Trim(word, safe) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
