package identity

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"terrace/internal/disk"
	"terrace/voxel"
	"terrace/world/internal/backup"
)

const hashBefore, hashAfter, hashOther = 1, 2, 3

var testMetadata = Metadata{Generator: "seed=1", Name: "Home", PlayedSeconds: 10, ProjectDigest: "saved"}

// newTestRegistry has one profile, at the path "original", whose only save changed 8 probed columns.
func newTestRegistry(t *testing.T, originalExists bool) Registry {
	dir := t.TempDir()
	r := Registry{
		FS: disk.OS{}, Dir: dir, Migrate: func(string) *Profile { return nil },
		GetDefaultDir: func(path string) string { return filepath.Join(dir, path) },
		DescribePath: func(string) (ProfileQuery, bool) {
			return ProfileQuery{ReadMetadata: func() Metadata { return testMetadata }}, originalExists
		},
	}
	state := State{LastBackupNumber: 1, Fingerprint: Fingerprint{Stamp: backup.Fingerprint{Terrain: "saved"}}, Metadata: testMetadata}
	state.Evidence.Time = time.Now()
	for x := range 8 {
		state.Evidence.Probes = append(state.Evidence.Probes, Probe{X: x, Before: hashBefore, After: hashAfter})
	}
	if err := r.Create("original", state); err != nil {
		t.Fatal(err)
	}
	return r
}

func newPlayedWorldQuery(path, generator string, hashes ...uint32) ProfileQuery {
	return ProfileQuery{
		Path: path, Fingerprint: Fingerprint{Stamp: backup.Fingerprint{Terrain: "played"}},
		ReadMetadata: func() Metadata { return Metadata{generator, "Home", 20, "played"} },
		HashColumn:   func(pos voxel.ColumnPos) uint32 { return hashes[pos.X%len(hashes)] },
	}
}

func TestFindClassifiesPlayedWorlds(t *testing.T) {
	for _, c := range []struct {
		name           string
		originalExists bool
		query          ProfileQuery
		expected       Relation
	}{
		{"edited, original gone", false, newPlayedWorldQuery("other", "seed=1", hashAfter), Moved},
		{"edited, original present", true, newPlayedWorldQuery("other", "seed=1", hashAfter), Copied},
		{"mostly built over", false, newPlayedWorldQuery("other", "seed=1", hashAfter, hashOther, hashOther, hashOther), Moved},
		{"copy from before the edit", false, newPlayedWorldQuery("other", "seed=1", hashBefore), Unrelated},
		{"other seed", false, newPlayedWorldQuery("other", "seed=2", hashAfter), Unrelated},
		{"all built over, same path", true, newPlayedWorldQuery("original", "seed=1", hashOther), Owned},
		{"other seed, same path", true, newPlayedWorldQuery("original", "seed=2", hashAfter), Unrelated},
	} {
		if actual := newTestRegistry(t, c.originalExists).Find(c.query).Relation; actual != c.expected {
			t.Errorf("%s: relation %d, expected %d", c.name, actual, c.expected)
		}
	}
}

func TestBindLeavesRecordOfNewerVersionUnchanged(t *testing.T) {
	const record = `{"version":2,"path":"original","states":"another layout"}`
	r := newTestRegistry(t, true)
	path := filepath.Join(r.GetDefaultDir("original"), recordFileName)
	if err := os.WriteFile(path, []byte(record), 0o666); err != nil {
		t.Fatal(err)
	}
	match, err := r.Bind(t.Context(), newPlayedWorldQuery("original", "seed=1", hashAfter))
	data, _ := os.ReadFile(path)
	if err != nil || match.Profile.Dir == filepath.Dir(path) || string(data) != record {
		t.Errorf("Bind gives %+v, %v, and the record is %s", match, err, data)
	}
}

func TestVersion1RecordIsRead(t *testing.T) {
	profile := Read("testdata/v1")
	if profile == nil {
		t.Fatal("the record cannot be read")
	}
	state := profile.LatestState()
	if state.LastBackupNumber != 1 || state.Generator != "seed=1,flat=true,island=false" || state.ArchiveDigest == "" || len(state.Evidence.Probes) != 4 || profile.Path != "/worlds/Flat.scworld" {
		t.Errorf("the profile is %+v", profile)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// addBackups adds backupCount empty backups to the profile at the path "original", and returns the profile.
func addBackups(t *testing.T, r Registry, backupCount int) *Profile {
	profile := Read(r.GetDefaultDir("original"))
	for range backupCount {
		_, err := profile.Backups().Add(r.FS, disk.BytesContents(nil))
		must(t, err)
	}
	return profile
}

func TestFindReadsNoContentsOfUnchangedWorld(t *testing.T) {
	query := ProfileQuery{Path: "original", Fingerprint: Fingerprint{Stamp: backup.Fingerprint{Terrain: "saved"}}} // calling its nil functions would panic
	if match := newTestRegistry(t, true).Find(query); match.Relation != Owned || !match.IsUnchanged || match.State.LastBackupNumber != 1 {
		t.Errorf("the match is %+v, expected an unchanged owner with backup 1", match)
	}
}

func TestBindUpdatesPathOfMovedWorld(t *testing.T) {
	r := newTestRegistry(t, false)
	originalProfile := addBackups(t, r, 1)
	match, err := r.Bind(t.Context(), newPlayedWorldQuery("moved", "seed=1", hashAfter))
	must(t, err)
	storedProfile := Read(originalProfile.Dir)
	latestState := storedProfile.LatestState()
	if match.Profile.Dir != originalProfile.Dir || storedProfile.Path != "moved" || latestState.PlayedSeconds != 20 || latestState.LastBackupNumber != 1 || len(latestState.Evidence.Probes) != 8 {
		t.Errorf("Bind returns the directory %s, and the record in %s is %+v", match.Profile.Dir, originalProfile.Dir, storedProfile)
	}
}

func TestBindGivesCopyOnlyBackupsThatPrecedeIt(t *testing.T) {
	r := newTestRegistry(t, true)
	originalProfile := addBackups(t, r, 2)
	laterEvidence := Evidence{Time: time.Now(), Probes: []Probe{{Before: hashAfter, After: hashOther}}}
	must(t, r.Append(originalProfile, State{LastBackupNumber: 2, Metadata: testMetadata, Evidence: laterEvidence}))
	match, err := r.Bind(t.Context(), newPlayedWorldQuery("copy", "seed=1", hashAfter))
	must(t, err)
	backupNumbers, err := match.Profile.Backups().ListNumbers()
	must(t, err)
	if match.Profile.Dir == originalProfile.Dir || !slices.Equal(backupNumbers, []int{1}) {
		t.Errorf("the copy has the directory %s with the backups %v, expected its own with backup 1", match.Profile.Dir, backupNumbers)
	}
	if storedProfile := Read(originalProfile.Dir); storedProfile.Path != "original" || len(storedProfile.States) != 2 {
		t.Errorf("the original's record changed to %+v", storedProfile)
	}
}

func TestBindKeepsBackupsOfReplacedWorldSeparate(t *testing.T) {
	r := newTestRegistry(t, true)
	originalProfile := addBackups(t, r, 1)
	match, err := r.Bind(t.Context(), newPlayedWorldQuery("original", "seed=2", hashOther))
	must(t, err)
	if match.Profile.Dir != originalProfile.Dir+"-2" || match.State.LastBackupNumber != 0 {
		t.Errorf("the match is %+v in %s, expected a new profile without backups", match, match.Profile.Dir)
	}
	if !r.HasOtherBackups("original", match.Profile) || r.HasOtherBackups("original", originalProfile) {
		t.Error("HasOtherBackups must be true for the new profile only")
	}
}

func TestFindMigratesDirectoryWithoutValidRecordOnce(t *testing.T) {
	r := newTestRegistry(t, true)
	must(t, os.WriteFile(filepath.Join(r.GetDefaultDir("original"), recordFileName), []byte("{corrupt"), 0o666))
	migrationCount := 0
	r.Migrate = func(dir string) *Profile {
		migrationCount++
		return &Profile{Dir: dir, States: []State{{LastBackupNumber: 3, Metadata: testMetadata, IsMigrated: true}}}
	}
	for range 2 {
		if match := r.Find(newPlayedWorldQuery("original", "seed=1", hashOther)); match.Relation != Owned || migrationCount != 1 {
			t.Errorf("the match is %+v after %d migrations, expected an owner after 1", match, migrationCount)
		}
	}
}

func TestAppendKeepsOnlyNewestStates(t *testing.T) {
	r := newTestRegistry(t, true)
	r.FS = disk.WithoutSync(r.FS)
	profile := addBackups(t, r, 0)
	for backupNumber := 2; backupNumber <= 30; backupNumber++ {
		must(t, r.Append(profile, State{LastBackupNumber: backupNumber, Evidence: Evidence{Probes: []Probe{{X: backupNumber}}}}))
	}
	storedProfile := Read(profile.Dir)
	if len(storedProfile.States) != 24 || storedProfile.States[0].LastBackupNumber != 7 || storedProfile.LatestState().LastBackupNumber != 30 {
		t.Fatalf("the states are %+v, expected those of backups 7 to 30", storedProfile.States)
	}
	if probes := storedProfile.FindEvidenceBefore(10).Probes; len(probes) != 1 || probes[0].X != 9 {
		t.Errorf("the probes before backup 10 are %v, expected that of backup 9", probes)
	}
	if probes := storedProfile.FindEvidenceBefore(7).Probes; probes != nil {
		t.Errorf("the probes before the oldest state are %v, expected none", probes)
	}
}

func TestDescendsFromUsesMetadataIfStateHasNoProbes(t *testing.T) {
	for metadata, expected := range map[Metadata]bool{
		{"seed=1", "Home", 11, "played"}:    true,
		{"seed=1", "Renamed", 10, "saved"}:  true,
		{"seed=1", "Renamed", 11, "played"}: false,
		{"seed=1", "Home", 10, "played"}:    false,
		{"seed=2", "Home", 11, "saved"}:     false,
	} {
		query := ProfileQuery{ReadMetadata: func() Metadata { return metadata }}
		if actual := query.descendsFrom(State{Metadata: testMetadata}); actual != expected {
			t.Errorf("%+v gives %t, expected %t", metadata, actual, expected)
		}
	}
}
