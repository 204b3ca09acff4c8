package uidriver

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"
)

// Opcodes of the core X11 protocol.
const (
	opConfigureWindow       = 12
	opSetInputFocus         = 42
	opGetInputFocus         = 43
	opQueryExtension        = 98
	opChangeKeyboardMapping = 100
	opGetKeyboardMapping    = 101
)

var byteOrder = binary.LittleEndian

// xClient is a minimal X11 connection. err holds its first error, after which requests are discarded.
type xClient struct {
	conn   net.Conn
	writer *bufio.Writer
	err    error
}

// dialDisplay connects to a local display, such as ":1", that needs no authorization.
func dialDisplay(display string) (*xClient, error) {
	conn, err := net.Dial("unix", "/tmp/.X11-unix/X"+strings.TrimPrefix(display, ":"))
	if err != nil {
		return nil, err
	}
	c := &xClient{conn: conn, writer: bufio.NewWriter(conn)}
	_, c.err = c.writer.Write([]byte{'l', 0, 11, 0, 0, 0, 0, 0, 0, 0, 0, 0}) // little-endian, protocol 11.0
	header := c.readBytes(8)
	c.readBytes(4 * int(byteOrder.Uint16(header[6:])))
	if c.err != nil || header[0] != 1 {
		return nil, errors.Join(fmt.Errorf("connection setup with display %s failed", display), c.err, conn.Close())
	}
	return c, nil
}

// readBytes flushes the buffered requests and reads size bytes. After an error it returns zeros.
func (c *xClient) readBytes(size int) []byte {
	data := make([]byte, size)
	c.err = cmp.Or(c.err, c.conn.SetDeadline(time.Now().Add(timeout)), c.writer.Flush())
	if c.err == nil {
		_, c.err = io.ReadFull(c.conn, data)
	}
	return data
}

// sendRequest buffers a request whose body is a sequence of 32-bit words.
func (c *xClient) sendRequest(opcode, data byte, words ...uint32) {
	request := byteOrder.AppendUint16([]byte{opcode, data}, uint16(1+len(words)))
	for _, word := range words {
		request = byteOrder.AppendUint32(request, word)
	}
	if c.err == nil {
		_, c.err = c.writer.Write(request)
	}
}

// readReply returns the next reply, at least 32 bytes long. It skips events.
func (c *xClient) readReply() []byte {
	const errorPacket, replyPacket = 0, 1
	for {
		packet := c.readBytes(32)
		switch {
		case c.err != nil:
			return packet
		case packet[0] == errorPacket:
			c.err = fmt.Errorf("X11 error %d in a request with opcode %d", packet[1], packet[10])
		case packet[0] == replyPacket:
			return append(packet, c.readBytes(4*int(byteOrder.Uint32(packet[4:])))...)
		}
	}
}

// queryExtension returns the major opcode of the extension called name.
func (c *xClient) queryExtension(name string) byte {
	words := []uint32{uint32(len(name))}
	paddedName := []byte(name + "\x00\x00\x00")
	for offset := 0; offset < len(name); offset += 4 {
		words = append(words, byteOrder.Uint32(paddedName[offset:]))
	}
	c.sendRequest(opQueryExtension, 0, words...)
	reply := c.readReply()
	if c.err == nil && reply[8] == 0 {
		c.err = fmt.Errorf("the display has no %s extension", name)
	}
	return reply[9]
}
