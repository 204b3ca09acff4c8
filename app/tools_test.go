package app

import (
	"io/fs"
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"

	"terrace/app/panels"
	"terrace/assets"
	"terrace/dev/worldtest"
)

func TestEveryToolHasGroupIconAndUniqueShortcut(t *testing.T) {
	worldtest.SetTempHome(t)
	application := test.NewTempApp(t)
	w := newWindow(application, application.NewWindow(""), func(func()) {}) // the test driver has no UI thread
	defer w.Runner.Shutdown()
	var groupedTools []panels.Tool
	entryCount := 0
	for _, group := range panels.ListGroups() {
		groupedTools = append(groupedTools, group.ListTools()...)
		entryCount += len(group.Entries)
	}
	if entryCount > 16 {
		t.Errorf("the toolbox has %d entries, expected at most 16", entryCount)
	}
	for _, tool := range panels.ListTools(nil) {
		if !slices.ContainsFunc(groupedTools, func(other panels.Tool) bool { return other.ID == tool.ID }) {
			t.Errorf("%s is in no group", tool.ID)
		}
		if _, err := fs.Stat(assets.Files(), "icons/"+tool.ID+".svg"); err != nil {
			t.Error(err)
		}
		commandsWithKey := slices.DeleteFunc(slices.Clone(w.menus.commands), func(c *command) bool { return c.key != tool.Key })
		if tool.Key != 0 && len(commandsWithKey) != 1 {
			t.Errorf("%d commands have the shortcut of tool %s, expected 1", len(commandsWithKey), tool.ID)
		}
	}
}
