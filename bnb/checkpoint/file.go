// Package checkpoint keeps the journal of a call in a file. Whenever the process ends, that file is either the
// last one that was written or the one before it.
package checkpoint

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"l0bnb/bnb/snapshot"
	"l0bnb/core/fault"
	"l0bnb/core/memory"
)

// A file is the magic, the format, its own length, the journal, and the CRC-32 of all that.
const (
	magic       = "\x89l0bnb\r\n"
	format      = 1
	headerBytes = len(magic) + 4 + 8
	sumBytes    = 4
	// swelling is about how many times its bytes a journal takes once its nodes are read.
	swelling = 8
)

func encode(journal *snapshot.Journal) []byte {
	size := 1 << 16
	for _, page := range journal.Pages {
		size += len(page.Record) + 64
	}
	content := binary.LittleEndian.AppendUint32(append(make([]byte, 0, size), magic...), format)
	content = journal.Append(binary.LittleEndian.AppendUint64(content, 0))
	binary.LittleEndian.PutUint64(content[headerBytes-8:], uint64(len(content)+sumBytes))
	return binary.LittleEndian.AppendUint32(content, crc32.ChecksumIEEE(content))
}

// checkHeader returns what the first bytes show to be wrong with a file of some size.
func checkHeader(header []byte, size int64) error {
	switch {
	case size == 0:
		return errors.New("is empty")
	case !bytes.HasPrefix(header, []byte(magic)[:min(len(header), len(magic))]):
		if bytes.Contains(header, []byte(magic[1:6])) && header[0] > 0x7f {
			return errors.New("has been altered, as by a copy in text mode")
		}
		return errors.New("is not a checkpoint of l0bnb")
	case len(header) < headerBytes:
		return fmt.Errorf("is cut short, at %d bytes", size)
	}
	version, length := binary.LittleEndian.Uint32(header[len(magic):]), binary.LittleEndian.Uint64(header[headerBytes-8:])
	switch {
	case version != format:
		return fmt.Errorf("has format %d, and this release of l0bnb reads format %d", version, format)
	case length > uint64(size):
		return fmt.Errorf("is cut short, at %d of its %d bytes", size, length)
	case length < uint64(size) || size < int64(headerBytes+sumBytes):
		return fmt.Errorf("has been altered: it has %d bytes, and was written with %d", size, length)
	}
	return nil
}

// decode reads every record too, so that a bad one is found before any work.
func decode(content []byte) (*snapshot.Journal, error) {
	if err := checkHeader(content[:min(len(content), headerBytes)], int64(len(content))); err != nil {
		return nil, err
	}
	body := content[:len(content)-sumBytes]
	if crc32.ChecksumIEEE(body) != binary.LittleEndian.Uint32(content[len(body):]) {
		return nil, errors.New("has been altered: its checksum does not match")
	}
	journal, err := snapshot.ReadJournal(body[headerBytes:])
	for i := 0; err == nil && i < len(journal.Pages); i++ {
		_, err = snapshot.ReadRecord(journal.Pages[i].Record, journal.Problem.Columns)
	}
	if err != nil {
		return nil, fmt.Errorf("has been altered: %w", err)
	}
	return journal, nil
}

// file is where a checkpoint is, under the name that the user gave.
type file struct{ name, path string }

// locate follows links, and fixes the path against a change of the working directory.
func locate(name string) (file, error) {
	const mostLinks = 40
	path := name
	for range mostLinks {
		folder, base := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err == nil {
			path, err = filepath.Abs(filepath.Join(folder, base))
		}
		if err != nil {
			return file{}, file{name: name}.unwritable(err)
		}
		target, _ := os.Readlink(path)
		if target == "" { // it is no link
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Dir(path) + string(filepath.Separator) + target
		}
		path = target
	}
	return file{name, path}, nil
}

func (f file) refusal(cause error) error {
	return fault.Invalid(`the checkpoint "%s" %v. It was left as it is: name another file, or remove it to start again`, f.name, cause)
}

func (f file) unwritable(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fault.Invalid(`the checkpoint "%s" cannot be written: its folder does not exist`, f.name)
	}
	return fault.Invalid(`the checkpoint "%s" cannot be written: %v`, f.name, causeOf(err))
}

// causeOf leaves out the name of the draft, which means nothing to the user.
func causeOf(err error) error { return cmp.Or(errors.Unwrap(err), err) }

// read returns nil where there is no file yet.
func (f file) read() (*snapshot.Journal, error) {
	info, err := os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, f.unwritable(err)
	case !info.Mode().IsRegular():
		return nil, fault.Invalid(`the checkpoint "%s" is a folder or a device: name a file`, f.name)
	}
	content, err := f.content()
	if err != nil {
		return nil, err
	}
	journal, err := decode(content)
	if err != nil {
		return nil, f.refusal(err)
	}
	return journal, nil
}

// content reads no more than the header of a file that is not ours. It asks to write too, since a rename would
// replace a file that its owner has protected.
func (f file) content() ([]byte, error) {
	opened, err := os.OpenFile(f.path, os.O_RDWR, 0)
	if err != nil {
		return nil, f.unwritable(err)
	}
	defer func() { _ = opened.Close() }() // nothing was written
	size, err := opened.Seek(0, io.SeekEnd)
	start := func(count int64) ([]byte, error) {
		content := make([]byte, count)
		if _, err := opened.ReadAt(content, 0); err != nil {
			return nil, f.refusal(fmt.Errorf("cannot be read: %w", causeOf(err)))
		}
		return content, nil
	}
	if err != nil {
		return nil, f.unwritable(err)
	}
	header, err := start(min(size, int64(headerBytes)))
	if err != nil {
		return nil, err
	}
	if err := checkHeader(header, size); err != nil {
		return nil, f.refusal(err)
	}
	if err := memory.Reserve("reading the checkpoint", swelling*size); err != nil {
		return nil, err
	}
	return start(size)
}

// draft creates a file beside the checkpoint, with a name that no other writer has.
func (f file) draft() (*os.File, error) {
	return os.OpenFile(fmt.Sprintf("%s.%08x.tmp", f.path, rand.Uint32()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// checkFolder finds out whether a write can begin.
func (f file) checkFolder() error {
	draft, err := f.draft()
	if err == nil {
		err = cmp.Or(draft.Close(), os.Remove(draft.Name()))
	}
	if err != nil {
		return f.unwritable(err)
	}
	return nil
}

func (f file) write(content []byte) error {
	draft, err := f.draft()
	if err != nil {
		return err
	}
	if old, err := os.Stat(f.path); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	_, err = draft.Write(content)
	// Windows renames no file that is open.
	if err = cmp.Or(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), f.path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
		return err
	}
	// Where a folder cannot be synced, as on Windows, a power cut may bring back the file before.
	if folder, err := os.Open(filepath.Dir(f.path)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	return nil
}
