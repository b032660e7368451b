package checkpoint

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"l0bnb/bnb/snapshot"
)

func storedFiles(t testing.TB) (files [][]byte) {
	names, _ := filepath.Glob("../../tests/python/fixtures/*.l0bnb")
	for _, name := range names {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, content)
	}
	if len(files) == 0 {
		t.Fatal("no stored checkpoint was found")
	}
	return files
}

// sealed gives any body a right header and checksum, so that the reader looks at it.
func sealed(body []byte) []byte {
	content := binary.LittleEndian.AppendUint32([]byte(magic), format)
	content = append(binary.LittleEndian.AppendUint64(content, uint64(headerBytes+len(body)+sumBytes)), body...)
	return binary.LittleEndian.AppendUint32(content, crc32.ChecksumIEEE(content))
}

func bodyOf(content []byte) []byte { return slices.Clone(content[headerBytes : len(content)-sumBytes]) }

func TestAStoredFileIsWrittenAgainByteForByte(t *testing.T) {
	for _, content := range storedFiles(t) {
		journal, err := decode(content)
		if err != nil {
			t.Fatal(err)
		}
		for i, page := range journal.Pages {
			record, _ := snapshot.ReadRecord(page.Record, journal.Problem.Columns)
			journal.Pages[i].Record = record.Bytes(startBytes)
		}
		if !bytes.Equal(encode(journal), content) {
			t.Error("the bytes differ")
		}
	}
}

func TestEveryCutAndEveryFlippedBitIsRefused(t *testing.T) {
	content := storedFiles(t)[0]
	for at := range content {
		flipped := slices.Clone(content)
		flipped[at] ^= 1 << (at % 8)
		_, cutErr := decode(content[:at])
		if _, flipErr := decode(flipped); cutErr == nil || flipErr == nil {
			t.Fatalf("at byte %d, a cut gives the error %v and a flip %v", at, cutErr, flipErr)
		}
	}
}

// checkReader holds the reader to a multiple of the bytes that it is given.
func checkReader(t *testing.T, body []byte) (accepted bool) {
	var before, after runtime.MemStats
	content := sealed(body)
	runtime.ReadMemStats(&before)
	_, err := decode(content)
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20+64*uint64(len(body)) {
		t.Errorf("%d bytes took %d to read", len(body), after.TotalAlloc-before.TotalAlloc)
	}
	return err == nil
}

func TestNoCountCausesAPanicOrALargeAllocation(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(1, 1)), 0
	const tries = 500
	for _, content := range storedFiles(t) {
		for range tries {
			body := bodyOf(content)
			count := binary.AppendVarint(nil, []int64{-2, 0, 3, 1 << 20, 1<<31 - 1, 1 << 59}[rng.IntN(6)])
			if copy(body[rng.IntN(1+rng.IntN(len(body))):], count); !checkReader(t, body) {
				refused++
			}
		}
	}
	if refused < tries/4 {
		t.Errorf("only %d were refused", refused)
	}
}

func FuzzReader(f *testing.F) {
	for _, content := range storedFiles(f) {
		f.Add(bodyOf(content))
	}
	f.Fuzz(func(t *testing.T, body []byte) { checkReader(t, body) })
}
