package dialogs

import (
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/workspace"
	"terrace/world"
)

// RevivePlayer revives the player with playerNumber, which starts at 1, as one undo step. On success it calls
// onDone, which may be nil.
func RevivePlayer(session *workspace.Workspace, playerNumber int, onDone func()) {
	session.RunProjectEdit(message.New("The player is alive again. That is not saved yet."), func() (world.CommitResult, error) {
		return entities.RevivePlayer(session.World, playerNumber)
	}, onDone)
}
