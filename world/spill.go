package world

import (
	"errors"
	"path/filepath"
	"strconv"

	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/internal/spill"
	"terrace/world/storage"
)

// memoryBudget is the size in bytes of the edited cells and undo steps that are kept in memory: about 2,000
// chunks.
const memoryBudget = 48 << 20

// spillManager is a spill cache with a temporary directory for its files, which is created on first use.
type spillManager struct {
	*spill.Cache
	fsys      disk.FS
	directory *datadir.TempDir
	fileCount int
}

func newSpillManager(fsys disk.FS, budget int) *spillManager {
	s := &spillManager{fsys: fsys}
	s.Cache = spill.New(budget, s.createFile)
	return s
}

func (s *spillManager) createFile() (_ spill.File, err error) {
	if s.directory == nil {
		if s.directory, err = storage.TempStore.Create(); err != nil {
			return nil, err
		}
	}
	s.fileCount++
	path := filepath.Join(s.directory.Path, "spill-"+strconv.Itoa(s.fileCount))
	file, err := s.fsys.Create(path)
	if err != nil {
		return nil, err
	}
	return disk.DeleteOnClose(file, path), nil
}

func (s *spillManager) close() error { return errors.Join(s.Close(), s.directory.Close()) }

// retryWithoutSpillFiles calls save. If save fails with a disk-full error,
// it loads the spill files into memory, deletes them and calls save once more.
func (s *spillManager) retryWithoutSpillFiles(save func() error) error {
	err := save()
	if disk.IsFull(err) {
		s.RunWithoutSpillFiles(func() { err = save() })
	}
	return err
}

// takeWarnings returns a note if a spill file could not be written since the last call.
func (s *spillManager) takeWarnings() []message.Text {
	err := s.TakeWriteError()
	if err == nil {
		return nil
	}
	return []message.Text{message.New("Undo steps could not be put on the disk, so they use more memory. Nothing is lost, but free some space before you save (%v).", err)}
}
