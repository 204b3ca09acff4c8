package ui

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
)

//go:embed itemicons.txt
var itemIconsText string

// itemIconTable is the parsed content of itemicons.txt.
type itemIconTable struct {
	shapes, overlays, colors map[string]string
	// rules is in file order; the first match applies.
	rules []itemIconRule
	// overlayRules match the names of property choices. Their shape is a key of overlays.
	overlayRules []itemIconRule
}

type itemIconRule struct{ pattern, shape, color string }

func (r itemIconRule) matchesName(name string) bool {
	suffix, isPattern := strings.CutPrefix(r.pattern, "*")
	return r.pattern == name || isPattern && strings.HasSuffix(name, suffix)
}

var loadItemIconTable = sync.OnceValue(func() itemIconTable {
	table := itemIconTable{shapes: map[string]string{}, overlays: map[string]string{}, colors: map[string]string{}}
	for line := range strings.Lines(itemIconsText) {
		switch fields := strings.SplitN(strings.TrimSpace(line), " ", 3); fields[0] {
		case "shape":
			table.shapes[fields[1]] = fields[2]
		case "overlay":
			table.overlays[fields[1]] = fields[2]
		case "choice":
			for pattern := range strings.FieldsSeq(fields[2]) {
				table.overlayRules = append(table.overlayRules, itemIconRule{pattern: pattern, shape: fields[1]})
			}
		case "colour":
			table.colors[fields[1]] = fields[2]
		case "item":
			for word := range strings.FieldsSeq(fields[2]) {
				pattern, color, _ := strings.Cut(word, "=")
				table.rules = append(table.rules, itemIconRule{pattern, fields[1], color})
			}
		}
	}
	return table
})

// newItemIcon returns the SVG icon of the item called name, or nil if no rule matches. A non-empty paintColor, in
// hexadecimal RGB, overrides the item's default color. choiceNames select an overlay.
func newItemIcon(name, paintColor string, choiceNames ...string) fyne.Resource {
	table, overlay := loadItemIconTable(), ""
	for _, rule := range table.overlayRules {
		if slices.ContainsFunc(choiceNames, rule.matchesName) {
			overlay = rule.shape
		}
	}
	for _, rule := range table.rules {
		if rule.matchesName(name) {
			material, _, _ := strings.Cut(name, "_")
			color := cmp.Or(paintColor, rule.color, table.colors[material])
			svg := strings.Replace(table.shapes["frame"], "SHAPE", strings.ReplaceAll(table.shapes[rule.shape], "MAIN", "#"+color)+table.overlays[overlay], 1)
			return fyne.NewStaticResource(rule.shape+color+overlay+".svg", []byte(svg)) // Fyne caches images by resource name
		}
	}
	return nil
}
