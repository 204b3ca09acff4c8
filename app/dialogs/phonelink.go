package dialogs

import (
	"context"
	"net/netip"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange/phonelink"
	"terrace/internal/message"
	"terrace/world"
	"terrace/world/storage"
)

// phoneLinkDialog shows the code and the address of a link, which listens only while the dialog is open.
type phoneLinkDialog struct {
	host    *ui.Host
	dialog  *ui.Modal
	options phonelink.Options
	// onReceived is called with the path of an uploaded world, after the dialog has closed.
	onReceived func(path string)
	linkJob    ui.LatestJob
	// linkDone is closed when the last link has released its port. It is nil before the first link.
	linkDone chan struct{}

	codeImage                               *canvas.Image
	pageURLLabel, fileURLLabel, statusLabel *widget.Label
	restartButton                           *widget.Button
}

// ShowPhoneDownload offers download to a phone. It calls onClosed, which may be nil, on another goroutine when the file
// is no longer needed.
func ShowPhoneDownload(host *ui.Host, download phonelink.Download, onClosed func()) {
	d := &phoneLinkDialog{host: host, options: phonelink.Options{Download: download}}
	d.findAddressesAndShow(ui.Tr("Send to a phone"), onClosed)
}

// ShowPhoneUpload waits for a world from a phone, puts it in the Downloads directory, and calls onReceived with its path.
func ShowPhoneUpload(host *ui.Host, onReceived func(path string)) {
	directory, err := storage.GetDownloadDirectory()
	if err != nil {
		host.ShowError(err)
		return
	}
	d := &phoneLinkDialog{host: host, options: phonelink.Options{UploadDirectory: directory}, onReceived: onReceived}
	d.findAddressesAndShow(ui.Tr("Get from a phone"), nil)
}

func (d *phoneLinkDialog) findAddressesAndShow(title string, onClosed func()) {
	release := func() {
		if onClosed != nil {
			linkDone := d.linkDone
			go func() {
				waitForLink(linkDone)
				onClosed()
			}()
		}
	}
	ui.RunTask(d.host, title, func(context.Context, world.Progress) ([]netip.AddrPort, error) {
		return phonelink.ListAddresses()
	}, func(addresses []netip.AddrPort) {
		d.options.Address, d.options.Language = addresses[0], ui.GetLanguage()
		d.dialog = d.host.NewModal(title, d.buildContent(addresses), ui.WideDialogWidth+60)
		d.dialog.OnClosed = func() {
			d.linkJob.Cancel()
			release()
		}
		d.startLink()
		d.dialog.Show(d.restartButton, d.dialog.NewDefaultCloseButton(ui.Tr("Close"), nil))
	}, func(err error) {
		release()
		d.host.ShowError(err)
	})
}

func waitForLink(linkDone chan struct{}) {
	if linkDone != nil {
		<-linkDone
	}
}

func (d *phoneLinkDialog) buildContent(addresses []netip.AddrPort) fyne.CanvasObject {
	const codeSide, statusHeight = 222, 64
	d.codeImage = &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScalePixels}
	d.codeImage.SetMinSize(fyne.NewSquareSize(codeSide))
	d.pageURLLabel, d.fileURLLabel, d.statusLabel = newAddressLabel(), newAddressLabel(), ui.NewParagraph("")
	d.restartButton = widget.NewButton(ui.Tr("Start again"), d.startLink)
	rows := ui.NewCompactVBox(ui.NewParagraph(ui.Tr("Connect the phone to the same Wi-Fi as this computer. Point its camera at the code, or type this in its browser:")), d.pageURLLabel)
	if phonelink.IsGameWorld(d.options.Download.Path) {
		rows.Add(ui.NewParagraph(ui.Tr("Or type this in the game, under Content and the link button. That is untried in the official game.")))
		rows.Add(d.fileURLLabel)
	}
	rows.Add(ui.WithCaptionSize(ui.NewParagraph(ui.Tr("Keep this window open until the file has arrived. If the page does not load, let Terrace through this computer's firewall."))))
	if len(addresses) > 1 {
		var options []ui.Option[netip.AddrPort]
		for _, address := range addresses {
			options = append(options, ui.NewOption(address, ui.Trf("Network of %s", address.Addr().String())))
		}
		rows.Add(ui.NewDropDown(&d.options.Address, d.startLink, options...))
	}
	status := ui.WithMinSize(0, statusHeight, container.NewVScroll(d.statusLabel))
	return container.NewBorder(nil, status, container.NewCenter(d.codeImage), nil, ui.WithPadding(0, 0, 12, 0, rows))
}

func newAddressLabel() *widget.Label {
	label := ui.NewHeading("")
	label.Selectable, label.Wrapping = true, fyne.TextWrapBreak
	return label
}

// startLink replaces the current link, if any, by one with a new token.
func (d *phoneLinkDialog) startLink() {
	ctx := d.linkJob.Restart()
	previousDone, done, options := d.linkDone, make(chan struct{}), d.options
	d.linkDone = done
	d.showLink(nil, "")
	post := func(update func()) {
		d.host.Runner.Post(func() {
			if ctx.Err() == nil {
				update()
			}
		})
	}
	options.OnStatus = func(status message.Text) {
		post(func() { d.statusLabel.SetText(ui.FormatSentence(ui.Translate(status))) })
	}
	go func() {
		defer close(done)
		waitForLink(previousDone)
		link, err := phonelink.Listen(options)
		var receivedPath string
		if err == nil {
			post(func() { d.showLink(link, ui.Tr("Waiting for the phone…")) })
			receivedPath, err = link.Serve(ctx)
		}
		post(func() { d.handleLinkEnd(receivedPath, err) })
	}()
}

// showLink shows the addresses of link, which may be nil.
func (d *phoneLinkDialog) showLink(link *phonelink.Link, statusText string) {
	d.codeImage.Image, d.pageURLLabel.Text, d.fileURLLabel.Text = nil, "", ""
	if link != nil {
		d.codeImage.Image, d.pageURLLabel.Text, d.fileURLLabel.Text = link.DrawQRCode(), link.GetPageURL(), link.GetFileURL()
	}
	d.codeImage.Refresh()
	d.pageURLLabel.Refresh()
	d.fileURLLabel.Refresh()
	d.statusLabel.SetText(statusText)
	d.restartButton.Hide()
}

func (d *phoneLinkDialog) handleLinkEnd(receivedPath string, err error) {
	d.linkJob.Cancel()
	if err != nil {
		d.showLink(nil, ui.FormatError(err))
		d.restartButton.Show()
		d.dialog.ResizeToContent()
		return
	}
	d.dialog.Close()
	d.onReceived(receivedPath)
}
