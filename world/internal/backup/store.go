package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"terrace/internal/disk"
	"terrace/internal/message"
)

// The retention policy of [Store.Prune].
const (
	minKeptCount   = 5  // this many of the newest backups are always kept
	ageExemptCount = 20 // this many of the newest backups are exempt from maxAge
	maxAge         = 90 * 24 * time.Hour
	maxTotalSize   = 4 << 30
)

// Store is the path of the directory that holds one world's backups, which are numbered from 1.
type Store string

// Path returns the path of backup backupNumber.
func (s Store) Path(backupNumber int) string {
	return filepath.Join(string(s), fmt.Sprintf("%06d.zip", backupNumber))
}

func (s Store) getFingerprintPath(backupNumber int) string {
	return strings.TrimSuffix(s.Path(backupNumber), "zip") + "after"
}

// ListNumbers returns the numbers of all backups in ascending order. A missing directory has none.
func (s Store) ListNumbers() ([]int, error) {
	files, err := os.ReadDir(string(s))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var backupNumbers []int
	for _, file := range files {
		if digits, ok := strings.CutSuffix(file.Name(), ".zip"); ok {
			if n, err := strconv.Atoi(digits); err == nil && n > 0 && file.Name() == filepath.Base(s.Path(n)) {
				backupNumbers = append(backupNumbers, n)
			}
		}
	}
	slices.Sort(backupNumbers)
	return backupNumbers, nil
}

// Add writes bundle as the newest backup and returns its number.
func (s Store) Add(fsys disk.FS, bundle disk.Contents) (int, error) {
	backupNumbers, err := s.ListNumbers()
	if err != nil {
		return 0, err
	}
	if err := disk.MakeDirectory(fsys, string(s)); err != nil {
		return 0, err
	}
	backupNumber := slices.Max(append(backupNumbers, 0)) + 1
	if err := disk.Replace(fsys, s.Path(backupNumber), bundle); errors.Is(err, disk.ErrUnconfirmed) {
		return 0, errors.Join(message.Errorf("%v", err), s.Remove(fsys, backupNumber)) // the backup may not be durable, so do not wrap ErrUnconfirmed
	} else if err != nil {
		return 0, err
	}
	return backupNumber, nil
}

// Remove deletes backup backupNumber and its fingerprint file.
func (s Store) Remove(fsys disk.FS, backupNumber int) error {
	return errors.Join(disk.RemoveIfPresent(fsys, s.getFingerprintPath(backupNumber)), disk.RemoveIfPresent(fsys, s.Path(backupNumber)))
}

// WriteFingerprintAfter stores after.Terrain, the terrain digest after the change that follows backup
// backupNumber. It has its own file because it is unknown when the backup is written.
func (s Store) WriteFingerprintAfter(backupNumber int, after Fingerprint) error {
	return os.WriteFile(s.getFingerprintPath(backupNumber), []byte(after.Terrain), 0o666)
}

// ReadFingerprintAfter returns the world's fingerprint after the change that follows backup backupNumber, whose
// manifest is m. Its Terrain is empty if a crash prevented [Store.WriteFingerprintAfter].
func (s Store) ReadFingerprintAfter(backupNumber int, m Manifest) Fingerprint {
	terrainDigest, _ := os.ReadFile(s.getFingerprintPath(backupNumber))
	return Fingerprint{Project: m.ProjectAfter, Terrain: string(terrainDigest)}
}

// IsPredecessorOf reports whether laterFingerprint results from backup backupNumber with no change other than the
// one that m describes. It is also true if that change was never applied.
func (s Store) IsPredecessorOf(backupNumber int, m Manifest, laterFingerprint Fingerprint) bool {
	fingerprintAfter := s.ReadFingerprintAfter(backupNumber, m)
	return laterFingerprint == m.Before || laterFingerprint.Project == fingerprintAfter.Project && (fingerprintAfter.Terrain == "" || fingerprintAfter.Terrain == laterFingerprint.Terrain)
}

// CopyTo copies the backups numbered up to lastNumber to target, as hard links if the file system supports them.
func (s Store) CopyTo(ctx context.Context, fsys disk.FS, target Store, lastNumber int) error {
	backupNumbers, err := s.ListNumbers()
	if err := errors.Join(err, disk.MakeDirectory(fsys, string(target))); err != nil {
		return err
	}
	for _, backupNumber := range slices.Backward(backupNumbers) { // newest first, so that a crash leaves no gap before lastNumber
		if backupNumber > lastNumber {
			continue
		}
		if err := target.WriteFingerprintAfter(backupNumber, s.ReadFingerprintAfter(backupNumber, Manifest{})); err != nil {
			return err
		}
		if fsys.Link(s.Path(backupNumber), target.Path(backupNumber)) == nil {
			continue
		}
		if err := disk.Replace(fsys, target.Path(backupNumber), disk.FileContents(ctx, s.Path(backupNumber))); err != nil {
			return err
		}
	}
	return nil
}

// Prune removes the backups that exceed the retention policy at the time now. It removes only the oldest ones,
// because restoring a backup requires all later ones.
func (s Store) Prune(fsys disk.FS, now time.Time) error {
	backupNumbers, err := s.ListNumbers()
	if err != nil {
		return err
	}
	var totalSize int64
	for i, backupNumber := range slices.Backward(backupNumbers) {
		info, err := os.Stat(s.Path(backupNumber))
		if err != nil {
			return err
		}
		totalSize += info.Size()
		newerCount := len(backupNumbers) - 1 - i
		if newerCount >= minKeptCount && totalSize > maxTotalSize || newerCount >= ageExemptCount && now.Sub(info.ModTime()) > maxAge {
			for _, expiredNumber := range backupNumbers[:i+1] {
				if err := s.Remove(fsys, expiredNumber); err != nil {
					return err
				}
			}
			break
		}
	}
	return nil
}
