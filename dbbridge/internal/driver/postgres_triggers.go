package driver

import (
	"context"
	"fmt"
)

// Triggers fire in the order of their names, so these come early.
const (
	rowTrigger      = "0_c5_log_1"
	truncateTrigger = "0_c5_log_1_truncate"
)

// recordChange runs with our rights, so that writers need none on the log, and with settings that
// spell every value exactly. A time with a zone carries its offset.
const recordChange = `CREATE OR REPLACE FUNCTION c5_log_1() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET extra_float_digits = 3 SET IntervalStyle = postgres SET DateStyle = ISO
SET bytea_output = hex SET lc_monetary FROM CURRENT AS %s`

const recordChangeBody = `BEGIN
	IF TG_OP = 'TRUNCATE' THEN
		EXECUTE format('INSERT INTO %%s (tx, source, old_row) SELECT txid_current(), $1, to_json(c5_row.*) FROM ONLY %%s c5_row', %s, TG_RELID::regclass) USING TG_ARGV[0];
	ELSE
		INSERT INTO %s (tx, source, old_row, new_row) VALUES (txid_current(), TG_ARGV[0], to_json(OLD), to_json(NEW));
	END IF;
	IF NOT pg_try_advisory_xact_lock_shared(` + alarmSpace + `, hashtext(TG_ARGV[0])) THEN
		PERFORM pg_notify('` + logTable + `', '');
	END IF;
	RETURN NULL;
END`

// withTriggers follows withTree. It lists the triggers that there are, and those that there should be. A
// partition gets a copy of its parent's row trigger by itself.
const withTriggers = `, installed AS (
	SELECT tgrelid AS member, tgname::text AS name, tgenabled, tgparentid <> 0 AS copied,
		convert_from(rtrim(tgargs, '\x00'), getdatabaseencoding()) AS source
	FROM pg_trigger WHERE tgfoid = 'c5_log_1()'::regprocedure
), wanted AS (
	SELECT DISTINCT source, member, name, link = '' AS root FROM tree JOIN pg_class c ON c.oid = member,
		(VALUES ('` + rowTrigger + `'), ('` + truncateTrigger + `')) triggers(name)
	WHERE CASE name WHEN '` + rowTrigger + `' THEN link = '' OR NOT relispartition ELSE relkind <> 'f' END) `

// findRenamed gives the name under which each renamed table's trigger still logs, and the present name.
const findRenamed = `SELECT i.source, w.source FROM installed i JOIN wanted w USING (member, name)
WHERE root AND name = '` + rowTrigger + `' AND NOT copied AND i.source <> w.source`

const findAfterDropped = `SELECT a.attname FROM pg_attribute a JOIN pg_attribute d ON d.attrelid = a.attrelid AND d.attnum = a.attnum - 1
WHERE a.attrelid = to_regclass($1) AND d.attisdropped`

// triggerRepairs are queries for the statements that are needed, as each of those locks writers out.
func triggerRepairs() []string {
	return []string{
		`SELECT format('DROP TRIGGER %I ON %s', name, member::regclass) FROM installed
		WHERE NOT copied AND (source IN (SELECT source FROM tree) OR member IN (SELECT member FROM tree))
			AND (source, member, name) NOT IN (SELECT source, member, name FROM wanted)`,
		`SELECT format('CREATE TRIGGER %I %s ON %s FOR EACH %s EXECUTE FUNCTION c5_log_1(%L)', name,
			CASE name WHEN '` + rowTrigger + `' THEN 'AFTER INSERT OR UPDATE OR DELETE' ELSE 'BEFORE TRUNCATE' END, member::regclass,
			CASE name WHEN '` + rowTrigger + `' THEN 'ROW' ELSE 'STATEMENT' END, source)
		FROM wanted WHERE (member, name) NOT IN (SELECT member, name FROM installed) ORDER BY root DESC, member`,
		// ALWAYS is for writers whose session_replication_role is replica.
		`SELECT format('ALTER TABLE %s ENABLE ALWAYS TRIGGER %I', member::regclass, name) FROM installed
		WHERE tgenabled <> 'A' AND member IN (SELECT member FROM tree) ORDER BY copied, member`,
		// Adding a partition copies the trigger, which takes this right.
		`SELECT DISTINCT format('GRANT EXECUTE ON FUNCTION c5_log_1() TO %s', relowner::regrole) FROM tree JOIN pg_class c ON c.oid = member
		WHERE relkind = 'p' AND NOT has_function_privilege(relowner, 'c5_log_1()', 'EXECUTE')`,
	}
}

func (p *postgres) Install(ctx context.Context, watched []*Watched) error {
	var tables []*Table
	for _, t := range watched {
		tables, t.afterDropped = append(tables, t.Table), nil
		err := p.Query(ctx, findAfterDropped, []Cell{TextCell(t.SQL)}, func(row []Cell) error {
			t.afterDropped = append(t.afterDropped, row[0].Text)
			return nil
		})
		if err != nil {
			return err
		}
	}
	with := fmt.Sprintf(withTree, literalSources(tables)) + withTriggers
	return transact(ctx, p, func() error {
		if err := p.installLog(ctx); err != nil {
			return err
		}
		renamed, err := rowsOf(ctx, p, with+findRenamed)
		if err != nil {
			return err
		}
		for _, query := range triggerRepairs() {
			repairs, err := rowsOf(ctx, p, with+query)
			for i := 0; i < len(repairs) && err == nil; i++ {
				err = p.exec(ctx, repairs[i][0].Text)
			}
			if err != nil {
				return err
			}
		}
		present := map[string]string{}
		for _, row := range renamed {
			present[row[0].Text] = row[1].Text
		}
		return runAll(ctx, p, renameSources(present)...) // by now no writer uses the former names
	})
}

func (p *postgres) installLog(ctx context.Context) error {
	// The lock keeps servers of other tables from replacing the function at the same time.
	schema, err := rowsOf(ctx, p, "SELECT current_schema(), pg_advisory_xact_lock("+lockSpace+", 0)")
	if err != nil {
		return err
	}
	log := Quote(schema[0][0].Text) + "." + logTable
	return runAll(ctx, p, append(createLogTables("bigint GENERATED ALWAYS AS IDENTITY", "timestamptz"),
		fmt.Sprintf(recordChange, Literal(fmt.Sprintf(recordChangeBody, Literal(log), log))),
		"REVOKE ALL ON FUNCTION c5_log_1() FROM PUBLIC")...)
}

func (p *postgres) Uninstall(ctx context.Context) error {
	return transact(ctx, p, func() error {
		return runAll(ctx, p, append([]string{"DROP FUNCTION IF EXISTS c5_log_1() CASCADE"}, dropLogTables()...)...)
	})
}
