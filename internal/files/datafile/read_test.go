package datafile

import (
	"slices"
	"testing"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

func TestBlocksKeepElementsOfAnyWidthApart(t *testing.T) {
	b := blocks{file: &File{file: &diag.File{}}}
	var want, got [][]wm.Value
	for _, width := range slices.Concat(slices.Repeat([]int{3}, 40), []int{2, 3, 5, 1}, slices.Repeat([]int{4}, 200)) {
		fields := b.newElement(width)
		fields[0] = wm.Int(int64(len(want)))
		want = append(want, fields)
	}
	count := 0
	for _, facts := range b.facts {
		got, count = slices.AppendSeq(got, facts.All()), count+facts.Len()
	}
	if count != len(want) || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %d elements, %v; want %v", count, got, want)
	}
}
