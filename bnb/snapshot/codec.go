package snapshot

import (
	"encoding/binary"
	"errors"
	"math"
)

// codec writes values or reads them, so that one function states the layout of a type for both.
// After an error it reads zeros.
type codec struct {
	bytes   []byte
	reading bool
	err     error
	// columns is one more than the last that may be read.
	columns int
	// startBytes is the room that is left for writing the nodes' starts.
	startBytes int
}

func (c *codec) require(ok bool, fault string) {
	if c.reading && !ok && c.err == nil {
		c.err, c.bytes = errors.New(fault), nil
	}
}

func (c *codec) finish() error {
	c.require(len(c.bytes) == 0, "it has bytes after its end")
	return c.err
}

// whole is a signed number of any size, in as few bytes as it needs.
func (c *codec) whole(value *int, least, most int) {
	if !c.reading {
		c.bytes = binary.AppendVarint(c.bytes, int64(*value))
		return
	}
	read, size := binary.Varint(c.bytes)
	c.require(size > 0, "it ends within a number")
	if c.require(read >= int64(least) && read <= int64(most), "a number is out of range"); c.err == nil {
		*value, c.bytes = int(read), c.bytes[size:]
	}
}

// mostCount leaves room to add counts up.
const mostCount = 1 << 60

func (c *codec) counts(values ...*int) {
	for _, value := range values {
		c.whole(value, 0, mostCount)
	}
}

func (c *codec) small(value *int32, most int) {
	wide := int(*value)
	if c.whole(&wide, 0, most); c.reading {
		*value = int32(wide)
	}
}

func (c *codec) column(col *int32) { c.small(col, c.columns-1) }

func (c *codec) flags(values ...*bool) {
	for _, value := range values {
		bit := 0
		if *value {
			bit = 1
		}
		if c.whole(&bit, 0, 1); c.reading {
			*value = bit == 1
		}
	}
}

func (c *codec) words(values ...*uint64) {
	for _, value := range values {
		if c.require(len(c.bytes) >= 8, "it ends within a number"); !c.reading {
			c.bytes = binary.LittleEndian.AppendUint64(c.bytes, *value)
		} else if c.err == nil {
			*value, c.bytes = binary.LittleEndian.Uint64(c.bytes), c.bytes[8:]
		}
	}
}

// guesses are floats that may be NaN.
func (c *codec) guesses(values ...*float64) {
	for _, value := range values {
		bits := math.Float64bits(*value)
		if c.words(&bits); c.reading {
			*value = math.Float64frombits(bits)
		}
	}
}

func (c *codec) floats(values ...*float64) {
	for _, value := range values {
		c.guesses(value)
		c.require(!math.IsNaN(*value), "it has a NaN")
	}
}

func (c *codec) float(value *float64) { c.floats(value) }

// length is that of a list whose elements take at least size bytes each. So no count asks for more memory than a
// small multiple of the bytes that are there.
func (c *codec) length(count, size int) int {
	c.counts(&count)
	if c.require(count <= len(c.bytes)/size, "a count is beyond its end"); c.err != nil {
		return 0
	}
	return count
}

func list[T any](c *codec, values *[]T, size int, each func(*T)) {
	if count := c.length(len(*values), size); c.reading && count > 0 {
		*values = make([]T, count)
	}
	for i := 0; i < len(*values) && c.err == nil; i++ {
		each(&(*values)[i])
	}
}

// optionalColumns tells nil from none.
func (c *codec) optionalColumns(cols *[]int32) {
	present := *cols != nil
	if c.flags(&present); present && c.reading {
		*cols = []int32{}
	}
	if present {
		list(c, cols, 1, c.column)
	}
}

// blob is read in place.
func (c *codec) blob(value *[]byte) {
	if count := c.length(len(*value), 1); c.reading {
		*value, c.bytes = c.bytes[:count:count], c.bytes[count:]
	} else {
		c.bytes = append(c.bytes, *value...)
	}
}

// shared is a value that several others may point to. It is written where it is first met, and later by its number.
type shared[T any] struct {
	numbers map[*T]int
	met     []*T
}

func (s *shared[T]) add(value *T) {
	if s.numbers == nil {
		s.numbers = map[*T]int{}
	}
	s.numbers[value] = len(s.numbers) + 1
}

// known codes the number of one that has been met, or zero for nil.
func (s *shared[T]) known(c *codec, value **T) {
	number := s.numbers[*value]
	if c.whole(&number, 0, len(s.met)); c.reading && number > 0 {
		*value = s.met[number-1]
	}
}

// chain codes a linked list whose tail may have been met: that tail, and then the links before it, last first.
// One that links to nothing is a chain of at most one.
func (s *shared[T]) chain(c *codec, head **T, size int, next func(*T) **T, link func(*T)) {
	var fresh []*T
	tail := *head
	for ; tail != nil && s.numbers[tail] == 0; tail = *next(tail) {
		fresh = append(fresh, tail)
	}
	s.known(c, &tail)
	for left := c.length(len(fresh), size); left > 0 && c.err == nil; left-- {
		if !c.reading {
			link(fresh[left-1])
			s.add(fresh[left-1])
			continue
		}
		value := new(T)
		link(value)
		*next(value), tail, s.met = tail, value, append(s.met, value)
	}
	if c.reading {
		*head = tail
	}
}
