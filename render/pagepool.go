package render

import "sync"

// pageSize is the capacity of a page. It is small, so that the unused capacity in each instance's last page is
// negligible.
const pageSize = 128 // in quads

// page holds screen quads of one instance. All pages have the same capacity and are interchangeable, so memory use
// is bounded by that of the largest frame.
type page []screenQuad

// pagePool reuses pages across frames. It is safe for concurrent use.
type pagePool struct {
	mu        sync.Mutex
	freePages []page
}

// appendQuad appends quad to the last of pages, after acquiring a new page if that one is full.
func (pool *pagePool) appendQuad(pages []page, quad *screenQuad) []page {
	if len(pages) == 0 || len(pages[len(pages)-1]) == pageSize {
		pages = append(pages, pool.acquirePage())
	}
	lastPage := &pages[len(pages)-1]
	*lastPage = append(*lastPage, *quad)
	return pages
}

func (pool *pagePool) acquirePage() page {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	if len(pool.freePages) == 0 {
		return make(page, 0, pageSize)
	}
	lastPage := pool.freePages[len(pool.freePages)-1]
	pool.freePages = pool.freePages[:len(pool.freePages)-1]
	return lastPage
}

// releasePages returns pages to the pool. It clears them first, because their quads would otherwise keep unused
// meshes reachable.
func (pool *pagePool) releasePages(pages []page) {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	for _, p := range pages {
		clear(p)
		pool.freePages = append(pool.freePages, p[:0])
	}
}
