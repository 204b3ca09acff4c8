// Package identity determines which profile (a directory of backups and autosaves) belongs to a world.
//
// The game discards any marker that Terrace could write into a world, so a world is identified by its contents.
// Each profile records the most recent states of its world, and a world belongs to the profile with the newest
// state that it descends from.
package identity

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"terrace/internal/disk"
	"terrace/world/internal/backup"
)

const (
	recordVersion  = 1
	recordFileName = "identity.json"
	// maxStateCount limits the size of the record. A copy made before the oldest state inherits no backups.
	maxStateCount = 24
)

var errNewerVersion = errors.New("the identity record has a newer version")

// Profile is one world's directory under the data directory, with the contents of its identity record.
type Profile struct {
	Dir     string `json:"-"`
	Version int    `json:"version"`
	// Path is the world's path at its last save or autosave.
	Path string `json:"path"`
	// States is in chronological order.
	States []State `json:"states"`
}

// State describes a world on disk at one time.
type State struct {
	Time time.Time `json:"time"`
	// LastBackupNumber is the number of the last backup that precedes the state, or 0.
	LastBackupNumber int `json:"lastBackup"`
	Fingerprint
	Metadata
	Evidence Evidence `json:"evidence,omitzero"`
	// IsDuplicate is set if Save As created the state and no probe distinguishes it from its source. A matching
	// world at another path is more likely a copy of the source, so it inherits nothing.
	IsDuplicate bool `json:"duplicate,omitempty"`
	// IsMigrated is set if the state was derived from a backup. Its Metadata then predates the save.
	IsMigrated bool `json:"migrated,omitempty"`
}

// Fingerprint identifies a world's files: two worlds have equal fingerprints only if their files are equal.
type Fingerprint struct {
	Stamp backup.Fingerprint `json:"stamp"`
	// ArchiveDigest depends only on the files inside an archive. It is empty for a directory.
	ArchiveDigest string `json:"archiveDigest,omitempty"`
}

// Metadata is read from a world's project file. It is the zero value if that file is unreadable.
type Metadata struct {
	// Generator encodes the seed and the terrain type, which never change.
	Generator string `json:"generator"`
	Name      string `json:"name"`
	// PlayedSeconds is the total play time, which never decreases.
	PlayedSeconds float64 `json:"playedSeconds"`
	ProjectDigest string  `json:"projectDigest"`
}

// Evidence is a sample of the columns that the last terrain edit changed. It
// distinguishes a world that was played after the edit from a copy made before it.
type Evidence struct {
	Time   time.Time `json:"time"`
	Probes []Probe   `json:"probes"`
}

// Probe holds the hashes of one column before and after an edit.
type Probe struct {
	X      int    `json:"x"`
	Z      int    `json:"z"`
	Before uint32 `json:"before"`
	After  uint32 `json:"after"`
}

// Backups returns the profile's backup store.
func (p *Profile) Backups() backup.Store { return backup.Store(filepath.Join(p.Dir, "backups")) }

// LatestState returns the newest state, or the zero State if there is none.
func (p *Profile) LatestState() State {
	if len(p.States) == 0 {
		return State{}
	}
	return p.States[len(p.States)-1]
}

// FindEvidenceBefore returns the evidence of the newest state that precedes backup backupNumber.
func (p *Profile) FindEvidenceBefore(backupNumber int) Evidence {
	for _, state := range slices.Backward(p.States) {
		if state.LastBackupNumber < backupNumber {
			return state.Evidence
		}
	}
	return Evidence{}
}

func (p *Profile) appendState(state State) {
	state.Time = time.Now()
	p.States = append(p.States, state)
	p.States = p.States[max(len(p.States)-maxStateCount, 0):]
}

func readProfile(dir string) (*Profile, error) {
	data, err := os.ReadFile(filepath.Join(dir, recordFileName))
	if err != nil {
		return nil, err
	}
	p := &Profile{Dir: dir}
	err = json.Unmarshal(data, p)
	if p.Version > recordVersion {
		return nil, errNewerVersion
	}
	return p, err
}

func (p *Profile) write(fsys disk.FS) error {
	p.Version = recordVersion
	data, err := json.Marshal(p)
	if err != nil {
		return err
	}
	if err := disk.MakeDirectory(fsys, p.Dir); err != nil {
		return err
	}
	err = disk.Replace(fsys, filepath.Join(p.Dir, recordFileName), disk.BytesContents(data))
	if errors.Is(err, disk.ErrUnconfirmed) {
		return nil // a record lost in a power failure is derived again from the backups
	}
	return err
}
