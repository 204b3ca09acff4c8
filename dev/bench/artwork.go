package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// writeSphere writes a Wavefront model with 20,000 colored quadrilaterals.
func writeSphere(path string) error {
	const ringCount, segmentCount = 100, 200
	var vertices, faces strings.Builder
	for ring := range ringCount + 1 {
		for segment := range segmentCount {
			radius, y := math.Sincos(math.Pi * float64(ring) / ringCount)
			z, x := math.Sincos(2 * math.Pi * float64(segment) / segmentCount)
			fmt.Fprintf(&vertices, "v %.4f %.4f %.4f %.2f %.2f 0.5\n", x*radius, y, z*radius, (x+1)/2, (y+1)/2)
			first, next := ring*segmentCount+1, (segment+1)%segmentCount
			if ring < ringCount {
				fmt.Fprintf(&faces, "f %d %d %d %d\n", first+segment, first+next, first+segmentCount+next, first+segmentCount+segment)
			}
		}
	}
	return os.WriteFile(path, []byte(vertices.String()+faces.String()), 0o666)
}

// measureArtwork compares a picture and a model with a flatten, and with themselves at half the size. It needs the
// sample files.
func (b *benchmark) measureArtwork() {
	const roundCount, sideChunks = 3, 32
	directory := filepath.Join(os.Getenv("TERRACE_SAMPLES"), "models")
	if _, err := os.Stat(filepath.Join(directory, "skull.obj")); err != nil {
		fmt.Fprintln(os.Stderr, "Skipping the pictures and models: set TERRACE_SAMPLES.")
		return
	}
	name := b.addGeneratedWorld(sideChunks)
	flattenTimer := b.newCommandTimer(b.expandArgs(workload{commandLine: cliPath + " " + newToolWorkload("flatten").commandLine}, name, "")...)
	for _, c := range []struct {
		label, command, fileName, flags string
		size                            int
		// growth is the ratio of the outputs at size and at half of it.
		growth float64
	}{
		{"`picture`, 512 × 512 voxels of furniture", "picture", "skull.jpg", "--at 0,150,0 --as furniture --width", 32, 4},
		{"`picture`, 512 × 512 blocks", "picture", "skull.jpg", "--at 0,150,0 --facing up --width", 512, 4},
		{"`model`, the skull at 128 blocks", "model", "skull.obj", "--at 100,100 --size", 128, 8},
	} {
		newTimer := func(size int) func() time.Duration {
			return b.newCommandTimer(slices.Concat([]string{cliPath, c.command, b.ensureWorld(name), filepath.Join(directory, c.fileName), "--dry-run"}, strings.Fields(c.flags), []string{strconv.Itoa(size)})...)
		}
		b.results.printRatioRow(c.label, "`flatten` of 1,024 chunks", measureInterleaved(roundCount, newTimer(c.size), flattenTimer), 1)
		b.results.printRatioRow(c.label, "half the size", measureInterleaved(roundCount, newTimer(c.size), newTimer(c.size/2)), c.growth)
	}
}
