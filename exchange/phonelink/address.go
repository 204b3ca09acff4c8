package phonelink

import (
	"errors"
	"net"
	"net/netip"
	"os"
	"regexp"
	"slices"
	"strings"

	"terrace/internal/message"
)

// AddressVariable names the environment variable that replaces the result of [ListAddresses] with one HOST:PORT.
const AddressVariable = "TERRACE_LISTEN"

// ParseAddress parses HOST:PORT, where HOST is an IP address or "localhost".
func ParseAddress(text string) (netip.AddrPort, error) {
	if port, isLocalhost := strings.CutPrefix(text, "localhost:"); isLocalhost {
		text = "127.0.0.1:" + port
	}
	address, err := netip.ParseAddrPort(text)
	if err != nil {
		return address, message.Errorf("%q is not an address with a port, such as 192.168.1.20:8080", text)
	}
	return address, nil
}

// ListAddresses returns at least one private IPv4 address of this computer, with port 0. The first is the most likely to
// be on the home network.
func ListAddresses() ([]netip.AddrPort, error) {
	if text := os.Getenv(AddressVariable); text != "" {
		address, err := ParseAddress(text)
		return []netip.AddrPort{address}, err
	}
	interfaces, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	var candidates []candidate
	for _, networkInterface := range interfaces {
		addresses, _ := networkInterface.Addrs() // an interface may have gone
		for _, address := range addresses {
			if prefix, err := netip.ParsePrefix(address.String()); err == nil {
				candidates = append(candidates, candidate{networkInterface, prefix.Addr()})
			}
		}
	}
	return rankAddresses(candidates)
}

// candidate is one address of a network interface.
type candidate struct {
	net.Interface
	address netip.Addr
}

// virtualInterfacePattern matches the interfaces of containers, virtual machines and VPNs.
var virtualInterfacePattern = regexp.MustCompile(`(?i)^(br-|bridge|docker|lxc|lxd|tap|tun|utun|vbox|veth|virbr|wg|zt)|virtual|vmnet|vpn`)

// getRank is lower for an address that a phone is more likely to reach.
func (c candidate) getRank() (rank int) {
	if virtualInterfacePattern.MatchString(c.Name) || c.Flags&net.FlagPointToPoint != 0 {
		rank += 4
	}
	octets := c.address.As4()
	if octets[3] == 1 { // the router has this number, unless the network exists only in this computer
		rank += 2
	}
	if octets[0] != 192 {
		rank++
	}
	return rank
}

func rankAddresses(candidates []candidate) (addresses []netip.AddrPort, err error) {
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool {
		return c.Flags&net.FlagRunning == 0 || !c.address.Is4() || !c.address.IsPrivate()
	})
	if len(candidates) == 0 {
		return nil, errors.New("this computer is not on a home network; connect it to the same Wi-Fi as the phone")
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.getRank() - b.getRank() })
	for _, c := range candidates {
		addresses = append(addresses, netip.AddrPortFrom(c.address, 0))
	}
	return addresses, nil
}
