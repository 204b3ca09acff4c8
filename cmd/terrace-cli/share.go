package main

import (
	"context"
	"errors"
	"net/netip"
	"os"
	"path/filepath"
	"sync"

	"github.com/spf13/cobra"

	"terrace/exchange/phonelink"
	"terrace/internal/message"
)

func newShareCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "share FILE", Short: "Send a file to a phone on the same network, or get a world from one", Args: requireArgs(0, "FILE"),
		Long: "Print the address of a page for the phone's browser, and the direct address of FILE, which may also be a world's folder.\n" +
			"It serves until you stop it with Ctrl+C, or nothing has used it for 15 minutes.",
		Example: "  terrace-cli share MyWorld.scworld\n  terrace-cli share --receive Downloads",
	}
	listenText := cmd.Flags().String("listen", "", "the `HOST:PORT` to listen on (default: this computer's address on the home network)")
	isReceiving := cmd.Flags().Bool("receive", false, "get one world instead, put it in the folder FILE, and print its path")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		var options phonelink.Options
		if options.Address, err = chooseListenAddress(*listenText); err != nil {
			return err
		}
		switch info, statErr := os.Stat(args[0]); {
		case *isReceiving && (statErr != nil || !info.IsDir()):
			return newUsageErrorf("--receive needs a folder, and %s is not one", args[0])
		case *isReceiving:
			options.UploadDirectory = args[0]
		case statErr == nil && info.IsDir():
			path, directory, err := phonelink.PackWorld(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			defer directory.Close()                  //nolint:errcheck // a stale directory is removed later
			absolutePath, _ := filepath.Abs(args[0]) // it has just been opened
			options.Download = phonelink.Download{Path: path, Name: filepath.Base(absolutePath) + filepath.Ext(path)}
		default:
			options.Download.Path = args[0]
		}
		return c.serveLink(cmd.Context(), options)
	}
	return cmd
}

func chooseListenAddress(listenText string) (netip.AddrPort, error) {
	if listenText != "" {
		address, err := phonelink.ParseAddress(listenText)
		if err != nil {
			return address, usageError{err}
		}
		return address, nil
	}
	addresses, err := phonelink.ListAddresses()
	if err != nil {
		return netip.AddrPort{}, err
	}
	return addresses[0], nil
}

func (c *console) serveLink(ctx context.Context, options phonelink.Options) error {
	var consoleMu sync.Mutex
	options.OnStatus = func(status message.Text) {
		consoleMu.Lock()
		defer consoleMu.Unlock()
		c.printNotes(status)
	}
	link, err := phonelink.Listen(options)
	if err != nil {
		return err
	}
	c.printField("Page", "%s", link.GetPageURL())
	if url := link.GetFileURL(); url != "" {
		c.printField("File", "%s", url)
	}
	if c.isTerminal() {
		c.printWarnings(link.FormatQRCode())
	}
	receivedPath, err := link.Serve(ctx)
	consoleMu.Lock()
	defer consoleMu.Unlock()
	if receivedPath != "" {
		c.printField("Received", "%s", receivedPath)
	}
	if errors.Is(err, context.Canceled) || ctx.Err() != nil {
		return nil // stopping is the normal end
	}
	return err
}
