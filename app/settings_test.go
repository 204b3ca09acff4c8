package app

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terrace/dev/worldtest"
)

func writeSettings(t *testing.T, text string) string {
	worldtest.SetTempHome(t)
	path := filepath.Join(os.Getenv("TERRACE_HOME"), settingsFileName)
	worldtest.Must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestLoadSettingsReadsVersion1(t *testing.T) {
	writeSettings(t, `{"version": 1, "width": 1100, "height": 700, "theme": "dark", "language": "ru", "layer": "humidity", "grid": true,
		"recent": [{"path": "/worlds/Мир.scworld", "name": "Мир"}], "tools": {"radius": 7, "square": true, "falloff": 2, "climateMode": 1}}`)
	s, err := loadSettings()
	worldtest.Must(t, err)
	worldtest.Must(t, s.prepareWrite()())
	s, err = loadSettings()
	worldtest.Must(t, err)
	if s.Width != 1100 || s.Theme != "dark" || s.Language != "ru" || s.Layer != "humidity" || !s.ShowsGrid || s.RecentWorlds[0].Name != "Мир" ||
		s.Tools.Radius != 7 || !s.Tools.Square || s.Tools.Falloff != 2 {
		t.Errorf("settings after a round trip = %+v, expected the values of the version 1 file", s)
	}
}

func TestSettingsStoreDirectoriesByKindAndKeepLastDirectory(t *testing.T) {
	writeSettings(t, `{"version": 1, "folder": "/old", "directories": null}`)
	s, err := loadSettings()
	worldtest.Must(t, err)
	s.DirectoriesByKind["brush-image"] = "/brushes"
	worldtest.Must(t, s.prepareWrite()())
	s, err = loadSettings()
	worldtest.Must(t, err)
	if s.LastDirectory != "/old" || s.DirectoriesByKind["brush-image"] != "/brushes" {
		t.Errorf("LastDirectory = %q and DirectoriesByKind = %v, expected /old and /brushes", s.LastDirectory, s.DirectoriesByKind)
	}
}

func TestSettingsSavePreservesNewerOrMalformedFile(t *testing.T) {
	for text, expectedSuffix := range map[string]string{`{"version": 2, "novelty": 1}`: "", `{"version": 1, "recent": [`: ".broken"} {
		path := writeSettings(t, text)
		s, err := loadSettings()
		worldtest.Must(t, s.prepareWrite()())
		if content, _ := os.ReadFile(path + expectedSuffix); string(content) != text || (err != nil) != (expectedSuffix != "") {
			t.Errorf("file content %s: preserved content = %s, load error = %v", text, content, err)
		}
	}
}

func TestCollectCrashLogsReportsCrashOnce(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"a" + pendingLogSuffix: "panic", "running" + pendingLogSuffix: ""} {
		worldtest.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	if firstPath, secondPath := collectCrashLogs(dir), collectCrashLogs(dir); firstPath != filepath.Join(dir, "a.txt") || secondPath != "" {
		t.Errorf("collectCrashLogs returned %q and then %q, expected a.txt and then \"\"", firstPath, secondPath)
	}
}

func TestRunWithoutDisplayReturnsError(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only X11 can lack a display")
	}
	t.Setenv("DISPLAY", "")
	if err := Run(""); err == nil || !strings.Contains(err.Error(), "terrace-cli") {
		t.Error(err)
	}
}

// The test file was written by release 16e37c5, with every setting at a non-default value.
func TestSettingsRoundTripPreservesReleasedValues(t *testing.T) {
	releasedJSON, err := os.ReadFile("testdata/settings-16e37c5.json")
	worldtest.Must(t, err)
	path := writeSettings(t, string(releasedJSON))
	s, err := loadSettings()
	worldtest.Must(t, err)
	worldtest.Must(t, s.prepareWrite()())
	writtenJSON, err := os.ReadFile(path)
	worldtest.Must(t, err)
	var releasedSettings, writtenSettings map[string]any
	worldtest.Must(t, json.Unmarshal(releasedJSON, &releasedSettings))
	worldtest.Must(t, json.Unmarshal(writtenJSON, &writtenSettings))
	delete(writtenSettings, "legendFolded")
	delete(releasedSettings, "toldOfCreation") // recorded that a dialog was seen, and is no setting
	toolsBefore, toolsAfter := releasedSettings["tools"].(map[string]any), writtenSettings["tools"].(map[string]any)
	for oldKey, expected := range migratedToolValues {
		if actual := toolsAfter["byTool"].(map[string]any)[expected.tool].(map[string]any)[expected.key]; actual != expected.value {
			t.Errorf("%s=%v became %v, expected %+v", oldKey, toolsBefore[oldKey], actual, expected)
		}
		delete(toolsBefore, oldKey)
	}
	delete(toolsBefore, "flattenToStart") // reset whenever a world is opened
	delete(toolsAfter, "byTool")
	if !reflect.DeepEqual(releasedSettings, writtenSettings) {
		t.Errorf("unmigrated settings changed in a round trip:\nbefore: %v\nafter: %v", releasedSettings, writtenSettings)
	}
}

// migratedToolValues maps each legacy tool key in that file to its current tool, key and value.
var migratedToolValues = map[string]struct {
	tool, key string
	value     float64
}{
	"strength":      {"raise", "strength", 61},
	"softness":      {"flatten", "softness", 22},
	"raiseSoftness": {"raise", "softness", 71},
	"flattenMode":   {"flatten", "mode", 2},
	"clearSite":     {"flatten", "vegetation", 1},
	"clearSculpt":   {"raise", "vegetation", 0},
	"lower":         {"raise", "direction", 1},
	"raiseBy":       {"raise", "by", 9},
	"smoothReach":   {"smooth", "reach", 5},
	"roughness":     {"roughen", "amount", 8},
	"bumpSize":      {"roughen", "size", 20},
	"erosion":       {"erode", "amount", 4},
	"rampWidth":     {"ramp", "width", 11},
	"rampBlend":     {"ramp", "rim", 2},
	"surfaceDepth":  {"surface", "depth", 6},
	"treeDensity":   {"trees", "density", 55},
	"climateMode":   {"temperature", "mode", 1},
	"nudge":         {"temperature", "nudge", -3},
	"temperature":   {"temperature", "value", 1},
	"humidity":      {"humidity", "value", 14},
	"preset":        {"climate", "preset", 4},
	"soil":          {"climate", "soil", 0},
	"snow":          {"climate", "snow", 1},
}

func TestLoadSettingsAcceptsByteOrderMark(t *testing.T) {
	const text = "\uFEFF" + `{"version":1,"language":"ru"}`
	utf16Text, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	for _, data := range []string{text, utf16Text} {
		dir := t.TempDir()
		t.Setenv("TERRACE_HOME", dir)
		if err := os.WriteFile(filepath.Join(dir, settingsFileName), []byte(data), 0o666); err != nil {
			t.Fatal(err)
		}
		if s, err := loadSettings(); err != nil || s.Language != "ru" {
			t.Errorf("Language = %q, error = %v; expected \"ru\"", s.Language, err)
		}
	}
}
