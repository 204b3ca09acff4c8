package demo

import (
	"context"
	"math"

	"terrace/analysis/standing"
	"terrace/tools/entities"
	"terrace/voxel/creatures"
	"terrace/world"
)

// addInhabitants adds the player, and peaceful animals around the cottage.
func addInhabitants(ctx context.Context, w *world.World) error {
	if _, err := entities.AddPlayer(w); err != nil {
		return err
	}
	settings := w.GameState().Settings()
	settings.Players[0].Position = new(cottageCenter.Add(-5, 1, 9)) // beside the spawn point, so that both markers can be clicked
	if _, err := entities.ChangeSettings(w, settings); err != nil {
		return err
	}
	for _, herd := range []struct {
		template      string
		dx, dz, count int
	}{{"Horse_Bay_Saddled", 8, 2, 1}, {"Cow_Brown", -9, 0, 3}, {"Duck", 9, 9, 2}, {"Bass_Freshwater", 0, 20, 4}} {
		target := cottageCenter.Column().Add(herd.dx, herd.dz).At(standing.SurfaceY)
		if _, err := entities.AddHerd(ctx, w, entities.Herd{Kind: creatures.Lookup(herd.template), Target: target, Count: herd.count, Heading: 0.8 * math.Pi}); err != nil {
			return err
		}
	}
	return nil
}
