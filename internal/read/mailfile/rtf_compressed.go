package mailfile

import "encoding/binary"

// rtfDictionary is what the window of compressed RTF holds at the start (MS-OXRTFCP 2.1.2.1).
const rtfDictionary = `{\rtf1\ansi\mac\deff0\deftab720{\fonttbl;}{\f0\fnil \froman \fswiss \fmodern \fscript \fdecor MS Sans Serif` +
	`SymbolArialTimes New RomanCourier{\colortbl\red0\green0\blue0` + "\r\n" + `\par \pard\plain\f0\fs20\b\i\u\tab\tx`

func compressedRTF(data []byte) (body, error) {
	rtf, err := decompressRTF(data)
	if err != nil {
		return body{}, err
	}
	return rtfBody(rtf)
}

func decompressRTF(data []byte) ([]byte, error) {
	const headerBytes, windowBytes = 16, 4096
	if len(data) < headerBytes {
		return nil, errDamaged
	}
	size := binary.LittleEndian.Uint32(data[4:])
	method, packed := string(data[8:12]), data[headerBytes:]
	switch {
	case size > maxMarkupBytes || len(packed) > maxMarkupBytes:
		return nil, errTooMuchText
	case method == "MELA":
		return packed, nil
	case method != "LZFu":
		return nil, errDamaged
	}
	var window [windowBytes]byte
	next := copy(window[:], rtfDictionary)
	var out []byte
	put := func(b byte) {
		out = append(out, b)
		window[next] = b
		next = (next + 1) % windowBytes
	}
	for len(packed) > 0 && len(out) <= int(size) {
		flags := packed[0]
		packed = packed[1:]
		for bit := 0; bit < 8 && len(packed) > 0; bit++ {
			if flags>>bit&1 == 0 {
				put(packed[0])
				packed = packed[1:]
				continue
			}
			if len(packed) < 2 {
				return nil, errDamaged
			}
			reference := int(binary.BigEndian.Uint16(packed))
			packed = packed[2:]
			if reference>>4 == next {
				return out, nil
			}
			for i := range reference&0xf + 2 {
				put(window[(reference>>4+i)%windowBytes])
			}
		}
	}
	if len(out) != int(size) {
		return nil, errDamaged
	}
	return out, nil
}
