package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// settings is how c5 fits into a session, whose settings are those of the role and the URL. Values
// travel as text, so a few must be overridden. That is done for one transaction at a time, since behind
// a pooler the session is shared with other clients.
type settings struct {
	overrides string // SET LOCAL statements, each after a semicolon; usually none
	dateStyle string // the session's, if it does not write ISO dates
	zoneGiven bool   // the URL says in which zone to read instants
	proxied   bool   // something stands between us and the server
}

const findSettings = `SELECT current_setting('DateStyle'), current_setting('IntervalStyle') = 'postgres', current_setting('bytea_output') = 'hex',
	current_setting('extra_float_digits')::int > 0, current_setting('standard_conforming_strings') = 'on', pg_backend_pid()`

// isoDates leaves alone the order in which day and month are read.
const isoDates = "SET LOCAL DateStyle = ISO"

// connect opens the connection and learns its settings.
func (p *postgres) connect(ctx context.Context) error {
	conn, err := pgconn.ConnectConfig(ctx, p.config)
	if err != nil {
		return err
	}
	result := conn.ExecParams(ctx, findSettings, nil, nil, nil, nil).Read()
	if result.Err != nil {
		return errors.Join(result.Err, conn.Close(ctx))
	}
	found := result.Rows[0]
	p.conn, p.overrides, p.dateStyle = conn, "", ""
	if style := string(found[0]); !strings.HasPrefix(style, "ISO") {
		p.dateStyle, p.overrides = style, "; "+isoDates
	}
	for i, setting := range []string{"IntervalStyle = postgres", "bytea_output = hex", "extra_float_digits = 3", "standard_conforming_strings = on"} {
		if string(found[1+i]) != "t" {
			p.overrides += "; SET LOCAL " + setting
		}
	}
	p.proxied = string(found[5]) != strconv.FormatUint(uint64(conn.PID()), 10)
	return nil
}

// givesZone reports whether the URL or PGTZ sets the time zone.
func givesZone(url string, config *pgconn.Config) bool {
	_, query, _ := strings.Cut(url, "?")
	return config.RuntimeParams["timezone"] != "" || strings.Contains(strings.ToLower(query), "timezone")
}

// spelling returns the [Column.Spelling] that makes a type's text independent of the session.
func (s *settings) spelling(cast string) string {
	text := "(%s)::text"
	if s.dateStyle != "" { // JSON has ISO dates under any style
		text = "replace(to_json(%s) #>> '{}', 'T', ' ')"
	}
	switch {
	case cast == "timestamp with time zone" && !s.zoneGiven:
		return "replace(replace(" + fmt.Sprintf(text, "%s AT TIME ZONE 'UTC'") + " || '+00', ' BC+00', '+00 BC'), 'infinity+00', 'infinity')"
	case s.dateStyle != "" && (cast == "date" || cast == "timestamp without time zone"):
		return text
	}
	return ""
}

// inOwnStyle calls do under the session's date style, for the sake of defaults and triggers. That is not
// possible if do reads a column that may have dates inside, such as an array.
func (p *postgres) inOwnStyle(ctx context.Context, read []*Column, do func() error) error {
	needsISO := func(c *Column) bool {
		dateless := []string{"oid", "tid", "uuid", "json", "jsonb", "bytea", "interval", moneyCast}
		return c.Spelling == "" && postgresType(c.Cast) == Other && !slices.Contains(dateless, c.Cast)
	}
	if p.dateStyle == "" || slices.ContainsFunc(read, needsISO) {
		return do()
	}
	if err := p.exec(ctx, "SET LOCAL DateStyle = "+Literal(p.dateStyle)); err != nil {
		return err
	}
	if err := do(); err != nil {
		return err
	}
	return p.exec(ctx, isoDates)
}

// inUTC rewrites an instant that the server has sent in the session's zone.
func inUTC(text string) string {
	for _, zone := range []string{"-07", "-07:00", "-07:00:00"} {
		if at, err := time.Parse("2006-01-02 15:04:05.999999"+zone, text); err == nil {
			return at.UTC().Format("2006-01-02 15:04:05.999999-07")
		}
	}
	return text // infinity, or a year that has not four digits
}

// probeWait is how long a second connection may take to get a session. A pooler that makes it wait
// has given the last one to the first connection, to keep.
const probeWait = 2 * time.Second

// NeedSession finds out how a pooler works from a second connection: if sessions are shared, that one
// soon gets ours, or we get another.
func (p *postgres) NeedSession(ctx context.Context, feature string) error {
	if !p.proxied || p.begun {
		return nil
	}
	const backend = "SELECT pg_backend_pid()"
	ours, err := rowsOf(ctx, p, backend)
	if err != nil {
		return err
	}
	probing, cancel := context.WithTimeout(ctx, probeWait)
	defer cancel()
	other := &postgres{config: p.config}
	if other.connect(probing) != nil {
		return ctx.Err()
	}
	defer func() { _ = other.Close() }() // it has changed nothing
	for range 8 {
		theirs, err := rowsOf(probing, other, backend)
		if err != nil {
			return ctx.Err()
		}
		again, err := rowsOf(ctx, p, backend)
		if err != nil {
			return err
		}
		if theirs[0][0] == ours[0][0] || again[0][0] != ours[0][0] {
			return fmt.Errorf("%s needs a session of its own, but a pooler shares this one between transactions; connect to PostgreSQL directly, or through a pool in session mode", feature)
		}
	}
	return nil
}
