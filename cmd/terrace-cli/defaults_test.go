package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools/spec"
	"terrace/voxel"
)

func TestEveryFlagDefaultEqualsGUIDefault(t *testing.T) {
	for _, tool := range spec.All() {
		for _, param := range tool.Params() {
			info := param.Metadata()
			if numberParam, isNumber := param.(spec.Number); info.Required || info.Optional || overridesSwitch(param) || isNumber && numberParam.DefaultFunc != nil {
				continue
			}
			switch param.(type) {
			case spec.Number, spec.Switch, spec.Choice:
				guiDefaults := spec.Values{}
				param.Reset(guiDefaults, spec.Environment{})
				if getFlagDefault(param) != guiDefaults[info.Key] {
					t.Errorf("%s, %s: CLI default = %d, GUI default = %d", tool.ID, info.Key, getFlagDefault(param), guiDefaults[info.Key])
				}
			}
		}
	}
}

func TestClimatePresetChangesSoilAndSnowAndNumbersDoNot(t *testing.T) {
	worldtest.SetTempHome(t)
	runScript(t, filepath.Join(t.TempDir(), "Flat"), `
		new W --terrain flat --area 0,0,15,15
		climate W --temperature 15 --humidity 0 --json => "cells": 0
		climate W --temperature 0 --json => "cells": 0
		climate W --preset desert --soil=false --json => "cells": 0
		climate W --preset tundra --snow=false --json => "cells": 0
		climate W --preset tundra
		count W => 256 snow
		climate W --preset desert
		count W --heights 64,65 => 256 sand
		climate W --temperature 0 --snow
		count W => 256 snow`)
}

func TestExportFillsGapsAndAddsSeaByDefault(t *testing.T) {
	worldtest.SetTempHome(t)
	path, outPath := samples.GetPath(t, "worlds/punemiau.scworld"), filepath.Join(t.TempDir(), "Java")
	savedChunks := worldtest.Open(t, path, true).Chunks()
	runScript(t, path, fmt.Sprintf(`
		export W --dry-run --unsaved skip => 228 chunks
		export W --dry-run => %s
		export W --area 2400,5800,2415,5815 --out %s`, message.Count(int(voxel.ComputeBounds(savedChunks).ChunkCount()), "chunk"), outPath))
	file, err := os.Open(filepath.Join(outPath, "level.dat"))
	worldtest.Must(t, err)
	reader, err := gzip.NewReader(file)
	worldtest.Must(t, err)
	levelData, err := io.ReadAll(reader)
	worldtest.Must(t, errors.Join(err, file.Close()))
	if !strings.Contains(string(levelData), "minecraft:water") {
		t.Error("level.dat has no layer of water")
	}
}

func TestExportOfScatteredChunksFillsMargins(t *testing.T) {
	worldtest.SetTempHome(t)
	runScript(t, filepath.Join(t.TempDir(), "Flat"), `
		new W --terrain flat --area 0,0,15,15
		generate W --area 90000,90000,90000,90000
		export W --dry-run => 162 chunks => scattered over 90016 by 90016 blocks`)
}

func TestExtensionOfOutSelectsFormatOrIsRefused(t *testing.T) {
	worldtest.SetTempHome(t)
	dir := t.TempDir()
	path := filepath.Join(t.TempDir(), "Flat")
	runCLI(t, 0, "new", path, "--terrain", "flat", "--area", "0,0,15,15")
	for _, name := range []string{"x.schematic", "x.nbt", "x.zip", "x.scworld"} {
		runCLI(t, 2, "export", path, "--out", filepath.Join(dir, name))
	}
	runCLI(t, 2, "export", path, "--format", "world", "--out", filepath.Join(dir, "x.schem"))
	runCLI(t, 1, "export", path, "--format", "packet", "--out", filepath.Join(dir, "x.zip"))
	runCLI(t, 2, "raise", path, "--by", "1", "--out", filepath.Join(dir, "x.mcworld"))
	runCLI(t, 2, "new", filepath.Join(dir, "x.schem"), "--force")
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("rejected commands wrote %v", entries)
	}
	runCLI(t, 0, "export", path, "--out", filepath.Join(dir, "x.SCHEM"))
	runCLI(t, 0, "raise", path, "--by", "1", "--out", filepath.Join(dir, "y.zip"))
	if !strings.HasPrefix(readFile(t, filepath.Join(dir, "x.SCHEM")), "\x1f\x8b") || !strings.HasPrefix(readFile(t, filepath.Join(dir, "y.zip")), "PK") || readGroundY(t, filepath.Join(dir, "y.zip"), 3, 3) != 65 {
		t.Error("the schematic is not gzip, or the zip is not the raised world")
	}
}
