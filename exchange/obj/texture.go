package obj

import (
	"errors"
	"math"
	"strings"

	"terrace/exchange/internal/imagefile"
	"terrace/internal/message"
	"terrace/tools/voxelize"
)

// textureMap holds the arguments of a statement such as map_Kd.
type textureMap struct {
	fileName      string
	scale, offset [2]float64
	isClamped     bool
}

// parseTextureMap parses options, and takes the rest of arguments as a file name, which may contain spaces.
func parseTextureMap(arguments string) textureMap {
	m := textureMap{scale: [2]float64{1, 1}}
	for {
		option, rest := cutField(arguments)
		switch strings.ToLower(option) {
		case "-s":
			arguments = cutNumbers(rest, m.scale[:])
		case "-o":
			arguments = cutNumbers(rest, m.offset[:])
		case "-t", "-mm":
			arguments = cutNumbers(rest, nil)
		case "-clamp":
			var value string
			value, arguments = cutField(rest)
			m.isClamped = strings.EqualFold(value, "on")
		case "-blendu", "-blendv", "-bm", "-boost", "-cc", "-colorspace", "-imfchan", "-texres", "-type":
			_, arguments = cutField(rest)
		default:
			m.fileName = arguments
			return m
		}
	}
}

// cutNumbers removes up to three leading numbers from text, and stores as many as fit in values.
func cutNumbers(text string, values []float64) string {
	for i := range 3 {
		field, rest := cutField(text)
		number, _ := parseNumber(field)
		if math.IsNaN(number) {
			break
		}
		if i < len(values) {
			values[i] = number
		}
		text = rest
	}
	return text
}

// textureLoader decodes each texture file once.
type textureLoader struct {
	directory *modelDirectory
	// textures is keyed by path, and holds nil for a file that cannot be used.
	textures   map[string]*voxelize.Texture
	texelCount int
}

// loadTexture returns the texture that a library in baseDirectory calls name, or adds a note and returns nil.
func (l *textureLoader) loadTexture(baseDirectory, name string) *voxelize.Texture {
	filePath, isFound := l.directory.findFile(baseDirectory, name)
	if !isFound {
		l.directory.addMissingFileNote(name)
		return nil
	}
	if texture, isCached := l.textures[filePath]; isCached {
		return texture
	}
	texture, err := l.decodeTexture(filePath)
	if err != nil {
		l.directory.addUnreadableFileNote(filePath, err)
	}
	l.textures[filePath] = texture
	return texture
}

func (l *textureLoader) decodeTexture(filePath string) (*voxelize.Texture, error) {
	if l.texelCount >= maxTotalTexelCount {
		return nil, message.Errorf("the model has too many textures")
	}
	file, err := l.directory.openFile(filePath, maxFileSize)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	img, _, err := imagefile.Decode(file, imagefile.Limits{PixelCount: imagefile.MaxPixelCount})
	if _, isUnknown := errors.AsType[imagefile.UnknownFormatError](err); isUnknown {
		err = message.Errorf("it is not a PNG, JPEG, BMP or WebP picture")
	}
	if err != nil {
		return nil, err
	}
	texture := voxelize.NewTexture(img)
	l.texelCount += texture.GetTexelCount()
	return texture, nil
}
