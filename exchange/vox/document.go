package vox

import (
	"bytes"
	"io"
	"math"
	"strconv"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

const (
	fileSignature = "VOX "
	// voxelRecordSize is the size in bytes of x, y, z and a palette index.
	voxelRecordSize = 4
	noLayer         = -1
)

// document holds the chunks of a file that determine its voxels.
type document struct {
	models       []model
	nodes        map[int]node
	hiddenLayers map[int]bool
	palette      palette
	hasPalette   bool
}

type model struct {
	size vector
	// records is a subslice of the file. Its coordinates may exceed size, as some exporters write them.
	records []byte
	// bounds encloses the records whose palette index is not 0.
	bounds box
}

// node is a transform, a group or a shape of the scene graph, in the first frame.
type node struct {
	transform  transform
	childIDs   []int
	layerID    int
	isShape    bool
	modelIndex int
	isHidden   bool
	isAnimated bool
}

func parseDocument(data []byte) (*document, error) {
	if !bytes.HasPrefix(data, []byte(fileSignature)) {
		return nil, message.Errorf("it is not a MagicaVoxel file")
	}
	file := decoder{data: data[len(fileSignature):]}
	file.readInt() // the versions 150 and 200 differ only in optional chunks
	id, _, children := readChunk(&file)
	if file.hasFailed {
		return nil, inputfile.NewCorruptError(io.ErrUnexpectedEOF)
	}
	if id != "MAIN" {
		return nil, newChunkError(id)
	}
	doc := &document{nodes: map[int]node{}, hiddenLayers: map[int]bool{}, palette: computeDefaultPalette()}
	for chunks := (decoder{data: children}); len(chunks.data) > 0; {
		id, content, _ := readChunk(&chunks)
		fields := decoder{data: content}
		doc.parseChunk(id, &fields)
		if chunks.hasFailed || fields.hasFailed {
			return nil, newChunkError(id)
		}
		if max(len(doc.models), len(doc.nodes), len(doc.hiddenLayers)) > maxNodeCount {
			return nil, newComplexityError()
		}
	}
	return doc, nil
}

func newChunkError(id string) error {
	return inputfile.NewCorruptError(message.Errorf("the section %q is invalid", id))
}

func readChunk(d *decoder) (id string, content, children []byte) {
	id = string(d.readBytes(4))
	contentSize := d.readInt()
	childrenSize := d.readInt()
	return id, d.readBytes(contentSize), d.readBytes(childrenSize)
}

// parseChunk ignores materials, cameras and the display order of the palette.
func (doc *document) parseChunk(id string, d *decoder) {
	switch id {
	case "SIZE":
		doc.models = append(doc.models, model{size: vector{d.readInt(), d.readInt(), d.readInt()}})
	case "XYZI":
		if len(doc.models) == 0 || doc.models[len(doc.models)-1].records != nil {
			d.markFailed()
			return
		}
		doc.models[len(doc.models)-1].parseRecords(d)
	case "RGBA":
		doc.hasPalette = true
		for index := 1; index < len(doc.palette); index++ {
			if rgba := d.readBytes(4); rgba != nil {
				doc.palette[index] = voxelize.NewColor(voxel.RGB{R: rgba[0], G: rgba[1], B: rgba[2]})
			}
		}
	case "LAYR":
		layerID := d.readInt()
		doc.hiddenLayers[layerID] = d.readAttributes().isHidden
	case "nTRN", "nGRP", "nSHP":
		nodeID := d.readInt()
		doc.nodes[nodeID] = parseNode(id, d)
	}
}

func (m *model) parseRecords(d *decoder) {
	m.records = d.readBytes(d.readCount(voxelRecordSize) * voxelRecordSize)
	for position := range m.iterateVoxels {
		m.bounds.addPoint(position)
	}
}

// iterateVoxels yields the position and the palette index of each filled voxel.
func (m *model) iterateVoxels(yield func(vector, uint8) bool) {
	for r := m.records; len(r) > 0; r = r[voxelRecordSize:] {
		if r[3] != 0 && !yield(vector{int(r[0]), int(r[1]), int(r[2])}, r[3]) {
			return
		}
	}
}

func parseNode(chunkID string, d *decoder) node {
	n := node{transform: identityTransform, layerID: noLayer, isHidden: d.readAttributes().isHidden}
	switch chunkID {
	case "nTRN":
		n.childIDs = []int{d.readInt()}
		d.readInt() // reserved
		n.layerID = d.readInt()
		first, frameCount := readFirstKeyframe(d, false)
		n.isAnimated = frameCount > 1
		var isValid bool
		if n.transform, isValid = parseTransform(first.rotation, first.translation); !isValid {
			d.markFailed()
		}
	case "nGRP":
		for range d.readCount(4) {
			n.childIDs = append(n.childIDs, d.readInt())
		}
	case "nSHP":
		first, frameCount := readFirstKeyframe(d, true)
		n.isShape = frameCount > 0
		n.isAnimated = frameCount > 1
		n.modelIndex = first.modelIndex
	}
	return n
}

type keyframe struct {
	attributes
	modelIndex int
}

// readFirstKeyframe reads a list of keyframes, and returns the one with the lowest frame number.
func readFirstKeyframe(d *decoder, hasModelIndex bool) (first keyframe, frameCount int) {
	frameCount = d.readCount(4)
	firstNumber := math.MaxInt
	for range frameCount {
		var current keyframe
		if hasModelIndex {
			current.modelIndex = d.readInt()
		}
		current.attributes = d.readAttributes()
		number, _ := strconv.Atoi(current.frame) // an absent number means frame 0
		if number < firstNumber {
			first = current
			firstNumber = number
		}
	}
	return first, frameCount
}
