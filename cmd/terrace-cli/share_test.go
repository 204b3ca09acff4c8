package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

func TestShareServesAWorldDirectoryUntilStopped(t *testing.T) {
	path := newFlatFixture(t, "2.4").path
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stdout, stdoutWriter := io.Pipe()
	exitStatus := make(chan int, 1)
	go func() {
		exitStatus <- runMain(ctx, []string{"share", path, "--listen", "localhost:0"}, stdoutWriter, io.Discard)
		_ = stdoutWriter.Close()
	}()
	var pageURL, fileURL string
	_, err := fmt.Fscanf(stdout, "Page: %s\nFile: %s\n", &pageURL, &fileURL)
	worldtest.Must(t, err)
	response, err := http.Get(fileURL)
	worldtest.Must(t, err)
	data, _ := io.ReadAll(response.Body)
	worldtest.Must(t, response.Body.Close())
	stop()
	if status := <-exitStatus; status != exitSuccess || fileURL != pageURL+"/w.scworld" || !strings.HasPrefix(string(data), "PK") {
		t.Errorf("share exits with %d, and %s gives %.20q", status, fileURL, data)
	}
}

func TestShareRefusesBadArguments(t *testing.T) {
	path := newFlatFixture(t, "2.4").path
	for expected, args := range map[string][]string{"missing.scworld": {"missing.scworld"}, "one address": {path, "--listen", "0.0.0.0:0"}} {
		if _, stderr := runCLI(t, exitFailure, append([]string{"share"}, args...)...); !strings.Contains(stderr, expected) {
			t.Errorf("%v gives %q", args, stderr)
		}
	}
	runCLI(t, exitUsage, "share", path, "--listen", "8080")
	runCLI(t, exitUsage, "share", "missing", "--receive")
}
