package landscape

import (
	"container/heap"
	"context"
	"math"
	"slices"

	"terrace/internal/noise"
)

// computeErodedRelief returns the steady-state heights of a stream-power erosion model, normalized to a maximum of
// 1. The slope at a point decreases with its drainage area, which produces branching valleys separated by ridges.
//
// uplift is the uplift rate of each point; points with rate 0 are outlets. channelArea is the drainage area, in
// points, at which a channel starts to form.
func computeErodedRelief(ctx context.Context, uplift *grid, channelArea float64, seed int) *grid {
	const iterationCount, concavity = 5, 0.55
	channelSpacing := math.Sqrt(channelArea)
	hardness := computeGrid(uplift.width, uplift.depth, func(x, z int) float64 {
		return math.Exp(0.9*noise.FractalGradient(float64(x), float64(z), 2.5*channelSpacing, 3, seed) + 0.7*noise.White(x, z, seed))
	})
	heights, drainageArea := newGrid(uplift.width, uplift.depth), newGrid(uplift.width, uplift.depth)
	for iteration := 0; iteration < iterationCount && ctx.Err() == nil; iteration++ {
		slopes := computeGrid(uplift.width, uplift.depth, func(x, z int) float64 {
			// The exponent falls from 1.6 to 0.4, so hardness determines the channel positions in early iterations
			// and only roughens the valley sides in later ones.
			resistance := math.Pow(hardness.at(x, z), 1.6-1.2*float64(iteration)/(iterationCount-1))
			return uplift.at(x, z) * resistance * math.Pow(1+drainageArea.at(x, z)/channelArea, -concavity)
		})
		drainageArea = integrateSlopes(slopes, heights)
	}
	maxHeight, _, _ := heights.findMax()
	for i := range heights.values {
		heights.values[i] /= float32(max(maxHeight, math.SmallestNonzeroFloat32))
	}
	return heights
}

// integrateSlopes sets heights to the least-cost distance from an outlet (slope <= 0), with slopes as the cost per
// unit length (Dijkstra's algorithm). It returns the number of upstream points of each point.
func integrateSlopes(slopes, heights *grid) (drainageArea *grid) {
	width := slopes.width
	var queue cellHeap
	for i, slope := range slopes.values {
		heights.values[i] = float32(math.Inf(1))
		if slope <= 0 {
			heights.values[i] = 0
			queue = append(queue, heapEntry{int32(i), 0})
		}
	}
	downstreamIndices, visitOrder := slices.Repeat([]int32{-1}, len(slopes.values)), make([]int32, 0, len(slopes.values))
	for len(queue) > 0 {
		currentEntry := queue.removeMin()
		if currentEntry.height > heights.values[currentEntry.index] {
			continue
		}
		visitOrder = append(visitOrder, currentEntry.index)
		for _, offset := range neighborOffsets {
			x, z := int(currentEntry.index)%width+offset.x, int(currentEntry.index)/width+offset.z
			if x < 0 || x >= width || z < 0 || z >= slopes.depth {
				continue
			}
			neighborIndex := z*width + x
			if height := currentEntry.height + slopes.values[neighborIndex]*offset.length; height < heights.values[neighborIndex] {
				heights.values[neighborIndex], downstreamIndices[neighborIndex] = height, currentEntry.index
				queue.insert(heapEntry{int32(neighborIndex), height})
			}
		}
	}
	drainageArea = newGrid(width, slopes.depth)
	for _, i := range slices.Backward(visitOrder) {
		if downstreamIndices[i] >= 0 {
			drainageArea.values[downstreamIndices[i]] += drainageArea.values[i] + 1
		}
	}
	return drainageArea
}

var neighborOffsets = [...]struct {
	x, z   int
	length float32
}{{1, 0, 1}, {-1, 0, 1}, {0, 1, 1}, {0, -1, 1}, {1, 1, math.Sqrt2}, {-1, 1, math.Sqrt2}, {1, -1, math.Sqrt2}, {-1, -1, math.Sqrt2}}

type heapEntry struct {
	index  int32
	height float32
}

// cellHeap is a min-heap by height. Its insert and removeMin methods avoid the interface allocations of
// [heap.Push] and [heap.Pop].
type cellHeap []heapEntry

func (h cellHeap) Len() int           { return len(h) }
func (h cellHeap) Less(a, b int) bool { return h[a].height < h[b].height }
func (h cellHeap) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *cellHeap) Push(x any)        { *h = append(*h, x.(heapEntry)) }

func (h *cellHeap) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

func (h *cellHeap) insert(entry heapEntry) {
	*h = append(*h, entry)
	heap.Fix(h, len(*h)-1)
}

func (h *cellHeap) removeMin() heapEntry {
	root := (*h)[0]
	heap.Pop(h)
	return root
}
