package identity

import (
	"os"
	"path/filepath"

	"terrace/internal/disk"
)

// ProvenanceFileName is the file of provenance records in a profile or an autosave. Each format version has its own
// name, so that no release overwrites the records of a later one.
const ProvenanceFileName = "provenance-1.gz"

// ProvenancePath returns the path of the profile's provenance file, which may not exist.
func (p *Profile) ProvenancePath() string { return filepath.Join(p.Dir, ProvenanceFileName) }

// inheritProvenance replaces the provenance file of p with that of origin, which may be nil. It ignores errors,
// because build detection works without the file.
func (p *Profile) inheritProvenance(fsys disk.FS, origin *Profile) {
	if origin != nil {
		if data, err := os.ReadFile(origin.ProvenancePath()); err == nil && disk.MakeDirectory(fsys, p.Dir) == nil {
			_ = disk.Replace(fsys, p.ProvenancePath(), disk.BytesContents(data))
			return
		}
	}
	if disk.Exists(p.ProvenancePath()) {
		_ = fsys.Remove(p.ProvenancePath())
	}
}
