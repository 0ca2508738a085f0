// Release builds the archives of a release, and a file of their checksums.
//
//	go run ./internal/release [-o DIRECTORY] VERSION [OS/ARCH...]
//
// Without targets it builds for Linux, macOS and Windows, on amd64 and arm64.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

var versionForm = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

func main() {
	log.SetFlags(0)
	output := flag.String("o", "dist", "the `DIRECTORY` for the archives")
	flag.Parse()
	if !versionForm.MatchString(flag.Arg(0)) {
		log.Fatal("usage: go run ./internal/release [-o DIRECTORY] VERSION [OS/ARCH...], with a version such as v1.0.0")
	}
	targets := flag.Args()[1:]
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			log.Fatalf("there is no target %s; choose from %s", target, strings.Join(allTargets, " "))
		}
	}
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(flag.Arg(0), targets, *output); err != nil {
		log.Fatal(err)
	}
}

func release(version string, targets []string, output string) error {
	if err := os.MkdirAll(output, 0o777); err != nil {
		return err
	}
	b, err := newBuilder(version)
	if err != nil {
		return err
	}
	defer b.close()
	var sums []byte
	for _, target := range targets {
		name, data, err := b.archive(target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := publish(filepath.Join(output, name), data); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return publish(filepath.Join(output, "c5_"+version+"_checksums.txt"), sums)
}

func publish(path string, data []byte) error {
	if err := os.WriteFile(path, data, 0o666); err != nil {
		return err
	}
	fmt.Println(path)
	return nil
}
