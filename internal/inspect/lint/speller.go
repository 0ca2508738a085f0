package lint

import (
	"slices"
	"strings"
	"unicode"

	"github.com/c5/c5/internal/diag"
)

// A speller finds the word that a misspelt one was meant to be. Each word is filed under itself and
// under each spelling with one letter left out, so a search takes the same time however many there are.
type speller map[string][]string

// Only words of these lengths are compared. Shorter ones often differ by one letter on purpose, and
// longer ones are prose.
const shortestWord, longestWord = 4, 40

func variants(word string) []string {
	letters := []rune(strings.ToLower(word))
	if len(letters) < shortestWord-1 || len(letters) > longestWord {
		return nil
	}
	all := []string{string(letters)}
	for i := range letters {
		all = append(all, string(letters[:i])+string(letters[i+1:]))
	}
	return all
}

func (s speller) add(word string) {
	for _, variant := range variants(word) {
		s[variant] = append(s[variant], word)
	}
}

func (s speller) meant(word string) (string, bool) {
	var near []string
	for _, variant := range variants(word) {
		near = append(near, s[variant]...)
	}
	return diag.Nearest(word, slices.DeleteFunc(near, func(other string) bool {
		return max(len(word), len(other)) < shortestWord || areSiblings(word, other)
	}))
}

// areSiblings reports whether two words differ only in their numbers or in one-letter parts, as
// seat1 and seat2 or min-x and min-y do.
func areSiblings(a, b string) bool {
	stem := func(word string) []string {
		parts := strings.FieldsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) })
		return slices.DeleteFunc(parts, func(part string) bool { return len(part) == 1 })
	}
	separators := strings.NewReplacer("_", "-")
	return slices.Equal(stem(a), stem(b)) && separators.Replace(a) != separators.Replace(b)
}
