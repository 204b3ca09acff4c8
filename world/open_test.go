package world

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
)

func renameFiles(files gametest.Files, rename func(string) string) gametest.Files {
	result := gametest.Files{}
	for name, data := range files {
		result[rename(name)] = data
	}
	return result
}

func withFile(files gametest.Files, name string, data []byte) gametest.Files {
	files[name] = data
	if data == nil {
		delete(files, name)
	}
	return files
}

// worldPackager stores a world's files in a nonstandard way, and returns the path to open.
type worldPackager func(*testing.T, gametest.Files) string

func packAsArchive(name string) worldPackager {
	return func(t *testing.T, f gametest.Files) string { return writeTempArchive(t, name, f) }
}

func packInDirectory(directory string) worldPackager {
	return func(t *testing.T, f gametest.Files) string {
		f = renameFiles(f, func(name string) string { return directory + name })
		f["__MACOSX/"+directory+"._Project.xml"], f[directory] = []byte("litter"), nil
		return writeTempArchive(t, "World.zip", f)
	}
}

func packWithProjectEncoding(encode func([]byte) []byte) worldPackager {
	return func(t *testing.T, f gametest.Files) string {
		return writeTempDirectory(t, withFile(f, projectXML, encode(f[projectXML])))
	}
}

func packWithBackupProject(corruptProject []byte) worldPackager {
	return func(t *testing.T, f gametest.Files) string {
		return writeTempDirectory(t, withFile(withFile(f, projectBackup, f[projectXML]), projectXML, corruptProject))
	}
}

var worldPackagers = map[string]worldPackager{
	"renamed to zip":  packAsArchive("World.zip"),
	"scworld.zip":     packAsArchive("World.scworld.zip"),
	"in capitals":     packAsArchive("WORLD.SCWORLD"),
	"Chinese archive": packAsArchive("我的世界.scworld"),
	"wrapping folder": packInDirectory("Worlds/World1/"),
	"GBK names":       packInDirectory("\xCA\xC0\xBD\xE7/"),
	"CP437 names":     packInDirectory("M\x81nchen/"),
	"backslashes": func(t *testing.T, f gametest.Files) string {
		return writeTempArchive(t, "a.scworld", renameFiles(f, func(name string) string { return `World\` + strings.ReplaceAll(name, "/", `\`) }))
	},
	"capitals in archive": func(t *testing.T, f gametest.Files) string {
		return writeTempArchive(t, "a.scworld", renameFiles(f, strings.ToUpper))
	},
	"small letters": func(t *testing.T, f gametest.Files) string {
		return writeTempDirectory(t, renameFiles(f, strings.ToLower))
	},
	"Russian path": func(t *testing.T, f gametest.Files) string {
		return writeFiles(t, newTempPath(t, "Мои миры/Мир"), f)
	},
	"by its project": func(t *testing.T, f gametest.Files) string {
		return filepath.Join(writeTempDirectory(t, f), projectXML)
	},
	"by its parent": func(t *testing.T, f gametest.Files) string { return filepath.Dir(writeTempDirectory(t, f)) },
	"BOM":           packWithProjectEncoding(func(x []byte) []byte { return append([]byte("\uFEFF"), x...) }),
	"CRLF":          packWithProjectEncoding(func(x []byte) []byte { return bytes.ReplaceAll(x, []byte("\n"), []byte("\r\n")) }),
	"declaration":   packWithProjectEncoding(func(x []byte) []byte { return append([]byte(`<?xml version="1.0" encoding="utf-8"?>`), x...) }),
	"UTF-16": packWithProjectEncoding(func(x []byte) []byte {
		x, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(x)
		return x
	}),
	"old terrain beside": func(t *testing.T, f gametest.Files) string {
		return writeTempDirectory(t, withFile(f, "Chunks.dat", make([]byte, 786444)))
	},
	"missing project": packWithBackupProject(nil),
	"broken project":  packWithBackupProject([]byte("<Project><Subsys")),
}

func TestNonstandardPackagingGivesSameResult(t *testing.T) {
	for _, v := range []voxel.Version{voxel.Version21, voxel.Version24} {
		referenceWorld := openWorld(t, storageVariant{version: v}.writeFixture(t))
		commitEdit(t, referenceWorld, applyMixedEdit)
		for name, packWorld := range worldPackagers {
			t.Run(v.String()+" "+name, func(t *testing.T) {
				path := packWorld(t, getFixtureFiles(t, v))
				w := try(openWithFS(t.Context(), unsyncedFS, path, Options{})).or(t)
				commitEdit(t, w, applyMixedEdit)
				saveWorld(t, w)
				must(t, w.Close())

				w = openWorld(t, path)
				actual, expected := readState(t, w), readState(t, referenceWorld)
				actual.project = expected.project
				if !actual.equal(expected) || w.Info().Name != "Plain" || !slices.Equal(w.Info().Players, referenceWorld.Info().Players) {
					t.Errorf("the result differs: %+v", w.Info())
				}
				if len(w.Notices())+len(listEntries(w))+len(listProblemKinds(t, w)) > 0 {
					t.Errorf("notices %q, entries %q", w.Notices(), listEntries(w))
				}
				try(w.SaveAs(t.Context(), newTempPath(t, "Copy.scworld"), false, nil)).or(t)
				copiedFiles := readFiles(t, w.Path())
				if name != "UTF-16" { // the independent reader cannot parse UTF-16
					checkAgainstReference(t, w, try(copiedFiles.Check()).or(t))
				}
			})
		}
	}
}

func TestBrokenProjectIsReportedAndKept(t *testing.T) {
	const corruptProject = "<Project><Subsys"
	w := openWorld(t, packWithBackupProject([]byte(corruptProject))(t, getFixtureFiles(t, voxel.Version24)))
	expectNote(t, message.FormatEnglish(w.Notices()), "Project.bak")
	if problemKinds := listProblemKinds(t, w); !slices.Equal(problemKinds, []voxel.CorruptionKind{brokenProject}) {
		t.Errorf("the check finds %v", problemKinds)
	}
	backupNumber := try(Repair(t.Context(), w, nil)).or(t).BackupNumber
	bundle := try(zip.OpenReader(findBackupStore(t, w.Path()).Path(backupNumber))).or(t)
	keptData := try(fs.ReadFile(bundle, "files/Project.xml.broken")).or(t)
	must(t, bundle.Close())
	if string(keptData) != corruptProject || string(readFiles(t, w.Path())[projectXML]) != formatFixtureProject(voxel.Version24) {
		t.Errorf("the backup keeps %q, or the project is not repaired", keptData)
	}
}

func TestOpenTerrainFileWithoutProject(t *testing.T) {
	for name, v := range map[string]voxel.Version{"Chunks.dat": voxel.Version128, "Chunks32h.dat": voxel.Version22, "Regions/Region 0,0.dat": voxel.Version24} {
		baseName := filepath.Base(name)
		dir := writeTempDirectory(t, gametest.Files{baseName: getFixtureFiles(t, v)[name], "letter.txt": []byte("private")})
		w := openWorld(t, filepath.Join(dir, baseName))
		expectNote(t, message.FormatEnglish(w.Notices()), "only the terrain")
		setCell(t, w, playerPos, voxel.Sand)
		saveWorld(t, w)
		if len(readFiles(t, dir)) != 2 || w.Catalogue().Version() != v {
			t.Errorf("%s: saving added a file, or the version is %v", name, w.Catalogue().Version())
		}
		try(w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil)).or(t)
		copiedFiles := readFiles(t, w.Path())
		checkAgainstReference(t, w, try(copiedFiles.Check()).or(t))
		if len(copiedFiles) != 2 || readBlockID(t, w, playerPos) != voxel.Sand {
			t.Errorf("%s: the copy has %d files, or lacks the edit", name, len(copiedFiles))
		}
	}
}

func TestArchiveWithNoProjectKeepsItsOtherFiles(t *testing.T) {
	w := openWorld(t, writeTempArchive(t, "a.scworld", withFile(getFixtureFiles(t, voxel.Version24), projectXML, nil)))
	setCell(t, w, playerPos, voxel.Sand)
	saveWorld(t, w)
	try(w.SaveAs(t.Context(), newTempPath(t, "b.scworld"), false, nil)).or(t)
	reader := try(zip.OpenReader(w.Path())).or(t)
	try(fs.Stat(reader, "EmbeddedContent/skin.scskin")).or(t)
	must(t, reader.Close())
}

func TestSaveCreatesMissingTerrainFiles(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		checkSave(t, f.writeFiles(t, gametest.Files{projectXML: []byte(formatFixtureProject(f.version))}))
	})
}

func TestOpenFallsBackToTerrainOfOtherVersion(t *testing.T) {
	files := withFile(getFixtureFiles(t, voxel.Version21), projectXML, []byte(formatFixtureProject(voxel.Version22)))
	w := openWorld(t, writeTempDirectory(t, withFile(files, "Regions", []byte{})))
	expectNote(t, message.FormatEnglish(w.Notices()), "the game will ignore it")
	if storage.FormatOf(w.Catalogue().Version()) != storage.FormatChunks32 || len(w.Chunks()) != len(fixtureChunks) {
		t.Errorf("%s holds %v", storage.FormatOf(w.Catalogue().Version()), w.Chunks())
	}
}

func TestSavePreservesModBlocks(t *testing.T) {
	modCell := voxel.NewCell(900, 1<<18-1)
	forEachVariant(t, directoryVariants[2:], func(t *testing.T, f storageVariant) {
		files := getFixtureFiles(t, f.version)
		files[projectXML] = bytes.Replace(files[projectXML], []byte("<Project "), []byte(`<Project APIVersion="1.8" `), 1)
		w := openWorld(t, writeTempDirectory(t, files))
		commitEdit(t, w, func(tx *Transaction) { tx.SetCell(chestPos.Add(0, 5, 0), modCell) })
		saveWorld(t, w)
		if len(listProblemKinds(t, w)) > 0 {
			t.Errorf("the check finds %v", listProblemKinds(t, w))
		}
		// The block also survives if the project declares no mods.
		w = openWorld(t, writeTempDirectory(t, withFile(readFiles(t, w.Path()), projectXML, []byte(formatFixtureProject(f.version)))))
		setCell(t, w, chestPos.Add(0, 4, 0), voxel.Sand)
		saveWorld(t, w)
		if id, data, _ := try(readFiles(t, w.Path()).Check()).or(t)[[2]int32{}].Cell(chestPos.X, chestPos.Y+5, chestPos.Z); id != 900 || data != 1<<18-1 {
			t.Errorf("the block became %d with data %d", id, data)
		}
	})
}

func TestProjectJSONIsEditedAndRestored(t *testing.T) {
	text := []byte("\uFEFF" + `{"Version":["string","SCNET-1"],"Subsystems":{"GameInfo":{"WorldName":["string","联机"],"WorldSeed":["int",5]}},
"Entities":[{"Id":1,"Name":"MalePlayer","Overrides":{"Body":{"Position":["Vector3","8.5,21,9.5"]}}}]}`)
	for _, fileName := range []string{projectJSON, projectBackup} {
		w := openWorld(t, writeTempDirectory(t, withFile(withFile(getFixtureFiles(t, voxel.Version24), projectXML, nil), fileName, text)))
		if info := w.Info(); info.Name != "联机" || info.Version != "SCNET-1" || info.Terrain.Seed != 5 || len(info.Players) != 1 {
			t.Errorf("actual: %+v", info)
		}
		setCell(t, w, playerPos, voxel.Sand)
		setCell(t, w, playerPos.Add(2, 0, 0), voxel.Chest)
		saveWorld(t, w)
		must(t, w.Close())
		files := readFiles(t, w.Path())
		if !bytes.Contains(files[projectJSON], []byte(`"8.5,22,9.5"`)) || !bytes.Contains(files[projectJSON], []byte(`"10,21,9"`)) || files[projectXML] != nil {
			t.Errorf("from %s, the saved Project.json is %s", fileName, files[projectJSON])
		}
		try(storage.Restore(t.Context(), w.Path(), 0, false)).or(t)
		if files := readFiles(t, w.Path()); !bytes.Equal(files[projectJSON], text) || files[projectXML] != nil {
			t.Errorf("from %s, the restored Project.json is %s", fileName, files[projectJSON])
		}
	}
}

func TestOpenListsWorldsOfParentDirectory(t *testing.T) {
	dir := newTempPath(t, "Worlds")
	for _, name := range []string{"World", "World1", "Copy.terrace-tmp"} {
		writeFiles(t, filepath.Join(dir, name), getFixtureFiles(t, voxel.Version24))
	}
	must(t, os.WriteFile(filepath.Join(dir, "Island.scworld"), nil, 0o666))
	_, err := Open(dir, Options{})
	expected := []storage.FoundWorld{{Path: filepath.Join(dir, "Island.scworld"), Name: "Island"}, {Path: filepath.Join(dir, "World"), Name: "Plain"}, {Path: filepath.Join(dir, "World1"), Name: "Plain"}}
	if multipleErr, ok := errors.AsType[*storage.MultipleWorldsError](err); !ok || !slices.Equal(multipleErr.Worlds, expected) {
		t.Errorf("err = %v", err)
	}
}

func TestOpenErrorIdentifiesOtherFileTypes(t *testing.T) {
	fixtureFiles, dummyData := getFixtureFiles(t, voxel.Version24), []byte("x")
	writeArchiveFile := func(data []byte) string {
		return filepath.Join(writeTempDirectory(t, gametest.Files{"a.scworld": data}), "a.scworld")
	}
	for _, c := range []struct{ path, expected string }{
		{writeTempDirectory(t, gametest.Files{"level.dat": dummyData}), "Minecraft world"},
		{writeTempArchive(t, "a.zip", gametest.Files{"New World/level.dat": dummyData}), "Minecraft world"},
		{writeTempDirectory(t, gametest.Files{projectXML: fixtureFiles[projectXML], nodeStoreName: dummyData}), "Chunks32fs.dat"},
		{writeTempDirectory(t, gametest.Files{projectXML: dummyData}), "Project.xml cannot be read"},
		{writeTempDirectory(t, gametest.Files{"letter.txt": dummyData}), "no Survivalcraft world"},
		{writeTempArchive(t, "a.zip", gametest.Files{"a.scworld": dummyData}), "another archive inside"},
		{writeTempArchive(t, "a.zip", gametest.Files{"a/Project.xml": dummyData, "b/Project.xml": dummyData}), "2 worlds"},
		{writeTempArchive(t, "a.zip", gametest.Files{projectXML: fixtureFiles[projectXML], "../escaped": dummyData}), "outside"},
		{writeArchiveFile(buildZip(t, fixtureFiles)[:500]), "cut short"},
		{writeArchiveFile([]byte{}), "empty"},
		{writeArchiveFile([]byte("<html>")), "not a Survivalcraft world"},
		{newTempPath(t, "nowhere"), "no such file"},
	} {
		_, err := Open(c.path, Options{})
		expectError(t, err, c.expected)
		expectError(t, err, c.path)
	}
}

func TestArchiveWithUnrelatedFilesIsReadOnly(t *testing.T) {
	files := renameFiles(getFixtureFiles(t, voxel.Version24), func(name string) string { return "World/" + name })
	w := openWorld(t, writeTempArchive(t, "a.zip", withFile(files, "photo.png", []byte("x"))))
	if _, err := w.Save(t.Context(), nil); !errors.Is(err, storage.ErrReadOnly) {
		t.Errorf("err = %v", err)
	}
}

func TestDamagedArchiveEntryIsReportedAndRepaired(t *testing.T) {
	data := buildZip(t, getFixtureFiles(t, voxel.Version24), func(h *zip.FileHeader) { h.Method = zip.Store })
	path := newTempPath(t, "a.scworld")
	must(t, os.WriteFile(path, bytes.Replace(data, []byte("not ours"), []byte("bit rot!"), 1), 0o666))
	w := openWorld(t, path)
	expectNote(t, message.FormatEnglish(w.Notices()), "skin.scskin is damaged")
	if !slices.Equal(listProblemKinds(t, w), []voxel.CorruptionKind{damagedArchive}) {
		t.Errorf("the check finds %v", listProblemKinds(t, w))
	}
	try(Repair(t.Context(), w, nil)).or(t)
	checkAgainstReference(t, w, try(readFiles(t, path).Check()).or(t))
}

func TestNamesAreShownWithoutControlCharacters(t *testing.T) {
	for storedName, expected := range map[string]string{"Мир 世界": "Мир 世界", "a&#27;[2J&#x9B;b\u202Ec&#10;d\x07": "a [2J b c d?"} {
		text := strings.NewReplacer("Plain", storedName, "Ann", storedName).Replace(formatFixtureProject(voxel.Version24))
		w := openWorld(t, writeTempDirectory(t, withFile(getFixtureFiles(t, voxel.Version24), projectXML, []byte(text))))
		if info := w.Info(); info.Name != expected || info.Players[0].Name != expected {
			t.Errorf("actual: %q and %q", info.Name, info.Players[0].Name)
		}
		expectNote(t, message.FormatEnglish(setCell(t, w, playerPos, voxel.Sand).Notes), expected+" moved")
		saveWorld(t, w)
		if !bytes.Contains(readFiles(t, w.Path())[projectXML], []byte(storedName)) {
			t.Errorf("%q did not survive a save", storedName)
		}
	}
}

func TestOpenIdentifiesSplitArchive(t *testing.T) {
	archiveData := buildZip(t, getFixtureFiles(t, voxel.Version24))
	lastVolume := slices.Clone(archiveData)
	lastVolume[len(lastVolume)-18] = 1 // the disk number in the end-of-directory record
	for name, data := range map[string][]byte{"a.zip": lastVolume, "a.z01": slices.Concat([]byte("PK\x07\x08"), archiveData[:900])} {
		path := newTempPath(t, name)
		must(t, os.WriteFile(path, data, 0o666))
		_, err := Open(path, Options{})
		expectError(t, err, "one part of a split archive")
	}
}

func TestRepairRefusesUnreadableArchive(t *testing.T) {
	data := bytes.ReplaceAll(buildZip(t, getFixtureFiles(t, voxel.Version24)), []byte("PK\x03\x04"), []byte("lost"))
	path := newTempPath(t, "a.scworld")
	must(t, os.WriteFile(path, data, 0o666))
	_, err := Repair(t.Context(), openWorld(t, path), nil)
	expectError(t, err, "cannot be read at all")
	if !bytes.Equal(try(os.ReadFile(path)).or(t), data) {
		t.Error("the archive was overwritten")
	}
}
