package library

import (
	"bytes"
	"errors"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestVersion1FileStillPastes(t *testing.T) {
	worldtest.SetTempHome(t)
	writeLibraryFile(t, "old.zip", readFile(t, version1Path))
	entry, target := listEntries(t, Saved)[0], newFlatWorld(t, voxel.Version24, 32)
	if entry.Name != "Сарай 小屋" {
		t.Errorf("name = %q", entry.Name)
	}
	_, err := tools.Paste{Clip: loadClip(t, entry), Position: voxel.BlockPos{X: 10, Z: 10}, IsSeated: true}.Apply(t.Context(), target, tools.Options{})
	worldtest.Must(t, err)
	details, rowStart := target.Details(), voxel.BlockPos{X: 11, Y: groundY + 2, Z: 11}
	if items := details[rowStart].Items; !slices.Equal(items, []voxel.Stack{{Slot: 2, Item: voxel.Bread.Cell(), Count: 7}}) {
		t.Errorf("the chest holds %v; details: %v", items, details)
	}
	if lines := details[rowStart.Add(1, 0, 0)].Lines; len(lines) == 0 || lines[0] != "Привет <&>" {
		t.Errorf("the sign reads %q", lines)
	}
	if memory := details[rowStart.Add(2, 0, 0)].Memory; memory != "FEDC;0" {
		t.Errorf("the memory bank holds %q", memory)
	}
	furniture := worldtest.TakeSnapshot(t, target).Cell(rowStart.Add(3, 0, 0))
	if design := target.Designs()[furniture.DesignIndex()]; furniture.ID() != voxel.Furniture || design.Name != "Stool" {
		t.Errorf("the furniture is cell %v with design %v", furniture, design)
	}
}

func replaceInManifest(t testing.TB, oldAndNewTexts ...string) []byte {
	return editMember(t, manifestMember, func(data []byte) []byte { return []byte(strings.NewReplacer(oldAndNewTexts...).Replace(string(data))) })
}

func TestNewerFilesAreRefusedAndUnchanged(t *testing.T) {
	worldtest.SetTempHome(t)
	files := map[string][]byte{
		"build.zip": replaceInManifest(t, `"version":1`, `"version":2`, `"width":6`, `"width":"six"`),
		"link.json": []byte(`{"version":2,"path":["a"]}`),
	}
	for name, data := range files {
		writeLibraryFile(t, name, data)
	}
	entries := listEntries(t, Saved)
	if len(entries) != len(files) {
		t.Fatalf("entries = %v", entries)
	}
	for _, entry := range entries {
		_, _, loadErr := entry.LoadClip(t.Context(), nil, voxel.Palette{})
		expectError(t, loadErr, entry.Path, "update Terrace")
		if RenameBuild(entry, "Other") == nil || !errors.Is(RemoveBuild(entry), ErrNewerVersion) {
			t.Errorf("%s was renamed or removed", entry.Name)
		}
		if !bytes.Equal(readFile(t, entry.Path), files[entry.Name]) {
			t.Errorf("%s was modified", entry.Name)
		}
	}
}

func TestDamagedFileIsNamedAndHidesNoOther(t *testing.T) {
	validData := readFile(t, version1Path)
	setByte := func(member string, offset int, value byte) []byte {
		return editMember(t, member, func(data []byte) []byte {
			data[offset] = value
			return data
		})
	}
	badChecksum := setByte(columnsMember, 0, 1)
	badChecksum[bytes.Index(badChecksum, []byte(columnsMember))+len(columnsMember)] = 0
	for name, test := range map[string]struct {
		data          []byte
		expectedError string
	}{
		"empty":           {[]byte{}, "damaged"},
		"truncated":       {validData[:len(validData)/2], "damaged"},
		"no version":      {replaceInManifest(t, `"version":1,`, ""), `"version"`},
		"blank name":      {replaceInManifest(t, "Сарай 小屋", " "), `"name"`},
		"too wide":        {replaceInManifest(t, `"width":6`, `"width":1025`), "1024 each way"},
		"negative width":  {replaceInManifest(t, `"width":6`, `"width":-6`), "empty"},
		"too high":        {replaceInManifest(t, `"height":`, `"height":257,"was":`), `"manifest.json"`},
		"no mask":         {editMember(t, maskMember, func([]byte) []byte { return nil }), `"mask"`},
		"short cells":     {editMember(t, cellsMember, func(data []byte) []byte { return data[4:] }), `"cells"`},
		"light bits":      {setByte(cellsMember, 1, 0x3C), `"cells"`},
		"mask too high":   {setByte(maskMember, 20, 1), `"mask"`},
		"ground too high": {setByte(surfacesMember, 1, 1), `"surfaces"`},
		"bad checksum":    {badChecksum, `"columns"`},
		"bad project":     {editMember(t, projectMember, func(data []byte) []byte { return data[:100] }), `"Project.xml"`},
	} {
		t.Run(name, func(t *testing.T) {
			worldtest.SetTempHome(t)
			validPath, damagedPath := writeLibraryFile(t, "valid.zip", validData), writeLibraryFile(t, "damaged.zip", test.data)
			entries := listEntries(t, Saved)
			if len(entries) != 2 || entries[0].Path != damagedPath {
				t.Fatalf("entries = %v", entries)
			}
			_, _, err := entries[0].LoadClip(t.Context(), nil, voxel.Palette{})
			expectError(t, err, damagedPath, test.expectedError)
			loadClip(t, entries[1])
			worldtest.Must(t, RemoveBuild(entries[0]))
			if entries = listEntries(t, Saved); len(entries) != 1 || entries[0].Path != validPath {
				t.Errorf("entries after the removal = %v", entries)
			}
		})
	}
}

func TestDeclaredSizeIsCheckedBeforeAllocation(t *testing.T) {
	const maxAllocatedBytes = 4 << 20
	data := replaceInManifest(t, `"width":6`, `"width":1024`, `"depth":3`, `"depth":1024`, `"height":`, `"height":64,"was":`)
	decoder, err := newBuildDecoder(bytes.NewReader(data), int64(len(data)))
	worldtest.Must(t, err)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err = decoder.decodeClip(t.Context())
	runtime.ReadMemStats(&after)
	expectError(t, err, `"cells"`)
	if allocatedBytes := after.TotalAlloc - before.TotalAlloc; allocatedBytes > maxAllocatedBytes {
		t.Errorf("allocated %d bytes for a file of %d", allocatedBytes, len(data))
	}
	_, err = newBuildDecoder(bytes.NewReader(data), maxFileSize+1)
	expectError(t, err, "128 MiB")
}

// FuzzDecodeBuild replaces one member of a valid file, because checksums reject most mutations of a whole file. A
// memberIndex beyond the members replaces the whole file. A clip that decodes must paste without a panic.
func FuzzDecodeBuild(f *testing.F) {
	worldtest.SetTempHome(f)
	members := []string{manifestMember, projectMember, cellsMember, columnsMember, maskMember, footingMember, builtMember, partialTreesMember, surfacesMember}
	for i, member := range members {
		editMember(f, member, func(data []byte) []byte {
			f.Add(uint8(i), data)
			return data
		})
	}
	f.Add(uint8(len(members)), readFile(f, version1Path))
	target := newFlatWorld(f, voxel.Version24, 32)
	f.Fuzz(func(t *testing.T, memberIndex uint8, data []byte) {
		if int(memberIndex) < len(members) {
			data = editMember(t, members[memberIndex], func([]byte) []byte { return data })
		}
		decoder, err := newBuildDecoder(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return
		}
		clip, err := decoder.decodeClip(t.Context())
		if err != nil {
			return
		}
		op := tools.Paste{Clip: clip.Mirror().Rotate(), Position: voxel.BlockPos{X: 10, Y: groundY, Z: 10}, IsSeated: len(data)%2 == 0}
		if result, err := op.Apply(t.Context(), target, tools.Options{}); err == nil && result.ChunkCount > 0 {
			target.Undo()
		}
	})
}

func TestVersion1LinkStillLists(t *testing.T) {
	worldtest.SetTempHome(t)
	path := t.TempDir()
	writeLibraryFile(t, "old.json", bytes.Replace(readFile(t, "testdata/version1.json"), []byte(`"DIRECTORY"`), []byte(strconv.Quote(path)), 1))
	if contents, err := ListContents(t.Context()); err != nil || len(contents.Directories) != 1 || contents.Directories[0].Path != path {
		t.Errorf("directories = %v, error = %v, expected %s", contents.Directories, err, path)
	}
}
