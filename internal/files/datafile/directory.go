package datafile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// List returns the files that an opened path stands for: those of a directory that hold data, sorted
// by name, or nil if it is no directory. It passes over hidden files, the lock files of
// spreadsheets and other directories.
func List(path string, opened io.Reader) (paths []string, err error) {
	directory, ok := opened.(fs.ReadDirFile)
	if !ok {
		return nil, nil
	}
	if info, err := directory.Stat(); err != nil || !info.IsDir() {
		return nil, err
	}
	entries, err := directory.ReadDir(-1)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		// A dump writes .csv for the class whose name is empty.
		if name := entry.Name(); Is(name) && !entry.IsDir() && (name[0] != '.' || name == ".csv") && !strings.HasPrefix(name, "~$") {
			paths = append(paths, filepath.Join(path, name))
		}
	}
	if slices.Sort(paths); paths == nil {
		return nil, fmt.Errorf("the directory %s has no data file (.csv, .tsv, .json, .jsonl or .ndjson)", path)
	}
	return paths, nil
}

// Expand returns the data files of a directory on this machine, and any other path as it is.
func Expand(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() { // a pipe must not be opened twice
		return []string{path}, nil
	}
	directory, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	paths, err := List(path, directory)
	return paths, errors.Join(err, directory.Close())
}
