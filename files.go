package c5

import (
	"io"
	"os"
)

// A FileSystem opens the files that a program names in load and openfile.
type FileSystem interface {
	Open(name string) (io.ReadCloser, error)
	// Create opens a file for writing: empty, or if appending at its end.
	Create(name string, appending bool) (io.WriteCloser, error)
}

// AllFiles returns a file system that reaches every file that the process can.
func AllFiles() FileSystem { return files(os.OpenFile) }

// FilesIn returns a file system that reaches only the files under root.
func FilesIn(root *os.Root) FileSystem { return files(root.OpenFile) }

type files func(name string, flag int, permissions os.FileMode) (*os.File, error)

func (open files) Open(name string) (io.ReadCloser, error) {
	file, err := open(name, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (open files) Create(name string, appending bool) (io.WriteCloser, error) {
	flag := os.O_TRUNC
	if appending {
		flag = os.O_APPEND
	}
	file, err := open(name, os.O_WRONLY|os.O_CREATE|flag, 0o666)
	if err != nil {
		return nil, err
	}
	return file, nil
}
