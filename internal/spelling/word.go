package spelling

import "strings"

// IsMissing reports whether a text is one of the ways to say that there is no value.
func IsMissing(text string) bool {
	if len(text) > len("(blank)") || text != "" && isDigit(text[0]) {
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "nat", "null", "(null)", "nil", "none", `\n`, "(blank)", "-", "--", "---", "–", "—", "−", "?", ".":
		return true
	}
	return false
}

// Boolean reads true and false in any letter case, also as spreadsheets in other languages save them.
func Boolean(text string) (truth, ok bool) {
	return among(text, []string{"true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"}, []string{"false", "falsch", "faux", "falso", "onwaar"})
}

// Answer reads the texts that stand for a boolean only in a column that has nothing else.
func Answer(text string) (truth, ok bool) {
	return among(text, []string{"1", "yes", "y", "t", "on"}, []string{"0", "no", "n", "f", "off"})
}

func among(text string, truths, falsehoods []string) (truth, ok bool) {
	for i, words := range [...][]string{truths, falsehoods} {
		for _, word := range words {
			if len(word) == len(text) && strings.EqualFold(word, text) {
				return i == 0, true
			}
		}
	}
	return false, false
}
