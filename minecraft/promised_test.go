package minecraft_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"terrace/minecraft"
	"terrace/world"
)

// Open a world, export it to Minecraft and read the result back.
// Programs rely on every name here, so this file must compile unchanged in each release.
func Example_documentedFunctions() {
	ctx := context.Background()
	directory, err := os.MkdirTemp("", "example")
	check(err)
	defer func() { check(os.RemoveAll(directory)) }()

	w, err := world.Open(createExampleWorld(directory), world.Options{})
	check(err)
	defer func() { check(w.Close()) }()
	options := minecraft.Options{Chunks: w.Chunks()}

	preview, err := minecraft.Preview(ctx, w, minecraft.FormatWorld, options)
	check(err)
	var warnings []string = preview.Warnings() //nolint:staticcheck // the type is part of the promise
	fmt.Println(preview.Chunks, warnings)

	schematicPath, javaPath := filepath.Join(directory, "lawn.schem"), filepath.Join(directory, "Lawn")
	_, err = minecraft.Export(ctx, w, minecraft.FormatSchematic, schematicPath, options)
	check(err)
	structure, report, err := minecraft.ReadSchematic(schematicPath, w.Catalogue(), w.Palette())
	check(err)
	fmt.Println(structure.Width, structure.Depth, report.Blocks(), report.Warnings())

	_, err = minecraft.Export(ctx, w, minecraft.FormatWorld, javaPath, options)
	check(err)
	java, err := minecraft.OpenWorld(ctx, javaPath)
	check(err)
	defer func() { check(java.Close()) }()
	fmt.Println(java.Chunks())
	// Output:
	// 1 []
	// 16 16 1536 []
	// [0,0]
}
