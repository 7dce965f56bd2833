package pdftext

import (
	"compress/flate"
	"encoding/ascii85"
	"io"
	"strings"
)

// unpack gives a stream's bytes. Pictures are never unpacked.
func (f *file) unpack(v value) string {
	if v.kind != stream {
		return ""
	}
	filters, parameters := f.list(f.get(v, "Filter")), f.list(f.get(v, "DecodeParms"))
	data := v.text
	if len(filters) == 0 {
		f.countUnpacked(data)
	}
	for i, filter := range filters {
		switch f.resolve(filter).text {
		case "FlateDecode":
			const zlibHeaderBytes = 2 // the checksum is not read, since some writers leave it out
			if data != "" {
				data = f.drain(flate.NewReader(strings.NewReader(data[min(len(data), zlibHeaderBytes):])))
			}
		case "ASCII85Decode":
			digits, _, _ := strings.Cut(data, "~")
			data = f.drain(ascii85.NewDecoder(strings.NewReader(digits)))
		case "ASCIIHexDecode":
			digits, _, _ := strings.Cut(data, ">")
			data = f.fromHex(digits)
		default:
			f.fail(ErrUnsupported)
		}
		f.countUnpacked(data)
		if i < len(parameters) {
			data = f.unpredict(data, f.resolve(parameters[i]))
		}
	}
	if f.err != nil {
		return ""
	}
	return data
}

func (f *file) countUnpacked(data string) {
	f.unpackedBytes += len(data)
	if f.unpackedBytes > maxUnpackedBytes {
		f.fail(errUnpacked)
	}
}

// list reads what may be one value or an array of them.
func (f *file) list(v value) []value {
	if v.kind == array || v.kind == null {
		return v.items
	}
	return []value{v}
}

func (f *file) drain(from io.Reader) string {
	const maxStreamBytes = 8 << 20
	var out strings.Builder
	if _, err := io.Copy(&out, io.LimitReader(from, maxStreamBytes+1)); err != nil {
		f.fail(ErrDamaged)
	}
	if out.Len() > maxStreamBytes {
		f.fail(errTooIntricate)
	}
	return out.String()
}

// unpredict undoes the PNG predictors with which tables of objects are packed.
func (f *file) unpredict(data string, parameters value) string {
	predictor := f.get(parameters, "Predictor").whole()
	if predictor <= 1 {
		return data
	}
	columns := max(f.get(parameters, "Columns").whole(), 1)
	if predictor < 10 || len(data)%(columns+1) != 0 {
		f.fail(ErrUnsupported)
		return ""
	}
	const none, left, above = 0, 1, 2
	out := make([]byte, 0, len(data))
	for ; data != ""; data = data[columns+1:] {
		for i := range columns {
			b := data[i+1]
			switch method := data[0]; {
			case method == left && i > 0:
				b += out[len(out)-1]
			case method == above && len(out) >= columns:
				b += out[len(out)-columns]
			case method != none && method != left && method != above:
				f.fail(ErrUnsupported)
			}
			out = append(out, b)
		}
	}
	return string(out)
}
