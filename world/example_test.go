package world_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/storage"
	"terrace/worldgen"
)

// Create a world, put a chest on its generated terrain, and save it as an archive.
func Example() {
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	check(os.Setenv("TERRACE_HOME", dir)) // the data directory for backups and temporary files

	w, err := world.New(gamestate.InitialSettings{Name: "Example", Version: voxel.Version24, Terrain: worldgen.Settings{Mode: "Flat", Level: 64, GroundBlock: voxel.Grass}})
	check(err)
	defer func() { check(w.Close()) }()

	tx, columnPos := w.Begin("Chest"), voxel.ColumnPos{X: 10, Z: -20}
	tx.EnableChunkGeneration()
	tx.SetCell(columnPos.At(tx.GroundY(columnPos)+1), voxel.Chest.Cell())
	_, err = tx.Commit(context.Background(), nil) // also adds the chest's entry to the project file
	check(err)
	_, err = w.SaveAs(context.Background(), filepath.Join(dir, "Example.scworld"), false, nil)
	check(err)

	fmt.Println(storage.FormatOf(w.Catalogue().Version()), w.Chunks(), w.GameState().Inventories()[0].Pos)
	// Output: Regions [0,-2] 10,65,-20
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
