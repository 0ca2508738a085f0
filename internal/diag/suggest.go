package diag

import (
	"fmt"
	"strings"
)

// Suggest returns "; did you mean X?" for the candidate nearest to word, or "" if none is near.
// The prefix is put before X.
func Suggest(prefix, word string, candidates []string) string {
	if near, ok := Nearest(word, candidates); ok {
		return fmt.Sprintf("; did you mean %s%s?", prefix, near)
	}
	return ""
}

// Nearest returns the candidate that is the fewest typing errors away from word, allowing one in a
// short word and two in a long one. Among equals, the first in alphabetical order wins.
func Nearest(word string, candidates []string) (nearest string, ok bool) {
	typed := []rune(strings.ToLower(word))
	limit := 1
	if len(typed) > 5 {
		limit = 2
	}
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if candidate == word || abs(len(meant)-len(typed)) > limit || len(meant) > longestCompared {
			continue
		}
		if d := distance(typed, meant); d < len(typed) && (d < limit || d == limit && (!ok || candidate < nearest)) {
			nearest, limit, ok = candidate, d, true
		}
	}
	return nearest, ok
}

// longestCompared bounds the quadratic cost of distance.
const longestCompared = 100

func abs(n int) int { return max(n, -n) }

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b []rune) int {
	before, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, above, row = above, row, before
		row[0] = i + 1
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(above[j]+cost, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Count returns "1 thing" or "n things".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Shorten cuts text that is too long to quote in a message.
func Shorten(text string) string {
	const longest = 60
	count := 0
	for offset, r := range text {
		if count++; count > longest || r == '\n' {
			return text[:offset] + "..."
		}
	}
	return text
}
