package main

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/cmd/c5run/internal/starfn"
)

// BenchmarkClassics is for profiles. The figures in the docs come from test/bench.
func BenchmarkClassics(b *testing.B) {
	corpus := os.Getenv("C5_CORPUS")
	if corpus == "" {
		b.Skip("set C5_CORPUS; see CONTRIBUTING.md")
	}
	junction, err := os.ReadFile("../../test/testdata/classics/junction.star")
	if err != nil {
		b.Fatal(err)
	}
	externals, err := starfn.Load(b.Context(), "junction.star", string(junction), io.Discard, func(warning error) error { return warning })
	if err != nil {
		b.Fatal(err)
	}
	in := func(path string) c5.Source { return c5.File(filepath.Join(corpus, "johanlindberg", path)) }
	start := c5.Command("(make start)")
	for name, sources := range map[string][]c5.Source{
		"manners": {in("benchmarks/manners/manners.ops"), in("benchmarks/manners/manners_128.dat")},
		"waltz":   {in("benchmarks/waltz/waltz.ops"), in("benchmarks/waltz/waltz50.dat")},
		"waltzdb": {in("benchmarks/waltzdb/waltzdb.ops"), in("benchmarks/waltzdb/waltzdb16.dat")},
		"weaver":  {in("examples/myw.ops"), start},
		"tourney": {in("examples/tourney.ops"), start},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var stats c5.Stats
			for b.Loop() {
				program, err := c5.Compiler{Externals: externals}.Compile(sources...)
				if err != nil {
					b.Fatal(err)
				}
				engine := program.NewEngine(c5.Options{})
				if err := engine.Execute(b.Context()); err != nil {
					b.Fatal(err)
				}
				stats = engine.Stats()
			}
			b.ReportMetric(float64(stats.PartialMatches), "tokens")
			b.ReportMetric(float64(stats.Tests), "tests")
		})
	}
}
