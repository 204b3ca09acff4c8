package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/music"
	"terrace/world"
)

type musicFlags struct {
	placementFlags
	options      music.Options
	trackNumbers []int
	isPlaying    bool
}

func newMusicCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "music WORLD FILE --at X,Z|X,Y,Z", Short: "Make a machine that plays a MIDI file", Args: requireArgs(0, "WORLD", "FILE"),
		Long: `Make a machine that plays a .mid, .midi, .kar or .rmi file in the game. Its switch
plays and pauses, and its button rewinds. It stops at the end of the song.

Add --dry-run to see first the song's tracks, and which notes would be moved or dropped.`,
		Example: "  terrace-cli music MyWorld.scworld song.mid --at 10,-20 --tracks 1,3 --end 60",
	}
	f := new(musicFlags)
	f.addOriginFlag(cmd)
	facing := addChoiceFlag(cmd, "facing", "the side with the switch", facingKeywords...)
	cmd.Flags().BoolVar(&f.isPlaying, "playing", false, "start playing when the world loads")
	cmd.Flags().IntSliceVar(&f.trackNumbers, "tracks", nil, "play only the tracks with these `NUMBERS`, such as 1,3")
	addIntFlag(cmd, &f.options.StartSeconds, "start", "skip the song's first `SECONDS`")
	addIntFlag(cmd, &f.options.EndSeconds, "end", "stop this many `SECONDS` into the song (default: at its end)")
	cmd.Flags().BoolVar(&f.options.KeepsSpeed, "keep-speed", false, "never change the speed to make the rhythm even")
	f.addEditFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.options.StartSeconds < 0 || cmd.Flags().Changed("end") && f.options.EndSeconds <= f.options.StartSeconds {
			return newUsageErrorf("--start must be at least 0, and --end must be greater than --start")
		}
		return c.runTerrainEdit(cmd, args[0], f.save, func(w *world.World) (tools.Result, error) {
			clip, err := f.buildClip(c, w, args[1])
			if err != nil {
				return tools.Result{}, err
			}
			return f.placeClip(clip, facing.index()).Apply(cmd.Context(), w, f.buildOptions(c))
		})
	}
	return cmd
}

// buildClip returns the machine for the song at songPath, and prints its tracks and what becomes of its notes.
func (f *musicFlags) buildClip(c *console, w *world.World, songPath string) (tools.Clip, error) {
	song, err := exchange.Song.ReadSong(songPath)
	if err != nil {
		return tools.Clip{}, err
	}
	f.options.MutedTracks = map[int]bool{}
	for i, track := range song.Tracks {
		f.options.MutedTracks[i] = f.trackNumbers != nil
		c.printWarnings(strings.TrimSpace(fmt.Sprintf("Track %d: %s, %s. %s", i+1, track.FormatInstrument(), message.Count(track.NoteCount, "note"), track.Name)))
	}
	for _, number := range f.trackNumbers {
		if number < 1 || number > len(song.Tracks) {
			return tools.Clip{}, newUsageErrorf("--tracks has %d, but the tracks of %s are 1 to %d", number, songPath, len(song.Tracks))
		}
		delete(f.options.MutedTracks, number-1)
	}
	arrangement, err := music.Arrange(song, f.options, w.Catalogue().Version())
	if err != nil {
		return tools.Clip{}, fmt.Errorf("cannot make a machine for %s: %w", songPath, err)
	}
	machine, err := arrangement.BuildMachine(f.isPlaying)
	if err != nil {
		return tools.Clip{}, err
	}
	c.printNotes(arrangement.FormatSummary()...)
	s := machine.Structure
	c.printWarnings(fmt.Sprintf("The machine is %d by %d blocks, %d high.", s.Width, s.Depth, s.Height))
	return exchange.NewMachineClip(machine), nil
}
