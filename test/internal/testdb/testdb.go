// Package testdb makes throwaway databases for tests and benchmarks, and reaches them as any
// other client would.
package testdb

import (
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "github.com/ncruces/go-sqlite3/driver" // registers sqlite3
)

// A DB is an empty database with a client.
type DB struct {
	*sql.DB
	Location string // for --db
	Postgres bool
	drop     func() error
}

// SQLite makes a database in a directory.
func SQLite(directory string) (*DB, error) {
	path := filepath.Join(directory, rand.Text()+".db")
	client, err := sql.Open("sqlite3", "file:"+filepath.ToSlash(path)+"?_pragma=busy_timeout(60000)&_txlock=immediate")
	return &DB{DB: client, Location: path, drop: func() error { return os.RemoveAll(path) }}, err
}

// Drop deletes the database.
func (db *DB) Drop() error { return errors.Join(db.Close(), db.drop()) }

// Rows returns the result of a query, with a space between cells and a comma between rows.
func (db *DB) Rows(query string) (string, error) {
	rows, err := db.Query(query)
	if err != nil {
		return "", err
	}
	names, err := rows.Columns()
	var lines []string
	for err == nil && rows.Next() {
		cells, targets, texts := make([]sql.NullString, len(names)), make([]any, len(names)), make([]string, len(names))
		for i := range cells {
			targets[i] = &cells[i]
		}
		err = rows.Scan(targets...)
		for i, cell := range cells {
			if texts[i] = cell.String; !cell.Valid {
				texts[i] = "NULL"
			}
		}
		lines = append(lines, strings.Join(texts, " "))
	}
	return strings.Join(lines, ", "), errors.Join(err, rows.Err(), rows.Close())
}

// A Server is a PostgreSQL server.
type Server struct {
	url       string
	binaries  string // empty if the server is someone else's
	directory string
	options   string
}

// ErrNoPostgres says that there is no server to test with.
var ErrNoPostgres = errors.New("install PostgreSQL's server, or set C5_TEST_POSTGRES to the URL of one that may create databases")

// StartPostgres returns the server that C5_TEST_POSTGRES names, or else starts one on the loopback
// address. Unless durable is set, it does not wait for the disk.
func StartPostgres(durable bool) (*Server, error) {
	if url := os.Getenv("C5_TEST_POSTGRES"); url != "" {
		return &Server{url: url}, nil
	}
	s := &Server{binaries: findBinaries()}
	if s.binaries == "" {
		return nil, ErrNoPostgres
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	if s.directory, err = os.MkdirTemp("", "c5-postgres-"); err != nil {
		return nil, err
	}
	s.url = fmt.Sprintf("postgres://c5@127.0.0.1:%d/postgres?sslmode=disable", port)
	s.options = fmt.Sprintf("-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=%t -c max_wal_size=4GB", port, durable)
	if err := s.run("initdb", "-U", "c5", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"); err != nil {
		return nil, err
	}
	return s, s.control("start")
}

func freePort() (int, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	return listener.Addr().(*net.TCPAddr).Port, listener.Close()
}

// findBinaries looks in C5_POSTGRES_BIN, on the PATH, and then where packages put a server.
func findBinaries() string {
	if directory := os.Getenv("C5_POSTGRES_BIN"); directory != "" {
		return directory
	}
	if path, err := exec.LookPath("initdb"); err == nil {
		return filepath.Dir(path)
	}
	for _, pattern := range []string{"/usr/lib/postgresql/*/bin/initdb", "/usr/pgsql-*/bin/initdb", "/opt/homebrew/opt/postgresql*/bin/initdb"} {
		if paths, _ := filepath.Glob(pattern); paths != nil {
			return filepath.Dir(paths[len(paths)-1])
		}
	}
	return ""
}

func (s *Server) run(program string, arguments ...string) error {
	command := exec.Command(filepath.Join(s.binaries, program), append(arguments, "-D", filepath.Join(s.directory, "data"))...)
	command.Dir = s.directory
	if err := dropRoot(command); err != nil {
		return err
	}
	if log, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, log)
	}
	return nil
}

func (s *Server) control(verb string) error {
	return s.run("pg_ctl", verb, "-w", "-m", "immediate", "-l", filepath.Join(s.directory, "log"), "-o", s.options)
}

// Crash stops the server without warning and starts it again. It returns ErrNoPostgres if the
// server is someone else's.
func (s *Server) Crash() error {
	if s.binaries == "" {
		return ErrNoPostgres
	}
	return s.control("restart")
}

// Stop ends a server that was started here.
func (s *Server) Stop() error {
	if s.binaries == "" {
		return nil
	}
	return errors.Join(s.control("stop"), os.RemoveAll(s.directory))
}

func (s *Server) exec(statement string) error {
	admin, err := sql.Open("pgx", s.url)
	if err != nil {
		return err
	}
	_, err = admin.Exec(statement)
	return errors.Join(err, admin.Close())
}

// NewDatabase makes a database on the server.
func (s *Server) NewDatabase() (*DB, error) {
	name := "c5_" + strings.ToLower(rand.Text())
	location, err := url.Parse(s.url)
	if err == nil {
		err = s.exec("CREATE DATABASE " + name)
	}
	if err != nil {
		return nil, err
	}
	location.Path = name
	config, err := pgx.ParseConfig(location.String())
	if err != nil {
		return nil, err
	}
	config.DefaultQueryExecMode = pgx.QueryExecModeExec // tests drop and remake tables under the same query
	client := stdlib.OpenDB(*config)
	drop := func() error { return s.exec("DROP DATABASE " + name + " WITH (FORCE)") }
	return &DB{DB: client, Location: location.String(), Postgres: true, drop: drop}, err
}
