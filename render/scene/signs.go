package scene

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"terrace/internal/message"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

// These limits make the cost of a frame independent of the number of signs in the world.
const (
	maxTextDistance = 32 // in blocks; a more distant board is too small to read
	maxTextCount    = 200
)

// signText holds the lines of a sign.
type signText [4]texture.TextLine

// newSignTextLoader returns a memoized function that reads the text of each sign of terrain that is not blank.
func newSignTextLoader(terrain render.ChunkSource) func() map[voxel.BlockPos]signText {
	return sync.OnceValue(func() map[voxel.BlockPos]signText {
		detailSource, hasDetails := terrain.(interface {
			Details() map[voxel.BlockPos]voxel.Detail
		})
		if !hasDetails {
			return nil
		}
		texts := map[voxel.BlockPos]signText{}
		for pos, detail := range detailSource.Details() {
			if strings.TrimSpace(strings.Join(detail.Lines, "")) != "" {
				texts[pos] = newSignText(detail)
			}
		}
		return texts
	})
}

func newSignText(detail voxel.Detail) (text signText) {
	const maxRuneCount = 64 // the limit of the sign editor; a file can have any length
	for i := range min(len(detail.Lines), len(text)) {
		runes := []rune(message.Sanitize(detail.Lines[i]))
		text[i].Text = string(runes[:min(len(runes), maxRuneCount)])
		if i < len(detail.Colors) {
			text[i].Color = detail.Colors[i]
		}
	}
	return text
}

// visibleSign is a sign with text that faces the eye and intersects the frustum.
type visibleSign struct {
	instance render.Instance
	text     signText
	distance float64 // from the eye, in blocks
}

// listVisibleSigns returns at most maxTextCount signs, nearest first.
func (s *Snapshot) listVisibleSigns(projection geom.Projection) (signs []visibleSign) {
	frustum, eyeChunk := projection.Frustum(), projection.Eye.Cell().Column().Chunk()
	for _, meshResult := range s.meshedChunks {
		if len(meshResult.mesh.Signs) == 0 || !isWithinRadius(meshResult.pos, eyeChunk, maxTextDistance/voxel.ChunkSide+2) {
			continue
		}
		for _, sign := range meshResult.mesh.Signs {
			instance := render.NewInstance(sign.TextMesh, chunkOrigin(meshResult.pos))
			corner, edgeS, edgeT := sign.TextMesh.Quads[0].Edges()
			toEye := instance.ToMeshSpace(projection.Eye).Sub(corner)
			if toEye.Length() > maxTextDistance || edgeS.Cross(edgeT).Dot(toEye) <= 0 || !frustum.MayIntersect(instance.Bounds()) {
				continue
			}
			if text, hasText := s.loadSignTexts()[meshResult.pos.Column(sign.Pos.Column().Index()).At(sign.Pos.Y)]; hasText {
				signs = append(signs, visibleSign{instance, text, toEye.Length()})
			}
		}
	}
	slices.SortStableFunc(signs, func(a, b visibleSign) int { return cmp.Compare(a.distance, b.distance) })
	return signs[:min(len(signs), maxTextCount)]
}

// textCache holds the textures of recently drawn signs. It is safe for concurrent use.
type textCache struct {
	mu      sync.Mutex
	atlases map[textKey]*texture.Atlas
}

type textKey struct {
	text signText
	size int // in texels
}

// selectTextSize returns the texture size for a sign that is distance blocks away, and has index in the list of
// visible signs. The textures of one frame take at most 30 MB.
func selectTextSize(index int, distance float64) int {
	switch {
	case distance < 3 && index < 4:
		return 512
	case distance < 8 && index < 32:
		return 256
	case distance < 16:
		return 128
	}
	return 64
}

// buildInstances returns the textured instance of each of signs. Once the cache has maxTextCount unused textures,
// it evicts them.
func (c *textCache) buildInstances(signs []visibleSign) (instances []render.Instance) {
	c.mu.Lock()
	defer c.mu.Unlock()
	usedAtlases := map[textKey]*texture.Atlas{}
	for i, sign := range signs {
		key := textKey{sign.text, selectTextSize(i, sign.distance)}
		atlas := cmp.Or(usedAtlases[key], c.atlases[key])
		if atlas == nil {
			atlas = texture.NewTextAtlas(key.text[:], key.size)
		}
		usedAtlases[key], sign.instance.Atlas = atlas, atlas
		instances = append(instances, sign.instance)
	}
	if len(c.atlases) < len(usedAtlases)+maxTextCount {
		maps.Copy(usedAtlases, c.atlases)
	}
	c.atlases = usedAtlases
	return instances
}
