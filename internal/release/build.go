package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// completions gives, for each shell, the name under which it looks for its script.
var completions = []struct{ shell, name string }{
	{"bash", "c5run.bash"}, {"zsh", "_c5run"}, {"fish", "c5run.fish"}, {"powershell", "c5run.ps1"},
}

// A builder makes the archives of one version.
type builder struct {
	version string
	root    string    // of the checkout
	time    time.Time // of the commit, so that the same commit gives the same bytes
	scratch string
	shared  []file // what every archive holds
}

func newBuilder(version string) (b *builder, err error) {
	b = &builder{version: version}
	root, err := b.run(nil, "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, err
	}
	b.root = strings.TrimSpace(root)
	if b.time, err = b.commitTime(); err != nil {
		return nil, err
	}
	if b.scratch, err = os.MkdirTemp("", "c5-release-"); err != nil {
		return nil, err
	}
	if err = b.addManual(); err == nil {
		err = b.addCompletions()
	}
	if err != nil {
		b.close()
		return nil, err
	}
	return b, nil
}

func (b *builder) close() { _ = os.RemoveAll(b.scratch) }

func (b *builder) commitTime() (time.Time, error) {
	text, err := b.run(nil, "git", "log", "-1", "--no-show-signature", "--format=%ct")
	if err != nil {
		return time.Time{}, err
	}
	seconds, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	return time.Unix(seconds, 0).UTC(), err
}

func (b *builder) addManual() error {
	names, err := b.run(nil, "git", "ls-files", "LICENSE", "README.md", "CONTRIBUTING.md", "docs", "programs/*.ops", "programs/*.json")
	if err != nil {
		return err
	}
	for name := range strings.FieldsSeq(names) {
		data, err := os.ReadFile(filepath.Join(b.root, name))
		if err != nil {
			return err
		}
		b.shared = append(b.shared, file{name, 0o644, data})
	}
	return nil
}

// addCompletions asks a c5run for this machine to write the scripts.
func (b *builder) addCompletions() error {
	c5run, err := b.compile(runtime.GOOS, runtime.GOARCH)
	if err != nil {
		return err
	}
	for _, c := range completions {
		script, err := b.run(nil, c5run, "completion", c.shell)
		if err != nil {
			return err
		}
		b.shared = append(b.shared, file{"completions/" + c.name, 0o644, []byte(script)})
	}
	return nil
}

// compile builds c5run and returns its path.
func (b *builder) compile(system, architecture string) (string, error) {
	path := filepath.Join(b.scratch, system+"_"+architecture, "c5run")
	if system == "windows" {
		path += ".exe"
	}
	_, err := b.run([]string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + architecture},
		"go", "build", "-trimpath", "-ldflags", "-s -w -X main.release="+b.version, "-o", path, "./cmd/c5run")
	return path, err
}

// archive returns the file name and the contents of a target's archive.
func (b *builder) archive(target string) (name string, data []byte, err error) {
	system, architecture, _ := strings.Cut(target, "/")
	path, err := b.compile(system, architecture)
	if err != nil {
		return "", nil, err
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return "", nil, err
	}
	f := folder{
		name: fmt.Sprintf("c5_%s_%s_%s", b.version, system, architecture), time: b.time,
		files: append([]file{{filepath.Base(path), 0o755, binary}}, b.shared...),
	}
	if system == "windows" {
		data, err = f.zip()
		return f.name + ".zip", data, err
	}
	data, err = f.tarGzip()
	return f.name + ".tar.gz", data, err
}

// run runs a command in the checkout and returns its output.
func (b *builder) run(environment []string, name string, arguments ...string) (string, error) {
	command := exec.Command(name, arguments...)
	command.Dir, command.Env, command.Stderr = b.root, append(os.Environ(), environment...), os.Stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", command, err)
	}
	return string(out), nil
}
