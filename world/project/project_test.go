package project

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terrace/voxel"
	"terrace/voxel/transform"
)

const sampleXML = `<Project Version="2.2">
  <Subsystems>
    <Values Name="SignBlockBehavior">
      <Values Name="Texts" />
    </Values>
    <Values Name="SaplingBlockBehavior"><Values Name="Saplings"><Value Name="4" Type="string" Value="1,2,3;Oak;9" /></Values></Values>
    <Values Name="Players"><Value Name='GlobalSpawnPosition' Type="Vector3" Value = '1,2,3'/></Values>
  </Subsystems>
  <Entities NextID="40">
    <Entity Id="2" Name="Chest"><Values Name="BlockEntity"><Value Name="Coordinates" Value="4,5,6" /></Values></Entity>
  </Entities>
</Project>`

const sampleJSON = "\uFEFF" + `{"Version":["string","2.4"],"Subsystems":{"GameInfo":{"WorldName":["string","Ours"],"WorldSeed":["int",-7],"On":["bool",true]}},
"Entities":[{"Id":1,"Name":"MalePlayer","Overrides":{"Body":{"Position":["Vector3","1.5,70,-2"]}}}]}`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustParse(t testing.TB, text string) *Document {
	t.Helper()
	doc, err := Parse([]byte(text))
	must(t, err)
	return doc
}

func TestApplyPreservesUneditedBytesInEachEncoding(t *testing.T) {
	const oldChest = `<Entity Id="2" Name="Chest"><Values Name="BlockEntity"><Value Name="Coordinates" Value="4,5,6" /></Values></Entity>`
	expected := strings.NewReplacer(`'1,2,3'`, `'-0.5,9,2.5'`, `"40"`, `"41"`,
		`<Values Name="Texts" />`, `<Values Name="Texts">
        <Values Name="1">
          <Value Name="Point" Type="Point3" Value="7,8,-9" />
        </Values>
      </Values>`,
		`;Oak;9" />`, `;Oak;9" /><Value Name="5" Type="string" Value="0,1,0;Birch;600" />`,
		oldChest, `<Entity Id="40" Guid="f4a43056-d37d-455f-9a43-803260a915a9" Name="Furnace">
      <Values Name="BlockEntity">
        <Value Name="Coordinates" Type="Point3" Value="4,5,6" />
      </Values>
      <Values Name="Furnace">
        <Values Name="Slots" />
      </Values>
    </Entity>`).Replace(sampleXML)
	for name, encode := range fileEncoders {
		doc := mustParse(t, encode(sampleXML))
		e := doc.Edit()
		e.Entities.MoveEntity(doc.ListPlayersAndSpawns()[0], GetFloorCenter(voxel.BlockPos{X: -1, Y: 9, Z: 2}), nil)
		e.RemoveNode(doc.Entries()[0].Node)
		e.Entries.AddEntry(mustNewEntry(doc, voxel.LitFurnace.Cell()), doc.Entries()[0].Pos)
		e.Entries.AddEntry(mustNewEntry(doc, voxel.WoodenPostedSign.Cell()), voxel.BlockPos{X: 7, Y: 8, Z: -9})
		e.Entries.AddEntry(mustNewEntry(doc, voxel.NewCell(voxel.Sapling, 1)), voxel.BlockPos{Y: 1})
		editedDoc, err := e.Apply()
		must(t, err)
		if string(editedDoc.Bytes()) != encode(expected) {
			t.Errorf("%s: actual text:\n%s", name, editedDoc.text)
		}
	}
}

func newUTF16Encoder(order unicode.Endianness) func(string) string {
	return func(text string) string {
		encodedText, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="utf-16"?>` + text)
		return encodedText
	}
}

// fileEncoders holds the encodings in which a text editor can save a project.
var fileEncoders = map[string]func(string) string{
	"plain":     func(s string) string { return s },
	"Notepad":   func(s string) string { return "\uFEFF" + strings.ReplaceAll(s, "\n", "\r\n") + "\r\n" },
	"code page": func(s string) string { return "<?xml version='1.0' encoding='windows-1251'?><!-- \xCC\xE8\xF0 -->" + s },
	"UTF-16":    newUTF16Encoder(unicode.LittleEndian),
	"UTF-16 BE": newUTF16Encoder(unicode.BigEndian),
}

func TestParseDecodesOnlyDeclaredCodePages(t *testing.T) {
	const body = "<Project Name=\"\xCA\xC0\xBD\xE7\"/>"
	for prolog, expected := range map[string]string{`<?xml version="1.0" encoding="GB2312"?>`: "世界", `<?xml version="1.0" encoding="utf-8"?>`: "????", "": "????"} {
		doc := mustParse(t, prolog+body)
		if actual := doc.Root.Attr("Name"); actual != expected || doc.HasInvalidUTF8() != (expected == "????") {
			t.Errorf("%q gives %q; HasInvalidUTF8 is %v", prolog, actual, doc.HasInvalidUTF8())
		}
		e := doc.Edit()
		e.SetAttr(doc.Root, "Added", "ก") // not representable in GB2312
		editedDoc, err := e.Apply()
		must(t, err)
		if editedDoc.Root.Attr("Added") != "ก" || !bytes.HasSuffix(editedDoc.Bytes(), []byte(body[len("<Project"):])) {
			t.Errorf("%q becomes %q", prolog, editedDoc.Bytes())
		}
	}
}

func TestSetValueTwiceAddsOneNode(t *testing.T) {
	doc := mustParse(t, sampleXML)
	e := doc.Edit()
	for _, group := range []string{"Players", "Players", "Other", "Other"} {
		e.SetValue(doc.Root, []string{"Subsystems", group}, "Fresh", "int", "1")
	}
	editedDoc, err := e.Apply()
	must(t, err)
	if strings.Count(editedDoc.text, "Fresh") != 2 {
		t.Errorf("actual text:\n%s", editedDoc.text)
	}
}

func TestEditorSupportsMatricesAndLongTypeNames(t *testing.T) {
	doc := mustParse(t, `<Project><Subsystems><Values Name="Player"><Value Name="SpawnPosition" Type="Microsoft.Xna.Framework.Vector3" Value="1,2,3"/></Values></Subsystems>
<Entities><Entity Name="Player"><Values Name="Body"><Value Name="LocalMatrix" Value="1,0,0,0,0,1,0,0,0,0,1,0,5,60,7,1"/></Values></Entity></Entities></Project>`)
	e := doc.Edit()
	e.Entities.MoveEntity(doc.ListPlayersAndSpawns()[0], GetFloorCenter(doc.ListPlayersAndSpawns()[0].BaseCell().Add(0, 2, 0)), nil)
	e.Entries.AddEntry(mustNewEntry(doc, voxel.Chest.Cell()), voxel.BlockPos{})
	editedDoc, err := e.Apply()
	must(t, err)
	if !strings.Contains(editedDoc.text, `"1,0,0,0,0,1,0,0,0,0,1,0,5.5,62,7.5,1"`) || !strings.Contains(editedDoc.text, `"Game.Point3"`) {
		t.Errorf("actual text:\n%s", editedDoc.text)
	}
}

func TestParseReadsJSONSettingsAndPlayers(t *testing.T) {
	doc := mustParse(t, sampleJSON)
	info, positionedEntities := doc.Subsystem("GameInfo"), doc.ListPlayersAndSpawns()
	if doc.Root.Attr("Version") != "2.4" || info.Text("WorldName") != "Ours" || info.Number("WorldSeed", 0) != -7 || info.Text("On") != "True" {
		t.Errorf("the settings are %+v", info)
	}
	if len(positionedEntities) != 1 || positionedEntities[0].BaseCell() != (voxel.BlockPos{X: 1, Y: 70, Z: -2}) || !doc.IsJSON() {
		t.Errorf("the positioned entities are %+v", positionedEntities)
	}
}

func TestParseRejectsInvalidAndOversizedInput(t *testing.T) {
	for _, c := range []struct{ text, expected string }{
		{" \n", "empty"},
		{"\x00\x00\x00", "no XML"},
		{"<html/>", `not "Project"`},
		{sampleXML[:200], "EOF"},
		{`{"a":1}`, "no Subsystems"},
		{`<!DOCTYPE p [<!ENTITY a "b">]><Project Name="&a;"/>`, "entity"},
		{"<Project>" + strings.Repeat("<a>", maxDepth), "nested"},
		{"<Project>" + strings.Repeat("<a/>", 2*maxNodeCount), "parts"},
		{"<Project" + strings.Repeat(` a=""`, 4*maxNodeCount+1) + "/>", "parts"},
		{strings.Repeat(`{"a":`, maxDepth+1), "nested"},
		{`{"a":[` + strings.Repeat("1,", maxNodeCount+1), "parts"},
	} {
		if _, err := Parse([]byte(c.text)); err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("%.30q gives %v", c.text, err)
		}
	}
	path := filepath.Join(t.TempDir(), "Project.xml")
	must(t, os.WriteFile(path, []byte(sampleXML), 0o666))
	must(t, os.Truncate(path, MaxSize+1))
	if _, err := Read(path); err == nil || !strings.Contains(err.Error(), "128 MiB") {
		t.Errorf("an oversized file gives %v", err)
	}
}

func FuzzXML(f *testing.F) {
	for _, encode := range fileEncoders {
		f.Add([]byte(encode(sampleXML)))
	}
	f.Add([]byte("<Project a='&#27;\x01'/>"))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := Parse(data)
		if err != nil || doc.IsJSON() {
			return
		}
		_ = checkReplacingEntries(t, doc) // an error leaves the document unchanged
	})
}

// checkReplacingEntries replaces all entries by three new ones and moves every position. It returns the error of Apply.
func checkReplacingEntries(t *testing.T, doc *Document) error {
	e, pos := doc.Edit(), voxel.BlockPos{X: 1, Y: 2, Z: 3}
	for _, entry := range doc.Entries() {
		e.Entries.RemoveEntry(entry)
	}
	for _, positionedEntity := range doc.ListPositionedEntities() {
		e.Entities.MoveEntity(positionedEntity, GetFloorCenter(pos), &transform.Transform{Orientation: transform.Orientation{Turns: 1}, To: pos})
	}
	for _, id := range []voxel.ID{voxel.Chest, voxel.WoodenPostedSign, voxel.Sapling} {
		e.Entries.AddEntry(mustNewEntry(doc, id.Cell()), pos)
	}
	editedDoc, err := e.Apply()
	if err != nil {
		return err
	}
	entries := editedDoc.Entries()
	if len(entries) != 3 || slices.ContainsFunc(entries, func(e Entry) bool { return e.Pos != pos }) {
		t.Fatalf("the entries are %v in\n%s", entries, editedDoc.text)
	}
	return nil
}

func mustNewEntry(doc *Document, cell voxel.Cell) Entry {
	entry, isNeeded := doc.NewDefaultEntry(cell)
	if !isNeeded {
		panic("the cell has no entry")
	}
	return entry
}
