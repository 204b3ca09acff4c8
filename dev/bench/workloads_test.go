package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/exchange"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/world"
)

func findWorkload(label string) (workload, bool) {
	workloads := listWorkloads()
	if i := slices.IndexFunc(workloads, func(w workload) bool { return w.label == label }); i >= 0 {
		return workloads[i], true
	}
	return workload{}, false
}

func TestEveryActionHasRow(t *testing.T) {
	for _, tool := range spec.All() {
		for i, action := range tool.Actions {
			w, hasWorkload := findWorkload(getCommandName(action.Command.Usage))
			hasBrushCase := slices.ContainsFunc(listBrushCases(), func(c brushCase) bool { return c.tool == tool && c.actionIndex == i })
			if hasWorkload != (action.Command.Usage != "") || hasBrushCase != tool.IsBrush() || !hasWorkload && !hasBrushCase {
				t.Errorf("action %d of %s: hasWorkload = %t, hasBrushCase = %t", i, tool.ID, hasWorkload, hasBrushCase)
			}
			for _, param := range action.Params {
				info := param.Metadata()
				if flagName := "--" + cmp.Or(info.Flag, info.Key); hasWorkload && info.Required && !slices.Contains(strings.Fields(w.commandLine), flagName) {
					t.Errorf("%q lacks the required flag %s; add it to toolFlags", w.commandLine, flagName)
				}
			}
		}
	}
}

func TestEveryFormatHasRow(t *testing.T) {
	for _, format := range exchange.Exports() {
		if _, isFound := findWorkload("export " + string(format.Export.Kind)); !isFound {
			t.Errorf("no workload exports %s", format.Export.Kind)
		}
	}
	for _, format := range exchange.Imports() {
		readsFormat := func(w workload) bool {
			return w.source != nil && slices.Contains(format.Extensions, filepath.Ext(w.source.commandLine))
		}
		if !slices.ContainsFunc(listWorkloads(), readsFormat) {
			t.Errorf("no workload reads any of %v", format.Extensions)
		}
	}
}

func TestEverySpeedupTargetHasWorkload(t *testing.T) {
	for label := range speedupTargets {
		if _, isFound := findWorkload(label); !isFound {
			t.Errorf("no workload has the label %q", label)
		}
	}
}

func TestEveryBrushCaseStartsStroke(t *testing.T) {
	worldtest.SetTempHome(t)
	b := &benchmark{config: config{dir: t.TempDir(), seed: 1}, recipes: listWoodedWorlds()}
	name := b.addGeneratedWorld(2)
	b.withWorld(name, func(w *world.World) {
		for _, c := range listBrushCases() {
			op, brush, err := c.buildOperation(w)
			worldtest.Must(t, err)
			stroke, err := tools.NewStroke(t.Context(), w, op, brush, tools.Options{})
			worldtest.Must(t, err)
			if _, err := stroke.End(); err != nil || brush.Radius != c.radius {
				t.Errorf("%s: radius = %d, err = %v", c.formatLabel(), brush.Radius, err)
			}
		}
	})
	worldtest.Must(t, b.results.err)
	if _, err := os.Stat(b.getPath(smallWorld)); err == nil {
		t.Errorf("the world %s was built without being used", smallWorld)
	}
}
