// Package demo generates the small sample world that the tutorial uses.
package demo

import (
	"context"
	"errors"

	"terrace/app/demo/cottage"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

// worldSeed generates mountains, a river, a lake and a coast around cottageCenter.
const worldSeed = 3

var cottageCenter = voxel.BlockPos{X: 8, Y: 66, Z: -4}

// Areas that the tutorial shows.
var (
	OverviewArea = voxel.NewArea(cottageCenter.Column().Add(-50, -50), volcanoCenter.Add(40, 70))
	CottageArea  = voxel.NewArea(cottageCenter.Column(), cottageCenter.Column()).Expand(16)
	BayArea      = voxel.NewArea(cottageCenter.Column(), lighthouseBase.Column()).Expand(4)
)

// New generates the demo world, which has no path until it is saved.
func New(ctx context.Context) (*world.World, error) {
	w, err := world.New(gamestate.InitialSettings{Name: "Demo", Version: voxel.Version22, Terrain: worldgen.Settings{Seed: worldSeed}})
	if err != nil {
		return nil, err
	}
	if err := populateWorld(ctx, w); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func populateWorld(ctx context.Context, w *world.World) error {
	if err := shapeTerrain(ctx, w); err != nil {
		return err
	}
	if err := buildLandmarks(ctx, w); err != nil {
		return err
	}
	tx, corner := w.Begin("Demo"), cottageCenter.Add(-4, 0, -4)
	cottage.Build(tx, corner)
	furnishCottage(tx, corner)
	entities.SetSpawn(tx, cottageCenter.Add(0, 1, 10))
	if _, err := tx.Commit(context.Background(), nil); err != nil {
		return err
	}
	if err := addInhabitants(ctx, w); err != nil {
		return err
	}
	return world.FinishBulkLoad(w)
}
