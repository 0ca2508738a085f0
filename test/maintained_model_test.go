package test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/test/internal/model"
	"github.com/c5/c5/test/internal/random"
)

func TestMaintainedRulesAgreeWithModel(t *testing.T) {
	for name, features := range map[string]random.Features{
		"plain":          {},
		"crowded":        {Crowded: true},
		"conjunctions":   {Conjunctions: true},
		"sets":           {Sets: true},
		"commands":       {Commands: true},
		"sets, commands": {Sets: true, Conjunctions: true, Commands: true},
		"events":         {Events: true},
		"guards":         {Events: true, Guards: true, Sets: true, Commands: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			features.Maintained, features.Integers = true, true
			count, derived := *seeds/20, 0 // deriving from nothing is slow
			for seed := *firstSeed; seed < *firstSeed+count; seed++ {
				text := random.Program(seed, features)
				want, affordable := model.Run(text, randomFirings)
				if !affordable {
					continue
				}
				// Tuples count against the engine's limit, but not against the model's.
				options := c5.Options{MaxFirings: int64(randomFirings + want.Derived)}
				derived, want.Derived = derived+want.Derived, 0
				program, stopped := compile(t, text), want.Stopped
				if stopped {
					want = model.Outcome{Stopped: true, Trace: want.Trace, Output: want.Output}
				}
				for way, tuning := range tunings(seed) {
					got := execute(t, program, options, tuning)
					if stopped {
						got = model.Outcome{Stopped: got.Stopped, Trace: got.Trace, Output: got.Output}
					}
					if !reflect.DeepEqual(want, got) {
						t.Fatalf("seed %d, %s (-model +engine):\n%s\n%s", seed, way, cmp.Diff(want, got), text)
					}
				}
			}
			if t.Logf("%d tuples agree", derived); derived < 10*int(count) {
				t.Errorf("%d programs derived only %d tuples, which proves little", count, derived)
			}
		})
	}
}

const reachability = `(relation link a b) (relation reach a b) (ruleset view :maintained)
	(p one :in view (link ^a <a> ^b <b>) --> (make reach ^a <a> ^b <b>))
	(p more :in view (reach ^a <a> ^b <x>) (link ^a <x> ^b <b>) --> (make reach ^a <a> ^b <b>))`

// network has recursion, and above it a negation and an aggregate.
const network = reachability + `(relation oneway a b) (relation fan a n)
	(p no-return :in view (reach ^a <a> ^b <b>) -(reach ^a <b> ^b <a>) --> (make oneway ^a <a> ^b <b>))
	(p spread :in view [reach ^a <a> ^b <b>] :scalar (<a>) --> (make fan ^a <a> ^n (count <b>)))`

// makeNetwork creates the tables of network. The derived ones start with rows that are not true.
func (db database) makeNetwork() {
	db.exec(`CREATE TABLE link (a int, b int, PRIMARY KEY (a, b)); CREATE TABLE reach (a int, b int, PRIMARY KEY (a, b));
		CREATE TABLE oneway (a int, b int, PRIMARY KEY (a, b)); CREATE TABLE fan (a int PRIMARY KEY, n int);
		INSERT INTO link VALUES (0, 1), (1, 2), (2, 1); INSERT INTO reach VALUES (0, 1), (8, 9), (9, 8); INSERT INTO fan VALUES (0, 7)`)
}

// staleTable compares the derived tables with what SQL makes of the links, and describes the first that differs.
func (db database) staleTable() string {
	const closure = "WITH RECURSIVE c(a, b) AS (SELECT a, b FROM link UNION SELECT c.a, link.b FROM c JOIN link ON link.a = c.b) "
	for table, query := range map[string]string{
		"reach":  "SELECT a, b FROM c",
		"oneway": "SELECT a, b FROM c EXCEPT SELECT b, a FROM c",
		"fan":    "SELECT a, count(*) FROM c GROUP BY a",
	} {
		if got, want := db.rows("SELECT * FROM "+table+" ORDER BY 1, 2"), db.rows(closure+query+" ORDER BY 1, 2"); got != want {
			return fmt.Sprintf("%s holds %s\nwant %s", table, got, want)
		}
	}
	return ""
}

func changeLinks(r *rand.Rand) string {
	if r.IntN(5) < 3 {
		return fmt.Sprintf("INSERT INTO link VALUES (%d, %d), (%d, %d) ON CONFLICT DO NOTHING", r.IntN(7), r.IntN(7), r.IntN(7), r.IntN(7))
	}
	return fmt.Sprintf("DELETE FROM link WHERE a = %d OR b = %d", r.IntN(7), r.IntN(7))
}

func TestDerivedTablesAgreeWithSQLAtEachCommit(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeNetwork()
		r := rand.New(rand.NewPCG(*firstSeed, 8))
		for range 5 {
			db.exec(changeLinks(r)) // while no engine runs
			engine := db.connect(dbbridge.Options{}, network+"(p refuse (reach ^a 0 ^b 99) --> (rollback too far))")
			for text := ""; len(text) < 600; {
				more := ""
				for range r.IntN(4) {
					more += fmt.Sprintf("(%s link ^a %d ^b %d)", []string{"make", "unmake", "unmake"}[r.IntN(3)], r.IntN(5), r.IntN(5))
				}
				if text != "" && r.IntN(5) == 0 {
					more += "(make link ^a 0 ^b 50) (make link ^a 50 ^b 99)"
				}
				text += more + "(commit)\n"
				if err := engine.Load(db.Context(), c5.Text("more", more+"(commit)")); !isRollback(err) {
					check(db, err)
				}
				if stale := db.staleTable(); stale != "" {
					db.Fatalf("%s\nafter\n%s", stale, text)
				}
			}
			check(db, engine.Close())
			db.expect("SELECT count(*) FROM link WHERE b > 9", "0")
		}
	})
}

func TestServeKeepsDerivedTablesTrue(t *testing.T) {
	onBoth(t, func(db database) {
		db.makeNetwork()
		db.exec(db.pick("PRAGMA journal_mode = WAL", "SELECT 1"))
		r := rand.New(rand.NewPCG(*firstSeed, 9))
		s := db.serve(network).says("serving")
		for round := range 24 {
			restarts := round%8 == 7
			if restarts {
				s.kill()
			}
			for range 1 + r.IntN(3) {
				db.exec(changeLinks(r))
			}
			if restarts {
				s = db.serve(network).says("serving")
			}
			s.drained().until("true tables", func() bool { return db.staleTable() == "" })
		}
		s.stop()
	})
}

func TestMaintenanceCostsWhatItChanges(t *testing.T) {
	var costs []int64
	for _, chains := range []int{100, 5000} {
		engine := started(t, network+repeat(chains, "(make link ^a a%[1]d ^b b%[1]d) (make link ^a b%[1]d ^b c%[1]d) (make link ^a c%[1]d ^b d%[1]d)"))
		cutAndMend := func(chain int) {
			whole := engine.Stats().Elements
			load(t, engine, fmt.Sprintf("(unmake link ^a b%d ^b c%[1]d) (run)", chain))
			if lost := whole - engine.Stats().Elements; lost != 10 { // the link, four paths twice, and the fan of b
				t.Errorf("cutting a chain removed %d elements", lost)
			}
			load(t, engine, fmt.Sprintf("(make link ^a b%d ^b c%[1]d) (run)", chain))
		}
		cutAndMend(1) // the first removal may build indexes
		before := work(engine)
		cutAndMend(50)
		costs = append(costs, work(engine)-before)
	}
	if costs[0] == 0 || costs[1] > 2*costs[0] {
		t.Errorf("the work is %d among 100 chains and %d among 5,000", costs[0], costs[1])
	}
}

func isRollback(err error) bool {
	_, is := errors.AsType[*c5.RollbackError](err)
	return is
}

// A recursive rule with a set starts again when a support may be lost, but what it finds again is not new.
func TestTuplesDerivedAgainDoNotCountAgainstTheLimit(t *testing.T) {
	program := compile(t, `(relation link a b) (relation reach a) (literalize spare) (ruleset view :maintained)
		(p start :in view (link ^a 0) --> (make reach ^a 0))
		(p next :in view (reach ^a <a>) [link ^a <a> ^b <b>] --> (make reach ^a (max <b>)))
		(p cut (spare) --> (remove 1) (unmake link ^a 8 ^b 9))
		(make link ^a 0 ^b 1) (make link ^a 1 ^b 2) (make link ^a 2 ^b 3) (make link ^a 8 ^b 9) (make spare)`)
	const needed = 5 // four tuples and one firing
	for limit, stops := range map[int64]bool{needed: false, needed - 1: true} {
		if got := execute(t, program, c5.Options{MaxFirings: limit}); got.Stopped != stops {
			t.Errorf("with a limit of %d, stopped is %v", limit, got.Stopped)
		}
	}
}
