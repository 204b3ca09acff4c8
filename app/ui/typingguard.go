package ui

import "time"

// typingTimeout is the time without a typed character after which a TypingGuard deactivates.
const typingTimeout = time.Second

// TypingGuard prevents characters that are typed after Enter has closed a dialog from triggering single-key
// shortcuts. The zero value is inactive.
type TypingGuard struct {
	deadline time.Time
}

func (g *TypingGuard) start() { g.deadline = time.Now().Add(typingTimeout) }

// Stop deactivates the guard. Call it for input, such as a click, that shows that typing has ended.
func (g *TypingGuard) Stop() { g.deadline = time.Time{} }

// IsActive reports whether the guard was started or extended less than typingTimeout ago.
func (g *TypingGuard) IsActive() bool { return time.Now().Before(g.deadline) }

// Extend restarts the timeout of an active guard, and reports whether it was active. Call it for each typed
// character.
func (g *TypingGuard) Extend() bool {
	if !g.IsActive() {
		return false
	}
	g.start()
	return true
}
