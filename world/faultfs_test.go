package world

import (
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"terrace/internal/disk"
)

var errInjected = syscall.ENOSPC

// faultFS calls beforeStep at each step that changes the disk, and fails the step with its error. It skips syncs,
// which a test cannot observe.
type faultFS struct {
	// For a write, beforeStep receives a function that writes the first half of the data.
	beforeStep func(writeHalf func()) error
	model      *durabilityModel // may be nil
}

var unsyncedFS = faultFS{beforeStep: func(func()) error { return nil }}

func (d faultFS) runStep(step func() error, updateModel func(*durabilityModel)) error {
	if err := d.beforeStep(nil); err != nil {
		return err
	}
	err := step()
	if err == nil && d.model != nil && updateModel != nil {
		updateModel(d.model)
	}
	return err
}

func (d faultFS) open(path string, flags int, updateModel func(*durabilityModel)) (disk.File, error) {
	f := faultFile{fsys: d}
	err := d.runStep(func() (err error) { f.File, err = os.OpenFile(path, flags, 0o666); return err }, updateModel)
	return f, err
}

func (d faultFS) Create(path string) (disk.File, error) {
	return d.open(path, os.O_RDWR|os.O_CREATE|os.O_TRUNC, func(m *durabilityModel) { m.nodes[path] = new(inode) })
}

func (d faultFS) Open(path string) (disk.File, error) { return d.open(path, os.O_RDWR, nil) }

func (d faultFS) Rename(from, to string) error {
	return d.runStep(func() error { return os.Rename(from, to) }, func(m *durabilityModel) { m.addAlias(from, to) })
}

func (d faultFS) Link(from, to string) error {
	return d.runStep(func() error { return os.Link(from, to) }, func(m *durabilityModel) { m.addAlias(from, to) })
}

func (d faultFS) Remove(path string) error {
	return d.runStep(func() error { return os.Remove(path) }, nil)
}

func (d faultFS) SyncDir(path string) error {
	return d.runStep(func() error { _, err := os.Stat(path); return err }, func(m *durabilityModel) { m.sync(path, false) })
}

type faultFile struct {
	*os.File
	fsys faultFS
}

func (f faultFile) Write(p []byte) (int, error) {
	offset, _ := f.Seek(0, 1)
	if err := f.fsys.beforeStep(func() { _, _ = f.File.WriteAt(p[:len(p)/2], offset) }); err != nil {
		return 0, err
	}
	return f.File.Write(p)
}

func (f faultFile) WriteAt(p []byte, offset int64) (int, error) {
	if err := f.fsys.beforeStep(func() { _, _ = f.File.WriteAt(p[:len(p)/2], offset) }); err != nil {
		return 0, err
	}
	return f.File.WriteAt(p, offset)
}

func (f faultFile) Truncate(size int64) error {
	return f.fsys.runStep(func() error { return f.File.Truncate(size) }, nil)
}

func (f faultFile) Sync() error {
	return f.fsys.runStep(func() error { return nil }, func(m *durabilityModel) { m.sync(f.Name(), false) })
}

// inode is the synced state of a file or directory.
type inode struct {
	isDir    bool
	data     []byte
	modTime  time.Time
	children map[string]*inode
}

// durabilityModel tracks what has been synced below a directory.
type durabilityModel struct {
	t     *testing.T
	root  string
	nodes map[string]*inode // by current path
}

func newDurabilityModel(t *testing.T, root string) *durabilityModel {
	m := &durabilityModel{t, root, map[string]*inode{}}
	m.sync(root, true)
	return m
}

// isTransientPath reports whether path is irrelevant after a crash.
func isTransientPath(path string) bool {
	return filepath.Base(path) == lockName || strings.Contains(filepath.ToSlash(path), "/home/scratch")
}

func (m *durabilityModel) addAlias(from, to string) {
	for path, n := range maps.Clone(m.nodes) {
		if rest, ok := strings.CutPrefix(path, from); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
			m.nodes[to+rest] = n
		}
	}
}

// listDirectory returns the current entries of dir. An entry that was created outside the model has no synced
// data.
func (m *durabilityModel) listDirectory(dir string) map[string]*inode {
	names := map[string]*inode{}
	for _, file := range try(os.ReadDir(dir)).or(m.t) {
		if path := filepath.Join(dir, file.Name()); !isTransientPath(path) {
			names[file.Name()] = m.getNode(path, file.IsDir())
		}
	}
	return names
}

func (m *durabilityModel) getNode(path string, isDir bool) *inode {
	if m.nodes[path] == nil {
		m.nodes[path] = &inode{isDir: isDir}
	}
	return m.nodes[path]
}

func (m *durabilityModel) readNode(path string) inode {
	info := try(os.Stat(path)).or(m.t)
	if info.IsDir() {
		return inode{isDir: true, children: m.listDirectory(path)}
	}
	return inode{data: try(os.ReadFile(path)).or(m.t), modTime: info.ModTime()}
}

func (m *durabilityModel) sync(path string, isRecursive bool) {
	if isTransientPath(path) {
		return
	}
	n := m.getNode(path, false)
	*n = m.readNode(path)
	for name := range n.children {
		if isRecursive {
			m.sync(filepath.Join(path, name), true)
		}
	}
}

// diskImage is the files and directories that exist after a crash.
type diskImage map[string]inode

// captureImage returns the disk state. keepNames and keepData select whether unsynced directory entries and file
// data are included.
func (m *durabilityModel) captureImage(keepNames, keepData bool) diskImage {
	currentNodes := map[*inode]inode{}
	var collectCurrentNodes func(path string, n *inode)
	collectCurrentNodes = func(path string, n *inode) {
		if n.isDir || keepData {
			currentNodes[n] = m.readNode(path)
		}
		for name, child := range currentNodes[n].children {
			collectCurrentNodes(filepath.Join(path, name), child)
		}
	}
	collectCurrentNodes(m.root, m.nodes[m.root])
	image := diskImage{}
	var addNode func(path string, n *inode)
	addNode = func(path string, n *inode) {
		image[path] = *n
		if currentNode, ok := currentNodes[n]; ok && (keepNames || !n.isDir) {
			image[path] = currentNode
		}
		for name, child := range image[path].children {
			addNode(filepath.Join(path, name), child)
		}
	}
	addNode(m.root, m.nodes[m.root])
	return image
}

var tempSuffixPattern = regexp.MustCompile(`\.[0-9a-f]{12}\b`)

// computeKey is equal for images that differ only in modification times and temporary names.
func (image diskImage) computeKey() (key string) {
	for _, path := range slices.Sorted(maps.Keys(image)) {
		sum := crc32.ChecksumIEEE(image[path].data)
		if strings.Contains(path, profilesDirectory) { // backups contain timestamps
			sum = uint32(min(len(image[path].data), 1))
		}
		key += fmt.Sprintln(tempSuffixPattern.ReplaceAllString(path, ""), sum)
	}
	return key
}

func (image diskImage) mount(t *testing.T, root string) {
	must(t, os.RemoveAll(root))
	for _, path := range slices.Sorted(maps.Keys(image)) {
		if n := image[path]; n.isDir {
			must(t, os.Mkdir(path, 0o777))
		} else {
			must(t, errors.Join(os.WriteFile(path, n.data, 0o666), os.Chtimes(path, n.modTime, n.modTime)))
		}
	}
}
