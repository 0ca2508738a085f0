package conflict

import (
	"iter"
	"math/bits"
)

// A bitset is a set of small numbers that stores only the words from its lowest to its highest.
type bitset struct {
	first int // how many words of zeros are left out before words[0]
	words []uint64
}

func singleton(n int) bitset { return bitset{n / 64, []uint64{1 << (n % 64)}} }

func (s *bitset) end() int { return s.first + len(s.words) }

func (s *bitset) word(i int) uint64 {
	if i -= s.first; uint(i) < uint(len(s.words)) {
		return s.words[i]
	}
	return 0
}

func (s *bitset) has(n int) bool { return s.word(n>>6)>>(n&63)&1 != 0 }

func (s *bitset) count() (n int) {
	for _, word := range s.words {
		n += bits.OnesCount64(word)
	}
	return n
}

// include adds all the numbers of other to s.
func (s *bitset) include(other *bitset) {
	if other.first < s.first {
		s.first, s.words = other.first, append(make([]uint64, s.first-other.first, s.end()-other.first), s.words...)
	}
	if missing := other.end() - s.end(); missing > 0 {
		s.words = append(s.words, make([]uint64, missing)...)
	}
	words := s.words[other.first-s.first:]
	for i, word := range other.words {
		words[i] |= word
	}
}

// differences visits the numbers that are in exactly one of two sets, lowest first.
func (s *bitset) differences(other *bitset) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, end := min(s.first, other.first), max(s.end(), other.end()); i < end; i++ {
			for word := s.word(i) ^ other.word(i); word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
