package uidriver

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// systemPaths are the directories from which a program loads its libraries, configuration and fonts.
var systemPaths = []string{"/usr", "/lib", "/lib64", "/etc", "/proc", "/sys"}

const (
	readFileAccess = unix.LANDLOCK_ACCESS_FS_EXECUTE | unix.LANDLOCK_ACCESS_FS_READ_FILE
	readAccess     = readFileAccess | unix.LANDLOCK_ACCESS_FS_READ_DIR
	// allAccess is every file system right of Landlock ABI 3, of which truncation is the highest bit.
	allAccess          = unix.LANDLOCK_ACCESS_FS_TRUNCATE<<1 - 1
	minimumLandlockABI = 3
)

// StartSandboxed starts cmd under Landlock. The process and its children can create, write and delete
// files only under writableDirectory, and read only that, systemPaths and the executable.
// If the kernel cannot enforce that, cmd is not started.
func StartSandboxed(cmd *exec.Cmd, writableDirectory string) error {
	ruleset, err := createRuleset(cmd.Path, writableDirectory)
	if err != nil {
		return fmt.Errorf("sandbox for %s: %w", cmd.Path, err)
	}
	defer unix.Close(ruleset) //nolint:errcheck // nothing was written to it
	result := make(chan error)
	go func() {
		runtime.LockOSThread() // never unlocked, so the restricted thread ends with this goroutine
		result <- startRestricted(cmd, ruleset)
	}()
	return <-result
}

// startRestricted irreversibly applies ruleset to the calling thread and starts cmd, which inherits it.
func startRestricted(cmd *exec.Cmd, ruleset int) error {
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return os.NewSyscallError("prctl", err)
	}
	if _, _, errno := unix.Syscall(unix.SYS_LANDLOCK_RESTRICT_SELF, uintptr(ruleset), 0, 0); errno != 0 {
		return os.NewSyscallError("landlock_restrict_self", errno)
	}
	return cmd.Start()
}

func createRuleset(executable, writableDirectory string) (int, error) {
	abi, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, 0, 0, unix.LANDLOCK_CREATE_RULESET_VERSION)
	if errno != 0 || abi < minimumLandlockABI {
		return 0, fmt.Errorf("the kernel lacks Landlock ABI %d (Linux 6.2 or later, with Landlock enabled): %w", minimumLandlockABI, errors.ErrUnsupported)
	}
	attributes := unix.LandlockRulesetAttr{Handled_access_fs: allAccess}
	ruleset, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, uintptr(unsafe.Pointer(&attributes)), unsafe.Sizeof(attributes), 0)
	if errno != 0 {
		return 0, os.NewSyscallError("landlock_create_ruleset", errno)
	}
	rules := map[string]uint64{writableDirectory: allAccess, executable: readFileAccess, os.DevNull: readFileAccess | unix.LANDLOCK_ACCESS_FS_WRITE_FILE}
	for _, path := range systemPaths {
		if _, err := os.Stat(path); err == nil {
			rules[path] = readAccess
		}
	}
	for path, access := range rules {
		if err := addRule(int(ruleset), path, access); err != nil {
			return 0, errors.Join(fmt.Errorf("rule for %s: %w", path, err), unix.Close(int(ruleset)))
		}
	}
	return int(ruleset), nil
}

func addRule(ruleset int, path string, access uint64) error {
	descriptor, err := unix.Open(path, unix.O_PATH|unix.O_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer unix.Close(descriptor) //nolint:errcheck // nothing was written to it
	rule := unix.LandlockPathBeneathAttr{Allowed_access: access, Parent_fd: int32(descriptor)}
	_, _, errno := unix.Syscall6(unix.SYS_LANDLOCK_ADD_RULE, uintptr(ruleset), unix.LANDLOCK_RULE_PATH_BENEATH, uintptr(unsafe.Pointer(&rule)), 0, 0, 0)
	if errno != 0 {
		return os.NewSyscallError("landlock_add_rule", errno)
	}
	return nil
}
