package entities

import (
	"terrace/internal/message"
	"terrace/world"
)

// RevivePlayer gives full health to the player with playerNumber, which starts at 1.
func RevivePlayer(w *world.World, playerNumber int) (world.CommitResult, error) {
	const fullHealth = 100 // in percent
	settings := w.GameState().Settings()
	if playerNumber < 1 || playerNumber > len(settings.Players) {
		return world.CommitResult{}, message.Errorf("there is no player %d: the world has %d", playerNumber, len(settings.Players))
	}
	settings.Players[playerNumber-1].Health = new(fullHealth)
	return ChangeSettings(w, settings)
}
