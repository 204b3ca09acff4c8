package world

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// saveUntilKilled runs in a child process; see TestMain. At killStep it writes to stdout. It then blocks if the
// step is even, and otherwise continues until it is killed.
func saveUntilKilled(path string, killStep int) error {
	w, err := openWithFS(context.Background(), unsyncedFS, path, Options{})
	if err != nil {
		return err
	}
	tx := w.Begin("Test")
	applyMixedEdit(tx)
	if _, err := tx.Commit(context.Background(), nil); err != nil {
		return err
	}
	step := 0
	setFS(w, faultFS{beforeStep: func(func()) error {
		step++
		if step == killStep {
			fmt.Print("!")
			if step%2 == 0 {
				_, _ = io.ReadAll(os.Stdin)
			}
		}
		return nil
	}})
	_, err = w.Save(context.Background(), nil)
	return err
}

// killAtStep reports whether the save reached step.
func killAtStep(t *testing.T, path string, step int) bool {
	cmd := exec.Command(try(os.Executable()).or(t))
	cmd.Env = append(os.Environ(), "TERRACE_TEST_WORLD="+path, "TERRACE_TEST_STEP="+strconv.Itoa(step))
	var stderr strings.Builder
	cmd.Stderr = &stderr
	try(cmd.StdinPipe()).or(t)
	stdout := try(cmd.StdoutPipe()).or(t)
	must(t, cmd.Start())
	n, _ := stdout.Read(make([]byte, 1))
	if n > 0 {
		_ = cmd.Process.Kill() // the process may have exited
	}
	if err := cmd.Wait(); n == 0 && err != nil {
		t.Fatalf("the save failed: %v\n%s", err, &stderr)
	}
	return n > 0
}

func TestSaveIsAtomicIfProcessIsKilled(t *testing.T) {
	stride, killCount, noticeCount := 3, 0, 0
	if isExhaustive {
		stride = 1
	}
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		savedPath := f.writeFixture(t)
		oldFiles := readFiles(t, savedPath)
		killAtStep(t, savedPath, -1)
		editedFiles, outcomeCounts := readFiles(t, savedPath), map[bool]int{}
		for step, isKilled := 1, true; isKilled; step += stride {
			path := f.writeFixture(t)
			if isKilled = killAtStep(t, path, step); isKilled {
				killCount++
			}
			w := try(openWithFS(t.Context(), unsyncedFS, path, Options{})).or(t)
			files := readFiles(t, path)
			if isOld := haveEqualFiles(files, oldFiles); w.ReadOnlyReason().String() != "" || !isOld && !haveEqualFiles(files, editedFiles) {
				t.Errorf("a kill at step %d leaves a merged world, or a lock (%q)", step, w.ReadOnlyReason())
			} else {
				outcomeCounts[isOld]++
			}
			noticeCount += len(w.Notices())
			must(t, w.Close())
		}
		if len(outcomeCounts) != 2 {
			t.Errorf("the kills all had one outcome: %v", outcomeCounts)
		}
	})
	t.Logf("%d kills, %d with something to recover", killCount, noticeCount)
	if noticeCount == 0 {
		t.Fail()
	}
}
