package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/app/demo"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/minecraft"
	"terrace/voxel"
)

func TestImportedSamplesPassCheck(t *testing.T) {
	targetPath := createFlatWorld(t)
	entries, err := os.ReadDir(samples.GetPath(t, "imports"))
	worldtest.Must(t, err)
	for i, entry := range entries {
		sourcePath := samples.GetPath(t, "imports/"+entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "java"), strings.HasPrefix(entry.Name(), "bedrock"):
			outPath := filepath.Join(t.TempDir(), "New")
			runCLI(t, 0, "import", sourcePath, "--out", outPath, "--game", []string{"2.4", "2.2", "1.28"}[i%3])
			runCLI(t, 0, "check", outPath)
		case entry.Name() != "sources.tsv":
			runCLI(t, 0, "paste", targetPath, sourcePath, "--at", "0,65,0", "--builds", "clear")
			runCLI(t, 0, "check", targetPath)
		}
	}
}

func TestImportBlendsBorderWithGeneratedTerrain(t *testing.T) {
	worldtest.SetTempHome(t)
	sourcePath, outPath := samples.GetPath(t, "imports/java-1.16"), filepath.Join(t.TempDir(), "New.scworld")
	area := voxel.NewArea(voxel.ColumnPos{X: 165, Z: -140}, voxel.ColumnPos{X: 250, Z: -61})
	runCLI(t, 0, "import", sourcePath, "--out", outPath, "--area", area.String(), "--seed", "3", "--ores=false")
	w := worldtest.Open(t, outPath, true)
	terrain, catalog, heightDeltaSum := worldtest.TakeSnapshot(t, w), w.Catalogue(), 0
	for x := area.Min.X; x <= area.Max().X; x++ {
		insideY, outsideY := catalog.GroundY(terrain.Column(voxel.ColumnPos{X: x, Z: area.Min.Z})), catalog.GroundY(terrain.Column(voxel.ColumnPos{X: x, Z: area.Min.Z - 1}))
		heightDeltaSum += max(insideY-outsideY, outsideY-insideY)
	}
	spawn := *w.Info().StartPosition()
	if heightDeltaSum > area.Width || !w.Prediction().IsExact || !area.Contains(spawn.Column()) || !catalog.Block(terrain.Cell(spawn.Add(0, -1, 0)).ID()).Collides || catalog.Block(terrain.Cell(spawn).ID()).Collides {
		t.Errorf("sum of height steps at the border = %d, spawn = %v, prediction = %v", heightDeltaSum, spawn, w.Prediction())
	}

	// Border blending only adds leaves to the imported columns, so they otherwise equal a paste of the same area.
	pasteTargetPath := createFlatWorld(t)
	runCLI(t, 0, "paste", pasteTargetPath, sourcePath, "--area", area.String(), "--heights", "0,250", "--at", "165,2,-140")
	pastedTerrain, mismatchCount := worldtest.TakeSnapshot(t, worldtest.Open(t, pasteTargetPath, true)), 0
	for pos := range area.Columns() {
		for y := 2; y < 252; y++ {
			cell, pastedCell := terrain.Cell(pos.At(y)), pastedTerrain.Cell(pos.At(y))
			isAddedLeaves := pastedCell == 0 && catalog.Kind(cell) == voxel.KindLeaves
			if cell.ID() != pastedCell.ID() && !isAddedLeaves {
				mismatchCount++
			}
		}
	}
	const maxPlugCount = 3 // only the import closes the caves at its edge against generated magma
	if mismatchCount > maxPlugCount {
		t.Errorf("%d cells differ", mismatchCount)
	}
}

func TestImportAddsOresToNaturalTerrainByDefault(t *testing.T) {
	worldtest.SetTempHome(t)
	for flag, expectsSaltpeter := range map[string]bool{"--seed=3": true, "--ores=false": false} {
		outPath := filepath.Join(t.TempDir(), "New")
		runCLI(t, 0, "import", samples.GetPath(t, "imports/java-1.16"), "--out", outPath, "--area", "165,-140,250,-61", "--seed=3", flag)
		positions := worldtest.TakeSnapshot(t, worldtest.Open(t, outPath, true)).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.SaltpeterOre })
		area := voxel.NewArea(voxel.ColumnPos{X: 165, Z: -140}, voxel.ColumnPos{X: 250, Z: -61})
		if actual := slices.ContainsFunc(positions, func(pos voxel.BlockPos) bool { return area.Contains(pos.Column()) }); actual != expectsSaltpeter {
			t.Errorf("%s: has saltpeter = %t, expected %t", flag, actual, expectsSaltpeter)
		}
	}
}

// saveDemoWorld saves the demo world, which has a sea and a cottage with a sign and a filled chest, and returns
// its path.
func saveDemoWorld(t *testing.T) string {
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "Demo")
	w, err := demo.New(t.Context())
	worldtest.Must(t, err)
	_, err = w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, errors.Join(err, w.Close()))
	return path
}

func TestBedrockRoundTripKeepsChestsAndSigns(t *testing.T) {
	originalPath, bedrockPath, reimportedPath := saveDemoWorld(t), filepath.Join(t.TempDir(), "Home.mcworld"), filepath.Join(t.TempDir(), "Back")
	runCLI(t, 0, "export", originalPath, "--out", bedrockPath)
	originalArchive := readFile(t, bedrockPath)
	runCLI(t, 1, "import", bedrockPath, "--out", bedrockPath, "--force")
	runCLI(t, 0, "import", bedrockPath, "--out", reimportedPath)
	runCLI(t, 0, "check", reimportedPath)
	originalDetails, actual := worldtest.Open(t, originalPath, true).Details(), worldtest.Open(t, reimportedPath, true).Details()
	for pos, detail := range originalDetails {
		if !slices.Equal(actual[pos].Items, detail.Items) || strings.Join(actual[pos].Lines, "") != strings.Join(detail.Lines, "") {
			t.Errorf("detail at %v: expected %v, actual %v", pos, detail, actual[pos])
		}
	}
	if len(originalDetails) == 0 || readFile(t, bedrockPath) != originalArchive {
		t.Error("the demo world has no details, or import modified its source")
	}
}

func TestPasteAcceptsUnusualValidSchematics(t *testing.T) {
	path := createFlatWorld(t)
	for name, expected := range map[string]string{"no-version.schem": "", "oak-wood.schem": "", "zipped-schematic.zip": "painted planks", "waterlogged.schem": "water inside stairs"} {
		_, output := runCLI(t, 0, "paste", path, samples.GetPath(t, "faults/"+name), "--at", "0,65,0", "--dry-run")
		if !strings.Contains(output, expected) || strings.Contains(output, "  oak wood  ") && name == "oak-wood.schem" {
			t.Errorf("%s: %q", name, output)
		}
	}
}

func TestExportAcceptsVersionAliases(t *testing.T) {
	path, outDir := saveIsland(t, "Home"), t.TempDir()
	output, _ := runCLI(t, 0, "export", path, "--format", "packet", "--minecraft", "26.1.2", "--light-packets", "--area", "0,0,15,15", "--out", outDir)
	if _, err := os.Stat(filepath.Join(outDir, "l.0.0.bin")); err != nil || !strings.Contains(output, "26.1") {
		t.Errorf("stdout = %q, light packet error = %v", output, err)
	}
	runCLI(t, 1, "export", path, "--format", "packet", "--minecraft", "1.9", "--light-packets", "--dry-run")
	runCLI(t, 0, "export", path, "--format", "packet", "--minecraft", "1.21.6", "--dry-run")
	runCLI(t, 1, "export", path, "--format", "world", "--minecraft", "1.21.6", "--dry-run")
}

func TestPasteFromWorldIsIndependentOfSourceHeight(t *testing.T) {
	originalPath, targetPath, digests := saveIsland(t, "Home"), createFlatWorld(t), map[string]bool{}
	for _, offset := range []string{"-64", "0", "200"} {
		javaPath, outPath := filepath.Join(t.TempDir(), "java"), filepath.Join(t.TempDir(), "out")
		runCLI(t, 0, "export", originalPath, "--format", "world", "--y-offset", offset, "--out", javaPath)
		runCLI(t, 0, "paste", targetPath, javaPath, "--area", "0,0,15,15", "--at", "0,70,0", "--out", outPath)
		digests[worldtest.ComputeDigest(t, worldtest.Open(t, outPath, true))] = true
	}
	if len(digests) != 1 {
		t.Errorf("three y offsets produced %d distinct digests, expected 1", len(digests))
	}
}

func TestOutputInsideSourceThroughSymlinkIsRejected(t *testing.T) {
	originalPath, javaPath, linkPath := saveIsland(t, "Home"), filepath.Join(t.TempDir(), "java"), filepath.Join(t.TempDir(), "link")
	runCLI(t, 0, "export", originalPath, "--format", "world", "--out", javaPath)
	if err := os.Symlink(filepath.Join(javaPath, "region"), linkPath); err != nil {
		t.Skip(err)
	}
	outPath := filepath.Join(linkPath, "New.scworld")
	runCLI(t, 1, "import", javaPath, "--out", outPath)
	runCLI(t, 1, "paste", originalPath, javaPath, "--area", "0,0,15,15", "--at", "0,70,0", "--out", outPath)
}

func TestExportOnlyBuildsOmitsTerrain(t *testing.T) {
	originalPath, packPath := saveDemoWorld(t), filepath.Join(t.TempDir(), "house.mcpack")
	runCLI(t, 2, "export", originalPath, "--format", "world", "--only", "builds", "--dry-run")
	runCLI(t, 0, "export", originalPath, "--area", "1,-11,16,1", "--only", "builds", "--out", packPath)
	house, _, err := minecraft.ReadSchematic(packPath, voxel.NewCatalogue(voxel.Version24), voxel.DefaultPalette())
	worldtest.Must(t, err)
	counts := map[voxel.ID]int{}
	for pos := range (voxel.Area{Width: house.Width, Depth: house.Depth}).Columns() {
		for _, cell := range house.Column(pos.X, pos.Z) {
			counts[cell.ID()]++
		}
	}
	if house.Height > 20 || counts[voxel.Planks] == 0 || counts[voxel.Dirt]+counts[voxel.Bedrock] > 0 || len(house.Details) != 2 {
		t.Errorf("height = %d, block counts = %v, detail count = %d", house.Height, counts, len(house.Details))
	}
}
