package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/c5/c5/test/internal/everyday"
)

// everydayPrograms compares processor time, which busy neighbours disturb less than the clock.
func everydayPrograms(b *bench) {
	for _, p := range b.programs {
		text, output := p.At(p.Size)
		jobs := []job{b.limited("everyday.ops", text, output)}
		if !p.Extended && haveCLIPS() {
			rival := b.clips(text, "depth", 0, true)
			rival.proof = printed(output) + `\d+ rules fired` // how often depends on the order
			jobs = append(jobs, rival)
		}
		results := b.measure(jobs...)
		ours, comparison := results[0], ""
		if len(results) > 1 {
			comparison = "CLIPS " + results[1].processor() + ratio(results[1], ours)
		}
		fmt.Printf("  %-22s %7d  c5run %s  %-35s", p.Name, p.Size, ours.processor(), comparison)
		if p.Linear && !ours.stopped {
			text, output = p.At(10 * p.Size)
			large := b.measure(b.limited("everyday.ops", text, output))[0]
			fmt.Printf("  ten times the size %s%s", large.processor(), ratio(large, ours))
		}
		fmt.Println()
	}
}

// limited is a run of c5run that gives an output, or is stopped before it takes the whole machine.
func (b *bench) limited(name, text, output string) job {
	return job{command: []string{b.c5run, "--timeout", "10s", "--max-memory", "2G", b.text(name, text)}, proof: printed(output) + `\z`, mayStop: true}
}

// printed returns a pattern for the start of an output, however it is spaced.
func printed(output string) string {
	return `\A\s*` + strings.Join(strings.Fields(regexp.QuoteMeta(output)), `\s+`) + `\s+`
}

func ratio(a, b result) string {
	if a.stopped || b.stopped {
		return ""
	}
	return fmt.Sprintf(" %6.1fx", a.processorSeconds/b.processorSeconds)
}

// choosePrograms returns the everyday programs with the given names, or all, at a size if that is positive.
func choosePrograms(names string, size int) ([]everyday.Program, error) {
	chosen := everyday.Programs()
	if names != "" {
		all := chosen
		chosen = nil
		for name := range strings.SplitSeq(names, ",") {
			i := slices.IndexFunc(all, func(p everyday.Program) bool { return p.Name == name })
			if i < 0 {
				return nil, fmt.Errorf("there is no everyday program %s", name)
			}
			chosen = append(chosen, all[i])
		}
	}
	for i := 0; size > 0 && i < len(chosen); i++ {
		chosen[i].Size = size
	}
	return chosen, nil
}
