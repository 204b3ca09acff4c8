// Package phonelink moves one file between this computer and a phone's browser, over the local network.
package phonelink

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"terrace/internal/message"
)

// Limits bounds what a client can make a link do.
type Limits struct {
	// IdleTimeout ends a link that no client with the token has used for that long.
	IdleTimeout time.Duration
	// StallTimeout ends a connection that transfers nothing for that long, and TransferTimeout an upload of any speed.
	StallTimeout, TransferTimeout time.Duration
	// MaxUploadSize is in bytes.
	MaxUploadSize int64
}

// DefaultLimits allows the largest file that the game can download.
var DefaultLimits = Limits{IdleTimeout: 15 * time.Minute, StallTimeout: 30 * time.Second, TransferTimeout: time.Hour, MaxUploadSize: 2 << 30}

// The reasons for which a link ends by itself.
var (
	ErrIdle        = errors.New("the link has ended, because nothing used it for a while")
	ErrWrongTokens = errors.New("the link has ended, because a wrong address was tried too often")
)

// Download is a file that a link sends.
type Download struct {
	Path string
	// Name is the file name on the phone. It defaults to the base name of Path.
	Name string
	// Instructions is translated already, and may be empty. For a world the page has its own.
	Instructions string
}

// Options configures a link. Exactly one of Download.Path and UploadDirectory must be set.
type Options struct {
	// Address must not be unspecified. Port 0 selects a free one.
	Address  netip.AddrPort
	Download Download
	// UploadDirectory receives one world. It is created if necessary.
	UploadDirectory string
	// Language is a code of package translate. If it is empty, each browser chooses.
	Language string
	// Limits defaults to [DefaultLimits].
	Limits Limits
	// OnStatus, if not nil, is called from any goroutine with what a phone has done.
	OnStatus func(message.Text)
}

// Link is a listening socket and its token.
type Link struct {
	options  Options
	listener net.Listener
	// host is the only accepted value of the Host header.
	host, token string

	// stop and idleTimer are set by Serve.
	stop            context.CancelCauseFunc
	idleTimer       *time.Timer
	wrongTokenCount atomic.Int32
	// uploadMu is held during an upload, and guards receivedPath.
	uploadMu     sync.Mutex
	receivedPath string
}

// Listen returns a link that is bound to options.Address. The caller must call [Link.Serve], which closes it.
func Listen(options Options) (*Link, error) {
	const tokenLength = 8 // 40 bits, of which a client may guess maxWrongTokenCount
	if address := options.Address.Addr(); !address.IsValid() || address.Unmap().IsUnspecified() {
		return nil, errors.New("a link needs one address of this computer, such as 192.168.1.20")
	}
	if options.UploadDirectory == "" {
		path := options.Download.Path
		if info, err := os.Stat(path); err != nil {
			return nil, err
		} else if !info.Mode().IsRegular() {
			return nil, message.Errorf("%s is not a file, and a link sends only one file", path)
		}
		options.Download.Name = cmp.Or(options.Download.Name, filepath.Base(path))
	}
	options.Limits = cmp.Or(options.Limits, DefaultLimits)
	listener, err := net.Listen("tcp", options.Address.String())
	if err != nil {
		return nil, message.Errorf("the link cannot be opened: %w", err)
	}
	// The token is typed on a phone, so it avoids the letters that look like digits.
	token := strings.NewReplacer("L", "8", "O", "9").Replace(rand.Text()[:tokenLength])
	return &Link{options: options, listener: listener, host: strings.TrimSuffix(listener.Addr().String(), ":80"), token: strings.ToLower(token)}, nil
}

// GetPageURL returns the address of the page.
func (l *Link) GetPageURL() string { return "http://" + l.host + "/" + l.token }

// GetFileURL returns the direct address of the download, or "" for a link that receives. The game tells the kind of file
// from its extension.
func (l *Link) GetFileURL() string {
	if l.options.UploadDirectory != "" {
		return ""
	}
	return l.GetPageURL() + "/" + l.getShortFileName()
}

// getShortFileName returns a name that needs no escaping, and is quick to type.
func (l *Link) getShortFileName() string {
	extension := strings.ToLower(filepath.Ext(l.options.Download.Name))
	if strings.Trim(extension, ".abcdefghijklmnopqrstuvwxyz0123456789") != "" {
		extension = ""
	}
	return "w" + extension
}

// errReceived ends a link that has done its job.
var errReceived = errors.New("received")

// Serve answers requests until ctx is canceled, a world has been received, or the link ends with [ErrIdle] or
// [ErrWrongTokens]. When it returns, the socket is closed and no partial upload remains.
func (l *Link) Serve(ctx context.Context) (receivedPath string, err error) {
	const maxHeaderBytes, lastResponseTimeout = 8 << 10, 2 * time.Second
	ctx, l.stop = context.WithCancelCause(ctx)
	defer l.stop(nil)
	limits := l.options.Limits
	l.idleTimer = time.AfterFunc(limits.IdleTimeout, func() { l.stop(ErrIdle) })
	defer l.idleTimer.Stop()
	server := &http.Server{
		Handler:     http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { l.handleRequest(ctx, w, r) }),
		ReadTimeout: limits.StallTimeout, WriteTimeout: limits.StallTimeout, MaxHeaderBytes: maxHeaderBytes,
		DisableGeneralOptionsHandler: true, ErrorLog: log.New(io.Discard, "", 0),
	}
	go func() { l.stop(server.Serve(l.listener)) }()
	<-ctx.Done()
	if errors.Is(context.Cause(ctx), errReceived) {
		shutdownCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastResponseTimeout)
		defer cancel()
		_ = server.Shutdown(shutdownCtx) // Close ends the connections that remain
	}
	_, _ = server.Close(), l.listener.Close() // the server may not have taken over the listener yet
	l.uploadMu.Lock()
	defer l.uploadMu.Unlock()
	if l.receivedPath != "" {
		return l.receivedPath, nil
	}
	return "", context.Cause(ctx)
}

func (l *Link) reportStatus(text message.Text) {
	if l.options.OnStatus != nil {
		l.options.OnStatus(text)
	}
}
