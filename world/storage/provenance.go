package storage

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"terrace/analysis/provenance"
	"terrace/internal/disk"
	"terrace/world/internal/identity"
)

const maxProvenanceSize = 1 << 30 // in bytes

// ReadProvenance returns the provenance records in the world's profile. A copy reads those of its original. A
// missing or corrupt file yields no records, so build detection falls back on its heuristics.
func (p Profile) ReadProvenance() []provenance.Entry {
	profile := p.findProfile().Profile
	if profile == nil {
		return nil
	}
	file, err := os.Open(profile.ProvenancePath())
	if err != nil {
		return nil
	}
	defer file.Close() //nolint:errcheck // read-only
	entries, _ := provenance.Decode(file)
	return entries
}

// WriteProvenance atomically replaces the provenance records in the world's profile. The world must have a path.
func (p Profile) WriteProvenance(ctx context.Context, entries []provenance.Entry) error {
	if err := p.bindProfile(ctx); err != nil {
		return err
	}
	path := p.files.location.profile.Profile.ProvenancePath()
	if len(entries) == 0 && !disk.Exists(path) {
		return nil
	}
	if err := disk.Replace(p.files.location.fsys, path, newProvenanceContents(entries)); !errors.Is(err, disk.ErrUnconfirmed) {
		return err
	}
	return nil
}

func newProvenanceContents(entries []provenance.Entry) disk.Contents {
	return func(w io.Writer) error { return provenance.Encode(w, entries) }
}

// ReadProvenance returns the [Edits.Provenance] of the autosave, or nil if that is missing or corrupt.
func (e RecoveredEdits) ReadProvenance() []provenance.Entry {
	item, isFound := e.bundle.Files[identity.ProvenanceFileName]
	if !isFound {
		return nil
	}
	data, err := item.ReadAll(maxProvenanceSize)
	if err != nil {
		return nil
	}
	entries, _ := provenance.Decode(bytes.NewReader(data))
	return entries
}
