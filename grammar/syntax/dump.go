package syntax

import (
	"strings"

	"github.com/c5/c5/internal/diag"
)

// The first lines of a dump of make forms. A dump stays in format 1, which every release reads, unless
// it has a value that needs format 2. There (decimal |1.10|) is a decimal whatever externals there are,
// |nil| is the text and not Nil, an atom may have any length, and no byte is decoded.
const (
	DumpFormat1 = "; c5 working memory, format 1"
	DumpFormat2 = "; c5 working memory, format 2"
)

// InFormat2 reports whether a file, which may be nil, is a dump in format 2.
func InFormat2(file *diag.File) bool { return file != nil && strings.HasPrefix(file.Text, DumpFormat2) }
