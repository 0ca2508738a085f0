package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"
)

// A job is a command, and a pattern that its output must match.
type job struct {
	command []string
	proof   string
	before  func() // untimed, before each run
	mayStop bool   // reaching a limit is a result, not a failure
}

// limitReached is an exit status of c5run.
const limitReached = 3

type result struct {
	seconds          float64
	megabytes        float64
	output           string
	processorSeconds float64
	stopped          bool // by a limit
}

func (r result) String() string { return fmt.Sprintf("%8.1f ms %5.0f MB", r.seconds*1000, r.megabytes) }

// processor is like String, with processor time.
func (r result) processor() string {
	if r.stopped {
		return fmt.Sprintf("%11s %5.0f MB", "stopped", r.megabytes)
	}
	return result{seconds: r.processorSeconds, megabytes: r.megabytes}.String()
}

// stat returns a figure from c5run --stats.
func (r result) stat(name string) float64 {
	return must(strconv.ParseFloat(regexp.MustCompile(name + `: ([\d.]+)`).FindStringSubmatch(r.output)[1], 64))
}

// c5 is a run of c5run that must fire so many times, or any number if that is negative.
func (b *bench) c5(firings int, arguments ...string) job {
	proof := fmt.Sprintf(`firings: %d\n`, firings)
	if firings < 0 {
		proof = `firings: [1-9]`
	}
	return job{command: append(append([]string{b.c5run}, arguments...), "--stats"), proof: proof}
}

// measure runs jobs in turns and returns the fastest run of each.
func (b *bench) measure(jobs ...job) []result {
	best := make([]result, len(jobs))
	for turn := range b.runs {
		for i, j := range jobs {
			if best[i].stopped {
				continue
			}
			r := b.once(j)
			if turn == 0 {
				best[i] = r
			}
			least := min(r.processorSeconds, best[i].processorSeconds)
			if r.seconds < best[i].seconds {
				best[i] = r
			}
			best[i].processorSeconds = least
		}
	}
	return best
}

func (b *bench) once(j job) result {
	if j.before != nil {
		j.before()
	}
	output := must(os.Create(filepath.Join(b.scratch, "output")))
	defer func() { check(output.Close()) }()
	command := exec.Command(j.command[0], j.command[1:]...)
	command.Stdout, command.Stderr = output, output
	start := time.Now()
	err := command.Run()
	r := result{seconds: time.Since(start).Seconds()}
	if process := command.ProcessState; process != nil {
		r.processorSeconds, r.megabytes = (process.UserTime() + process.SystemTime()).Seconds(), peakMegabytes(process)
		if r.stopped = j.mayStop && process.ExitCode() == limitReached; r.stopped {
			return r
		}
	}
	const tail = 2000
	must(output.Seek(max(must(output.Stat()).Size()-tail, 0), io.SeekStart))
	if r.output = string(must(io.ReadAll(output))); err != nil || !regexp.MustCompile(j.proof).MatchString(r.output) {
		check(fmt.Errorf("%v failed or did other work than %q (%w); it ended with\n%s", j.command, j.proof, err, r.output))
	}
	return r
}

// A printf adds a line to a file.
type printf func(format string, arguments ...any)

// file writes a file without holding it in memory: a child's peak is never less than its parent's.
func (b *bench) file(name string, fill func(printf)) string {
	file := must(os.Create(filepath.Join(b.scratch, name)))
	out := bufio.NewWriter(file)
	fill(func(format string, arguments ...any) { fmt.Fprintf(out, format+"\n", arguments...) })
	check(out.Flush())
	check(file.Close())
	return file.Name()
}

func (b *bench) text(name, text string) string {
	return b.file(name, func(line printf) { line("%s", text) })
}

// grow measures a job at two sizes, ten times apart.
func (b *bench) grow(label string, small int, at func(size int) job) (results []result) {
	results = b.measure(at(small), at(10*small))
	for i, size := range []int{small, 10 * small} {
		fmt.Printf("  %-28s %9d: %v %9.0f firings", label, size, results[i], results[i].stat("firings"))
		if i == 1 {
			fmt.Printf("  %4.1fx the time", results[1].seconds/results[0].seconds)
		}
		fmt.Println()
	}
	return results
}
