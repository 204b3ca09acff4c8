// Package disktest lets a test check the order of syncs and renames.
package disktest

import (
	"sync"

	"terrace/internal/disk"
)

// Recorder is a [disk.FS] that uses the real file system and records the sync and rename calls. It is safe for
// concurrent use.
type Recorder struct {
	disk.OS
	mu sync.Mutex
	// Calls holds "Sync", "Rename" and "SyncDir", in the order of the calls.
	Calls []string
}

func (r *Recorder) recordCall(call string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.Calls = append(r.Calls, call)
}

// Create implements [disk.FS].
func (r *Recorder) Create(path string) (disk.File, error) {
	file, err := r.OS.Create(path)
	return recordedFile{file, r}, err
}

// Open implements [disk.FS].
func (r *Recorder) Open(path string) (disk.File, error) {
	file, err := r.OS.Open(path)
	return recordedFile{file, r}, err
}

// Rename implements [disk.FS].
func (r *Recorder) Rename(from, to string) error {
	r.recordCall("Rename")
	return r.OS.Rename(from, to)
}

// SyncDir implements [disk.FS].
func (r *Recorder) SyncDir(path string) error {
	r.recordCall("SyncDir")
	return r.OS.SyncDir(path)
}

type recordedFile struct {
	disk.File
	recorder *Recorder
}

func (f recordedFile) Sync() error {
	f.recorder.recordCall("Sync")
	return f.File.Sync()
}
