package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// Names of the wooded worlds, which are generated from worldSeed.
const (
	smallWorld       = "small"
	forestWorld      = "wooded"
	archiveWorld     = "wooded.scworld"
	largeWorld       = "large"
	largeRegionWorld = "large-regions"
	hugeRegionWorld  = "huge-regions"
)

const worldSeed = 3

// worldCenter is inland, among forests, lakes and mountains.
var worldCenter = voxel.ColumnPos{X: 1024, Z: 1024}

// newCenteredArea returns a square of sideChunks by sideChunks chunks around worldCenter.
func newCenteredArea(sideChunks int) voxel.Area {
	side := sideChunks * voxel.ChunkSide
	return voxel.Area{Min: worldCenter.Add(-side/2, -side/2), Width: side, Depth: side}
}

// worldRecipe describes how to build a benchmark world.
type worldRecipe struct {
	version  voxel.Version
	seed     int32
	area     voxel.Area
	isWooded bool // trees are planted in addition to those of the generator
}

// listWoodedWorlds returns the recipes of the worlds whose size and seed are fixed, by name.
func listWoodedWorlds() map[string]worldRecipe {
	newRecipe := func(version voxel.Version, sideChunks int) worldRecipe {
		return worldRecipe{version, worldSeed, newCenteredArea(sideChunks), true}
	}
	return map[string]worldRecipe{
		smallWorld: newRecipe(voxel.Version22, 10), forestWorld: newRecipe(voxel.Version22, 64), archiveWorld: newRecipe(voxel.Version22, 64),
		largeWorld: newRecipe(voxel.Version22, 128), largeRegionWorld: newRecipe(voxel.Version23, 128), hugeRegionWorld: newRecipe(voxel.Version23, 256),
	}
}

// addGeneratedWorld registers an unedited world of 2.4, sideChunks by sideChunks, and returns its name.
func (b *benchmark) addGeneratedWorld(sideChunks int) string {
	name, side := fmt.Sprintf("generated-%d-%d", b.seed, sideChunks), sideChunks*voxel.ChunkSide
	b.recipes[name] = worldRecipe{version: voxel.Version24, seed: int32(b.seed), area: voxel.Area{Width: side, Depth: side}}
	return name
}

// ensureWorld builds the world name unless it exists, and returns its path joined with elements.
func (b *benchmark) ensureWorld(name string, elements ...string) string {
	path := b.getPath(name)
	if _, err := os.Stat(path); err != nil && b.results.err == nil {
		fmt.Fprintln(os.Stderr, "Building the world", name)
		b.results.recordError(b.recipes[name].buildWorld(path))
	}
	return filepath.Join(path, filepath.Join(elements...))
}

func (r worldRecipe) buildWorld(path string) error {
	center := r.area.Center()
	options := tools.NewWorldOptions{Name: filepath.Base(path), Version: r.version, Seed: r.seed, Area: voxel.NewArea(center, center)}
	w, err := tools.NewWorld(context.Background(), options, nil)
	if err != nil {
		return err
	}
	if err = r.generateTerrain(w); err == nil {
		_, err = w.SaveAs(context.Background(), path, false, nil)
	}
	return errors.Join(err, w.Close())
}

func (b *benchmark) withWorld(name string, action func(*world.World)) {
	w, err := world.Open(b.ensureWorld(name), world.Options{})
	b.results.recordError(err)
	if err == nil {
		action(w)
		b.results.recordError(w.Close())
	}
}

// generateTerrain stores the generated terrain of r.area in w. If r.isWooded, it plants trees at the density of real
// forested worlds.
func (r worldRecipe) generateTerrain(w *world.World) error {
	selection, err := tools.SelectArea(r.area)
	if err != nil {
		return err
	}
	if _, err := tools.Apply(context.Background(), w, tools.Generate{}, selection, tools.Options{}); err != nil || !r.isWooded {
		return err
	}
	_, err = tools.Apply(context.Background(), w, tools.PlantTrees{Density: 15}, selection, tools.Options{SavedOnly: true})
	return err
}
