// Package atomicfile writes files whole or not at all: into a temporary file beside the target,
// which then takes the target's place.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes.
func Write(path string, fill func(io.Writer) error) error {
	var batch Batch
	if err := batch.Add(path, fill); err != nil {
		return err
	}
	return batch.Commit()
}

// A Batch replaces several files, none before all have been written.
type Batch struct{ files []pending }

type pending struct{ temporary, target string }

// Add writes one file. If it fails, the whole batch is dropped.
func (b *Batch) Add(path string, fill func(io.Writer) error) error {
	err := b.add(path, fill)
	if err == nil {
		return nil
	}
	b.drop()
	if failure, ok := errors.AsType[*fs.PathError](err); ok { // drop its path, which is that of the temporary file
		err = failure.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func (b *Batch) add(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a device or a pipe cannot be replaced
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(fill(file), file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".c5-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	b.files = append(b.files, pending{temporary, path})
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return cmp.Or(fill(file), file.Sync(), file.Close())
}

// Commit puts the files in their places.
func (b *Batch) Commit() error {
	defer b.drop()
	for ; len(b.files) > 0; b.files = b.files[1:] {
		if err := os.Rename(b.files[0].temporary, b.files[0].target); err != nil {
			return err
		}
	}
	return nil
}

func (b *Batch) drop() {
	for _, file := range b.files {
		_ = os.Remove(file.temporary) // the error that led here matters more
	}
	b.files = nil
}
