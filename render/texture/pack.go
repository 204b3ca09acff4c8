package texture

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	_ "image/jpeg" // a texture pack is a PNG or JPEG file with another extension
	_ "image/png"
	"io"
	"math/bits"
	"os"

	"terrace/internal/message"
)

// Limits of a texture pack. The official game accepts 1,024 texels per side, and modded versions accept more.
const (
	maxPackSize      = 8192
	maxPackFileBytes = 128 << 20
	maxTileSize      = 64 // larger tiles are downsampled
)

var errInvalidImage = errors.New("it is not a PNG or JPEG picture inside, or it is damaged; choose another file")

// OpenPack returns an atlas with the tiles of the texture pack at path. Tiles that packs do not define are
// procedural.
func OpenPack(path string) (*Atlas, error) {
	atlas, err := readPack(path)
	if err != nil {
		return nil, message.Errorf("cannot use the texture pack %s: %w", path, err)
	}
	return atlas, nil
}

func readPack(path string) (*Atlas, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	data, err := io.ReadAll(io.LimitReader(file, maxPackFileBytes))
	if err != nil {
		return nil, err
	}
	return DecodePack(data)
}

// DecodePack is like [OpenPack], but takes the file's contents.
func DecodePack(data []byte) (*Atlas, error) {
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, errInvalidImage
	}
	for _, length := range []int{config.Width, config.Height} {
		if length < TilesPerRow || length > maxPackSize || bits.OnesCount(uint(length)) != 1 {
			return nil, message.Errorf("it is %d by %d pixels, but each side must be a power of two from %d to %d, such as 512", config.Width, config.Height, TilesPerRow, maxPackSize)
		}
	}
	pack, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, errInvalidImage
	}
	size := min(max(config.Width/TilesPerRow, tileSize), maxTileSize)
	return newAtlas(size, func(spec tileSpec) pattern {
		if spec.packSlot == noPackSlot {
			return func(x, y int) rgba { return spec.draw(x*tileSize/size, y*tileSize/size) }
		}
		draw := newPackSlotPattern(pack, spec.packSlot, size)
		if spec.isTinted {
			// Normalize the brightness: the tint is already the final map color, so the tile must not darken it.
			return scaleBrightness(draw, tintedMean/max(computeMeanColor(draw, size).luma(), 0.1))
		}
		return draw
	}), nil
}

func newPackSlotPattern(pack image.Image, slot, size int) pattern {
	bounds := pack.Bounds()
	return func(x, y int) rgba {
		x = (slot%TilesPerRow*size + x) * bounds.Dx() / (TilesPerRow * size)
		y = (slot/TilesPerRow*size + y) * bounds.Dy() / (TilesPerRow * size)
		return colorFromNRGBA(color.NRGBAModel.Convert(pack.At(bounds.Min.X+x, bounds.Min.Y+y)).(color.NRGBA))
	}
}
