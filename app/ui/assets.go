package ui

import (
	"io/fs"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"terrace/assets"
)

var assetCache sync.Map

// LoadAsset returns the embedded file called name, or a placeholder icon if it is missing. Repeated calls return
// the same resource, because Fyne uses it as a cache key.
func LoadAsset(name string) fyne.Resource {
	if resource, ok := assetCache.Load(name); ok {
		return resource.(fyne.Resource)
	}
	data, err := fs.ReadFile(assets.Files(), name)
	if err != nil {
		return theme.BrokenImageIcon()
	}
	resource, _ := assetCache.LoadOrStore(name, fyne.NewStaticResource(name, data))
	return resource.(fyne.Resource)
}

// LoadIcon returns assets/icons/name.svg, drawn in the theme's foreground color.
func LoadIcon(name string) fyne.Resource {
	return theme.NewThemedResource(LoadAsset("icons/" + name + ".svg"))
}

// LoadMarkerIcon returns assets/icons/marker-name.svg, in its own colors.
func LoadMarkerIcon(name string) fyne.Resource { return LoadAsset("icons/marker-" + name + ".svg") }
