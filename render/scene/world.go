package scene

import (
	"terrace/internal/message"
	"terrace/render"
	"terrace/render/texture"
	"terrace/world"
)

// SelectChunkSource returns w, or its predicted view if predict is set and w has a usable terrain generator.
func SelectChunkSource(w *world.World, predict bool) render.ChunkSource {
	if predict && w.Prediction().Generator != nil {
		return w.PredictedView()
	}
	return w
}

// LoadWorldAtlas returns the atlas of the texture pack of w, or the default atlas if w has none. If the pack
// cannot be used, note gives the reason.
func LoadWorldAtlas(w *world.World) (atlas *texture.Atlas, note message.Text) {
	name, data, err := world.ReadTexturePack(w)
	if name == "" {
		return texture.DefaultAtlas(), note
	}
	if err == nil {
		atlas, err = texture.DecodePack(data)
	}
	if err != nil {
		return texture.DefaultAtlas(), message.New("Terrace's own textures are shown, because the texture pack %s cannot be used: %s.", name, message.FromError(err))
	}
	return atlas, note
}
