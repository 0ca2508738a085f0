package main

import (
	"errors"
	"os"
	"strings"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/files/datafile"
	"github.com/c5/c5/internal/files/textfile"
)

// standardInput is the path that stands for it.
const standardInput = "-"

// sources returns what the file arguments of a command line name.
func (j *job) sources(arguments []string) (sources []c5.Source, err error) {
	stdinRead := false
	for _, argument := range arguments {
		class, path := splitClass(argument)
		source := c5.File(path)
		if path == standardInput {
			if stdinRead && class != "" {
				return nil, errors.New("standard input can be read only once, but - is given twice")
			}
			text, err := textfile.ReadAll(j.console.stdin)
			if err != nil {
				return nil, err
			}
			source, stdinRead = c5.Text("stdin", text), true
		}
		sources = append(sources, source.As(class))
	}
	return sources, nil
}

// splitClass reads CLASS=FILE, unless a file has that very name.
func splitClass(argument string) (class, path string) {
	class, path, _ = strings.Cut(argument, "=")
	if class == "" || path == "" {
		return "", argument
	}
	if _, err := os.Stat(argument); err == nil {
		return "", argument
	}
	return class, path
}

// inputPaths returns the files that some arguments name. It leaves their mistakes to the load.
func inputPaths(arguments ...string) (paths []string) {
	for _, argument := range arguments {
		_, path := splitClass(argument)
		files, _ := datafile.Expand(path)
		paths = append(paths, files...)
	}
	return paths
}
