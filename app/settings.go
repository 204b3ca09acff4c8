package app

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terrace/app/ui"
	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/workspace"
)

const (
	settingsFileName = "settings.json"
	settingsVersion  = 1
	maxRecentCount   = 8
)

// settings holds the user's preferences, which are stored as JSON. A field that is missing from the file keeps its
// default.
type settings struct {
	Version              int                   `json:"version"`
	Width                float32               `json:"width"`
	Height               float32               `json:"height"`
	Theme                string                `json:"theme"`
	Language             string                `json:"language"` // a code such as "en", or "" for the system language
	Layer                string                `json:"layer"`
	ShowsGrid            bool                  `json:"grid"`
	ShowsMarkers         bool                  `json:"markers"`
	ShowsPrediction      bool                  `json:"predict"`
	OutlinesSavedTerrain bool                  `json:"markSaved"`
	LastDirectory        string                `json:"folder"` // directory of the file browser's last selection
	RecentWorlds         []recentWorld         `json:"recent"`
	Tools                workspace.Preferences `json:"tools"`

	// DirectoriesByKind has the directory of the last selection for each kind of file browser. It is never nil.
	DirectoriesByKind map[ui.FileKind]string `json:"directories,omitempty"`
	// ViewDistance is the 3D view distance in chunks, or 0 for automatic.
	ViewDistance int `json:"distance,omitempty"`
	// Textures is [worldTextures], [builtInTextures] or the path of a texture pack.
	Textures string `json:"textures,omitempty"`

	IsLegendCollapsed bool `json:"legendFolded"`

	isReadOnly bool // true if the file is unreadable or from a later release, and must not be overwritten
}

type recentWorld struct {
	Path string `json:"path"`
	Name string `json:"name"`
}

func newDefaultSettings() *settings {
	return &settings{
		Version: settingsVersion, Width: 1200, Height: 760, Layer: "terrain", ShowsMarkers: true, ShowsPrediction: true, OutlinesSavedTerrain: true,
		Tools: workspace.DefaultPreferences(), DirectoriesByKind: map[ui.FileKind]string{},
	}
}

// loadSettings reads settings.json. It never returns nil settings: on error it returns the defaults, and renames a
// malformed file to settings.json.broken.
func loadSettings() (*settings, error) {
	path, err := datadir.Path(settingsFileName)
	if err != nil {
		return newDefaultSettings(), err
	}
	s := newDefaultSettings()
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	isRead := err == nil
	if isRead {
		data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data) // Notepad may write a byte order mark or UTF-16
	}
	if err == nil {
		err = json.Unmarshal(data, s)
	}
	if err != nil {
		s = newDefaultSettings()
		s.isReadOnly = !isRead || os.Rename(path, path+".broken") != nil
		return s, message.Errorf("the settings in %s cannot be read, so Terrace starts with fresh ones: %w", path, err)
	}
	if s.DirectoriesByKind == nil { // the file has a JSON null
		s.DirectoriesByKind = map[ui.FileKind]string{}
	}
	s.isReadOnly = s.Version > settingsVersion
	s.Width, s.Height = min(max(s.Width, 800), 8000), min(max(s.Height, 560), 8000)
	return s, nil
}

// prepareWrite returns a function that stores the current values of s, and may be called on any goroutine.
func (s *settings) prepareWrite() func() error {
	data, encodeErr := json.MarshalIndent(s, "", "  ")
	isReadOnly := s.isReadOnly
	return func() error {
		path, err := datadir.Path(settingsFileName)
		if err := errors.Join(encodeErr, err); err != nil || isReadOnly {
			return err
		}
		return disk.WriteOutputFile(path, true, disk.BytesContents(append(data, '\n')))
	}
}

func (s *settings) addRecent(entry recentWorld) {
	otherWorlds := slices.DeleteFunc(s.RecentWorlds, func(r recentWorld) bool { return r.Path == entry.Path })
	s.RecentWorlds = append([]recentWorld{entry}, otherWorlds[:min(len(otherWorlds), maxRecentCount-1)]...)
}
