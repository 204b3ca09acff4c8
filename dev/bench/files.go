package main

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/klauspost/compress/zip"

	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// measureArchive compares opening a .scworld file with single-threaded extraction, since one deflate stream cannot
// be decompressed in parallel. It also measures CPU utilization while saving.
func (b *benchmark) measureArchive() {
	openTimer := func() time.Duration {
		start := time.Now()
		var elapsed time.Duration
		b.withWorld(archiveWorld, func(*world.World) { elapsed = time.Since(start) })
		return elapsed
	}
	extractTimer := func() time.Duration {
		defer func() { b.results.recordError(os.RemoveAll(b.getPath("unpacked"))) }()
		return measureDuration(func() { b.results.recordError(extractArchive(b.ensureWorld(archiveWorld), b.getPath("unpacked"))) })
	}
	b.results.printRatioRow("Opening a `.scworld` of 4,096 chunks", "unpacking on one core", measureInterleaved(5, openTimer, extractTimer), 1.25)

	b.withWorld(archiveWorld, func(w *world.World) {
		_, err := tools.Apply(context.Background(), w, tools.Raise{Offset: 1}, tools.SelectChunks(w.Chunks()), tools.Options{})
		b.results.recordError(err)
		startCPUTime := b.readCPUTime(os.Getpid())
		elapsed := measureDuration(func() {
			_, err := w.Save(context.Background(), nil)
			b.results.recordError(err)
		})
		cpuPercent := 100 * (b.readCPUTime(os.Getpid()) - startCPUTime).Seconds() / elapsed.Seconds() / float64(runtime.GOMAXPROCS(0))
		b.results.printRow("Saving it with every chunk changed", formatMilliseconds(elapsed), "", fmt.Sprintf("cores %.0f%% busy", cpuPercent), "at least 80%", cpuPercent >= 80)
	})
	b.newCommandTimer(cliPath, "restore", b.ensureWorld(archiveWorld))()
}

func extractArchive(path, directory string) error {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	return errors.Join(os.CopyFS(directory, archive), archive.Close())
}

// measureLargeProject raises the terrain under the spawn point, which forces a rewrite of a large project file.
func (b *benchmark) measureLargeProject() {
	const projectSize = 76e6 // in bytes
	b.withWorldCopy(smallWorld, func(path string) {
		projectPath := filepath.Join(path, "Project.xml")
		projectXML, err := os.ReadFile(projectPath)
		b.results.recordError(err)
		projectXML = padWithChests(projectXML, projectSize)
		b.results.recordError(os.WriteFile(projectPath, projectXML, 0o666))
		editArgs := []string{cliPath, "raise", path, "--by", "1", "--area", voxel.NewArea(worldCenter, worldCenter).Expand(40).String()}
		tokenizeTimer := func() time.Duration {
			return measureDuration(func() {
				var err error
				for decoder := xml.NewDecoder(bytes.NewReader(projectXML)); err == nil; {
					_, err = decoder.Token()
				}
				if !errors.Is(err, io.EOF) {
					b.results.recordError(err)
				}
			})
		}
		b.results.printRatioRow("A small edit with a 76 MB `Project.xml`, saved", "`encoding/xml`", measureInterleaved(3, b.newCommandTimer(editArgs...), tokenizeTimer), 3)
		b.results.printMemoryRow("the same", b.measurePeakMemory(editArgs), 8*projectSize/1e6)
		if savedProject, err := os.ReadFile(projectPath); err != nil || bytes.Equal(savedProject, projectXML) {
			b.results.recordError(errors.Join(err, errors.New("the edit did not modify Project.xml")))
		}
	})
}

// padWithChests adds full chests, outside the saved terrain, until project is at least minSize bytes long.
func padWithChests(project []byte, minSize int) []byte {
	prefix, suffix, _ := bytes.Cut(project, []byte("<Entities />"))
	text := append(bytes.Clone(prefix), "<Entities>"...)
	for id := 1; len(text) < minSize; id++ {
		text = fmt.Appendf(text, `
    <Entity Id="%d" Guid="08550017-af17-4955-81fa-aafaf97b92bd" Name="Chest">
      <Values Name="BlockEntity">
        <Value Name="Coordinates" Type="Point3" Value="%d,70,%d" />
      </Values>
      <Values Name="Chest">
        <Values Name="Slots">`, id, id%200, id/200)
		for slot := range 16 {
			text = fmt.Appendf(text, `
          <Values Name="Slot%d">
            <Value Name="Contents" Type="int" Value="%d" />
            <Value Name="Count" Type="int" Value="%d" />
          </Values>`, slot, 2+(id+slot)%10, 1+id*slot%40)
		}
		text = append(text, "\n        </Values>\n      </Values>\n    </Entity>"...)
	}
	return append(append(text, "\n  </Entities>"...), suffix...)
}
