package mailfile

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/richardlehane/mscfb"
)

// storage is a folder in a compound file, which is the container of an Outlook message.
type storage struct {
	streams  map[string]*mscfb.File
	storages map[string]*storage
}

func newStorage() *storage {
	return &storage{streams: map[string]*mscfb.File{}, storages: map[string]*storage{}}
}

func openCompound(data []byte) (*storage, error) {
	const headerBytes = 512
	if len(data) < headerBytes {
		return nil, errDamaged
	}
	tableSectors := binary.LittleEndian.Uint32(data[72:])
	guard := &directoryGuard{ReaderAt: bytes.NewReader(data), tableSectors: tableSectors, linked: map[uint32]bool{}}
	file, err := mscfb.New(guard)
	switch {
	case guard.isTooLarge():
		return nil, errTooManyParts
	case err != nil:
		return nil, errDamaged
	}
	guard.opened = true
	root := newStorage()
	for _, entry := range file.File[1:] {
		// An attached message lies two storages down.
		if len(entry.Path) > 2*maxDepth+1 {
			return nil, errTooDeep
		}
		folder := root
		for _, name := range entry.Path {
			if folder.storages[name] == nil {
				folder.storages[name] = newStorage()
			}
			folder = folder.storages[name]
		}
		if !entry.FileInfo().IsDir() {
			folder.streams[entry.Name] = entry
		}
	}
	return root, nil
}

// directoryGuard checks a compound file's directory as mscfb reads it. mscfb copies a path at each level, so that a deep directory,
// or one with a loop, would take gigabytes.
type directoryGuard struct {
	io.ReaderAt
	// tableSectors counts the sectors that are read before the directory's.
	tableSectors      uint32
	linked            map[uint32]bool
	entries, storages int
	opened            bool
}

func (g *directoryGuard) isTooLarge() bool { return g.entries > 20_000 || g.storages > 1000 }

func (g *directoryGuard) ReadAt(sector []byte, offset int64) (int, error) {
	const entryBytes, noLink = 128, 0xffffffff
	count, err := g.ReaderAt.ReadAt(sector, offset)
	if err != nil || g.opened || offset == 0 || len(sector) < entryBytes {
		return count, err
	}
	if g.tableSectors > 0 {
		g.tableSectors--
		return count, nil
	}
	for at := 0; at+entryBytes <= len(sector); at += entryBytes {
		g.entries++
		isUnused := sector[at+66] == 0
		for _, place := range []int{68, 72, 76} { // left sibling, right sibling, child
			if isUnused {
				binary.LittleEndian.PutUint32(sector[at+place:], noLink)
			}
			link := binary.LittleEndian.Uint32(sector[at+place:])
			if link == noLink {
				continue
			}
			if link == 0 || g.linked[link] {
				return 0, errDamaged
			}
			g.linked[link] = true
			if place == 76 {
				g.storages++
			}
		}
	}
	if g.isTooLarge() {
		return 0, errTooManyParts
	}
	return count, nil
}
