package testdb

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// ErrNoPooler says that PgBouncer is not installed.
var ErrNoPooler = errors.New("install pgbouncer")

// A Pooler is a PgBouncer in front of one database.
type Pooler struct {
	Location string // for --db
	command  *exec.Cmd
}

// StartPooler starts PgBouncer on the loopback address, in the mode transaction or session.
func (db *DB) StartPooler(mode string) (*Pooler, error) {
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/pgbouncer"); err != nil {
			return nil, ErrNoPooler
		}
	}
	server, err := pgconn.ParseConfig(db.Location)
	if err != nil {
		return nil, err
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	target := fmt.Sprintf("host=%s port=%d user=%s", server.Host, server.Port, server.User)
	if server.Password != "" {
		target += " password='" + server.Password + "'"
	}
	address := fmt.Sprint("127.0.0.1:", port)
	location := url.URL{Scheme: "postgres", User: url.User(server.User), Host: address, Path: server.Database, RawQuery: "sslmode=disable"}
	p := &Pooler{Location: location.String(), command: exec.Command(program, "pgbouncer.ini")}
	if p.command.Dir, err = os.MkdirTemp("", "c5-pooler-"); err != nil {
		return nil, err
	}
	settings := fmt.Sprintf("[databases]\n%s = %s\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %d\nunix_socket_dir =\nauth_type = any\npool_mode = %s\n",
		server.Database, target, port, mode)
	if err := errors.Join(os.WriteFile(filepath.Join(p.command.Dir, "pgbouncer.ini"), []byte(settings), 0o644), dropRoot(p.command)); err != nil {
		return nil, err
	}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	for range 1000 {
		if conn, err := net.Dial("tcp", address); err == nil {
			return p, conn.Close()
		}
		time.Sleep(10 * time.Millisecond)
	}
	return nil, errors.Join(errors.New("pgbouncer does not listen"), p.Stop())
}

// Stop ends the pooler.
func (p *Pooler) Stop() error {
	err := p.command.Process.Kill()
	_ = p.command.Wait() // it was killed
	return errors.Join(err, os.RemoveAll(p.command.Dir))
}
