package everyday

import (
	"math/rand/v2"
	"slices"
	"strconv"
)

// negations have many elements that one blocks, or one that many block.
func negations() []Program {
	return []Program{
		linear("smallest_first", 4000, smallestFirst),
		linear("latest_per_key", 10_000, latestPerKey),
		linear("moving_limit", 4000, movingLimit),
		linear("moving_gate", 3000, movingGate),
		linear("busy", 4000, busy),
		linear("lock", 200, lock),
		linear("done_mark", 2000, doneMark),
		linear("consecutive", 900, consecutive),
		linear("best_fit", 400, bestFit),
		linear("earliest_due", 1400, earliestDue),
		linear("used_marks", 400, usedMarks),
	}
}

// scattered returns n distinct numbers in no order.
func scattered(n int) []int { return rand.New(rand.NewPCG(1, 1)).Perm(10 * n)[:n] }

func smallestFirst(n int) (string, string) {
	values, hash := scattered(n), 0
	for _, v := range slices.Sorted(slices.Values(values)) {
		hash = (v + 3*hash) % 1000003
	}
	return `(literalize v n) (literalize total s)
(p take (v ^n <a>) -(v ^n < <a>) (total ^s <s>) --> (remove 1) (modify 2 ^s (compute (<a> + <s> * 3) \\ 1000003)))
(p end (total ^s <s>) -(v) --> (write <s> (crlf)))` +
		facts(n, "v ^n %d", func(i int) []any { return []any{values[i]} }) + "\n(make total ^s 0)", strconv.Itoa(hash)
}

// latestPerKey has few keys with long histories.
func latestPerKey(n int) (string, string) {
	return `(literalize tick key at)
(p newest (tick ^key { <k> 0 } ^at <t>) -(tick ^key <k> ^at > <t>) --> (write <t> (crlf)))` +
		facts(n, "tick ^key %d ^at %d", func(i int) []any { return []any{i % 2, i} }), strconv.Itoa((n - 1) / 2 * 2)
}

const clock = `(literalize clock now) (literalize job due)
(p tick (clock ^now { <t> < $n }) -(job ^due <= <t>) --> (modify 1 ^now (compute <t> + 1)))
(p end (clock ^now $n) -(job) --> (write done (crlf)))
`

// movingLimit has a clock that every rule compares against, as in any simulation.
func movingLimit(n int) (string, string) {
	return clock + "(p due (clock ^now <t>) (job ^due <= <t>) --> (remove 2))" + numbered(n, "job ^due %d", 0) + "\n(make clock ^now 0)", "done"
}

// movingGate has the clock inside the negation: each tick frees every job and blocks all but one again.
func movingGate(n int) (string, string) {
	return clock + "(p due (job ^due <d>) -(clock ^now < <d>) --> (remove 1))" + numbered(n, "job ^due %d", 0) + "\n(make clock ^now 0)", "done"
}

// busy has a blocker of all jobs that comes and goes with each.
func busy(n int) (string, string) {
	return `(literalize job kind) (literalize busy kind)
(p start (job ^kind <k>) -(busy ^kind <k>) --> (remove 1) (make busy ^kind <k>))
(p finish (busy) --> (remove 1))` + whenGone("job", "busy") + copies(n, "job ^kind a"), "done"
}

// lock is like busy, over a join.
func lock(n int) (string, string) {
	return `(literalize job kind) (literalize worker kind) (literalize lock kind)
(p give (job ^kind <k>) (worker ^kind <k>) -(lock ^kind <k>) --> (make lock ^kind <k>) (remove 1 2))
(p unlock (lock) --> (remove 1))` + whenGone("job", "worker", "lock") + copies(n, "job ^kind a", "worker ^kind a"), "done"
}

// doneMark leaves its jobs in memory, so that each new version of the desk meets more that are blocked.
func doneMark(n int) (string, string) {
	return `(literalize desk kind count) (literalize job kind id) (literalize done id)
(p work (desk ^kind <k> ^count <c>) (job ^kind <k> ^id <i>) -(done ^id <i>) --> (make done ^id <i>) (modify 1 ^count (compute <c> + 1)))
(p end (desk ^count $n) --> (write done (crlf)))` + numbered(n, "job ^kind a ^id %d", 0) + "\n(make desk ^kind a ^count 0)", "done"
}

// consecutive finds the pairs of readings that have none between them.
func consecutive(n int) (string, string) {
	times := scattered(n)
	return `(literalize reading at)
(p gap (reading ^at <a>) (reading ^at { <b> > <a> }) -(reading ^at { > <a> < <b> }) --> (make part ^amount (compute <b> - <a>)))` +
		whenSummed(slices.Max(times)-slices.Min(times)) + facts(n, "reading ^at %d", func(i int) []any { return []any{times[i]} }), "done"
}

// bestFit gives each job the smallest bin that holds it. Any other choice would leave a job without one.
func bestFit(n int) (string, string) {
	sizes := scattered(n)
	return `(literalize job size) (literalize bin size)
(p fit (job ^size <s>) (bin ^size { <b> >= <s> }) -(bin ^size { >= <s> < <b> }) --> (remove 1 2))` + whenGone("job", "bin") +
		facts(n, "bin ^size %d", func(i int) []any { return []any{2*sizes[i] + 1} }) +
		facts(n, "job ^size %d", func(i int) []any { return []any{2 * sizes[n-1-i]} }), "done"
}

// earliestDue takes, at each tick, the most urgent of the jobs that have been released.
func earliestDue(n int) (string, string) {
	due := scattered(n)
	return `(literalize job released due) (literalize clock now)
(p run (clock ^now <t>) (job ^released <= <t> ^due <d>) -(job ^released <= <t> ^due < <d>) --> (remove 2) (modify 1 ^now (compute <t> + 1)))` +
		whenGone("job") + facts(n, "job ^released %d ^due %d", func(i int) []any { return []any{i / 2, due[i]} }) + "\n(make clock ^now 0)", "done"
}

// usedMarks pairs players off, and marks both in place of removing them.
func usedMarks(n int) (string, string) {
	scores := scattered(2 * n)
	return `(literalize player id score) (literalize used id)
(p pair (player ^id <a> ^score <s>) (player ^id <b> ^score > <s>) -(used ^id <a>) -(used ^id <b>) --> (make used ^id <a>) (make used ^id <b>) (make part ^amount 1))` +
		whenSummed(n) + facts(2*n, "player ^id %d ^score %d", func(i int) []any { return []any{i, scores[i]} }), "done"
}
