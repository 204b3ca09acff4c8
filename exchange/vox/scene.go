package vox

import (
	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
	"terrace/tools/voxelize"
)

// flatScene is the list of a document's visible models, in drawing order.
type flatScene struct {
	doc       *document
	instances []instance

	isAnimated, hasHiddenNodes bool
	visitCount, voxelCount     int
}

type instance struct {
	model     *model
	transform transform
}

func flattenScene(doc *document) (*flatScene, error) {
	const rootID = 0
	s := &flatScene{doc: doc}
	if len(doc.nodes) > 0 {
		return s, s.visitNode(rootID, identityTransform, 0)
	}
	// Without a scene graph, the models are the frames of an animation.
	s.isAnimated = len(doc.models) > 1
	if len(doc.models) == 0 {
		return s, nil
	}
	return s, s.addInstance(0, identityTransform)
}

func (s *flatScene) visitNode(id int, parent transform, depth int) error {
	n, exists := s.doc.nodes[id]
	if !exists || depth > maxSceneDepth {
		return inputfile.NewCorruptError(message.Errorf("part %d of the scene is missing or nested too deeply", id))
	}
	s.visitCount++
	if s.visitCount > maxNodeCount {
		return newComplexityError()
	}
	if n.isHidden || n.layerID != noLayer && s.doc.hiddenLayers[n.layerID] {
		s.hasHiddenNodes = true
		return nil
	}
	s.isAnimated = s.isAnimated || n.isAnimated
	if n.isShape {
		return s.addInstance(n.modelIndex, parent)
	}
	combined := parent.composeWith(n.transform)
	for _, childID := range n.childIDs {
		if err := s.visitNode(childID, combined, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (s *flatScene) addInstance(modelIndex int, t transform) error {
	if modelIndex < 0 || modelIndex >= len(s.doc.models) {
		return newChunkError("nSHP")
	}
	m := &s.doc.models[modelIndex]
	s.voxelCount += len(m.records) / voxelRecordSize
	if s.voxelCount > maxInstancedVoxelCount {
		return newComplexityError()
	}
	if m.bounds.hasPoints {
		s.instances = append(s.instances, instance{m, t})
	}
	return nil
}

// buildGrid draws the instances into a grid of their bounding box. Where they overlap, the last one wins.
func (s *flatScene) buildGrid() (*voxelize.Grid, error) {
	var bounds box
	for _, i := range s.instances {
		bounds.addPoint(i.transform.transformVoxel(i.model.bounds.min, i.model.size))
		bounds.addPoint(i.transform.transformVoxel(i.model.bounds.max, i.model.size))
	}
	if !bounds.hasPoints {
		return nil, message.Errorf("it has no visible voxels")
	}
	grid, err := voxelize.NewGrid(bounds.max[0]-bounds.min[0]+1, bounds.max[2]-bounds.min[2]+1, bounds.max[1]-bounds.min[1]+1)
	if err != nil {
		return nil, err
	}
	for _, i := range s.instances {
		for position, paletteIndex := range i.model.iterateVoxels {
			p := i.transform.transformVoxel(position, i.model.size)
			grid.Colors[grid.GetIndex(p[0]-bounds.min[0], p[2]-bounds.min[2], bounds.max[1]-p[1])] = s.doc.palette[paletteIndex]
		}
	}
	return grid, nil
}
