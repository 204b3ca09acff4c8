package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// buildZip stores the five bytes "hello" under each header, regardless of the declared size.
func buildZip(t testing.TB, headers ...zip.FileHeader) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, h := range headers {
		h.CompressedSize64, h.UncompressedSize64 = 5, max(h.UncompressedSize64, 1)
		entry, err := w.CreateRaw(&h)
		must(t, err)
		_, err = io.WriteString(entry, "hello")
		must(t, err)
	}
	must(t, w.Close())
	return data.Bytes()
}

func newValidHeader(name string) zip.FileHeader {
	return zip.FileHeader{Name: name, UncompressedSize64: 5, CRC32: 0x3610A686}
}

func listEntriesInBytes(data []byte) ([]Entry, error) {
	return ListEntries(bytes.NewReader(data), int64(len(data)))
}

func TestListEntriesNormalizesNames(t *testing.T) {
	for storedName, expected := range map[string]string{
		`World\Project.xml`:       "World/Project.xml",
		"/Project.xml":            "Project.xml",
		"./a/../Project.xml":      "Project.xml",
		"Мир/a":                   "Мир/a",
		"\xCA\xC0\xBD\xE7\\a":     "世界/a",
		"\xCA\xC0\xD5\x5C/a":      "世誠/a", // a character whose second byte is a backslash
		"M\x81nchen/caf\x82.skin": "München/café.skin",
	} {
		entries, err := listEntriesInBytes(buildZip(t, newValidHeader("__MACOSX/._a"), newValidHeader("a/.DS_Store"), newValidHeader(storedName)))
		if err != nil || len(entries) != 1 || entries[0].Name != expected {
			t.Errorf("%q gives %v, %v", storedName, entries, err)
		}
	}
}

func TestListEntriesRejectsUnsafeArchives(t *testing.T) {
	tooManyHeaders := make([]zip.FileHeader, maxEntryCount+1)
	for i := range tooManyHeaders {
		tooManyHeaders[i].Name = strconv.Itoa(i)
	}
	for _, c := range []struct {
		expected string
		headers  []zip.FileHeader
	}{
		{"outside", []zip.FileHeader{newValidHeader("../a")}},
		{"outside", []zip.FileHeader{newValidHeader(`a\..\..\b`)}},
		{"outside", []zip.FileHeader{newValidHeader(`C:\a`)}},
		{"password", []zip.FileHeader{{Name: "a", Flags: 1}}},
		{"times its size", []zip.FileHeader{{Name: "a", UncompressedSize64: 1 << 30}}},
		{"20 GiB", []zip.FileHeader{{Name: "a", UncompressedSize64: 1 << 63}, {Name: "b", UncompressedSize64: 1 << 63}}},
		{"more than 65535 files", tooManyHeaders},
	} {
		if _, err := listEntriesInBytes(buildZip(t, c.headers...)); err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("%s gives %v, expected %q", c.headers[0].Name, err, c.expected)
		}
	}
	if _, err := ListEntries(nil, maxArchiveSize+1); err == nil || !strings.Contains(err.Error(), "8 GiB") {
		t.Errorf("an oversized archive gives %v", err)
	}
}

func TestExtractStopsAtDeclaredSize(t *testing.T) {
	entries, err := listEntriesInBytes(buildZip(t, zip.FileHeader{Name: "a", UncompressedSize64: 2}))
	must(t, err)
	target := filepath.Join(t.TempDir(), "a")
	err = entries[0].Extract(t.Context(), target)
	if data, _ := os.ReadFile(target); !errors.Is(err, ErrDamaged) || len(data) > 2 {
		t.Errorf("extracted %q with error %v", data, err)
	}
}

func TestPackRejectsFilesThatNeedZip64(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "a"), nil, 0o666))
	must(t, os.Truncate(filepath.Join(dir, "a"), 1<<32))
	var out bytes.Buffer
	if err := Pack(t.Context(), dir, []string{"a"})(&out); !errors.Is(err, ErrTooLarge) || out.Len() > 0 {
		t.Errorf("wrote %d bytes with error %v", out.Len(), err)
	}
}

func FuzzArchive(f *testing.F) {
	f.Add(buildZip(f, newValidHeader("Project.xml"), newValidHeader(`Regions\Region 0,0.dat`)))
	f.Add(buildZip(f, newValidHeader("\xCA\xC0/\x81"), zip.FileHeader{Name: "b", Method: zip.Deflate}))
	target := filepath.Join(f.TempDir(), "entry")
	f.Fuzz(func(t *testing.T, data []byte) {
		entries, _ := listEntriesInBytes(data)
		for _, entry := range entries {
			if !filepath.IsLocal(entry.Name) || strings.Contains(entry.Name, `\`) || entry.Size > int64(len(data))*maxCompressionRatio {
				t.Fatalf("%q of %d bytes is listed", entry.Name, entry.Size)
			}
			err := entry.Extract(t.Context(), target)
			info, statErr := os.Stat(target)
			must(t, statErr)
			if info.Size() > entry.Size || err == nil && info.Size() != entry.Size {
				t.Fatalf("%d bytes unpack to %d (%v)", entry.Size, info.Size(), err)
			}
		}
	})
}
