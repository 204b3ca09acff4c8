// Gomc reads a world or a Sponge schematic with go-mc, and prints it in the format
// of ../box.js. It is a separate module so that Terrace does not depend on go-mc.
//
// Usage: gomc PATH
package main

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"log"
	"os"
)

type box struct {
	X, Y, Z               int
	Width, Height, Length int
	States                map[int]string
	Biomes                []string
	Entities              []entity
}

type entity struct {
	ID      string
	X, Y, Z int32
	Tags    map[string]any
}

var output = bufio.NewWriter(os.Stdout)

func writeBox(b box, cells []uint16) error {
	if err := json.NewEncoder(output).Encode(b); err != nil {
		return err
	}
	return binary.Write(output, binary.LittleEndian, cells)
}

func run() error {
	if len(os.Args) != 2 {
		return fmt.Errorf("usage: %s PATH", os.Args[0])
	}
	info, err := os.Stat(os.Args[1])
	if err != nil {
		return err
	}
	read := readSchematic
	if info.IsDir() {
		read = readWorld
	}
	if err := read(os.Args[1]); err != nil {
		return fmt.Errorf("%s: %w", os.Args[1], err)
	}
	return output.Flush()
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}
