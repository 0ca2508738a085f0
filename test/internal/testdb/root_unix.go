//go:build unix

package testdb

import (
	"os"
	"os/exec"
	"syscall"
)

// dropRoot makes a command run as nobody if we are root, as whom PostgreSQL refuses to run.
func dropRoot(command *exec.Cmd) error {
	if os.Geteuid() != 0 {
		return nil
	}
	const nobody = 65534
	command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	return os.Chown(command.Dir, nobody, nobody)
}
