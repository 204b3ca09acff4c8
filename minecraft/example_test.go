package minecraft_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

// Export an area as a schematic and read it back.
func Example() {
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	check(os.Setenv("TERRACE_HOME", dir)) // keeps temporary files out of the user's data directory

	w, err := world.New(gamestate.InitialSettings{Version: voxel.Version24, Terrain: worldgen.Settings{Mode: "Flat", Level: 5, GroundBlock: voxel.Grass}})
	check(err)
	defer func() { check(w.Close()) }()

	area, path := voxel.Area{Width: 4, Depth: 3}, filepath.Join(dir, "lawn.schem")
	options := minecraft.Options{Chunks: []voxel.ChunkPos{area.Min.Chunk()}, Area: area}
	report, err := minecraft.Export(context.Background(), w.PredictedView(), minecraft.FormatSchematic, path, options)
	check(err)
	structure, _, err := minecraft.ReadSchematic(path, w.Catalogue(), w.Palette())
	check(err)

	fmt.Println(report.Version, structure.Width, structure.Depth, w.Catalogue().Block(structure.Column(0, 0)[5].ID()).Name)
	// Output: 1.21.8 4 3 grass
}

// createExampleWorld saves a flat world of one chunk in directory, and returns its path.
func createExampleWorld(directory string) string {
	ctx, path := context.Background(), filepath.Join(directory, "Lawn.scworld")
	check(os.Setenv("TERRACE_HOME", directory))
	options := tools.NewWorldOptions{Name: "Lawn", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Level: 5, Ground: voxel.Grass, Area: voxel.Area{Width: 16, Depth: 16}}
	w, err := tools.NewWorld(ctx, options, nil)
	check(err)
	_, err = w.SaveAs(ctx, path, false, nil)
	check(errors.Join(err, w.Close()))
	return path
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
