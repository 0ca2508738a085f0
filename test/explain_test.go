package test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
	"github.com/c5/c5/test/internal/model"
	"github.com/c5/c5/test/internal/random"
)

// The explainer matches naively, so the hook on firings can check it: a rule that has never fired,
// and cannot now, must have a condition or a test to blame.
func TestExplanationsAgreeWithRandomRuns(t *testing.T) {
	blamed := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		text := random.Program(seed, random.Features{Sets: seed%2 == 0, Conjunctions: true, Events: seed%5 == 0, Values: seed%3 == 0})
		if _, affordable := model.Run(text, randomFirings); !affordable {
			continue
		}
		program, fired := compile(t, text), map[string]bool{}
		options := c5.Options{MaxFirings: randomFirings, Record: true, Profile: true, OnFiring: func(f c5.Firing) { fired[f.Rule] = true }}
		if difference := cmp.Diff(execute(t, program, c5.Options{MaxFirings: randomFirings}), execute(t, program, options)); difference != "" {
			t.Fatalf("seed %d: watching changes the run:\n%s", seed, difference)
		}
		engine := program.NewEngine(options)
		_ = engine.Execute(t.Context()) // wherever it stops will do
		for _, rule := range program.Rules() {
			why, err := engine.WhyNot(t.Context(), rule)
			if check(t, err); strings.Contains(why, "already fired") && !fired[rule] {
				t.Fatalf("seed %d: %s\n%s", seed, why, text)
			}
			blamed += strings.Count(why, " fails ")
		}
		for element := range engine.Elements() {
			if why, err := engine.Why(element.Tag()); err != nil || !strings.HasPrefix(why, element.String()) || strings.Contains(why, "has since") {
				t.Fatalf("seed %d: %v: %s %v", seed, element, why, err)
			}
		}
	}
	if blamed < int(*seeds)/2 {
		t.Errorf("only %d rules failed, which proves little", blamed)
	}
}

func TestProfilePointsAtTheCostlyJoin(t *testing.T) {
	engine := compile(t, `(p cheap (a <x>) (c <x>) -->) (p dear (a <x>) (b > <x>) (c { <y> < <x> } 1) -->)`+
		repeat(100, "(make a %[1]d) (make b %[1]d)")+"(make c 5 0) (make c 1000 1)").NewEngine(c5.Options{Profile: true})
	check(t, engine.Run(t.Context()))
	profile := engine.Profile()
	dear := profile[slices.IndexFunc(profile, func(p c5.RuleProfile) bool { return p.Rule == "dear" })]
	if dear.PartialMatches != 4950 || dear.CostliestJoin != "condition 2, (b > <x>), made 4950" || dear.Firings != 0 {
		t.Errorf("got %+v", dear)
	}
}

func TestOnFiringSeesWholeSetsAndMayNotChangeTheEngine(t *testing.T) {
	var engine *c5.Engine
	engine = compile(t, "(p all (go) [n] -->) (make n 1) (make n 2) (make go)").NewEngine(c5.Options{OnFiring: func(f c5.Firing) {
		_, err := engine.Make("go", nil)
		panic(fmt.Sprint(f, err))
	}})
	failure, ok := errors.AsType[*c5.RunError](engine.Run(t.Context()))
	if !ok || !strings.Contains(failure.Error(), "{1 all [3: (go) 1: (n 1) 2: (n 2)]} the engine is in the middle of another call") {
		t.Errorf("got %v", failure)
	}
}
