package tools

import "terrace/voxel"

// queuedColumn is an entry of a columnHeap.
type queuedColumn struct {
	pos      voxel.ColumnPos
	priority int
}

// columnHeap is a min-heap by priority. It implements [heap.Interface].
type columnHeap []queuedColumn

func (h columnHeap) Len() int { return len(h) }

func (h columnHeap) Less(a, b int) bool { return h[a].priority < h[b].priority }

func (h columnHeap) Swap(a, b int) { h[a], h[b] = h[b], h[a] }

func (h *columnHeap) Push(x any) { *h = append(*h, x.(queuedColumn)) }

func (h *columnHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
