package test

import (
	"testing"

	"github.com/c5/c5/test/internal/everyday"
)

func TestEverydayProgramsGiveTheirOutput(t *testing.T) {
	for _, p := range everyday.Programs() {
		t.Run(p.Name, func(t *testing.T) {
			for _, size := range []int{5, 8, min(p.Size/2, 21)} {
				text, want := p.At(size)
				if got := output(t, text); got != want {
					t.Errorf("at size %d the output is %q, want %q", size, got, want)
				}
			}
		})
	}
}
