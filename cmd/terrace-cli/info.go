package main

import (
	"strings"

	"github.com/spf13/cobra"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/prediction"
	"terrace/world/storage"
)

// infoReport is the JSON output of the info command. Its JSON keys are a stable interface.
type infoReport struct {
	Name        string           `json:"name"`
	Version     string           `json:"version"`
	Format      storage.Format   `json:"format"`
	ChunkCount  int              `json:"chunks"`
	Path        string           `json:"path"`
	Seed        *int32           `json:"seed"`
	GameMode    string           `json:"gameMode"`
	TerrainMode string           `json:"terrainMode"`
	Height      int              `json:"height"`
	SeaLevel    int              `json:"seaLevel"`
	Area        []int            `json:"area"` // X1, Z1, X2, Z2 of the saved chunks
	Players     []markerReport   `json:"players"`
	Spawns      []markerReport   `json:"spawns"`
	Prediction  predictionReport `json:"prediction"`
}

type predictionReport struct {
	Generator string `json:"generator"`
	IsTrusted bool   `json:"trusted"`
	// IsExact is true if the prediction equals the game's terrain in every cell.
	IsExact bool `json:"exact"`
	// IsConfirmed is true if this generator and these settings have been verified against real saves.
	IsConfirmed        bool    `json:"confirmed"`
	ComparedChunkCount int     `json:"comparedChunks"`
	ClimateFit         float64 `json:"climateFit"` // ClimateFit and GroundFit are fractions in [0, 1]
	GroundFit          float64 `json:"groundFit"`
}

type markerReport struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Z    float64 `json:"z"`
}

func newMarkerReports(markers []gamestate.Marker) []markerReport {
	reports := []markerReport{}
	for _, m := range markers {
		reports = append(reports, markerReport(m))
	}
	return reports
}

func newInfoReport(w *world.World) infoReport {
	info, chunks := w.Info(), w.Chunks()
	r := infoReport{
		Name: info.Name, Version: info.Version, Format: storage.FormatOf(w.Catalogue().Version()), ChunkCount: len(chunks), Path: w.Path(),
		GameMode: info.GameMode, TerrainMode: info.Terrain.Mode, Height: w.Catalogue().Version().Height(), SeaLevel: info.Terrain.SeaLevel(),
		Players: newMarkerReports(info.Players), Spawns: newMarkerReports(info.Spawns),
	}
	predictionResult := w.Prediction()
	r.Prediction = predictionReport{predictionResult.GeneratorName, predictionResult.Generator != nil, predictionResult.IsExact, predictionResult.Generator != nil && predictionResult.Generator.IsConfirmed(), predictionResult.Fit.ChunkCount, predictionResult.Fit.Climate, predictionResult.Fit.Ground}
	if info.Terrain.HasSeed {
		r.Seed = &info.Terrain.Seed
	}
	if bounds := voxel.ComputeBounds(chunks); !bounds.Empty() {
		r.Area = listCorners(bounds)
	}
	return r
}

func newInfoCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "info WORLD",
		Short:   "Show a world's name, version, seed, saved land and players",
		Example: "  terrace-cli info MyWorld.scworld --json",
		Args:    requireWorldArg,
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON, for scripts")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
			if *asJSON {
				return c.printJSON(newInfoReport(w))
			}
			c.printInfo(newInfoReport(w), w.Prediction())
			return nil
		})
	}
	return cmd
}

func (c *console) printInfo(r infoReport, prediction prediction.Result) {
	c.printField("Name", "%s", r.Name)
	c.printField("Version", "%s", r.Version)
	c.printField("Format", "%s, %d blocks high", r.Format, r.Height)
	if r.Seed != nil {
		c.printField("Seed", "%d", *r.Seed)
	}
	c.printField("Game mode", "%s", r.GameMode)
	c.printField("Terrain", "%s, sea level %d", r.TerrainMode, r.SeaLevel)
	c.printField("Chunks", "%d", r.ChunkCount)
	if r.Area != nil {
		c.printField("Saved area", "%d,%d,%d,%d", r.Area[0], r.Area[1], r.Area[2], r.Area[3])
	}
	c.printField("Unsaved", "%s", strings.Join(message.FormatEnglish(prediction.Describe()), "\n            "))
	for _, m := range r.Players {
		c.printField("Player", "%s at x %.1f, y %.1f, z %.1f", m.Name, m.X, m.Y, m.Z)
	}
	for _, m := range r.Spawns {
		c.printField("Spawn", "%s at x %.1f, y %.1f, z %.1f", m.Name, m.X, m.Y, m.Z)
	}
}
