package test

import (
	"errors"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/test/internal/testdb"
)

// sharedServer is started by the first test that needs it, and stopped by TestMain.
var (
	sharedServer *testdb.Server
	startServer  = sync.OnceValue(func() (err error) {
		sharedServer, err = testdb.StartPostgres(false)
		return err
	})
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// needPostgres skips a test that has no server, except in CI.
func needPostgres(t *testing.T, err error) {
	t.Helper()
	if errors.Is(err, testdb.ErrNoPostgres) && os.Getenv("C5_REQUIRE_POSTGRES") == "" {
		t.Skip(err)
	}
	check(t, err)
}

// A database is a test with an empty database.
type database struct {
	*testing.T
	*testdb.DB
}

func newDatabase(t *testing.T, postgres bool) database {
	t.Helper()
	open := func() (*testdb.DB, error) { return testdb.SQLite(t.TempDir()) }
	if postgres {
		needPostgres(t, startServer())
		open = sharedServer.NewDatabase
	}
	db, err := open()
	check(t, err)
	t.Cleanup(func() { check(t, db.Drop()) })
	return database{t, db}
}

func onBoth(t *testing.T, test func(db database)) {
	t.Helper()
	for _, name := range []string{"sqlite", "postgres"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(newDatabase(t, name == "postgres"))
		})
	}
}

// pick returns what holds for this kind of database.
func (db database) pick(sqlite, postgres string) string {
	if db.Postgres {
		return postgres
	}
	return sqlite
}

func (db database) exec(statements string) {
	db.Helper()
	_, err := db.Exec(statements)
	check(db, err)
}

func (db database) rows(query string) string {
	db.Helper()
	rows, err := db.Rows(query)
	check(db, err)
	return rows
}

func (db database) expect(query, want string) {
	db.Helper()
	if got := db.rows(query); got != want {
		db.Errorf("%s\n got %s\nwant %s", query, got, want)
	}
}

// A connected is an engine on a database.
type connected struct {
	*c5.Engine
	bridge *dbbridge.DB
	out    *strings.Builder
}

func (db database) compile(options dbbridge.Options, text string) (*dbbridge.DB, *c5.Program, error) {
	db.Helper()
	bridge, err := dbbridge.Open(db.Context(), db.Location, options)
	check(db, err)
	db.Cleanup(func() { _ = bridge.Close() })
	program, err := c5.Compiler{Database: bridge}.Compile(c5.Text("test.ops", text))
	return bridge, program, err
}

func (db database) connect(options dbbridge.Options, text string) connected {
	db.Helper()
	bridge, program, err := db.compile(options, text)
	check(db, err)
	out := &strings.Builder{}
	engine := program.NewEngine(c5.Options{Database: bridge, Stdout: out, MaxFirings: 1_000_000})
	db.Cleanup(func() { _ = engine.Close() })
	return connected{engine, bridge, out}
}

// run runs a program that must succeed, and returns its output.
func (db database) run(text string) string {
	db.Helper()
	engine := db.connect(dbbridge.Options{}, text)
	check(db, errors.Join(engine.Execute(db.Context()), engine.Close()))
	return engine.out.String()
}

func memory(engine *c5.Engine) string {
	var elements []string
	for element := range engine.Elements() {
		elements = append(elements, element.String())
	}
	return strings.Join(elements, "\n")
}
