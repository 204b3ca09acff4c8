package phonelink

import (
	"image"

	"github.com/skip2/go-qrcode"
)

func (l *Link) encodeQRCode() *qrcode.QRCode {
	code, _ := qrcode.New(l.GetPageURL(), qrcode.Medium) // fails only for thousands of characters
	return code
}

// DrawQRCode returns the code of the page's address, with its quiet zone.
func (l *Link) DrawQRCode() image.Image {
	const pixelsPerModule = 6
	return l.encodeQRCode().Image(-pixelsPerModule)
}

// FormatQRCode is [Link.DrawQRCode] for a terminal with light text.
func (l *Link) FormatQRCode() string { return l.encodeQRCode().ToSmallString(false) }
